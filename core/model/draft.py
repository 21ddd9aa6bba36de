"""Routes in a planner's hands. They may break rules, and the checker says which and where."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import count
from typing import NamedTuple, Self

import numpy as np

from core.arrays import Ints
from core.errors import InputError
from core.model.checker import check
from core.model.fleet import SalesmanKind
from core.model.problem import Problem
from core.model.route_checks import RouteCheck, Violation
from core.model.solution import Route, Routes, Solution
from core.model.warm_start import insertion_costs

_MOST_VISITS_CHECKED = 50_000  # in search of a place that breaks no rule


class Salesman(NamedTuple):
    row: int  # of `Problem.rows`
    number: int  # among that row's salesmen


class Move(NamedTuple):
    """A stop goes to a salesman, or with None is left out.

    Of the places on offer it takes the shortest among those that break the fewest rules.
    """

    city: int
    salesman: Salesman | None
    after: tuple[int, ...] = ()  # the cities of his route that it may follow; by default, any


class Draft:
    """It never changes, so any thread may try moves on it. Its routes must be the checker's."""

    def __init__(self, problem: Problem, routes: Routes) -> None:
        self.problem, self.routes = problem, routes

    @classmethod
    def checked(cls, problem: Problem, routes: Iterable[Sequence[int]]) -> Self:
        """Raises `InputError` for routes that cannot be driven, and so have no value."""
        solution = check(problem, routes, listed=problem.size)
        if not solution.routes:
            raise InputError("At least one stop must stay on a route.")
        if math.inf in solution.lengths:
            raise InputError(next(each for each in solution.violations if "no road from" in each))
        draft = cls(problem, solution.routes)
        draft.solution = solution
        return draft

    @cached_property
    def solution(self) -> Solution:
        return check(self.problem, self.routes, listed=self.problem.size)

    @cached_property
    def violations(self) -> list[Violation]:
        """Those of the fleet as a whole have neither a route nor a city."""
        found = self.solution.violations
        return [each if isinstance(each, Violation) else Violation(each) for each in found]

    @cached_property
    def broken_at(self) -> dict[int, list[Violation]]:
        """By stop."""
        found = defaultdict(list)
        for violation in self.violations:
            for city in set(violation.cities) - self.problem.depots:
                found[city].append(violation)
        return dict(found)

    @cached_property
    def broken_on(self) -> dict[int | None, list[Violation]]:
        """By route, with those at its stops. None stands for the stops that are left out."""
        found = defaultdict(list)
        for violation in self.violations:
            stops = set(violation.cities) - self.problem.depots
            own = set() if violation.route is None else {violation.route}
            for route in own | {self.route_of(city) for city in stops}:
                found[route].append(violation)
        return dict(found)

    @cached_property
    def salesmen(self) -> list[Salesman]:
        """Of each route."""
        checked = (route for route in self.routes if isinstance(route, Route))
        return [Salesman(route.row or 0, route.number or 0) for route in checked]

    @cached_property
    def idle(self) -> list[Salesman]:
        """Those at home who have pins or a lock, and the first of the others in each row."""
        problem, busy = self.problem, set(self.salesmen)
        tied = {
            Salesman(kind.row, kind.number) for kind in problem.kinds if kind.number is not None
        }
        found = tied - busy
        for row, cells in enumerate(problem.rows):
            number = next(n for n in count() if (row, n) not in busy and (row, n) not in tied)
            if number < cells.count:
                found.add(Salesman(row, number))
        return sorted(found)

    def route_of(self, city: int) -> int | None:
        return None if (route := int(self._routes_of[city])) < 0 else route

    def salesman_of(self, city: int) -> Salesman | None:
        return None if (route := self.route_of(city)) is None else self.salesmen[route]

    def stops_of(self, salesman: Salesman) -> tuple[int, ...]:
        if salesman not in self.salesmen:
            return ()
        return tuple(self.problem.stops_on(self.routes[self.salesmen.index(salesman)]))

    def around(self, city: int) -> tuple[int, ...]:
        """A stop that is on a route, between the cities before and after it."""
        route = self.routes[self._routes_of[city]]
        place = route.index(city)
        return route[place - 1 : place + 2]

    def may_leave_out(self, city: int) -> bool:
        """An optional stop, or any in exchange for one that is compulsory and left out already."""
        optional = np.isfinite(self.problem.skip_costs)
        missing = (self._routes_of < 0) & ~optional
        return self.route_of(city) is not None and bool(
            optional[city] or missing[self.problem.stops].any()
        )

    def after(self, city: int, salesman: Salesman, *others: int) -> Move | None:
        """The move to behind one of these cities, unless that is where the stop is."""
        present = self.around(city)[:2] if self.salesman_of(city) == salesman else ()
        elsewhere = tuple(other for other in others if other not in present)
        return Move(city, salesman, elsewhere) if elsewhere else None

    def beside(self, city: int, other: int) -> Move | None:
        """The move to before or after another stop."""
        salesman = self.salesman_of(other)
        if salesman is None or other == city:
            return None
        return self.after(city, salesman, *self.around(other)[:2])

    def shifted(self, city: int, step: int) -> Move | None:
        """The move past the next stop, or with a negative step past the one before."""
        neighbours = () if self.route_of(city) is None else self.around(city)[::2]
        passed = neighbours[1:] if step > 0 else neighbours[:1]
        return self.beside(city, passed[0]) if passed else None

    def moved(self, move: Move) -> "Draft":
        """The last route takes the place of one that is emptied, so that the others keep theirs."""
        plan = dict(zip(self.salesmen, self.routes, strict=True))
        changed = {self.salesman_of(move.city), move.salesman}
        for salesman in filter(None, changed):
            stops = [stop for stop in self.stops_of(salesman) if stop != move.city]
            if salesman == move.salesman:
                stops.insert(self._best_place(move, self._kind_of(salesman), stops), move.city)
            plan[salesman] = self._kind_of(salesman).cities(stops) if stops else ()
        routes = [Route(cities, *salesman) for salesman, cities in plan.items()]
        if () in routes:
            routes[routes.index(Route(()))] = routes[-1]
            routes.pop()
        return Draft.checked(self.problem, routes)

    @cached_property
    def _routes_of(self) -> Ints:
        routes = np.full(self.problem.size, -1)
        for place, route in enumerate(self.routes):
            routes[list(route)] = place
        routes[list(self.problem.depots)] = -1
        return routes

    def _kind_of(self, salesman: Salesman) -> SalesmanKind:
        """His own comes before that of his row. One whom the fleet has lost gets the row's last."""
        kinds = [kind for kind in self.problem.kinds if kind.row == salesman.row]
        return next((kind for kind in kinds if kind.number == salesman.number), kinds[-1])

    def _best_place(self, move: Move, kind: SalesmanKind, stops: list[int]) -> int:
        """How many of `stops` come before the moved one."""
        path = list(kind.cities(stops))
        places = [path.index(city) for city in move.after] or list(range(len(stops) + 1))
        if len(places) == 1:
            return places[0]
        costs = insertion_costs(self.problem, path, move.city)
        places.sort(key=costs.tolist().__getitem__)
        best, fewest = places[0], math.inf
        for place in places[: 1 + _MOST_VISITS_CHECKED // len(path)]:
            if fewest == 0 or costs[place] == math.inf:
                break
            longer = RouteCheck(self.problem, 1, np.insert(path, place + 1, move.city))
            if (broken := len(list(longer.limits(kind)))) < fewest:
                best, fewest = place, broken
        return best
