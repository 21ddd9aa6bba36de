"""The days of some routes, laid out in lanes: time runs across, and pixels run down.

A lane has the salesman's bar, and under it a strip for each stop with its window. The strips are
thin and shared, except in the one lane that is unfolded.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.model.limits import latest_passing
from core.model.problem import Problem
from core.model.solution import Route, Routes, Schedule
from core.model.staffing import kind_taking
from core.model.timetable import Timetable
from gui.model import wording

BAR, MARGIN = 20, 9  # pixels: the height of a visit, and the room above and below a lane
_THIN, _UNFOLDED = 4, 19  # pixels for a strip
_MOST_STRIPS, _FEWEST_STRIPS = 16, 6  # thin ones in a lane; fewer as the lanes get more


@dataclass(frozen=True)
class Lane:
    route: Route
    schedule: Schedule
    salesman: str
    deadline: float  # by his shift, or by the longest that his day may be
    top: int
    strips: int
    unfolded: bool

    @property
    def pitch(self) -> int:
        return _UNFOLDED if self.unfolded else _THIN

    @property
    def middle(self) -> float:
        """Of its bar."""
        return self.top + MARGIN + BAR / 2

    @property
    def bottom(self) -> int:
        return self.top + 2 * MARGIN + BAR + self.strips * self.pitch

    @property
    def overdue(self) -> bool:
        return bool(self.schedule.leave[-1] > latest_passing(self.deadline))

    def strip_of(self, place: Ints | int) -> Floats:
        """The middle of the strip for a place on the route."""
        strip = (np.asarray(place) - 1) % max(1, self.strips)
        return np.asarray(self.middle + BAR / 2 + 3 + (strip + 0.5) * self.pitch)


class Spot(NamedTuple):
    """A part of a day."""

    lane: int
    place: int = 0  # on the route; 0 stands for the day as a whole
    driving: bool = False  # the leg that leads there


class Days:
    """Routes without a schedule get no lanes."""

    def __init__(self, problem: Problem, routes: Routes, unfolded: int | None = None) -> None:
        self.problem, self.routes = problem, routes
        self.lanes: list[Lane] = []
        most = max(_FEWEST_STRIPS, min(_MOST_STRIPS, 4 * _MOST_STRIPS // max(1, len(routes))))
        for place, route in enumerate(routes):
            if isinstance(route, Route) and (schedule := route.schedule):
                kind = problem.kinds[kind_taking(problem, route)]
                name = wording.salesman_of(problem, routes, place)
                stops, unfold = len(problem.stops_on(route)), place == unfolded or len(routes) == 1
                lane = Lane(
                    route,
                    schedule,
                    salesman=name if problem.fleet else f"Route {name}",
                    deadline=min(kind.latest, schedule.leave[0] + kind.max_duration),
                    top=self.height,
                    strips=stops if unfold else min(stops, most) * problem.has_windows,
                    unfolded=unfold,
                )
                self.lanes.append(lane)

    @property
    def height(self) -> int:
        return self.lanes[-1].bottom if self.lanes else 0

    @property
    def span(self) -> tuple[float, float]:
        """From the first departure until the last is done."""
        first = min((lane.schedule.leave[0] for lane in self.lanes), default=0.0)
        last = max((lane.schedule.leave[-1] for lane in self.lanes), default=0.0)
        return float(first), float(last if last > first else first + 1)

    def between(self, top: float, bottom: float) -> list[tuple[int, Lane]]:
        return [
            (k, lane)
            for k, lane in enumerate(self.lanes)
            if lane.bottom > top and lane.top <= bottom
        ]

    def spot_of(self, city: int | None) -> Spot | None:
        lanes = enumerate(() if city is None else self.lanes)
        return next(
            (Spot(k, lane.route.index(city)) for k, lane in lanes if city in lane.route), None
        )

    def stop_at(self, spot: Spot) -> int | None:
        city = self.lanes[spot.lane].route[spot.place]
        return None if spot.driving or city in self.problem.depots else city

    def spot_at(self, time: float, y: float, reach: float) -> Spot | None:
        """A visit counts within `reach` of its time, so that a brief one can be hit."""
        for number, lane in self.between(y, y):
            arrive, begin, leave = lane.schedule
            places = np.arange(1, len(self.problem.stops_on(lane.route)) + 1)
            if lane.strips and y > lane.middle + BAR / 2 + 3:
                places = places[np.abs(lane.strip_of(places) - y) <= lane.pitch / 2]
                reach = np.inf
            apart = np.maximum(begin[places] - time, time - leave[places])
            if len(places) and apart.min() <= reach:
                return Spot(number, int(places[apart.argmin()]))
            if reach == np.inf or not leave[0] < time < leave[-1]:
                return Spot(number)
            place = int(np.searchsorted(leave, time))
            return Spot(number, place, driving=bool(time < arrive[place]))
        return None

    def describe(self, spot: Spot) -> str:
        problem, lane, place = self.problem, self.lanes[spot.lane], spot.place
        times, label, city = (
            Timetable(problem, lane.schedule),
            problem.instance.label,
            lane.route[place],
        )
        if spot.driving:
            hours = f"{times.at(times.leave(place - 1))}–{times.at(times.arrive(place))}"
            leg = f"{label(lane.route[place - 1])} → {label(city)}"
            return f"{leg}\nDriving {hours}, {times.lasting(times.drive(place))}"
        if self.stop_at(spot) is None:
            return self._whole_day(lane, times)
        arrive, wait, begin, leave = wording.times_at(problem, lane.route, place)
        closes = problem.closes[city]
        late = lane.schedule.begin[place] > latest_passing(closes)
        lines = (
            f"{label(city)}, stop {place} of {lane.salesman}",
            wait and f"Arrives at {arrive}, and waits {wait}",
            f"Visit at {begin}" if begin == leave else f"Visit {begin}–{leave}",
            f"Late by {self._excess(lane.schedule.begin[place] - closes)}" if late else "",
            *wording.demands_of(problem, city),
            *wording.notes_on(problem.instance, city),
        )
        return "\n".join(filter(None, lines))

    def _whole_day(self, lane: Lane, times: Timetable) -> str:
        arrive, begin, leave = lane.schedule
        waiting, visits = float((begin - arrive).sum()), float((leave - begin).sum())
        parts = {
            "Driving": lane.schedule.duration - waiting - visits,
            "Waiting": waiting,
            "Visits": visits,
        }
        hours = wording.hours_of(self.problem, lane.schedule)
        lines = [f"{lane.salesman}: {hours}, {times.lasting(times.duration)}"]
        lines += [f"{part} {times.lasting(time)}" for part, time in parts.items() if time > 1e-9]
        if lane.overdue:
            lines.append(f"Finishes late by {self._excess(leave[-1] - lane.deadline)}")
        return "\n".join(lines)

    def _excess(self, time: float) -> str:
        brief = self.problem.in_minutes and time < 1
        return "less than a minute" if brief else wording.time_taken(self.problem, time)
