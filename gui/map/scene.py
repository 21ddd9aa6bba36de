"""What a map shows, and where: plain data that any thread may draw."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from core.arrays import Cities, Floats, Ints, IntTable, Matrix
from core.formats.itinerary import full_way
from core.model.instance import Instance, Leg
from core.model.problem import Objective, Problem
from core.model.solution import Routes
from core.runs.insight import Relaxation
from gui.model import wording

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
    relaxation: Relaxation | None = None
    sketch: Sequence[Leg] = ()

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
    def costs(self) -> list[Floats]:
        return [self.instance.distances.between(route[:-1], route[1:]) for route in self.routes]

    @cached_property
    def skipped(self) -> Cities:
        return wording.left_out(self.problem, () if self.faded else self.routes)

    @cached_property
    def open_ends(self) -> dict[int, int | None]:
        """The cities where routes end away from a depot's square, and the route if it is one's."""
        starts = wording.starts_of(self.problem)
        ends: dict[int, int | None] = {
            route[-1]: place for place, route in enumerate(self.routes) if route[-1] != route[0]
        }
        ends |= dict.fromkeys(self.problem.depots)
        return {city: route for city, route in ends.items() if city not in starts}

    @cached_property
    def decisive(self) -> tuple[int, list[int]] | None:
        """The route and the stretch of it that set the value, unless the total does."""
        objective = self.problem.objective
        if objective is Objective.TOTAL or self.faded or not self.routes:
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
        return all(getattr(self, each.name) is getattr(other, each.name) for each in fields(self))

    def lines(self, legs: IntTable) -> tuple[Matrix, Matrix, Ints]:
        """The starts and ends of the lines that draw legs, and the leg that each belongs to.

        A leg around the back of the globe is two lines, out at one side and in at the other.
        """
        starts, ends = self.positions.take(legs[:, 0], 0), self.positions.take(legs[:, 1], 0)
        owners = np.arange(len(legs))
        if not self.instance.geographic:
            return starts, ends, owners
        around = np.flatnonzero(np.abs(ends[:, 0] - starts[:, 0]) > 180)
        turn = np.sign(ends[around] - starts[around]) * (360, 0)
        incoming = starts[around] + turn, ends[around]
        ends[around] -= turn
        return np.r_[starts, incoming[0]], np.r_[ends, incoming[1]], np.r_[owners, around]

    def city_at(self, frame: "Frame", x: float, y: float, reach: float = 9.0) -> int | None:
        offsets = frame.pixels(self.positions) - (x, y)
        squares = np.einsum("ij,ij->i", offsets, offsets)
        return int(squares.argmin()) if squares.min() <= reach**2 else None

    def leg_at(self, frame: "Frame", x: float, y: float, reach: float = 5.0) -> RouteLeg | None:
        found, nearest = None, reach
        for number, way in enumerate(self.ways):
            apart = self._apart(frame, consecutive(way), x, y)
            if apart.min() < nearest:
                found, nearest = (number, int(apart.argmin())), apart.min()
        return found and self._leg_along(*found)

    def rule_at(self, frame: "Frame", x: float, y: float, reach: float = 5.0) -> Leg | None:
        """The forbidden or required leg at a pixel."""
        legs = as_table([*self.problem.forbidden_legs, *self.problem.required_legs])
        if not len(legs):
            return None
        apart = self._apart(frame, legs, x, y)
        start, end = legs[apart.argmin()].tolist()
        return (start, end) if apart.min() <= reach else None

    def _apart(self, frame: "Frame", legs: IntTable, x: float, y: float) -> Floats:
        """How many pixels each leg passes from one."""
        starts, ends, owners = self.lines(legs)
        spans = _from_origin(frame.pixels(starts) - (x, y), frame.pixels(ends) - (x, y))
        apart = np.full(len(legs), np.inf)
        np.minimum.at(apart, owners, spans)
        return apart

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


def _from_origin(starts: Matrix, ends: Matrix) -> Floats:
    """How far each line passes from (0, 0)."""
    along = ends - starts
    share = -np.einsum("ij,ij->i", starts, along) / (np.einsum("ij,ij->i", along, along) + 1e-12)
    return np.asarray(np.hypot(*(starts + share.clip(0, 1)[:, None] * along).T))


@dataclass(frozen=True)
class Frame:
    """The part of the plane that is in view. Up is north, and both axes have one scale."""

    width: int
    height: int
    x: float  # the position in the middle
    y: float
    scale: float  # pixels to a unit of y
    squeeze: float = 1.0  # a degree of longitude is shorter than one of latitude

    @classmethod
    def fitting(cls, scene: Scene, width: int, height: int) -> Self:
        low, high = (
            np.array([end(axis) for axis in scene.positions.T]) for end in (np.min, np.max)
        )
        (x, y), (across, up) = ((low + high) / 2).tolist(), (high - low).tolist()
        squeeze = max(0.1, math.cos(math.radians(y))) if scene.instance.geographic else 1.0
        if across == up == 0:
            across = up = 2.0 if scene.instance.geographic else _EMPTY_SIDE
        sides = 56 if scene.instance.names else 40  # room for labels
        room = max(width - 2 * sides, width / 2), max(height - 64, height / 2)
        scale = 1 / max(across * squeeze / room[0], up / room[1])
        return cls(width, height, x, y, scale, squeeze)

    def pixels(self, positions: Matrix) -> Matrix:
        pixels = np.empty_like(positions)
        pixels[:, 0] = (positions[:, 0] - self.x) * (self.scale * self.squeeze) + self.width / 2
        pixels[:, 1] = (self.y - positions[:, 1]) * self.scale + self.height / 2
        return pixels

    def position(self, x: float, y: float) -> tuple[float, float]:
        return (
            self.x + (x - self.width / 2) / (self.scale * self.squeeze),
            self.y - (y - self.height / 2) / self.scale,
        )

    def corners_of(self, other: "Frame") -> list[list[float]]:
        """The pixels at which another frame's top left and bottom right corners lie."""
        corners = np.array([other.position(0, 0), other.position(other.width, other.height)])
        pixels: list[list[float]] = self.pixels(corners).round(3).tolist()
        return pixels

    def panned(self, right: float, down: float) -> Self:
        x, y = self.position(self.width / 2 - right, self.height / 2 - down)
        return replace(self, x=x, y=y)

    def zoomed(self, factor: float, x: float, y: float) -> Self:
        """The pixel (x, y) stays where it is."""
        right, down = x - self.width / 2, y - self.height / 2
        return replace(self.panned(-right, -down), scale=self.scale * factor).panned(right, down)
