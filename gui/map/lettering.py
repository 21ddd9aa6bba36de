"""Numbers and names, placed greedily by importance.

What finds no free room is left out, except the name of the chosen city.
"""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFontMetricsF

from core.arrays import Floats, Ints, Matrix
from gui.map.background import graticule
from gui.map.frame import Frame
from gui.map.marks import Dots, Label, Labels, Mark, font_of
from gui.map.room import Room
from gui.map.scene import Scene
from gui.model.wording import starts_of
from gui.theme import Theme

BADGE = 16  # pixels across the disc that bears a stop's number
PIN_SHIFT = 12, -12  # from a pinned stop to the middle of its sign

_DIGIT_SIZES = {1: 10, 2: 9, 3: 7}  # by their count, so that they fit a disc
_DOT = 4.5  # the radius of a city without a disc
_MOST_NAMES, _MOST_NUMBERS = 150, 80  # cities in view for which labels are tried
_ROOM_A_BADGE = 5500  # square pixels for each city in view; with less, discs would bury the routes
# Where a label touches its city's rim, in degrees clockwise from the right. The plainest are first.
_BEARINGS = np.radians(
    [0, 180, -45, -135, 45, 135, -90, 90, -20, -160, 20, 160, -70, -110, 70, 110]
)
_LONGEST_LABELS = (200, 120)  # pixels; a name is cut short only for want of room
_PLAINLY_NEARER = 4  # pixels by which a label is nearer to its city than to another


class Lettering:
    def __init__(
        self, scene: Scene, frame: Frame, colours: Theme, points: Matrix, visible: Ints
    ) -> None:
        self._scene, self._frame, self._colours = scene, frame, colours
        self._points, self._visible = points, visible
        self._room = Room(frame)
        self._depots = [*starts_of(scene.problem), *scene.problem.depots]
        self.numbered = self._with_room_for_a_number()

    def badges(self, colour_of: Callable[[int], QColor]) -> Iterator[Mark]:
        """Each stop's place in its route, on a disc of the route's colour."""
        discs: dict[str, list[int]] = {}
        numbers = []
        for city in self.numbered:
            route, place = self._scene.stops[city].tolist()
            colour, (x, y) = colour_of(route), self._points[city].tolist()
            discs.setdefault(colour.name(), []).append(city)
            font = font_of(_DIGIT_SIZES.get(len(str(place)), 6), bold=True)
            metrics = QFontMetricsF(font)
            light = 0.3 * colour.redF() + 0.59 * colour.greenF() + 0.11 * colour.blueF() > 0.55
            x, y = x - metrics.horizontalAdvance(str(place)) / 2, y + metrics.capHeight() / 2
            numbers.append(Label(str(place), x, y, font, QColor("#14181e" if light else "white")))
        for name, cities in discs.items():
            yield Dots(self._points[cities], BADGE + 1, QColor(name), self._colours.paper)
        yield Labels(numbers)

    def labels(self, lines: Sequence[Matrix]) -> Labels:
        """Those of the cities, and then those of the background."""
        scene, cities, streets = self._scene, self._labelled(), self._scene.backdrop.streets
        if not (cities or streets):
            return Labels(())
        self._room.take_lines(np.vstack(lines))
        self._room.take_points(self._points[self._visible])
        if self._frame.geographic and not streets:
            self._room.take_labels(graticule(self._frame, self._colours)[1].labels)
        radii = np.full(len(self._visible), _DOT)
        if len(self._visible) <= _MOST_NAMES:
            radii[:] = [*map(self._radius, self._visible.tolist())]
            for (x, y), radius in zip(self._points[self._visible], radii, strict=True):
                self._room.take_disc(x, y, radius - 1)
        for pin in scene.problem.pins:
            x, y = self._points[pin.city] + PIN_SHIFT
            self._room.take_disc(x, y, BADGE / 2)
        labels = [label for city in cities if (label := self._beside(city, radii))]
        tiles = scene.backdrop.tiles
        if streets and not (tiles and tiles.images):  # which bring names of their own
            names = streets.names(self._frame, self._colours)
            labels += self._room.fitted_in(names, [label.text for label in labels])
        halo = self._colours.paper if self._frame.geographic or scene.marked in cities else None
        return Labels(labels, halo)

    def _with_room_for_a_number(self) -> list[int]:
        """A disc hides no other disc, no depot, and no stop but one at the very same place."""
        scene, visible = self._scene, self._visible
        most = min(_MOST_NAMES, self._frame.width * self._frame.height / _ROOM_A_BADGE)
        if not scene.numbered or len(visible) > most:
            return []
        points = self._points[visible]
        apart = np.linalg.norm(points[:, None] - points, axis=2)
        large = np.isin(visible, self._depots)
        numbered = []
        for k in np.flatnonzero((scene.stops[visible, 0] >= 0) & ~large).tolist():
            hides = (apart[k] > 0) & (apart[k] < BADGE / 2)
            if not hides.any() and (apart[k, large] >= BADGE).all():
                large[k] = True
                numbered.append(int(visible[k]))
        return numbered

    def _labelled(self) -> list[int]:
        """The chosen city comes first, even in a crowd, and then the depots."""
        named, chosen, cities = self._scene.instance.names, self._scene.marked, self._visible
        if self.numbered and not named:  # a city's number would be confused with its place
            return []
        if len(cities) > (_MOST_NAMES if named else _MOST_NUMBERS):
            cities = cities[cities == chosen]
        return sorted(cities.tolist(), key=lambda city: (city != chosen, city not in self._depots))

    def _radius(self, city: int) -> float:
        if city == self._scene.marked:
            return 15 if city in self.numbered else 11
        if city in self._scene.open_ends:
            return 12 if city in self.numbered else 9
        return 9 if city in self.numbered or city in self._depots else _DOT

    def _beside(self, city: int, radii: Floats) -> Label | None:
        """`radii` are those of the cities in view."""
        font, up = font_of(11), 6.5
        metrics, name = QFontMetricsF(font), " ".join(self._scene.instance.label(city).split())
        cut = (metrics.elidedText(name, Qt.TextElideMode.ElideRight, w) for w in _LONGEST_LABELS)
        for text in dict.fromkeys(cut):
            across = metrics.horizontalAdvance(text) / 2 + 1
            places = self._around(city, across, up)
            free = (at for at in places if self._room.is_free(*at, across, up))
            if found := next(
                (at for at in free if self._is_its(city, at, across, up, radii)), None
            ):
                break
        else:
            if city != self._scene.marked:
                return None
            middle = self._frame.width / 2, self._frame.height / 2  # so as to stay in view
            found = min(places[: len(_BEARINGS)], key=lambda place: math.dist(place, middle))
        x, y = found
        self._room.take(x, y, across + 3, up)
        return Label(text, x - across + 1, y + 4, font, self._colours.ink)

    def _around(self, city: int, across: float, up: float) -> list[tuple[float, float]]:
        """The middles of boxes that touch a ring around the city, and then a wider ring."""
        outwards = np.column_stack([np.cos(_BEARINGS), np.sin(_BEARINGS)])
        touching = self._points[city] + np.sign(outwards.round(6)) * (across, up)
        rings = (self._radius(city) + gap for gap in (1.5, 5))
        return [(x, y) for ring in rings for x, y in (touching + ring * outwards).tolist()]

    def _is_its(
        self, city: int, at: tuple[float, float], across: float, up: float, radii: Floats
    ) -> bool:
        """Whether a label in this box would be read as the city's, and not as a neighbour's.

        Among cities whose marks overlap, no label is plainly nearer to one, and nearest must do.
        """
        points, own = self._points[self._visible], self._visible == city
        gaps = np.hypot(*(np.abs(points - at) - (across, up)).clip(0).T) - radii
        overlaps = np.hypot(*(points - self._points[city]).T) < np.maximum(radii, radii[own])
        return bool((gaps >= gaps[own] + np.where(overlaps, -1, _PLAINLY_NEARER)).all())
