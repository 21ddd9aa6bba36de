"""The rules of one kind of salesman, as resources that read the same in both directions.

A leg adds its step, and the sum is lifted to the least that the city allows. Less is never worse:
a least length or a least number of stops is the amount with its sign turned. Two half routes fit
together if their amounts and the step between them are within the limit. So the clock runs backward
as the latest time with its sign turned, and its limit is 0.

Under windows a duration needs a companion, the latest departure with its sign turned (Irnich,
2008). Backward, that is the earliest finish.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

from core.arrays import FlagTable, Floats, Matrix
from core.methods.branch_and_bound.goal import SUMMING_NOISE
from core.model import limits
from core.model.fleet import SalesmanKind
from core.model.fleet_limits import longest_day
from core.model.problem import Objective, Problem


class Resource(NamedTuple):
    steps: Matrix  # by leg; the same both ways if the problem is reversible
    limit: float
    forward: Floats  # by city: the least on the way from the start, and the amount at the start
    backward: Floats  # likewise from the end


class Steps:
    """What the legs use, whoever takes them. Those to "anywhere" take no way."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.lengths = np.pad(problem.matrix(), (0, 1))
        self.is_stop = np.isin(np.arange(problem.size + 1), problem.stops)

    @cached_property
    def stops(self) -> Matrix:
        return _halves(self.is_stop.astype(float))

    @cached_property
    def loads(self) -> Matrix:
        return _halves(np.append(self.problem.demands, 0.0))

    @cached_property
    def times(self) -> Matrix:
        """From the beginning of one visit to that of the next."""
        problem, cities = self.problem, np.arange(self.problem.size)
        services = np.append(problem.services, 0.0)
        travel = np.pad(problem.travel.between(cities[:, None], cities), (0, 1))
        return travel + (services[:, None] if problem.has_windows else _halves(services))

    @cached_property
    def windows(self) -> tuple[Floats, Floats]:
        """When the stops open and close. The depots' hours are part of the shifts."""
        opens, closes = (np.append(t, 0.0) for t in (self.problem.opens, self.problem.closes))
        return np.where(self.is_stop, opens, -math.inf), np.where(self.is_stop, closes, math.inf)


def resources_of(
    steps: Steps, kind: SalesmanKind, legs: FlagTable, most_value: float
) -> dict[str, Resource]:
    """Those that can bind, and always the stops. `most_value` limits a longest route or day."""
    problem, maker = steps.problem, _Maker(kind, legs)
    named = {"stops": maker.at_most(steps.stops, min(kind.max_stops, problem.stop_count))}
    capacity = limits.heaviest_passing(kind.capacity)
    if problem.demands.sum() > capacity * (1 - SUMMING_NOISE):
        named["load"] = maker.at_most(steps.loads, capacity)
    longest = limits.longest_passing(problem, kind.max_length)
    if problem.objective is Objective.LONGEST_ROUTE:
        longest = min(longest, most_value)
    if longest < math.inf:
        named["length"] = maker.at_most(steps.lengths, longest)
    if problem.timed:
        most_day = most_value if problem.objective is Objective.LONGEST_DAY else math.inf
        named |= _time_resources(steps, kind, maker, most_day)
    if kind.min_stops > 1:
        named["missing stops"] = maker.at_least(steps.stops, kind.min_stops)
    if kind.min_length > -math.inf:
        shortest = limits.shortest_passing(problem, kind.min_length)
        named["missing length"] = maker.at_least(steps.lengths, shortest)
    return named


def _time_resources(
    steps: Steps, kind: SalesmanKind, maker: "_Maker", most_day: float
) -> dict[str, Resource]:
    if not steps.problem.has_windows:
        day = min(longest_day(kind), most_day)
        return {"time": maker.at_most(steps.times, day)} if day < math.inf else {}
    opens, closes = steps.windows
    driven = maker.at_most(steps.times, math.inf)
    hours = np.abs([*opens, *closes, kind.earliest, kind.latest])
    noise = SUMMING_NOISE * hours.max(where=hours < math.inf, initial=0.0)
    latest = min(float(limits.latest_passing(kind.latest)), np.finfo(float).max / 4)
    forward = np.maximum(kind.earliest + driven.forward, opens)
    backward = np.maximum(driven.backward - latest, -limits.latest_passing(closes))
    named = {"clock": Resource(steps.times, noise, forward, backward)}
    # A visit that is late within the checker's tolerance shortens the day by as much.
    day = min(float(limits.latest_passing(kind.max_duration)) + limits.TIME_TOLERANCE, most_day)
    if day < kind.latest - kind.earliest or (day < math.inf and day == most_day):
        never = np.full(len(opens), -math.inf)
        named["duration"] = driven._replace(limit=day + noise + SUMMING_NOISE * abs(day))
        named["departure"] = Resource(
            np.zeros_like(steps.times), named["duration"].limit, never, never
        )
    return named


class _Maker:
    def __init__(self, kind: SalesmanKind, legs: FlagTable) -> None:
        self._start, self._legs = kind.start, legs
        self._end = len(legs) - 1 if kind.end is None else kind.end

    def at_most(self, steps: Matrix, limit: float) -> Resource:
        """The least amounts are shortest paths, since no triangle inequality need hold."""
        if steps.min(where=self._legs, initial=0.0) < 0:
            return self._unforeseen(steps, limit, -math.inf)
        graph = csgraph_from_dense(np.where(self._legs, steps, math.inf), null_value=math.inf)
        forward, backward = dijkstra(graph, indices=self._start), dijkstra(graph.T, True, self._end)
        return Resource(steps, self._padded(limit, steps, abs(limit)), forward, backward)

    def at_least(self, steps: Matrix, least: float) -> Resource:
        """Once there is enough, more is of no use, unless a leg can take some away again."""
        only_grows = least >= 0 and steps.min(where=self._legs, initial=0.0) >= 0
        return self._unforeseen(-steps, -least, -least if only_grows else -math.inf)

    def _unforeseen(self, steps: Matrix, limit: float, floor: float) -> Resource:
        forward, backward = np.full((2, len(steps)), float(floor))
        forward[self._start] = backward[self._end] = 0.0
        size = abs(limit) + 2 * np.abs(steps).max(where=self._legs, initial=0.0)
        return Resource(steps, self._padded(limit, steps, size), forward, backward)

    def _padded(self, limit: float, steps: Matrix, size: float) -> float:
        """With room for the rounding of sums of that size. Those of halves are exact."""
        doubled = 2 * steps[self._legs]
        exact = size < 2.0**50 and (doubled == np.rint(doubled)).all()
        return float(limit if exact else limit + SUMMING_NOISE * size)


def _halves(amounts: Floats) -> Matrix:
    """A stop's amount, half on the leg to it and half on the leg from it."""
    return np.asarray(np.add.outer(amounts, amounts) / 2)
