"""What adds up along a route and has a limit: its length, its length negated, or its time."""

import math
from functools import cached_property

import numpy as np
from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

from core.arrays import Matrix
from core.methods.branch_and_cut.network import ANYWHERE, Legs, Network
from core.methods.branch_and_cut.separation.lengths import Spans
from core.methods.branch_and_cut.separation.paths import Reach

UNKNOWN = -1e300  # the reach where legs may be negative; infinity would cancel to no number


class Measure:
    """A number for each leg between cities, infinite where there is none."""

    def __init__(self, network: Network, matrix: Matrix) -> None:
        self._network, self._matrix = network, matrix
        self.nonnegative = bool(matrix.min() >= 0)

    def along(self, legs: Legs) -> Legs:
        """The legs with this measure as their cost."""
        a, b = self._network.cities_of(legs).T
        return legs._replace(cost=np.where((a == b) | (b == ANYWHERE), 0.0, self._matrix[a, b]))

    @cached_property
    def reach(self) -> Reach:
        """Shortest ways from the depot and to a route's end, which negative legs leave unknown."""
        network, problem = self._network, self._network.problem
        before = after = np.full(problem.size, UNKNOWN)
        if self.nonnegative:
            roads = csgraph_from_dense(self._matrix, null_value=math.inf)
            ends = [] if problem.open_routes == "all" else [problem.depot]
            ends += [] if network.end is None else [network.city[network.end]]
            before, after = dijkstra(roads, indices=problem.depot), np.zeros(problem.size)
            if ANYWHERE not in ends:
                after = dijkstra(roads.T, indices=ends, min_only=True)
        reach = Reach(before[network.city], after[network.city])
        reach.before[network.start :], reach.after[network.start :] = math.inf, 0.0
        reach.before[network.start] = 0.0
        if network.home != network.start:
            reach.after[network.start] = math.inf
        return reach

    @cached_property
    def spans(self) -> Spans:
        stops = self._network.problem.stops
        between = self._matrix[np.ix_(stops, stops)]
        between = np.ascontiguousarray(np.minimum(between, between.T))
        return Spans(between, self.reach.before[: len(stops)], self.reach.after[: len(stops)])


def lengths(network: Network, sign: int = 1) -> Measure:
    matrix = network.problem.matrix()
    return Measure(network, np.where(matrix < math.inf, sign * matrix, math.inf))


def busy_times(network: Network) -> Measure:
    """Travel, with half the service at either end, so that a reversible leg has one time.

    Waiting is left out, and so is half the last service of a route that ends anywhere.
    """
    problem = network.problem
    cities, half = np.arange(problem.size), problem.services / 2
    times = problem.travel.between(cities[:, None], cities) + np.add.outer(half, half)
    return Measure(network, np.where(problem.matrix() < math.inf, times, math.inf))
