"""An instance, a fleet and an objective. Every variant is a field with a neutral default."""

import math
from dataclasses import KW_ONLY, dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Literal, TypeVar

import numpy as np

from core.arrays import Cities, Floats, Ints, Matrix
from core.errors import Advice, InputError
from core.model import roster, travel, validity
from core.model.distances import Distances
from core.model.fleet import ANYWHERE, FleetRow, Lock, Pin, SalesmanKind
from core.model.instance import Instance, Leg
from core.model.solution import Route
from core.model.stop_data import StopData

Salesmen = int | tuple[int, int] | Literal["any"]
AnyRoute = TypeVar("AnyRoute", tuple[int, ...], list[int], Ints)


class Objective(StrEnum):
    TOTAL = "total"
    LONGEST_ROUTE = "longest-route"
    LONGEST_DAY = "longest-day"
    BOTTLENECK = "bottleneck"


@dataclass(frozen=True, eq=False)
class Problem:
    """What to solve. The fields are as a user gave them, and the properties have no blanks left.

    Settings that are wrong whatever the instance raise `InputError`. Those that fail only on this
    instance, such as more salesmen than cities, make a valid problem that is infeasible.
    """

    instance: Instance
    _: KW_ONLY
    objective: Objective = Objective.TOTAL
    # A number, an inclusive range, or "any". None becomes "any" with a fleet or a capacity, else 1.
    salesmen: Salesmen | None = field(default=None, metadata={"neutral": 1})
    open_routes: int | Literal["all"] = 0  # exactly this many do not return to the depot
    depot: int = 0
    end: int | None = None  # where every open route ends; it is then no stop
    min_stops: int = 1
    max_stops: int | None = None
    min_length: float | None = None
    max_length: float | None = None
    salesman_cost: float = 0.0
    forbidden: tuple[Leg, ...] = ()  # either direction, on a symmetric instance
    required: tuple[Leg, ...] = ()  # likewise; `required_legs` adds the instance's own
    capacity: float | None = None
    shift: tuple[float, float] | None = None  # its end may be infinite
    max_duration: float | None = None
    service: float = 0.0
    skip_cost: float | None = None
    speed: float | None = None  # distance an hour, which makes times minutes
    durations: Distances | None = None  # travel times
    clock: bool = False  # times were given in hours and minutes, and are minutes from midnight
    stop_data: StopData | None = None  # its cells override `service` and `skip_cost`
    fleet: tuple[FleetRow, ...] | None = None  # its cells override the limits above
    pins: tuple[Pin, ...] = ()
    locks: tuple[Lock, ...] = ()

    def __post_init__(self) -> None:
        if self.objective not in tuple(Objective):
            raise InputError(f"The objective must be one of: {', '.join(Objective)}.")
        for given in (self, *(self.fleet or ())):
            validity.check_types(given)
        unlimited = bool(self.fleet) or self.capacity is not None
        for name, value in {
            "objective": Objective(self.objective),
            "salesmen": ("any" if unlimited else 1) if self.salesmen is None else self.salesmen,
            "stop_data": self.stop_data or None,
            "fleet": tuple(self.fleet) if self.fleet else None,
            "pins": tuple(Pin(*pin) for pin in self.pins),
            "locks": tuple(Lock(tuple(stops), *who) for stops, *who in self.locks),
        }.items():
            object.__setattr__(self, name, value)
        _check(self)

    @property
    def size(self) -> int:
        return self.instance.size

    @property
    def symmetric(self) -> bool:
        """Whether every leg costs the same both ways, so that a rule about one binds both."""
        return self.instance.distances.symmetric

    @cached_property
    def reversible(self) -> bool:
        """Whether stops may be visited in the opposite order, at the same cost and by every rule.

        A move that turns a stretch around, and a model over undirected legs, need this and not
        just symmetric costs.
        """
        one_way_times = self.timed and (self.has_windows or not self.travel.table.symmetric)
        return self.symmetric and not (one_way_times or self.locks)

    @property
    def whole(self) -> bool:
        """Whether the value of any routes is a whole number."""
        return self.step == 1

    @cached_property
    def step(self) -> float:
        """1 or 0.1 where the value of any routes is a multiple of that, and otherwise 0."""
        if self.objective is not Objective.LONGEST_DAY:
            extras = [np.array([kind.cost for kind in self.kinds])]
            extras += [self.skip_costs] if self.has_optional_stops else []
            return self.instance.distances.step_with(*extras)
        shifts = np.array([(kind.earliest, kind.latest) for kind in self.kinds]).ravel()
        step = self.travel.table.step_with(shifts, self.services, self.opens, self.closes)
        return step if self.travel.pace == 1 else 0.0

    @cached_property
    def depots(self) -> frozenset[int]:
        """The cities where routes start or end. Every other city is a stop."""
        ends = [self.depot, self.end]
        if self.fleet:
            ends = [self.depot if row.start is None else row.start for row in self.fleet]
            ends += [row.end for row in self.fleet if row.end != ANYWHERE]
        return frozenset(city for city in ends if city is not None)

    @property
    def stop_count(self) -> int:
        return self.size - len(self.depots)

    @cached_property
    def stops(self) -> Cities:
        """The cities to visit, optional ones included."""
        return np.delete(np.arange(self.size, dtype=np.int32), list(self.depots))

    def stops_on(self, route: AnyRoute) -> AnyRoute:
        """The cities that a route visits, in order. It need not obey the rules."""
        first = 1 if route[0] in (self.depots if self.fleet else (self.depot,)) else 0
        ends = route[-1] in self.depots or route[-1] == route[0]
        return route[first:-1] if ends else route[first:]

    @cached_property
    def demands(self) -> Floats:
        return self._column("demand", 0.0, 0.0)

    @cached_property
    def services(self) -> Floats:
        return self._column("service", self.service, 0.0)

    @cached_property
    def opens(self) -> Floats:
        return self._column("earliest", -math.inf)

    @cached_property
    def closes(self) -> Floats:
        return self._column("latest", math.inf)

    @cached_property
    def skip_costs(self) -> Floats:
        """Infinity for a compulsory stop, which a required leg, a pin or a lock makes of any."""
        blank = math.inf if self.skip_cost is None else self.skip_cost
        costs = self._column("skip_cost", blank, math.inf)
        groups = (*self.required_legs, *(lock.stops for lock in self.locks))
        costs[[*(city for group in groups for city in group), *(p.city for p in self.pins)]] = (
            math.inf
        )
        return costs

    @cached_property
    def has_optional_stops(self) -> bool:
        given = self.skip_cost is not None or self.stop_data is not None
        return given and bool(np.isfinite(self.skip_costs).any())

    @cached_property
    def has_windows(self) -> bool:
        """Whether any stop has one. A depot's is part of its salesmen's shifts."""
        if self.stop_data is None:
            return False
        return bool((np.isfinite(self.opens) | np.isfinite(self.closes))[self.stops].any())

    @cached_property
    def timed(self) -> bool:
        """Whether time decides which routes are allowed, or which are best."""
        limited = any(min(kind.latest, kind.max_duration) < math.inf for kind in self.kinds)
        return limited or self.has_windows or self.objective is Objective.LONGEST_DAY

    @property
    def in_minutes(self) -> bool:
        """Whether times are known to be minutes, and so are shown as a clock shows them."""
        return self.clock or self.speed is not None or self.instance.streets is not None

    @property
    def has_time_table(self) -> bool:
        """Whether travel times come from a matrix or from real roads, and not from lengths."""
        return self.durations is not None or self.instance.streets is not None

    @cached_property
    def travel(self) -> travel.TravelTimes:
        return travel.travel_times(self.instance, self.durations, self.speed)

    @cached_property
    def rows(self) -> tuple[FleetRow, ...]:
        """The completed table. Without one: the closed routes' salesmen, then the open ones'."""
        earliest, latest = self.shift or (None, None)
        defaults = FleetRow(
            start=self.depot,
            capacity=self.capacity,
            earliest=earliest,
            latest=latest,
            max_duration=self.max_duration,
            min_length=self.min_length,
            max_length=self.max_length,
            min_stops=self.min_stops,
            max_stops=self.max_stops,
            cost=self.salesman_cost,
        )
        most = self.asked_salesmen[1] or max(1, self.stop_count, self.open_among(1))
        rows = self.fleet or roster.alike(most, self.open_among(most), self.end)
        return tuple(roster.completed(row, place, defaults) for place, row in enumerate(rows))

    @cached_property
    def kinds(self) -> tuple[SalesmanKind, ...]:
        """The fleet as the methods and the checker read it."""
        exactly_open = 0 if self.open_routes == "all" else self.open_routes
        kinds = roster.kinds_of(self.instance, self.rows, exactly_open, self.stop_data)
        return tuple(roster.with_pins(kinds, self.pins, self.locks, self.size))

    def route(self, kind: int, stops: list[int]) -> Route:
        """The route of a salesman of `kinds[kind]` through these stops."""
        salesman = self.kinds[kind]
        return Route(salesman.cities(stops), salesman.row, salesman.number)

    @property
    def asked_salesmen(self) -> tuple[int, int | None]:
        """The fewest and the most salesmen asked for, whether or not the stops allow them."""
        if self.salesmen is None or self.salesmen == "any":
            return 1, None
        return self.salesmen if isinstance(self.salesmen, tuple) else (self.salesmen, self.salesmen)

    @cached_property
    def fleet_sizes(self) -> range:
        """The numbers of routes that the fleet and the limits on stops allow. It may be empty."""
        least, most = self.asked_salesmen
        kinds, compulsory = self.kinds, self.stop_count
        if self.has_optional_stops:
            compulsory = int(np.isinf(self.skip_costs[self.stops]).sum())
        fullest = math.ceil(compulsory / max(kind.max_stops for kind in kinds))
        room = self.stop_count // min(kind.min_stops for kind in kinds)
        most = min(most or room, room, sum(kind.count for kind in kinds))
        return range(max(least, sum(kind.least for kind in kinds), fullest), most + 1)

    def open_among(self, salesmen: int) -> int:
        """How many routes are open in a fleet of that size, where there is no table."""
        return salesmen if self.open_routes == "all" else self.open_routes

    @property
    def has_route_limits(self) -> bool:
        """Whether the settings limit the stops or the greatest length of a route."""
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

    def _column(self, name: str, blank: float, at_depots: float | None = None) -> Floats:
        cells = (self.stop_data or StopData()).filled(name, self.size, blank)
        if at_depots is not None:
            cells[[city for city in self.depots if city < self.size]] = at_depots
        return cells


def _check(problem: Problem) -> None:
    instance, data = problem.instance, problem.stop_data
    validity.check_counts(problem.asked_salesmen, problem.open_routes)
    validity.check_stop_defaults(problem.service, problem.skip_cost)
    validity.check_ends(instance, problem.depot, problem.end, problem.open_routes, problem.fleet)
    validity.check_rows(instance, problem.rows, named=bool(problem.fleet))
    validity.check_legs(instance, problem.forbidden, problem.required)
    validity.check_pins(instance, problem.rows, problem.depots, problem.pins, problem.locks)
    travel.check_sources(instance, problem.durations, problem.speed)
    if data:
        data.check(instance)
    kinds = problem.kinds  # which also finds the salesmen that stops ask for
    if problem.objective is not Objective.TOTAL:
        if problem.salesman_cost or any(kind.cost for kind in kinds):
            raise InputError("A cost for each salesman applies only when the total is minimised.")
        if problem.skip_cost is not None or problem.has_optional_stops:
            raise InputError("A stop may be left out at a cost only when the total is minimised.")
    if problem.clock and problem.speed is None and not problem.has_time_table:
        cure = "Times are given in hours and minutes, so legs need a speed or travel times."
        raise InputError(Advice(cure, "speed", "durations", *["roads"] * instance.geographic))
    if problem.timed or problem.durations is not None:
        travel.check_times(instance, problem.travel)
