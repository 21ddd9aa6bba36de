"""An instance, a fleet and an objective. Every variant is a field with a neutral default."""

import math
from dataclasses import KW_ONLY, dataclass
from enum import StrEnum
from functools import cached_property
from typing import Literal, TypeVar

import numpy as np

from core.arrays import Cities, Ints, Matrix
from core.errors import InputError
from core.model.instance import Instance, Leg

Salesmen = int | tuple[int, int] | Literal["any"]
AnyRoute = TypeVar("AnyRoute", tuple[int, ...], list[int], Ints)


class Objective(StrEnum):
    TOTAL = "total"
    LONGEST_ROUTE = "longest-route"
    BOTTLENECK = "bottleneck"


@dataclass(frozen=True, eq=False)
class Problem:
    """What to solve.

    Settings that are wrong whatever the instance raise `InputError`. Those that fail only on this
    instance, such as more salesmen than cities, make a valid problem that is infeasible.
    """

    instance: Instance
    _: KW_ONLY
    objective: Objective = Objective.TOTAL
    salesmen: Salesmen = 1  # a number, an inclusive range, or "any"
    open_routes: int | Literal["all"] = 0  # exactly this many do not return to the depot
    depot: int = 0
    end: int | None = None  # where every open route ends; it is then no stop
    min_stops: int = 1
    max_stops: int | None = None
    max_length: float | None = None
    salesman_cost: float = 0.0
    forbidden: tuple[Leg, ...] = ()  # either direction, on a symmetric instance
    required: tuple[Leg, ...] = ()  # likewise; `required_legs` adds the instance's own

    def __post_init__(self) -> None:
        if self.objective not in tuple(Objective):
            raise InputError(f"The objective must be one of: {', '.join(Objective)}.")
        object.__setattr__(self, "objective", Objective(self.objective))
        _check_fleet(self)
        _check_limits(self)
        _check_cities(self)

    @property
    def size(self) -> int:
        return self.instance.size

    @property
    def symmetric(self) -> bool:
        """Whether every leg costs the same both ways, so that a rule about one binds both."""
        return self.instance.distances.symmetric

    @property
    def reversible(self) -> bool:
        """Whether stops may be visited in the opposite order, at the same cost and by every rule.

        A move that turns a stretch around, and a model over undirected legs, need this and not
        just symmetric costs. No rule looks at the order of the stops, so the two agree.
        """
        return self.symmetric

    @property
    def whole(self) -> bool:
        """Whether the value of any routes is a whole number."""
        return self.instance.distances.whole and float(self.salesman_cost).is_integer()

    @property
    def stop_count(self) -> int:
        return self.size - (1 if self.end is None else 2)

    @cached_property
    def stops(self) -> Cities:
        """The cities to visit: all but the depot and the end."""
        ends = [self.depot] if self.end is None else [self.depot, self.end]
        return np.delete(np.arange(self.size, dtype=np.int32), ends)

    def stops_on(self, route: AnyRoute) -> AnyRoute:
        """The cities that a route visits, in order. It need not obey the rules."""
        first = 1 if route[0] == self.depot else 0
        return route[first:-1] if route[-1] in (self.depot, self.end, route[0]) else route[first:]

    @property
    def asked_salesmen(self) -> tuple[int, int | None]:
        """The fewest and the most salesmen asked for, whether or not the stops allow them."""
        if self.salesmen == "any":
            return 1, None
        return self.salesmen if isinstance(self.salesmen, tuple) else (self.salesmen, self.salesmen)

    @property
    def fleet_sizes(self) -> range:
        """The numbers of salesmen that the stops and the open routes allow. It may be empty."""
        least, most = self.asked_salesmen
        least = max(least, self.open_among(least))
        if self.max_stops is not None:
            least = max(least, math.ceil(self.stop_count / self.max_stops))
        room = self.stop_count // self.min_stops
        return range(least, min(most or room, room) + 1)

    def open_among(self, salesmen: int) -> int:
        """How many routes are open in a fleet of that size."""
        return salesmen if self.open_routes == "all" else self.open_routes

    @property
    def has_route_limits(self) -> bool:
        """Whether the stops or the length of a single route are limited."""
        return self.min_stops > 1 or self.max_stops is not None or self.max_length is not None

    @cached_property
    def required_legs(self) -> tuple[Leg, ...]:
        """Every required leg once, the instance's included; lower city first if symmetric."""
        return self._distinct((*self.instance.fixed_legs, *self.required))

    @cached_property
    def forbidden_legs(self) -> tuple[Leg, ...]:
        """Every forbidden leg once; lower city first if symmetric."""
        return self._distinct(self.forbidden)

    def matrix(self) -> Matrix:
        """All the costs as a new array, with infinity for missing roads and forbidden legs."""
        matrix = self.instance.distances.matrix()
        for a, b in self.forbidden_legs:
            matrix[a, b] = math.inf
            if self.symmetric:
                matrix[b, a] = math.inf
        return matrix

    def _distinct(self, legs: tuple[Leg, ...]) -> tuple[Leg, ...]:
        turned = ((b, a) if a > b and self.symmetric else (a, b) for a, b in legs)
        return tuple(dict.fromkeys(turned))


def _check_fleet(problem: Problem) -> None:
    least, most = problem.asked_salesmen
    if least < 1:
        raise InputError("There must be at least one salesman.")
    if most is not None and least > most:
        raise InputError(f"The fewest salesmen, {least}, are more than the most, {most}.")
    if problem.open_routes != "all":
        if problem.open_routes < 0:
            raise InputError("The number of open routes cannot be negative.")
        if most is not None and problem.open_routes > most:
            raise InputError(
                f"There are more open routes ({problem.open_routes}) than salesmen ({most})."
            )
    if not math.isfinite(problem.salesman_cost):
        raise InputError("The cost of a salesman must be a finite number.")
    if problem.salesman_cost and problem.objective is not Objective.TOTAL:
        raise InputError("A cost for each salesman applies only when the total is minimised.")


def _check_limits(problem: Problem) -> None:
    if problem.min_stops < 1:
        raise InputError("Every route has at least one stop, so the fewest stops cannot be lower.")
    if problem.max_stops is not None and problem.max_stops < problem.min_stops:
        raise InputError(
            f"The fewest stops, {problem.min_stops}, are more than the most, {problem.max_stops}."
        )
    if problem.max_length is not None and not math.isfinite(problem.max_length):
        raise InputError("The greatest length of a route must be a finite number.")


def _check_cities(problem: Problem) -> None:
    legs = (*problem.forbidden, *problem.required, *problem.instance.fixed_legs)
    for city in (problem.depot, problem.end, *(city for leg in legs for city in leg)):
        if city is not None and not 0 <= city < problem.size:
            raise InputError(f"There is no city {city + 1}: there are {problem.size} cities.")
    if problem.end == problem.depot:
        raise InputError("Open routes cannot end at the depot: such a route is a closed one.")
    if problem.end is not None and problem.open_routes == 0:
        raise InputError("An end is given for the open routes, but no route is open.")
    mention = problem.instance.mention
    for a, b in legs:
        if a == b:
            raise InputError(f"A leg joins two different cities, not {mention(a)} to itself.")
    if both := set(problem.forbidden) & set(problem.required):
        a, b = min(both)
        raise InputError(f"The leg from {mention(a)} to {mention(b)} is forbidden and required.")
