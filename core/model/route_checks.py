"""The part of the checker that looks at one route, in the hands of one kind of salesman."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from core.arrays import Ints
from core.model import limits
from core.model.fleet import SalesmanKind
from core.model.problem import Problem
from core.model.schedule import schedule_of, time_of_day, time_taken
from core.model.solution import Schedule
from core.model.text import counted, figure

LISTED = 5  # how many cities or legs are named for one rule


class RouteCheck:
    def __init__(self, problem: Problem, number: int, path: Ints) -> None:
        self.problem, self.path, self.stops = problem, path, problem.stops_on(path)
        self.legs = problem.instance.distances.between(path[:-1], path[1:])
        self.length = math.fsum(self.legs.tolist())
        self._title, self._mention = f"Route {number}", problem.instance.mention
        self._schedules: dict[SalesmanKind, Schedule] = {}

    @cached_property
    def load(self) -> float:
        demands = self.problem.stop_data and self.problem.demands[self.stops].tolist()
        return math.fsum(demands or ())

    def schedule(self, kind: SalesmanKind) -> Schedule:
        if kind not in self._schedules:
            self._schedules[kind] = schedule_of(self.problem, kind, self.path)
        return self._schedules[kind]

    def ends(self, kind: SalesmanKind) -> Iterator[str]:
        problem, mention, (first, last) = self.problem, self._mention, self.path[[0, -1]]
        if first != kind.start:
            start = mention(kind.start) if problem.fleet else "the depot"
            yield f"{self._title} starts at {mention(first)}, not at {start}."
        end = kind.end if problem.fleet else None if last == problem.depot else problem.end
        if end is not None and last != end:
            yield f"{self._title} ends at {mention(last)}, not at {mention(end)}."
        elif problem.fleet and end is None and last in problem.depots:
            yield f"{self._title} goes on to {mention(last)}, but must end at its last stop."

    def limits(self, kind: SalesmanKind) -> Iterator[str]:
        problem, title, stops, length = self.problem, self._title, len(self.stops), self.length
        if stops < kind.min_stops:
            yield f"{title} has {counted(stops, 'stop')}, fewer than {kind.min_stops}."
        if stops > kind.max_stops and kind.max_stops < problem.size:
            yield f"{title} has {stops} stops, more than {kind.max_stops}."
        if length > limits.longest_passing(problem, kind.max_length):
            yield f"{title} is {figure(length)} long, over {figure(kind.max_length)}."
        if length < limits.shortest_passing(problem, kind.min_length):
            yield f"{title} is {figure(length)} long, under {figure(kind.min_length)}."
        if self.load > limits.heaviest_passing(kind.capacity):
            yield f"{title} carries {figure(self.load)}, over {figure(kind.capacity)}."
        if kind.locked is not None and self.stops.tolist() != list(kind.locked):
            yield f"{title} is locked, and has been changed."
        elif kind.allowed is not None:
            for city in self.stops[~kind.allowed[self.stops]][:LISTED]:
                yield f"{title} visits {self._mention(city)}, which is for another salesman."
        if problem.timed:
            yield from self._times(kind)

    def _times(self, kind: SalesmanKind) -> Iterator[str]:
        problem, title, schedule = self.problem, self._title, self.schedule(kind)
        late = schedule.begin > limits.latest_passing(problem.closes[self.path])
        for place in np.flatnonzero(late & np.isin(self.path, self.stops))[:LISTED]:
            city = self.path[place]
            begin, closing = (
                time_of_day(problem, t) for t in (schedule.begin[place], problem.closes[city])
            )
            yield f"{title} reaches {self._mention(city)} at {begin}, after it closes at {closing}."
        if schedule.leave[-1] > limits.latest_passing(kind.latest):
            finish, latest = (time_of_day(problem, t) for t in (schedule.leave[-1], kind.latest))
            yield f"{title} finishes at {finish}, after {latest}."
        if schedule.duration > limits.latest_passing(kind.max_duration):
            taken, most = (time_taken(problem, t) for t in (schedule.duration, kind.max_duration))
            yield f"{title} takes {taken}, over {most}."
