"""What is drawn of the days in view: rectangles and their labels, thinned to the pixel."""

from collections import defaultdict
from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QColor, QFontMetricsF

from core.arrays import Floats, Ints, Matrix
from core.model.limits import latest_passing
from gui.map.marks import Label, font_of
from gui.theme import Theme
from gui.timeline.days import BAR, MARGIN, Days, Lane, Spot

_ROAD = 8  # pixels: the height of driving and waiting


class Part(IntEnum):
    """From the lowest to the highest."""

    RULE = 0
    CHOSEN = 1
    WINDOW = 2
    DRIVING = 3
    WAITING = 4
    LATE = 5
    VISIT = 6


class View(NamedTuple):
    left: float  # times
    right: float
    top: float
    bottom: float
    pixel: float  # the time that one stands for


def brush_of(part: Part, colour: QColor, colours: Theme) -> QBrush:
    """`colour` is the salesman's."""
    return {
        Part.RULE: QBrush(colours.line),
        Part.CHOSEN: QBrush(colours.tint(colours.accent, 0.3)),
        Part.WINDOW: QBrush(colours.tint(colours.muted, 0.28)),
        Part.DRIVING: QBrush(colours.tint(colour, 0.5)),
        Part.WAITING: QBrush(colours.muted, Qt.BrushStyle.Dense5Pattern),
        Part.LATE: QBrush(colours.bad),
        Part.VISIT: QBrush(colour),
    }[part]


class Blocks:
    """Each part in each colour is one table of left, top, right and bottom."""

    def __init__(self, days: Days, view: View, colours: Theme, chosen: Spot | None) -> None:
        self._days, self._view, self._colours = days, view, colours
        self._tables: dict[tuple[Part, int], list[Matrix]] = defaultdict(list)
        self._font = font_of(11)
        self._metrics = QFontMetricsF(self._font)
        self.labels: list[Label] = []  # in pixels from the view's corner
        for number, lane in days.between(view.top, view.bottom):
            self._shade = number % len(colours.colours)
            places = np.arange(1, len(days.problem.stops_on(lane.route)) + 1)
            cities = np.array(lane.route)[places]
            self._add(Part.RULE, view.left, view.right, lane.bottom - 0.5, 1)
            self._bar(lane, places)
            self._strips(lane, places, cities)
            self._lateness(lane, places, cities)
            self.labels += self._numbers(lane, places)
            if chosen and chosen.lane == number:
                self._highlight(lane, chosen.place)

    @property
    def tables(self) -> dict[tuple[Part, int], Matrix]:
        return {key: np.vstack(tables) for key, tables in self._tables.items()}

    def _bar(self, lane: Lane, places: Ints) -> None:
        arrive, begin, leave = lane.schedule
        waits = places[begin[places] > arrive[places] + self._view.pixel / 2]
        self._add(Part.DRIVING, leave[:-1], arrive[1:], lane.middle, _ROAD)
        self._add(Part.WAITING, arrive[waits], begin[waits], lane.middle, _ROAD)
        # A pixel short, so that visits with no way between them stay apart.
        self._add(Part.VISIT, begin[places], leave[places] - self._view.pixel, lane.middle, BAR)

    def _strips(self, lane: Lane, places: Ints, cities: Ints) -> None:
        if not lane.strips:
            return
        arrive, begin, leave = (times[places] for times in lane.schedule)
        opens, closes = self._days.problem.opens[cities], self._days.problem.closes[cities]
        y, height = lane.strip_of(places), lane.pitch - (6 if lane.unfolded else 1)
        limited = np.isfinite(opens) | np.isfinite(closes)
        self._add(Part.WINDOW, opens[limited], closes[limited], y[limited], height)
        self._add(Part.VISIT, begin, leave, y, height)
        if lane.unfolded:
            waits = begin > arrive + self._view.pixel / 2
            self._add(Part.DRIVING, lane.schedule.leave[places - 1], arrive, y, 3)
            self._add(Part.WAITING, arrive[waits], begin[waits], y[waits], _ROAD)

    def _lateness(self, lane: Lane, places: Ints, cities: Ints) -> None:
        """Red from the closing to the visit, and a cap with a sign: a route may be red too."""
        _, begin, leave = lane.schedule
        closes, cap = self._days.problem.closes[cities], lane.middle - BAR / 2 - 3
        late = begin[places] > latest_passing(closes)
        tardy = places[late]
        self._add(Part.LATE, closes[late], begin[tardy], lane.strip_of(tardy), 3)
        starts, ends = begin[tardy], leave[tardy]
        if lane.overdue:
            starts, ends = np.append(starts, lane.deadline), np.append(ends, leave[-1])
        self._add(Part.LATE, starts, ends, cap, 3)
        view, font = self._view, font_of(13, bold=True)
        seen = starts[(view.left <= starts) & (starts <= view.right)]
        for x in np.unique((seen - view.left) / view.pixel // 3 * 3).tolist():
            self.labels.append(Label("!", x - 6, cap + 5 - view.top, font, self._colours.bad))

    def _highlight(self, lane: Lane, place: int) -> None:
        room, (_, begin, leave) = 4 * self._view.pixel, lane.schedule
        middle, height = (lane.top + lane.bottom) / 2, lane.bottom - lane.top - MARGIN / 2
        self._add(Part.CHOSEN, begin[place] - room, leave[place] + room, middle, height)
        if lane.strips:
            self._add(
                Part.CHOSEN, -np.inf, np.inf, lane.strip_of(place), lane.pitch * lane.unfolded
            )

    def _numbers(self, lane: Lane, places: Ints) -> Iterator[Label]:
        """As on the map: a named stop's place on the route, and another's own number."""
        view, instance = self._view, self._days.problem.instance
        begin, leave = (
            (times[places].clip(*view[:2]) - view.left) / view.pixel for times in lane.schedule[1:]
        )
        for k in np.flatnonzero(leave - begin > 8).tolist():
            name = instance.label(lane.route[k + 1])
            for text in (f"{k + 1}  {name}", str(k + 1)) if instance.names else (name,):
                if (spare := leave[k] - begin[k] - 1 - self._metrics.horizontalAdvance(text)) > 0:
                    x, y = begin[k] + spare / 2, lane.middle + 4 - view.top
                    yield Label(text, x, y, self._font, self._colours.paper)
                    break

    def _add(
        self,
        part: Part,
        start: Floats | float,
        end: Floats | float,
        middle: Floats | float,
        height: float,
    ) -> None:
        view = self._view
        start, end, middle = np.broadcast_arrays(np.atleast_1d(start), end, middle)
        seen = (end >= view.left - view.pixel) & (start <= view.right)
        seen &= (middle + height >= view.top) & (middle - height <= view.bottom)
        if not seen.any():
            return
        left, right = (
            np.round((x[seen].clip(*view[:2]) - view.left) / view.pixel) for x in (start, end)
        )
        right = np.maximum(right, left + (2 if part in (Part.VISIT, Part.LATE) else 0))
        top = np.round(middle[seen] - height / 2)
        table = np.column_stack([left, top, right, top + height])
        table = table[np.unique(top * 2**28 + left * 2**14 + right, return_index=True)[1]]
        table[:, ::2] = view.left + table[:, ::2] * view.pixel
        own = part in (Part.VISIT, Part.DRIVING)
        self._tables[part, self._shade if own else 0].append(table)
