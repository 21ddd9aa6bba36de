"""The order in which cuts are sought, and the pool of those that have left the LP."""

import math
from functools import cache, cached_property

import numpy as np
from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

from core.arrays import Floats
from core.compiled.rng import Rng
from core.methods.branch_and_cut.cuts import (
    CUTS,
    NO_CUTS,
    Cuts,
    drain,
    empty_buffer,
    joined,
    picked,
)
from core.methods.branch_and_cut.network import ANYWHERE, Legs, Network
from core.methods.branch_and_cut.rows import incidence_of, slacks, varied
from core.methods.branch_and_cut.separation import scopes
from core.methods.branch_and_cut.separation.blossoms import find_combs
from core.methods.branch_and_cut.separation.capacity import find_capacity_cuts
from core.methods.branch_and_cut.separation.combs import tighten_cuts
from core.methods.branch_and_cut.separation.graph import NOISE, VIOLATION, Graph, graph_of, shrunk
from core.methods.branch_and_cut.separation.lengths import Spans, find_overlong_sets
from core.methods.branch_and_cut.separation.paths import Reach, find_long_paths
from core.methods.branch_and_cut.separation.subtours import find_stray_routes, find_subtours

BUFFER_ROOM = 1000
MOST_CUTS = 150  # a round
CROWD = 4  # a round's cuts at one spot
POOL_ROOM = 2000
MARGIN = 0.6  # a comb with less slack is worth tightening
PORTS_A_TIGHTENING = 10  # larger problems have more old combs tightened in a round
BOLDNESS = (0.0, 0.15, 0.3, 0.1, 0.4, 0.2)  # of the shrinking, in one attempt after another
SEEDS = 40
MOST_SPANNED = 150  # stops; past this the bounds on sets take too long
UNKNOWN = -1e300  # the reach where costs may be negative; infinity would cancel to no number


class Separator:
    """Finds violated cuts of every kind that the problem calls for."""

    def __init__(self, network: Network, rng: Rng) -> None:
        self.pool = NO_CUTS  # the most recently useful first
        self._network = network
        self._rng = rng
        self._valid = cache(lambda scope: scope.covers(network.problem))
        self._random = np.random.default_rng(rng[0])
        self._buffer = empty_buffer(network.size, BUFFER_ROOM)
        self._ports = np.arange(network.size, dtype=np.int32)
        self._nodes = np.minimum(self._ports, network.start)
        stops = network.problem.stop_count
        self._stops = np.where(self._ports < network.start, self._ports % stops, stops)

    def shelve(self, cuts: Cuts) -> None:
        self.pool = joined(cuts, self.pool)
        if len(self.pool.rhs) > POOL_ROOM:
            self.pool = picked(self.pool, np.arange(POOL_ROOM * 3 // 4))

    def separate(self, legs: Legs, x: Floats, active: Cuts, limit: float, attempts: int) -> Cuts:
        """The best cuts against the solution `x`, given the LP's `active` cuts and a length limit.

        Up to `attempts` shrunk graphs are searched for combs.
        """
        at = incidence_of(self._network.size, legs.tail, legs.head)
        graph = graph_of(self._nodes, legs.tail, legs.head, x)
        self._find_detached(graph, legs, x)
        problem = self._network.problem
        if problem.fleet_sizes[-1] > 1 and (problem.has_route_limits or limit < math.inf):
            self._find_over_limits(legs, x, limit)
        pool_slack = slacks(self.pool, at, x)
        if np.abs(x - np.rint(x)).max() > NOISE and self._valid(scopes.COMBS):
            self._tighten(graph, active, slacks(active, at, x))
            self._tighten(graph, self.pool, pool_slack)
            self._find_combs(graph, legs, x, attempts)
        new, recalled = drain(self._buffer), np.flatnonzero(pool_slack < -VIOLATION)
        cuts = joined(picked(self.pool, recalled), new)
        slack = np.append(pool_slack[recalled], slacks(new, at, x))
        size = np.diff(cuts.first_member[cuts.first_set])
        ranking = np.argsort(slack / (np.diff(cuts.first_set) + size / 20) ** 0.5, kind="stable")
        ranking = ranking[slack[ranking] < -VIOLATION]
        chosen = varied(cuts, ranking, self._network.size, MOST_CUTS, CROWD)
        if len(taken := recalled[chosen[chosen < len(recalled)]]):
            self.pool = picked(self.pool, np.delete(np.arange(len(pool_slack)), taken))
        return picked(cuts, chosen)

    def _find_detached(self, graph: Graph, legs: Legs, x: Floats) -> None:
        network = self._network
        if self._valid(scopes.SUBTOURS):
            find_subtours(*shrunk(graph, 1.0, self._rng), self._buffer)
        undirected = network.problem.reversible
        if network.end is not None and undirected and self._valid(scopes.STRAY_ROUTES):
            ports, open_routes = graph_of(self._ports, legs.tail, legs.head, x), network.degree[-1]
            find_stray_routes(ports, network.start, network.end, int(open_routes), self._buffer)

    def _find_over_limits(self, legs: Legs, x: Floats, limit: float) -> None:
        network, problem, buffer = self._network, self._network.problem, self._buffer
        stops = graph_of(self._stops, legs.tail, legs.head, x)
        spread = self._ports[: problem.stop_count : 1 + problem.stop_count // SEEDS]
        seeds = np.union1d(stops.head[stops.first[-2] :], spread)  # each route's ends are there
        if (problem.min_stops > 1 or problem.max_stops) and self._valid(scopes.CAPACITY_CUTS):
            fewest, most = network.min_stops, network.max_stops
            find_capacity_cuts(stops, self._stops, seeds, fewest, most, buffer)
        if limit < math.inf and self._valid(scopes.INFEASIBLE_PATHS):
            at = incidence_of(network.size, legs.tail, legs.head)
            find_long_paths(legs, x, at, self._reach, network.start, limit, buffer)
        spannable = problem.instance.distances.nonnegative and problem.stop_count <= MOST_SPANNED
        if limit < math.inf and spannable and self._valid(scopes.OVERLONG_SETS):
            find_overlong_sets(stops, self._stops, seeds, self._spans, limit, buffer)

    def _tighten(self, graph: Graph, cuts: Cuts, slack: Floats) -> None:
        near = np.flatnonzero((slack < MARGIN) & (np.diff(cuts.first_set) > 3))
        chosen = self._random.permutation(near)[: self._network.size // PORTS_A_TIGHTENING + 20]
        tighten_cuts(graph, cuts, chosen, self._buffer)

    def _find_combs(self, graph: Graph, legs: Legs, x: Floats, attempts: int) -> None:
        if attempts and not self._network.problem.reversible:
            stops = graph_of(self._stops, legs.tail, legs.head, x)
            small, node_of = shrunk(stops, 0.0, self._rng)
            node_of = node_of[self._stops[: len(graph.degree)]]
            find_combs(graph, small, node_of, MARGIN, self._buffer)
        for attempt in range(attempts):
            small, node_of = shrunk(graph, BOLDNESS[attempt % len(BOLDNESS)], self._rng)
            find_combs(graph, small, node_of, MARGIN, self._buffer)
            if self._buffer.used[CUTS] > MOST_CUTS:
                return

    @cached_property
    def _reach(self) -> Reach:
        """Shortest ways from the depot and to a route's end, which negative costs leave unknown."""
        network, problem = self._network, self._network.problem
        before = after = np.full(problem.size, UNKNOWN)
        if problem.instance.distances.nonnegative:
            roads = csgraph_from_dense(problem.matrix(), null_value=math.inf)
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
    def _spans(self) -> Spans:
        problem = self._network.problem
        between, count = problem.matrix()[np.ix_(problem.stops, problem.stops)], problem.stop_count
        between = np.ascontiguousarray(np.minimum(between, between.T))
        return Spans(between, self._reach.before[:count], self._reach.after[:count])
