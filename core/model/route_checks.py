"""The part of the checker that looks at one route, in the hands of one kind of salesman."""

import math
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Self

import numpy as np

from core.arrays import Ints
from core.model import limits
from core.model.fleet import SalesmanKind
from core.model.problem import Problem
from core.model.schedule import schedule_of, time_of_day, time_taken
from core.model.solution import Schedule
from core.model.text import counted, figure

LISTED = 5  # how many cities or legs are named for one rule


class Violation(str):
    """The sentence on a broken rule, which also knows where the rule is broken."""

    route: int | None  # the place of the route that is the sentence's subject
    cities: tuple[int, ...]

    def __new__(cls, text: str, route: int | None = None, cities: Iterable[int] = ()) -> Self:
        violation = super().__new__(cls, text)
        violation.route, violation.cities = route, tuple(map(int, cities))
        return violation


class RouteCheck:
    def __init__(self, problem: Problem, number: int, path: Ints, listed: int = LISTED) -> None:
        self.problem, self.path, self.stops = problem, path, problem.stops_on(path)
        self.legs = problem.instance.distances.between(path[:-1], path[1:])
        self.length = math.fsum(self.legs.tolist())
        self._number, self._listed, self._mention = number, listed, problem.instance.mention
        self._schedules: dict[SalesmanKind, Schedule] = {}

    @cached_property
    def load(self) -> float:
        demands = self.problem.stop_data and self.problem.demands[self.stops].tolist()
        return math.fsum(demands or ())

    def schedule(self, kind: SalesmanKind) -> Schedule:
        if kind not in self._schedules:
            self._schedules[kind] = schedule_of(self.problem, kind, self.path)
        return self._schedules[kind]

    def ends(self, kind: SalesmanKind) -> Iterator[Violation]:
        problem, mention, (first, last) = self.problem, self._mention, self.path[[0, -1]]
        if first != kind.start:
            start = mention(kind.start) if problem.fleet else "the depot"
            yield self._fault(f"starts at {mention(first)}, not at {start}.")
        end = kind.end if problem.fleet else None if last == problem.depot else problem.end
        if end is not None and last != end:
            yield self._fault(f"ends at {mention(last)}, not at {mention(end)}.")
        elif problem.fleet and end is None and last in problem.depots:
            yield self._fault(f"goes on to {mention(last)}, but must end at its last stop.")

    def limits(self, kind: SalesmanKind) -> Iterator[Violation]:
        problem, stops, length = self.problem, len(self.stops), self.length
        if stops < kind.min_stops:
            yield self._fault(f"has {counted(stops, 'stop')}, fewer than {kind.min_stops}.")
        if stops > kind.max_stops and kind.max_stops < problem.size:
            yield self._fault(f"has {stops} stops, more than {kind.max_stops}.")
        if length > limits.longest_passing(problem, kind.max_length):
            yield self._fault(f"is {figure(length)} long, over {figure(kind.max_length)}.")
        if length < limits.shortest_passing(problem, kind.min_length):
            yield self._fault(f"is {figure(length)} long, under {figure(kind.min_length)}.")
        if self.load > limits.heaviest_passing(kind.capacity):
            yield self._fault(f"carries {figure(self.load)}, over {figure(kind.capacity)}.")
        if kind.locked is not None and self.stops.tolist() != list(kind.locked):
            yield self._fault("is locked, and has been changed.")
        elif kind.allowed is not None:
            for city in self.stops[~kind.allowed[self.stops]][: self._listed]:
                yield self._fault(
                    f"visits {self._mention(city)}, which is for another salesman.", city
                )
        if problem.timed:
            yield from self._times(kind)

    def _times(self, kind: SalesmanKind) -> Iterator[Violation]:
        problem, schedule = self.problem, self.schedule(kind)
        late = schedule.begin > limits.latest_passing(problem.closes[self.path])
        for place in np.flatnonzero(late & np.isin(self.path, self.stops))[: self._listed]:
            city = self.path[place]
            begin, closing = (
                time_of_day(problem, t) for t in (schedule.begin[place], problem.closes[city])
            )
            yield self._fault(
                f"reaches {self._mention(city)} at {begin}, after it closes at {closing}.", city
            )
        if schedule.leave[-1] > limits.latest_passing(kind.latest):
            finish, latest = (time_of_day(problem, t) for t in (schedule.leave[-1], kind.latest))
            yield self._fault(f"finishes at {finish}, after {latest}.")
        if schedule.duration > limits.latest_passing(kind.max_duration):
            taken, most = (time_taken(problem, t) for t in (schedule.duration, kind.max_duration))
            yield self._fault(f"takes {taken}, over {most}.")

    def _fault(self, predicate: str, *cities: int) -> Violation:
        return Violation(f"Route {self._number} {predicate}", self._number - 1, cities)
