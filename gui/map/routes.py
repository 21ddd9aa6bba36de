"""The marks of a scene's routes, rules and cities. The fewer are in view, the bolder they are."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from core.arrays import Ints, IntTable, Matrix
from gui.map.course import Course
from gui.map.frame import Frame
from gui.map.lettering import BADGE, Lettering
from gui.map.marks import Areas, Dots, Mark, Strokes
from gui.map.scene import Scene, as_table, consecutive
from gui.map.thinning import clipped, lengths, thinned
from gui.model.wording import starts_of
from gui.theme import Theme

_MOST_DOTS = 1500  # cities in view that get a round dot each
_MOST_EXACT = 300  # segments that are not worth thinning
_ARROW_ROOM = 34  # pixels; a shorter leg gets no arrow
_ARROWS = 40  # for each route


def foreground(scene: Scene, frame: Frame, colours: Theme) -> list[Mark]:
    """From the lowest to the highest."""
    drawing = _Drawing(scene, frame, colours)
    lines = [*drawing.relaxation(), *(() if scene.alone else drawing.rules()), *drawing.routes()]
    lettering = Lettering(scene, frame, colours, drawing.points, drawing.visible)
    return [
        *lines,
        *drawing.chosen_city(lettering.numbered),
        *drawing.cities(),
        drawing.crosses(drawing.points[np.intersect1d(scene.skipped, drawing.visible)]),
        *drawing.ends(lettering.numbered),
        *lettering.badges(drawing.colour),
        lettering.labels(drawing.inked),
    ]


class _Drawing:
    def __init__(self, scene: Scene, frame: Frame, colours: Theme) -> None:
        self.scene, self.frame, self.colours = scene, frame, colours
        self.points = frame.place(scene.points)
        self.visible = scene.shown[frame.holds(self.points)[scene.shown]]
        spacing = math.sqrt(frame.width * frame.height / max(1, len(self.visible)))
        self.width = 2.0 if spacing > 35 else 1.5 if spacing > 12 else 1.0
        self.width *= 1.3 if scene.known_ways and spacing > 12 else 1  # bolder than any street
        self.radius = min(3.6, spacing / 9)
        self.inked: list[Matrix] = []  # the segments that labels keep off

    def relaxation(self) -> Iterator[Mark]:
        if relaxation := self.scene.relaxation:
            legs, whole = relaxation.legs.astype(np.int64), relaxation.weights > 1 - 1e-6
            grey = self.colours.tint(self.colours.muted, 0.3)
            yield Strokes(self._straight(legs[whole]), grey, 3 * self.width)
            quarters = np.ceil(4 * relaxation.weights)
            for quarter in range(1, 5):
                colour = self.colours.tint(self.colours.caution, 0.35 + 0.1 * quarter)
                segments = self._straight(legs[~whole & (quarters == quarter)])
                yield Strokes(segments, colour, self.width * (0.6 + 0.6 * quarter))

    def rules(self) -> Iterator[Mark]:
        problem, colours = self.scene.problem, self.colours
        required = self._straight(as_table(problem.required_legs))
        course = self.scene.course(as_table(problem.forbidden_legs), straight=True)
        forbidden, legs = self._seen(course)
        self.inked += [required, forbidden]
        yield Strokes(required, colours.tint(colours.good, 0.35), 8)
        yield Strokes(forbidden, colours.bad, 1.3, Qt.PenStyle.DotLine)
        firsts = np.flatnonzero(np.diff(legs, prepend=-1))
        middles = (firsts + np.append(firsts, len(legs))[1:]) // 2
        yield self.crosses(forbidden[middles].reshape(-1, 2, 2).mean(axis=1))

    def routes(self) -> Iterator[Mark]:
        """Routes of one colour are one mark, so a large fleet makes no more items than a small."""
        scene = self.scene
        lines = [scene.line(route, self.frame) for route in range(len(scene.routes))]
        if scene.decisive:
            route, stretch = scene.decisive
            segments = lines[route][0]
            if len(stretch) < len(scene.ways[route]):
                segments = self._seen(scene.course(consecutive(np.array(stretch))))[0]
            halo = self.colours.tint(self.colour(route), 0.28)
            yield Strokes(thinned(segments), halo, min(10, self.width * 5) if stretch[2:] else 12)
        alike = defaultdict(list)
        for route, line in enumerate(lines):
            alike[route == scene.chosen, self.colour(route).name()].append(line)
        arrows = []
        for (chosen, name), seen in sorted(alike.items(), key=lambda each: each[0][0]):
            segments = np.vstack([segments for segments, _ in seen])
            self.inked.append(thinned(segments) if len(segments) > _MOST_EXACT else segments)
            yield Strokes(self.inked[-1], QColor(name), self.width * (1.5 if chosen else 1))
            corners = np.vstack([self._arrows(*each) for each in seen])
            arrows.append(_triangles(corners, QColor(name)))
        yield from arrows  # above the next lane's line
        sketch, legs = self._seen(scene.course(as_table(scene.sketch), straight=True))
        self.inked.append(sketch)
        yield Strokes(sketch, self.colours.ink, 2.2)
        if not scene.problem.symmetric:
            yield _triangles(self._arrows(sketch, legs), self.colours.ink)

    def cities(self) -> Iterator[Mark]:
        scene, visible = self.scene, self.visible
        if len(visible) > _MOST_DOTS:
            if not scene.routes or scene.faded:  # or the dots would bury the routes
                points = self.points[visible]
                cells = (2 * points).astype(np.int64) @ (1, 2 * self.frame.width + 1)
                points = points[np.unique(cells, return_index=True)[1]]
                yield Dots(points, min(2.9, max(1.0, 1.6 * self.radius)), self.colours.muted)
            return
        alike, owners = defaultdict(list), scene.stops[visible, 0].tolist()
        for city, route in zip(visible.tolist(), owners, strict=True):
            alike[(self.colour(route) if route >= 0 else self.colours.muted).name()].append(city)
        rim = self.colours.paper if self.radius > 3 else None
        for name, cities in alike.items():
            yield Dots(self.points[cities], 2 * self.radius + 0.6, QColor(name), rim)

    def chosen_city(self, numbered: list[int]) -> Iterator[Mark]:
        if (city := self.scene.marked) is not None and city in self.visible:
            glow = QColor(self.colours.accent)
            glow.setAlphaF(0.25)
            size = BADGE + 11 if city in numbered else 19
            yield Dots(self.points[[city]], size, glow, self.colours.ink, 2)

    def crosses(self, points: Matrix) -> Mark:
        arm = max(1.5, 1.4 * self.radius)
        strokes = [np.tile(points, 2) + arm * np.array([-1, -way, 1, way]) for way in (1, -1)]
        return Strokes(np.vstack(strokes), self.colours.bad, min(2.0, self.width))

    def ends(self, numbered: list[int]) -> Iterator[Mark]:
        """A depot is a square, and where a route ends in the open is a ring."""
        rings = defaultdict(list)
        for city, route in self.scene.open_ends.items():
            colour = self.colours.ink if route is None else self.colour(route)
            rings[colour.name(), BADGE + 6 if city in numbered else 15].append(city)
        for (name, size), cities in rings.items():
            yield Dots(
                self.points[np.intersect1d(cities, self.visible)], size, None, QColor(name), 2
            )
        depots = self.points[np.intersect1d(starts_of(self.scene.problem), self.visible)]
        yield Dots(depots, 14, self.colours.ink, self.colours.paper, 1.5, square=True)

    def colour(self, route: int) -> QColor:
        colour = self.colours.series(route)
        dim = self.scene.faded or self.scene.chosen not in (None, route)
        return self.colours.tint(colour, 0.3) if dim else colour

    def _seen(self, course: Course) -> tuple[Matrix, Ints]:
        segments, rows = clipped(course.segments(self.frame), self.frame)
        return segments, course.legs[rows]

    def _straight(self, legs: IntTable) -> Matrix:
        return self._seen(self.scene.course(legs, straight=True))[0]

    def _arrows(self, segments: Matrix, legs: Ints) -> Matrix:
        """Three corners for each leg that has room, past its middle: out and back shows both."""
        spans = lengths(segments)
        firsts = np.flatnonzero(np.diff(legs, prepend=-1))
        totals, ends = np.add.reduceat(spans, firsts), spans.cumsum()
        roomy = np.flatnonzero(totals >= max(20, min(_ARROW_ROOM, totals.max(initial=0))))
        roomy = roomy[:: len(roomy) // _ARROWS + 1]
        at = (ends - spans)[firsts[roomy]] + 0.58 * totals[roomy]
        rows = np.searchsorted(ends, at)
        along = (segments[rows, 2:] - segments[rows, :2]) / spans[rows, None]
        middle = segments[rows, 2:] - (ends[rows] - at)[:, None] * along
        along *= 2.5 + 1.3 * min(2.0, self.width)
        across = along[:, ::-1] * (0.8, -0.8)
        corners = middle + along, middle - along + across, middle - along - across
        return np.hstack(corners).reshape(-1, 2)


def _triangles(corners: Matrix, colour: QColor) -> Areas:
    return Areas(corners, np.arange(len(corners)) // 3, colour)
