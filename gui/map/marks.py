"""What a map is made of, in the pixels of a frame: plain data that any thread may prepare.

In the window each mark becomes an item of pyqtgraph. Items belong to the GUI thread, so a mark can
also paint itself, for an export or for the picture of a background.
"""

from collections.abc import Iterable, Sequence
from itertools import starmap
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPaintEngine, QPainter, QPainterPath, QPen

from core.arrays import Ints, Matrix
from gui.map.frame import Frame
from gui.map.thinning import joined

_BATCH = 300  # lines or dots a call, so that the GUI thread gets its turns meanwhile
_MOST_SMOOTH = 3000  # corners; smoothing the edge of more would keep the GIL too long
_HALO = ((-1, -1), (1, -1), (-1, 1), (1, 1))


def font_of(size: int, *, bold: bool = False, italic: bool = False) -> QFont:
    font = QFont()
    font.setPixelSize(size)
    font.setBold(bold)
    font.setItalic(italic)
    return font


def _in_pixels(painter: QPainter) -> bool:
    return painter.paintEngine().type() == QPaintEngine.Type.Raster


class Strokes(NamedTuple):
    segments: Matrix
    colour: QColor
    width: float
    style: Qt.PenStyle = Qt.PenStyle.SolidLine

    @property
    def pen(self) -> QPen:
        cap = Qt.PenCapStyle.RoundCap if self.width > 1 else Qt.PenCapStyle.FlatCap
        return QPen(self.colour, self.width, self.style, cap, Qt.PenJoinStyle.RoundJoin)

    def paint(self, painter: QPainter) -> None:
        """Separate lines for pixels, where Qt is far slower with a path that crosses itself."""
        painter.setPen(self.pen)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for first in range(0, len(self.segments), _BATCH):
            batch = self.segments[first : first + _BATCH]
            if _in_pixels(painter):
                painter.drawLines(list(starmap(QLineF, batch.tolist())))
                continue
            wanted = np.column_stack([np.append(True, ~joined(batch)), np.ones(len(batch), bool)])
            goes_on = np.column_stack([np.ones(len(batch), bool), np.append(joined(batch), False)])
            x, y = batch.reshape(-1, 2)[wanted.ravel()].T
            painter.drawPath(pg.arrayToQPath(x, y, connect=goes_on[wanted]))


class Areas(NamedTuple):
    """Rings, of which a hole runs against the ring around it."""

    points: Matrix
    rings: Ints  # of each point
    colour: QColor

    @property
    def path(self) -> QPainterPath:
        goes_on = np.diff(self.rings, append=-1) == 0
        path: QPainterPath = pg.arrayToQPath(*self.points.T, connect=goes_on)
        path.setFillRule(Qt.FillRule.WindingFill)
        return path

    def paint(self, painter: QPainter) -> None:
        if len(self.points):
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(self.points) < _MOST_SMOOTH)
            painter.fillPath(self.path, self.colour)
            painter.restore()


class Dots(NamedTuple):
    points: Matrix
    size: float
    fill: QColor | None
    rim: QColor | None = None
    rim_width: float = 1.0
    square: bool = False

    @property
    def symbol(self) -> QPainterPath:
        """Of size 1."""
        path, rounding = QPainterPath(), 0.18 if self.square else 0.5
        path.addRoundedRect(QRectF(-0.5, -0.5, 1, 1), rounding, rounding)
        return path

    def paint(self, painter: QPainter) -> None:
        if self.fill and not self.rim and self.size < 3:
            painter.setPen(QPen(self.fill, self.size))
            for first in range(0, len(self.points), _BATCH):
                batch = self.points[first : first + _BATCH]
                painter.drawPoints(list(starmap(QPointF, batch.tolist())))
            return
        painter.setPen(QPen(self.rim, self.rim_width) if self.rim else Qt.PenStyle.NoPen)
        painter.setBrush(self.fill or Qt.BrushStyle.NoBrush)
        rounding = self.size * (0.18 if self.square else 0.5)
        for x, y in (self.points - self.size / 2).tolist():
            painter.drawRoundedRect(QRectF(x, y, self.size, self.size), rounding, rounding)


class Label(NamedTuple):
    text: str
    x: float  # where its base line begins
    y: float
    font: QFont
    colour: QColor
    angle: float = 0.0


class Labels(NamedTuple):
    labels: Sequence[Label]
    halo: QColor | None = None

    def paint(self, painter: QPainter) -> None:
        for text, x, y, font, colour, angle in self.labels:
            painter.save()
            painter.translate(x, y)
            painter.rotate(angle)
            painter.setFont(font)
            if self.halo and _in_pixels(painter):
                painter.setPen(self.halo)
                for shift in _HALO:
                    painter.drawText(QPointF(*shift), text)
            elif self.halo:  # an outline, so that a document holds each text once
                outline = QPainterPath()
                outline.addText(0, 0, font, text)
                pen = QPen(self.halo, 2.2)
                pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
                painter.strokePath(outline, pen)
            painter.setPen(colour)
            painter.drawText(QPointF(), text)
            painter.restore()


class Picture(NamedTuple):
    image: QImage
    place: QRectF

    def paint(self, painter: QPainter) -> None:
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # or seams would show
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(self.place, self.image)
        painter.restore()


Mark = Strokes | Areas | Dots | Labels | Picture


def paint_marks(painter: QPainter, marks: Iterable[Mark]) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for mark in marks:
        mark.paint(painter)
    painter.restore()


def flattened(marks: Iterable[Mark], frame: Frame, density: float) -> Picture:
    """`density` is the number of the picture's pixels along one of the frame's."""
    width, height = max(1, round(frame.width * density)), max(1, round(frame.height * density))
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.scale(density, density)
        paint_marks(painter, marks)
    return Picture(image, QRectF(0, 0, width / density, height / density))
