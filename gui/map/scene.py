"""What a map shows, and where: plain data that any thread may draw."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats, Ints, IntTable, Matrix
from core.formats.itinerary import full_way
from core.model.instance import Instance, Leg
from core.model.problem import Objective, Problem
from core.model.solution import Routes
from core.runs.insight import Relaxation
from gui.map.background import Backdrop
from gui.map.course import Course, course_of, nearest_leg
from gui.map.frame import Frame, mercator
from gui.map.lanes import lanes_of, shifted
from gui.map.thinning import clipped
from gui.model import wording

LANE = 3.6  # pixels from one route to the next, on a street that they share

_EMPTY_SIDE = 100.0  # how much a map of a single city shows


def unwrapped(instance: Instance) -> Matrix | None:
    """The cities' positions, with longitudes past 180 where they lie around the date line."""
    positions = instance.positions
    if positions is None or not instance.geographic or np.ptp(positions[:, 0]) <= 180:
        return positions
    eastward = np.column_stack([positions[:, 0] % 360, positions[:, 1]])
    return eastward if np.ptp(eastward[:, 0]) < 180 else positions


class RouteLeg(NamedTuple):
    route: int
    start: int
    end: int


@dataclass(frozen=True, eq=False)
class Scene:
    problem: Problem
    positions: Matrix
    routes: Routes = ()
    faded: bool = False  # the routes are outdated, or yield to a sketch
    chosen: int | None = None  # the route to highlight
    marked: int | None = None  # the chosen city
    relaxation: Relaxation | None = None
    sketch: Sequence[Leg] = ()
    numbered: bool = False  # each stop bears its place in its route
    alone: bool = False  # the cities that these routes do not pass are left off
    backdrop: Backdrop = field(default_factory=Backdrop)
    known_ways: int = field(init=False)  # along streets; the instance gains more as time goes by

    def __post_init__(self) -> None:
        streets = self.instance.streets
        object.__setattr__(self, "known_ways", len(streets.ways) if streets else 0)

    @property
    def instance(self) -> Instance:
        return self.problem.instance

    @property
    def estimated(self) -> bool:
        return self.instance.positions is None

    @cached_property
    def ways(self) -> list[Ints]:
        """The cities that each route's line joins, with those that it only passes through."""
        if self.instance.predecessors is None:
            return [np.array(route, dtype=np.int64) for route in self.routes]
        return [np.array(full_way(self.instance, route), dtype=np.int64) for route in self.routes]

    @cached_property
    def points(self) -> Matrix:
        """The cities on the plane."""
        return mercator(self.positions) if self.instance.geographic else self.positions

    @cached_property
    def shown(self) -> Ints:
        """The cities that are drawn."""
        return np.unique(np.concatenate(self.ways)) if self.alone else np.arange(len(self.points))

    @cached_property
    def courses(self) -> list[Course]:
        return [self.course(consecutive(way)) for way in self.ways]

    @cached_property
    def lanes(self) -> list[Floats]:
        """For each course, where routes can share streets or the roads of a network."""
        shared = self.known_ways or self.instance.predecessors is not None
        return lanes_of(self.courses) if shared and len(self.routes) > 1 else []

    @cached_property
    def corners(self) -> Matrix:
        """Of the box around the cities, and around the streets that the routes take."""
        points = self.points[self.shown]
        parts = [points, *(each.starts for each in (self.courses if self.known_ways else ()))]
        return np.array([[end(axis) for axis in np.vstack(parts).T] for end in (np.min, np.max)])

    @cached_property
    def stops(self) -> IntTable:
        """Each city's route and its place in that, or -1 while no present route visits it."""
        stops = np.full((len(self.positions), 2), -1)
        for route, cities in enumerate(() if self.faded else map(np.array, self.routes)):
            stops[cities, 0], stops[cities, 1] = route, np.arange(len(cities))
        return stops

    @cached_property
    def costs(self) -> list[Floats]:
        return [self.instance.distances.between(route[:-1], route[1:]) for route in self.routes]

    @cached_property
    def skipped(self) -> Cities:
        return wording.left_out(self.problem, () if self.faded or self.alone else self.routes)

    @cached_property
    def open_ends(self) -> dict[int, int | None]:
        """The cities where routes end away from a depot's square, and the route if it is one's."""
        starts = wording.starts_of(self.problem)
        ends: dict[int, int | None] = {
            route[-1]: place for place, route in enumerate(self.routes) if route[-1] != route[0]
        }
        ends |= dict.fromkeys(city for city in self.problem.depots if city in self.shown)
        return {city: route for city, route in ends.items() if city not in starts}

    @cached_property
    def decisive(self) -> tuple[int, list[int]] | None:
        """The route and the stretch of it that set the value, unless the total does."""
        objective = self.problem.objective
        if objective is Objective.TOTAL or self.faded or self.alone or not self.routes:
            return None
        if objective is not Objective.BOTTLENECK:
            sizes = [float(costs.sum()) for costs in self.costs]
            if objective is Objective.LONGEST_DAY:
                sizes = [
                    day.duration if day else 0 for day in map(wording.schedule_in, self.routes)
                ]
            route = int(np.argmax(sizes))
            return (route, self.ways[route].tolist()) if len(self.routes) > 1 else None
        route = int(np.argmax([costs.max() for costs in self.costs]))
        leg = int(self.costs[route].argmax())
        return route, self.instance.way(*self.routes[route][leg : leg + 2])

    def looks_like(self, other: "Scene") -> bool:
        """Whether all the parts are the same objects, so that nothing needs drawing again."""
        parts = (each.name for each in fields(self) if each.init)
        same = all(getattr(self, part) is getattr(other, part) for part in parts)
        return same and self.known_ways == other.known_ways

    def fitting(self, width: int, height: int) -> Frame:
        """The frame that shows it all."""
        corners, geographic = self.corners, self.instance.geographic
        if np.array_equal(*corners):
            corners = corners + np.array([[-0.5], [0.5]]) * (2.0 if geographic else _EMPTY_SIDE)
        margins = 56 if self.instance.names else 40, 32  # room for labels
        return Frame.around(corners, width, height, margins, geographic=geographic)

    def course(self, legs: IntTable, *, straight: bool = False) -> Course:
        """With `straight`, not along the streets."""
        on_streets = bool(self.known_ways) and not straight
        return course_of(self.instance, self.points, legs, on_streets=on_streets)

    def line(self, route: int, frame: Frame) -> tuple[Matrix, Ints]:
        """The segments of a route that are in view, in their lanes, and the leg of each."""
        course = self.courses[route]
        segments, rows = clipped(course.segments(frame), frame)
        if self.lanes:
            segments, parts = shifted(segments, LANE * self.lanes[route][rows])
            rows = rows[parts]
        return segments, course.legs[rows]

    def city_at(self, frame: Frame, x: float, y: float, reach: float = 9.0) -> int | None:
        offsets = frame.place(self.points) - (x, y)
        squares = np.einsum("ij,ij->i", offsets, offsets)
        return int(squares.argmin()) if squares.min() <= reach**2 else None

    def leg_at(self, frame: Frame, x: float, y: float, reach: float = 5.0) -> RouteLeg | None:
        found = ((*nearest_leg(*self.line(k, frame), x, y), k) for k in range(len(self.routes)))
        apart, line, route = min(found, default=(np.inf, 0, 0))
        return self._leg_along(route, line) if apart < reach else None

    def rule_at(self, frame: Frame, x: float, y: float, reach: float = 5.0) -> Leg | None:
        """The forbidden or required leg at a pixel."""
        legs = [*self.problem.forbidden_legs, *self.problem.required_legs]
        apart, leg = self.course(as_table(legs), straight=True).nearest(frame, x, y)
        return legs[leg] if apart <= reach else None

    def _leg_along(self, number: int, line: int) -> RouteLeg:
        route, leg = self.routes[number], line
        if self.instance.predecessors is not None:
            lines = [len(self.instance.way(*route[k : k + 2])) - 1 for k in range(len(route) - 1)]
            leg = int(np.searchsorted(np.cumsum(lines), line, side="right"))
        return RouteLeg(number, route[leg], route[leg + 1])


def as_table(legs: Sequence[Leg]) -> IntTable:
    return np.array(legs, dtype=np.int64).reshape(-1, 2)


def consecutive(way: Ints) -> IntTable:
    return np.column_stack([way[:-1], way[1:]])
