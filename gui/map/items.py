"""Marks as items of pyqtgraph, within the time that the GUI thread can spare."""

from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPen, QTransform
from PySide6.QtWidgets import QGraphicsItem, QGraphicsPathItem

from gui.map.frame import Frame
from gui.map.marks import Areas, Dots, Labels, Mark, Picture, Strokes, flattened
from gui.map.thinning import lengths

_BUDGET = 25_000.0  # microseconds for the items of one sheet


def _effort(mark: Mark, density: float) -> float:
    """About how many microseconds its item takes to make and to paint."""
    if isinstance(mark, Strokes):
        each, a_pixel = (0.2, 0.02) if mark.width * density <= 1 else (8.0, 0.15)
        return each * len(mark.segments) + a_pixel * density * float(lengths(mark.segments).sum())
    return 4.0 * len(mark.points) if isinstance(mark, Dots) else 0.0


def affordable(marks: Sequence[Mark], frame: Frame, density: float) -> list[Mark]:
    """The marks, with as many of the lowest flattened into a picture as the budget demands."""
    spent = 0.0
    for count in range(len(marks), 0, -1):
        if (spent := spent + _effort(marks[count - 1], density)) > _BUDGET:
            return [flattened(marks[:count], frame, density), *marks[count:]]
    return list(marks)


class _Scatter(pg.ScatterPlotItem):  # type: ignore[misc]
    def mouseClickEvent(self, event: Any) -> None:
        event.ignore()  # the view picks, among all cities and not only those drawn


class _Painted(pg.GraphicsObject):  # type: ignore[misc]
    """One item for all labels, since a TextItem each takes too long, and for a ready picture."""

    def __init__(self, mark: Labels | Picture, frame: Frame) -> None:
        super().__init__()
        self._mark, self._bounds = mark, QRectF(0, 0, frame.width, frame.height)

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, *_: object) -> None:
        self._mark.paint(painter)


def _item(mark: Mark, frame: Frame, density: float) -> QGraphicsItem:
    item: QGraphicsItem
    if isinstance(mark, Strokes):
        x, y = mark.segments.reshape(-1, 2).T
        item = curve = pg.PlotCurveItem(
            x, y, connect="pairs", pen=mark.pen, antialias=True, skipFiniteCheck=True
        )
        curve.setSegmentedLineMode("on")
    elif isinstance(mark, Dots):
        rim = pg.mkPen(mark.rim, width=mark.rim_width * density) if mark.rim else pg.mkPen(None)
        style = {"symbol": mark.symbol, "size": mark.size, "brush": pg.mkBrush(mark.fill)}
        item = _Scatter(pos=mark.points, pen=rim, antialias=True, **style)
    elif isinstance(mark, Areas):
        item = area = QGraphicsPathItem(mark.path)
        area.setPen(QPen(Qt.PenStyle.NoPen))
        area.setBrush(mark.colour)
    else:
        item = _Painted(mark, frame)
    return item


class Sheet(pg.ItemGroup):  # type: ignore[misc]
    """The items of one frame. They move with the plane until the next ones are ready."""

    def __init__(self, *, on_the_plane: bool = True) -> None:
        super().__init__()
        self._on_the_plane = on_the_plane
        self.items: list[QGraphicsItem] = []

    def lay(self, marks: Sequence[Mark], frame: Frame) -> None:
        self.clear()
        if self._on_the_plane:
            west, _, _, north = frame.box
            self.setTransform(QTransform(1 / frame.scale, 0, 0, -1 / frame.scale, west, north))
        drawn = (mark for mark in marks if isinstance(mark, Picture) or len(mark[0]))
        density = self.scene().views()[0].devicePixelRatioF()
        self.items = [_item(mark, frame, density) for mark in drawn]
        for item in self.items:
            self.addItem(item)

    def clear(self) -> None:
        for item in self.items:
            self.scene().removeItem(item)
        self.items = []
