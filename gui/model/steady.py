"""Keeps each salesman on his own ground, from one incumbent to the next and from run to run.

A method hands its routes to alike salesmen in any order, and drives a round trip either way.
Here each route goes to the salesman who had most of its stops, the largest overlap first, and
turns the way that he drove. Only salesmen whom no rule tells apart swap, so the value stays.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import count, islice
from typing import NamedTuple, TypeVar

import numpy as np

from core.arrays import Cities, Ints
from core.model.checker import check
from core.model.details import detailed
from core.model.fleet import SalesmanKind
from core.model.problem import Problem
from core.model.schedule import schedule_of
from core.model.solution import Route, Routes, Solution
from workers.events import Event, Finished, Improved

T = TypeVar("T")
Salesman = tuple[int, int]  # his row, and his number in it

# The routes from before the run outweigh its last incumbent. So a run that finds them again
# shows them as they were, however far it strayed in between.
_WEIGHT_OF_EARLIER = 2


class Shown(NamedTuple):
    """The routes that were on show when a run began."""

    problem: Problem
    routes: Routes
    places: Cities | None = None  # the numbers that their cities have now


class _Memory(NamedTuple):
    salesmen: list[Salesman | None]  # of each route; None if his row is gone
    route_of: Ints  # for each city, or -1
    position: Ints  # of each city on its route
    weight: int


class Steadier:
    """One for each run. An incumbent takes a few passes over its cities."""

    def __init__(self, problem: Problem, shown: Shown | None = None) -> None:
        self._problem = problem
        self._kinds = {(kind.row, kind.number): kind for kind in problem.kinds}
        self._likeness = {kind: _likeness(kind) for kind in problem.kinds}
        self._earlier = [self._recalled(shown)] if shown else []
        self._memories = self._earlier

    def event(self, event: Event) -> Event:
        if isinstance(event, Improved):
            return replace(event, solution=self.solution(event.solution))
        if isinstance(event, Finished) and event.result.routes:
            best = self.solution(check(self._problem, event.result.routes))
            return Finished(
                detailed(replace(event.result, lengths=best.lengths), self._problem, best)
            )
        return event

    def solution(self, found: Solution) -> Solution:
        """Routes that have passed the checker, in steady hands and a steady order."""
        paths = [np.fromiter(route, np.int64, len(route)) for route in found.routes]
        salesmen = self._staffed(found.routes, paths)
        routes = list(map(self._driven, found.routes, paths, salesmen))
        paths = [
            path if route[1] == path[1] else path[::-1]
            for route, path in zip(routes, paths, strict=True)
        ]
        order = self._order(salesmen)

        def ordered(values: Sequence[T]) -> tuple[T, ...]:
            return tuple(values[place] for place in order)

        self._memories = [*self._earlier, self._memory(ordered(salesmen), ordered(paths), 1)]
        return replace(
            found,
            routes=ordered(routes),
            lengths=ordered(found.lengths),
            loads=ordered(found.loads),
            durations=ordered(found.durations),
        )

    def _kind_of(self, row: int, number: int | None) -> SalesmanKind:
        return self._kinds.get((row, number)) or self._kinds[row, None]

    def _staffed(self, routes: Sequence[Route], paths: list[Ints]) -> list[Salesman]:
        alike = defaultdict(list)
        for place, route in enumerate(routes):
            alike[self._likeness[self._kind_of(route.row or 0, route.number)]].append(place)
        team_of = {place: team for team, places in alike.items() for place in places}
        free = {team: dict.fromkeys(self._seats(team, len(alike[team]))) for team in alike}
        chosen: dict[int, Salesman] = {}
        for (place, salesman), _ in self._overlaps(paths).most_common():
            if place not in chosen and salesman in free[team_of[place]]:
                chosen[place] = salesman
                del free[team_of[place]][salesman]
        left = {team: iter(seats) for team, seats in free.items()}
        return [chosen.get(place) or next(left[team_of[place]]) for place in range(len(routes))]

    def _seats(self, team: Hashable, routes: int) -> Iterator[Salesman]:
        """Who may take them: the first of each row, and in a fleet whoever set out before."""
        before = [each for memory in self._earlier for each in memory.salesmen if each]
        for kind in (kind for kind, likeness in self._likeness.items() if likeness == team):
            if kind.number is not None:
                yield kind.row, kind.number
                continue
            everyone = ((kind.row, number) for number in count())
            untied = (each for each in everyone if each not in self._kinds)
            yield from islice(untied, min(routes, kind.count))
            if self._problem.fleet:
                yield from (
                    each for each in before if each[0] == kind.row and each not in self._kinds
                )

    def _overlaps(self, paths: list[Ints]) -> Counter[tuple[int, Salesman]]:
        """How many stops each route shares with what each salesman had."""
        shared = Counter[tuple[int, Salesman]]()
        cities, now = np.concatenate(paths), np.repeat(range(len(paths)), list(map(len, paths)))
        for memory in self._memories:
            then = memory.route_of[cities]
            pairs, sizes = np.unique((then * len(paths) + now)[then >= 0], return_counts=True)
            for pair, size in zip(pairs.tolist(), sizes.tolist(), strict=True):
                if salesman := memory.salesmen[pair // len(paths)]:
                    shared[pair % len(paths), salesman] += memory.weight * size
        return shared

    def _driven(self, route: Route, path: Ints, salesman: Salesman) -> Route:
        problem, kind = self._problem, self._kind_of(*salesman)
        if not (_may_turn(problem, kind) and self._agreement(path) < 0):
            return Route(route, *salesman, route.schedule)
        return Route(
            route[::-1], *salesman, route.schedule and schedule_of(problem, kind, path[::-1])
        )

    def _agreement(self, path: Ints) -> int:
        """The legs whose two stops came in this order before, less those that came in the other."""
        votes = 0
        for memory in self._memories:
            then = memory.route_of[path]
            together = (then[1:] == then[:-1]) & (then[1:] >= 0)
            votes += memory.weight * int(np.sign(np.diff(memory.position[path]))[together].sum())
        return votes

    def _order(self, salesmen: list[Salesman]) -> list[int]:
        """A route's place is its colour, and without a fleet's table its salesman's name too."""
        waiting = dict(sorted((salesman, place) for place, salesman in enumerate(salesmen)))
        kept: dict[int, int] = {}
        for memory in self._memories if self._problem.fleet else ():
            for place, salesman in enumerate(memory.salesmen[: len(salesmen)]):
                if place not in kept and salesman in waiting:
                    kept[place] = waiting.pop(salesman)
        others = iter(waiting.values())
        return [kept[place] if place in kept else next(others) for place in range(len(salesmen))]

    def _recalled(self, shown: Shown) -> _Memory:
        paths = [np.array(route) for route in shown.routes]
        if shown.places is not None:
            paths = [shown.places[path] for path in paths]
        paths = [path[(path >= 0) & (path < self._problem.size)] for path in paths]
        return self._memory(list(_salesmen_now(shown, self._problem)), paths, _WEIGHT_OF_EARLIER)

    def _memory(
        self, salesmen: Sequence[Salesman | None], paths: Sequence[Ints], weight: int
    ) -> _Memory:
        route_of, position = np.full((2, self._problem.size), -1)
        for place, path in enumerate(paths):
            route_of[path], position[path] = place, np.arange(len(path))
        route_of[list(self._problem.depots)] = -1
        return _Memory(list(salesmen), route_of, position, weight)


def _likeness(kind: SalesmanKind) -> Hashable:
    """Equal for rows that differ only in name and count, such as those of Ann and Bob."""
    if kind.number is not None:
        return kind.row, kind.number
    rules = vars(kind) | {"allowed": None if kind.allowed is None else kind.allowed.tobytes()}
    return tuple(rule for name, rule in rules.items() if name not in ("name", "row", "count"))


def _may_turn(problem: Problem, kind: SalesmanKind) -> bool:
    """Unlike `Problem.reversible`, of one salesman, and his day must last as long both ways."""
    if kind.start != kind.end or kind.locked or not problem.symmetric or problem.has_windows:
        return False
    return not problem.has_time_table or problem.travel.table.symmetric


def _salesmen_now(shown: Shown, problem: Problem) -> Iterator[Salesman | None]:
    """A fleet's rows are known by name, or else by place. Alike salesmen count down the list."""
    names = [row.name for row in problem.rows]
    listed = Counter[int]()
    for route in shown.routes:
        row = getattr(route, "row", None) or 0
        number = getattr(route, "number", None) if shown.problem.fleet else None
        number, listed[row] = listed[row] if number is None else number, listed[row] + 1
        name = shown.problem.rows[row].name
        if problem.fleet and name in names and names[row : row + 1] != [name]:
            row = names.index(name)
        yield (row, number) if row < len(names) and number < problem.rows[row].count else None
