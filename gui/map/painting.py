"""Draws a scene on the screen, in a picture or on paper. It touches no widget."""

import math
from itertools import starmap

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF

from core.arrays import IntTable, Matrix
from gui.map.scene import Frame, Scene, as_table, consecutive
from gui.model.wording import starts_of
from gui.theme import Theme

_BATCH = 1000  # lines or dots a call, so that the GUI thread gets its turns meanwhile
_MOST_DOTS = 1500  # cities in view that get a round dot each
_MOST_NAMES, _MOST_NUMBERS = 150, 80  # cities in view for which labels are tried
_CORNERS = ((1, -1), (-1, -1), (1, 1), (-1, 1))
_ARROW_ROOM = 34  # pixels; a shorter line gets no arrow
_ARROWS = 40  # for each route
_DECISIVE = {"longest-route": "route", "longest-day": "day", "bottleneck": "leg"}


def paint_map(painter: QPainter, scene: Scene, frame: Frame, colours: Theme) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.fillRect(QRectF(0, 0, frame.width, frame.height), colours.paper)
    font = QFont(painter.font())
    font.setPixelSize(11)
    painter.setFont(font)
    sheet = _Sheet(painter, scene, frame, colours)
    if scene.instance.geographic:
        sheet.draw_graticule()
    sheet.draw_relaxation()
    sheet.draw_rules()
    sheet.draw_routes()
    sheet.draw_cities()
    sheet.draw_skipped()
    sheet.draw_ends()
    sheet.draw_labels()
    sheet.draw_captions()
    painter.restore()


class _Sheet:
    """One drawing in the making. The fewer cities are in view, the bolder it is."""

    def __init__(self, painter: QPainter, scene: Scene, frame: Frame, colours: Theme) -> None:
        self.painter, self.scene, self.frame, self.colours = painter, scene, frame, colours
        self.points = frame.pixels(scene.positions)
        x, y = self.points.T
        self.visible = np.flatnonzero((x > 0) & (x < frame.width) & (y > 0) & (y < frame.height))
        spacing = math.sqrt(frame.width * frame.height / max(1, len(self.visible)))
        self.width = 2.0 if spacing > 35 else 1.5 if spacing > 12 else 1.0
        self.radius = min(3.6, spacing / 9)
        self.metrics = QFontMetricsF(painter.font())

    def draw_graticule(self) -> None:
        frame, painter = self.frame, self.painter
        (west, north), (east, south) = (
            frame.position(0, 0),
            frame.position(frame.width, frame.height),
        )
        steps = (s * 10.0**power for power in range(-12, 2) for s in (1, 2, 5))
        step = next((step for step in steps if step * frame.scale * frame.squeeze > 70), 90.0)
        for axis, low, high in ((0, max(west, -360), min(east, 540)), (1, south, north)):
            low, high = (max(low, -90), min(high, 90)) if axis else (low, high)
            for count in range(math.ceil(low / step), math.floor(high / step) + 1)[:100]:
                at = frame.pixels(np.full((1, 2), count * step))[0, axis]
                line = QLineF(0, at, frame.width, at) if axis else QLineF(at, 0, at, frame.height)
                painter.setPen(QPen(self.colours.tint(self.colours.line, 0.55), 1))
                painter.drawLine(line)
                angle = (count * step + 180) % 360 - 180
                side = ("WE", "SN")[axis][angle > 0] if angle % 180 else ""
                if 30 < at < (frame.height - 20 if axis else frame.width - 44):
                    painter.setPen(self.colours.tint(self.colours.muted, 0.75))
                    place = QPointF(4, at - 3) if axis else QPointF(at + 4, 12)
                    painter.drawText(place, f"{abs(angle):.8g}°{side}")

    def draw_relaxation(self) -> None:
        if relaxation := self.scene.relaxation:
            legs, whole = relaxation.legs.astype(np.int64), relaxation.weights > 1 - 1e-6
            self._lines(legs[whole], self.colours.tint(self.colours.muted, 0.3), 3 * self.width)
            quarters = np.ceil(4 * relaxation.weights)
            for quarter in range(1, 5):
                colour = self.colours.tint(self.colours.caution, 0.35 + 0.1 * quarter)
                width = self.width * (0.6 + 0.6 * quarter)
                self._lines(legs[~whole & (quarters == quarter)], colour, width)

    def draw_rules(self) -> None:
        problem, colours = self.scene.problem, self.colours
        self._lines(as_table(problem.required_legs), colours.tint(colours.good, 0.35), 8)
        forbidden = as_table(problem.forbidden_legs)
        self._lines(forbidden, colours.bad, 1.3, Qt.PenStyle.DotLine)
        self.painter.setPen(QPen(colours.bad, 2))
        for x, y in self._in_view(forbidden).reshape(-1, 2, 2).mean(axis=1).tolist():
            self.painter.drawLines([QLineF(x - 4, y - d, x + 4, y + d) for d in (4, -4)])

    def draw_routes(self) -> None:
        scene = self.scene
        if scene.decisive:
            route, stretch = scene.decisive
            halo = self.colours.tint(self._colour(route), 0.3)
            self._lines(
                consecutive(np.array(stretch)), halo, self.width * 5 if len(stretch) > 2 else 12
            )
        for route in sorted(range(len(scene.ways)), key=lambda route: route == scene.chosen):
            legs, colour = consecutive(scene.ways[route]), self._colour(route)
            self._lines(legs, colour, self.width * (1.5 if route == scene.chosen else 1))
            self._arrows(legs, colour)
        self._lines(as_table(scene.sketch), self.colours.ink, 2.2)
        if not scene.problem.symmetric:
            self._arrows(as_table(scene.sketch), self.colours.ink)

    def draw_cities(self) -> None:
        painter, scene = self.painter, self.scene
        if len(self.visible) > _MOST_DOTS and scene.routes and not scene.faded:
            return  # the dots would bury the routes
        owners = np.full(len(self.points), -1)
        for route, cities in enumerate(() if scene.faded else scene.routes):
            owners[list(cities)] = route
        for route in np.unique(owners[self.visible]).tolist():
            points = self.points[self.visible[owners[self.visible] == route]]
            colour = self._colour(route) if route >= 0 else self.colours.muted
            if len(self.visible) > _MOST_DOTS:
                painter.setPen(QPen(colour, max(1.0, 1.6 * self.radius)))
                for first in range(0, len(points), _BATCH):
                    painter.drawPoints(list(starmap(QPointF, points[first:][:_BATCH].tolist())))
                continue
            painter.setPen(QPen(self.colours.paper, 1) if self.radius > 3 else Qt.PenStyle.NoPen)
            painter.setBrush(colour)
            for x, y in points.tolist():
                painter.drawEllipse(QPointF(x, y), self.radius + 0.3, self.radius + 0.3)

    def draw_skipped(self) -> None:
        """A cross for each stop that is left out."""
        arm = max(1.5, 1.5 * self.radius)
        points = self.points[np.intersect1d(self.scene.skipped, self.visible)]
        strokes = [np.tile(points, 2) + arm * np.array([-1, -way, 1, way]) for way in (1, -1)]
        self._stroke(np.vstack(strokes), QPen(self.colours.bad, self.width))

    def draw_ends(self) -> None:
        """A depot is a square, and where a route ends in the open is a ring."""
        painter = self.painter
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for city, route in self.scene.open_ends.items():
            painter.setPen(QPen(self.colours.ink if route is None else self._colour(route), 2))
            painter.drawEllipse(QPointF(*self.points[city]), 7.5, 7.5)
        painter.setPen(QPen(self.colours.paper, 1.5))
        painter.setBrush(self.colours.ink)
        for x, y in self.points[starts_of(self.scene.problem)].tolist():
            painter.drawRoundedRect(QRectF(x - 7, y - 7, 14, 14), 2.5, 2.5)

    def draw_labels(self) -> None:
        """A label takes a free corner of its city, away from its legs, or is left out."""
        depots = self.scene.problem.depots
        most = _MOST_NAMES if self.scene.instance.names else _MOST_NUMBERS
        if len(cities := self.visible.tolist()) > most:
            return
        pulls = self._pulls(cities)
        taken = np.empty((2 * len(cities) + 1, 4))
        count = len(cities)
        taken[:count] = np.tile(self.points[cities], 2) + np.array([-3, -3, 3, 3])
        for city in sorted(cities, key=lambda city: city not in depots):
            label = " ".join(self.scene.instance.label(city).split())
            text = self.metrics.elidedText(label, Qt.TextElideMode.ElideRight, 140)
            (x, y), width = self.points[city].tolist(), self.metrics.horizontalAdvance(text)
            gap = 9 if city in depots else 6
            for corner in sorted(_CORNERS, key=pulls[city].dot):
                left = x + gap if corner[0] > 0 else x - gap - width
                top = y + 3 if corner[1] > 0 else y - 15
                box = (left - 2, top, left + width + 2, top + 12)
                clash = (taken[:count, :2] < box[2:]) & (taken[:count, 2:] > box[:2])
                if left > 0 and box[2] < self.frame.width and not clash.all(axis=1).any():
                    taken[count], count = box, count + 1
                    self._text(left, top + 10, text, self.colours.ink)
                    break

    def draw_captions(self) -> None:
        scene = self.scene
        captions = ["■ Depot"]
        if scene.problem.open_routes or scene.open_ends:
            captions.append("○ Open end")
        if len(scene.skipped):
            captions.append("× Left out")
        if scene.decisive:
            captions.append(f"Halo: the longest {_DECISIVE[scene.problem.objective]}")
        if scene.relaxation:
            captions.append("LP solution: grey legs whole, amber ones in part")
        if scene.estimated:
            captions.append("Positions are estimated from the distances")
        self._text(8, self.frame.height - 7, "     ".join(captions), self.colours.muted)

    def _pulls(self, cities: list[int]) -> Matrix:
        """For each of these cities, the sum of the directions in which its legs lie."""
        pulls = np.zeros_like(self.points)
        for way in self.scene.ways:
            legs = consecutive(way)
            starts, ends = legs[np.isin(legs, cities).any(axis=1)].T
            along = self.points[ends] - self.points[starts]
            along /= np.hypot(*along.T)[:, None] + 1e-9
            np.add.at(pulls, starts, along)
            np.add.at(pulls, ends, -along)
        return pulls

    def _colour(self, route: int) -> QColor:
        colour = self.colours.series(route)
        dim = self.scene.faded or self.scene.chosen not in (None, route)
        return self.colours.tint(colour, 0.3) if dim else colour

    def _text(self, x: float, y: float, text: str, colour: QColor) -> None:
        veil = QColor(self.colours.paper)
        veil.setAlpha(170)
        self.painter.fillRect(
            QRectF(x - 1, y - 10, self.metrics.horizontalAdvance(text) + 2, 12), veil
        )
        self.painter.setPen(colour)
        self.painter.drawText(QPointF(x, y), text)

    def _in_view(self, legs: IntTable) -> Matrix:
        """(x1, y1, x2, y2) of each leg that may cross the frame."""
        starts, ends = map(self.frame.pixels, self.scene.lines(legs)[:2])
        size = (self.frame.width, self.frame.height)
        near = (np.maximum(starts, ends) >= 0) & (np.minimum(starts, ends) <= size)
        return np.hstack([starts, ends])[near[:, 0] & near[:, 1]]

    def _lines(
        self,
        legs: IntTable,
        colour: QColor,
        width: float,
        style: Qt.PenStyle = Qt.PenStyle.SolidLine,
    ) -> None:
        """Separate lines: Qt strokes one long path that crosses itself a hundred times slower."""
        cap = Qt.PenCapStyle.RoundCap if width > 4 else Qt.PenCapStyle.FlatCap
        self._stroke(self._in_view(legs), QPen(colour, width, style, cap))

    def _stroke(self, lines: Matrix, pen: QPen) -> None:
        self.painter.setPen(pen)
        for first in range(0, len(lines), _BATCH):
            self.painter.drawLines(list(starmap(QLineF, lines[first:][:_BATCH].tolist())))

    def _arrows(self, legs: IntTable, colour: QColor) -> None:
        lines = self._in_view(legs)
        lengths = np.hypot(*(lines[:, 2:] - lines[:, :2]).T)
        roomy = np.flatnonzero(lengths >= min(_ARROW_ROOM, lengths.max(initial=0)))
        roomy = roomy[lengths[roomy] > 10]
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(colour)
        for k in roomy[:: len(roomy) // _ARROWS + 1]:
            along = (lines[k, 2:] - lines[k, :2]) / lengths[k] * (2.5 + 1.3 * self.width)
            across = np.array([along[1], -along[0]]) * 0.8
            middle = 0.42 * lines[k, :2] + 0.58 * lines[k, 2:]  # a leg out and back shows both
            corners = (middle + along, middle - along + across, middle - along - across)
            self.painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in corners]))
