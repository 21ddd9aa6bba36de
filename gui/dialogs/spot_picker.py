"""A small map of streets, names and house numbers, on which one spot is shown or clicked."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, Qt, Signal

from core.arrays import Matrix
from core.geocoding.match import Candidate
from core.model.streets import CREDIT
from gui.map.background import Backdrop
from gui.map.frame import Frame, mercator
from gui.map.margin import footer
from gui.map.marks import Dots, Labels, Mark
from gui.map.room import Room
from gui.map.streets import StreetMap
from gui.map.viewer import Viewer
from gui.model.tasks import Tasks
from gui.theme import Theme

_NEAR = 0.0018  # of the plane, shown on each side of a spot: near enough for house numbers
_SIZE = 16


class SpotPicker(Viewer):
    picked = Signal(float, float)  # longitude and latitude

    def __init__(self, tasks: Tasks, streets: StreetMap) -> None:
        super().__init__(tasks)
        self.setAccessibleName("Map. Click to put the stop there")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self._streets, self._corners = streets, streets.corners
        self._chosen = self._others = _points([])
        self.plane.clicked.connect(self._pick)

    def mark(self, chosen: Candidate | None, others: Sequence[Candidate]) -> None:
        self._chosen = _points([chosen] if chosen else [])
        self._others = _points([each for each in others if each != chosen])
        self._redraw()

    def show_around(self, spots: Sequence[Candidate]) -> None:
        """The whole map, if there are none."""
        points = _points(spots) if spots else self._streets.corners
        self._corners = np.array([points.min(axis=0) - _NEAR, points.max(axis=0) + _NEAR])
        self.fit()

    def _fitting(self, width: int, height: int) -> Frame:
        return Frame.around(self._corners, width, height, margins=(20, 24), geographic=True)

    def _prepare(self) -> None:
        spots = partial(_marks, self._streets, self._chosen, self._others)
        self._draw(Backdrop(self._streets), spots, partial(footer, "", CREDIT))

    def _pick(self, at: QPointF) -> None:
        longitude, latitude = self.frame.position(at.x(), at.y())
        self.picked.emit((longitude + 180) % 360 - 180, latitude)


def _points(spots: Sequence[Candidate]) -> Matrix:
    return mercator(np.array([(each.longitude, each.latitude) for each in spots]).reshape(-1, 2))


def _marks(
    streets: StreetMap, chosen: Matrix, others: Matrix, frame: Frame, colours: Theme
) -> list[Mark]:
    room, dots = Room(frame), []
    for points, colour in ((others, colours.caution), (chosen, colours.accent)):
        pixels = frame.place(points)
        dots.append(Dots(pixels[frame.holds(pixels)], _SIZE, colour, colours.paper, 2))
        for x, y in dots[-1].points.tolist():
            room.take(x, y, _SIZE / 2, _SIZE / 2)
    return [Labels(room.fitted_in(streets.names(frame, colours)), colours.paper), *dots]
