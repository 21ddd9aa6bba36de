"""A small map of streets, names and house numbers, on which one spot is shown or clicked."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QGraphicsPathItem

from core.arrays import Matrix
from core.geocoding.match import Candidate
from core.model.streets import CREDIT
from core.osm.contents import UNITS, Layer, MapContents, Positions, degrees
from gui.theme import theme

Boxes = dict[Layer, Positions]

_WIDTHS = {  # in pixels, and in the order in which they get a share of the points
    **dict.fromkeys((Layer.MOTORWAY, Layer.PRIMARY, Layer.SECONDARY), 3),
    **dict.fromkeys((Layer.TERTIARY, Layer.RIVER), 2),
    **dict.fromkeys((Layer.RESIDENTIAL, Layer.WATER, Layer.SERVICE, Layer.COAST), 1),
}
_WET = (Layer.RIVER, Layer.WATER, Layer.COAST)
_MOST_POINTS, _MOST_LINES, _MOST_LABELS, _MOST_HOUSES = 20_000, 2500, 50, 150
_NEAR = 0.0015  # degrees of latitude that are shown on each side of a spot


def boxes_of(contents: MapContents) -> Boxes:
    """Slow on a large map."""
    return {layer: contents.layers[layer].boxes() for layer in _WIDTHS}


class SpotPicker(pg.GraphicsView):  # type: ignore[misc]
    """The view's x and y are longitude and latitude. Only what is in sight is drawn."""

    picked = Signal(float, float)

    def __init__(self, contents: MapContents, boxes: Boxes) -> None:
        super().__init__(background=theme().paper)
        self.setAccessibleName("Map. Click to put the stop there")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAntialiasing(True)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self._contents, self._boxes = contents, boxes
        self._extent = _, south, _, north = contents.extent()
        self.view = pg.ViewBox(enableMenu=False)
        self.view.setAspectLocked(ratio=math.cos(math.radians((south + north) / 2)))
        self.view.disableAutoRange()
        self.setCentralItem(self.view)
        credit = pg.LabelItem(CREDIT, size="8pt", color=theme().muted, parent=self.view)
        credit.anchor((1, 1), (1, 1))
        self._marks = pg.ScatterPlotItem(pen=pg.mkPen(theme().paper, width=2))
        self._marks.setZValue(2)
        self.view.addItem(self._marks)
        self._drawn: list[Any] = []
        self._redrawing = QTimer(self, interval=60, singleShot=True)
        self._redrawing.timeout.connect(self._redraw)
        self.view.sigRangeChanged.connect(self._moved)
        self.scene().sigMouseClicked.connect(self._clicked)

    def mark(self, chosen: Candidate | None, others: Sequence[Candidate]) -> None:
        spots = [*others, *filter(None, [chosen])]
        self._marks.setData(
            [each.longitude for each in spots],
            [each.latitude for each in spots],
            size=[16 if each == chosen else 12 for each in spots],
            brush=[pg.mkBrush(theme().accent if s == chosen else theme().caution) for s in spots],
        )

    def show_around(self, spots: Sequence[Candidate]) -> None:
        west, south, east, north = self._extent
        if spots:
            points = np.array([(each.longitude, each.latitude) for each in spots])
            (west, south), (east, north) = points.min(axis=0) - _NEAR, points.max(axis=0) + _NEAR
        self.view.setRange(xRange=(west, east), yRange=(south, north), padding=0.08)

    def _moved(self) -> None:
        self._redrawing.start()

    def _clicked(self, event: Any) -> None:
        at = self.view.mapSceneToView(event.scenePos())
        if event.button() == Qt.MouseButton.LeftButton and abs(at.y()) < 90 and abs(at.x()) <= 180:
            self.picked.emit(at.x(), at.y())

    def _redraw(self) -> None:
        for item in self._drawn:
            self.view.removeItem(item)
        low, high = np.array(self.view.viewRange()).T * UNITS
        self._drawn, labels = [], list(self._places(low, high))
        points_left, lines_left = _MOST_POINTS, _MOST_LINES
        for layer, boxes in self._boxes.items():
            lines = self._contents.layers[layer]
            rows = np.flatnonzero(((boxes[:, :2] <= high) & (boxes[:, 2:] >= low)).all(axis=1))
            points_left -= int((lines.starts[rows + 1] - lines.starts[rows]).sum())
            if (lines_left := lines_left - len(rows)) < 0 or points_left < 0:
                break
            if len(rows):
                self._drawn.append(_path([lines.line(k) for k in rows.tolist()], layer))
            for k in rows[lines.names[rows] > 0][:_MOST_LABELS].tolist():
                if len(seen := lines.line(k)[_within(lines.line(k), low, high)]):
                    labels.append((lines.names[k], seen[len(seen) // 2], theme().muted))
        houses = self._contents.houses
        if len(rows := _within(houses.points, low, high)) <= _MOST_HOUSES:
            labels += [(houses.numbers[k], houses.points[k], theme().faint) for k in rows]
        self._drawn += self._texts(labels)
        for item in self._drawn:
            self.view.addItem(item, ignoreBounds=True)

    def _places(self, low: Matrix, high: Matrix) -> Iterator[tuple[int, Positions, QColor]]:
        places = self._contents.places
        rows = _within(places.points, low, high)
        for k in rows[np.argsort(places.kinds[rows], kind="stable")][:_MOST_LABELS]:
            yield places.names[k], places.points[k], theme().ink

    def _texts(self, labels: list[tuple[int, Positions, QColor]]) -> Iterator[Any]:
        """The earlier label wins where two would overlap. A name stands only once."""
        taken: list[Any] = []
        shown, pixel = set(), np.array(self.view.viewPixelSize())
        for code, position, colour in labels:
            text = self._contents.texts[code]
            box = self.fontMetrics().boundingRect(text).adjusted(-2, 0, 2, 0)
            box.translate(*((degrees(position - labels[0][1]) / pixel).astype(int).tolist()))
            box.translate(-box.width() // 2, 0)
            if (text in shown and not text[0].isdigit()) or any(map(box.intersects, taken)):
                continue
            taken.append(box)
            shown.add(text)
            item = pg.TextItem(text, colour, anchor=(0.5, 0.5))
            item.setPos(*degrees(position))
            yield item


def _within(points: Positions, low: Matrix, high: Matrix) -> Any:
    return np.flatnonzero(((points >= low) & (points <= high)).all(axis=1))


def _path(lines: list[Positions], layer: Layer) -> QGraphicsPathItem:
    points = degrees(np.concatenate(lines))
    joined = np.ones(len(points), bool)
    joined[np.cumsum([len(line) for line in lines]) - 1] = False
    item = QGraphicsPathItem(pg.arrayToQPath(points[:, 0], points[:, 1], joined))
    colour = theme().tint(theme().accent if layer in _WET else theme().muted, 0.4)
    item.setPen(pg.mkPen(colour, width=_WIDTHS[layer]))
    return item
