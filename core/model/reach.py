"""How soon a salesman can be at each stop, and home again, were it the only one to be visited.

Costs need not obey the triangle inequality, so a way through other stops may beat the direct leg.
"""

import math
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Floats
from core.model.fleet import SalesmanKind
from core.model.metrics import Metric
from core.model.problem import Problem
from core.model.travel import TravelTimes

# The most that a detour through one city can save. Only rounding down lets it save anything.
_SHORT_CUTS = {
    Metric.MATRIX: math.inf,
    Metric.ROUNDED_EUCLIDEAN: 1.0,
    Metric.TENTHS_EUCLIDEAN: 0.1,
    Metric.ROUNDED_MANHATTAN: 1.0,
    Metric.ROUNDED_MAXIMUM: 1.0,
}


def kinds_at_work(problem: Problem) -> list[SalesmanKind]:
    """Those who may set out, once room is made for all who must."""
    spare = problem.fleet_sizes[-1] > sum(kind.least for kind in problem.kinds)
    return [kind for kind in problem.kinds if spare or kind.least]


class Ways:
    """Lengths, or else times, between one city and each of `Problem.stops`; None is anywhere.

    A time includes the services on the way, and none at either end.
    """

    def __init__(self, problem: Problem, *, timed: bool = False) -> None:
        self._problem, self._stops = problem, problem.stops
        self._table = problem.travel if timed else TravelTimes(problem.instance.distances)
        self._tolls = problem.services[self._stops] if timed else np.zeros(problem.stop_count)
        self._between = cache(self._compute)

    def outward(self, city: int) -> Floats:
        return self._between(city, True)

    def homeward(self, city: int | None) -> Floats:
        if city is None:
            return np.zeros(len(self._stops))
        return self._between(city, self._problem.symmetric and self._table.table.symmetric)

    def _compute(self, city: int, forward: bool) -> Floats:
        """The direct legs."""
        return self._legs(*((city, self._stops) if forward else (self._stops, city)))

    def _legs(self, start: ArrayLike, end: ArrayLike) -> Floats:
        legs, distances = self._table.between(start, end), self._problem.instance.distances
        if self._table.table is distances:
            return legs
        return np.where(np.isinf(distances.between(start, end)), math.inf, legs)


class ShortestWays(Ways):
    """What no way undercuts, where no leg is negative. It is weak past `most_searched` cities."""

    def __init__(self, problem: Problem, most_searched: int, *, timed: bool = False) -> None:
        super().__init__(problem, timed=timed)
        self._searching = problem.size**2 * max(2, len(problem.depots)) <= 2 * most_searched**2

    def _compute(self, city: int, forward: bool) -> Floats:
        table, pace = self._table
        saving = _SHORT_CUTS.get(table.metric, 0.0) * pace - self._tolls.min()
        if saving > 0 and self._searching:
            return self._dijkstra(city, forward)
        least = np.full(len(self._stops), super()._compute(city, forward).min())
        if table.points is None:
            return least
        # A road that a ceiling has closed still measures every way around it.
        direct = table.capped(math.inf).between(city, self._stops) * pace
        return np.asarray(np.maximum(least, direct - max(saving, 0.0) * len(self._stops)))

    def _dijkstra(self, city: int, forward: bool) -> Floats:
        """A row at a time, so that points need no matrix."""
        length = super()._compute(city, forward)
        settled = np.zeros(len(length))  # infinity once a stop's length is final
        for _ in range(len(length) - 1):
            nearest = int(np.argmin(length + settled))
            settled[nearest] = math.inf
            onward = super()._compute(self._stops[nearest], forward)
            np.minimum(length, length[nearest] + self._tolls[nearest] + onward, out=length)
        return length


def shortest_trips(problem: Problem, most_searched: int) -> Floats | None:
    """For each stop, a length that no route through it can undercut; None with negative costs."""
    if not problem.instance.distances.nonnegative:
        return None
    ways, trips = ShortestWays(problem, most_searched), np.full(problem.stop_count, math.inf)
    for kind in kinds_at_work(problem):
        allowed = True if kind.allowed is None else kind.allowed[problem.stops]
        his = ways.outward(kind.start) + ways.homeward(kind.end)
        np.minimum(trips, his, out=trips, where=allowed)
    return trips
