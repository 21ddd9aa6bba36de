"""What the roads alone rule out: tests of degree, connection and matching.

Each textbook test has conditions, and is loosened here for the fleet. The depot may join several
routes, so it may cut the network; an open route needs no way back, so it may enter a dead end.
Several depots count as one, and a stop that may be left out needs no roads.
Applied to the roads under a threshold, the same tests bound the bottleneck objective.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from core.arrays import Flags, FlagTable, Ints
from core.model.problem import Problem
from core.model.reach import kinds_at_work
from core.model.text import counted, sentence


@dataclass(frozen=True)
class _Network:
    """The roads among the stops, which are numbered as in `Problem.stops`."""

    problem: Problem
    roads: sparse.csr_array
    first: Flags  # the stops that a route can begin with
    last: Flags  # the stops with a road to where a route may end, short of "anywhere"
    compulsory: Flags
    routes: int  # at most
    free_ends: int  # at most this many routes may end anywhere

    def name(self, stop: int | np.integer) -> str:
        return self.problem.instance.mention(self.problem.stops[stop])

    def unreached(self, stop: int | np.integer) -> str:
        depot = "any depot" if self.problem.fleet else "the depot"
        return f"{self.name(stop)} cannot be reached from {depot}."

    def trapped(self, stop: int | np.integer) -> str:
        goal = "back to the depot" if len(self.problem.depots) == 1 else "to where routes end"
        return f"No roads lead from {self.name(stop)} {goal}"


def road_obstacle(problem: Problem, usable: FlagTable) -> str | None:
    """Why the legs marked `usable` cannot carry the routes, if a quick test shows it."""
    stops, most = problem.stops, problem.fleet_sizes[-1]
    among = usable[stops][:, stops]
    np.fill_diagonal(among, False)
    kinds = kinds_at_work(problem)
    starts, goals = {kind.start for kind in kinds}, {kind.end for kind in kinds} - {None}
    network = _Network(
        problem,
        sparse.csr_array(among),
        first=np.asarray(usable[list(starts)][:, stops].any(axis=0)),
        last=np.asarray(usable[:, np.array(list(goals), int)][stops].any(axis=1)),
        compulsory=np.isinf(problem.skip_costs[stops]),
        routes=most,
        free_ends=min(most, sum(kind.count for kind in kinds if kind.end is None)),
    )
    reason = _without_roads(network) or _too_few_at_the_ends(network, usable)
    if problem.has_optional_stops:
        reason = reason or _cut_off(network)
    else:
        reason = reason or _out_of_reach(network) or _behind_one_city(network)
        reason = reason or _unmatched(network)
    return reason and sentence(reason)


def _without_roads(network: _Network) -> str | None:
    needed = network.compulsory
    no_way_in = np.flatnonzero((network.roads.sum(axis=0) == 0) & ~network.first & needed)
    if len(no_way_in):
        return f"{network.name(no_way_in[0])} has no road in."
    no_way_out = np.flatnonzero((network.roads.sum(axis=1) == 0) & ~network.last & needed)
    if len(no_way_out) > network.free_ends:
        return f"{network.name(no_way_out[0])} has no road out{_and_others(network, no_way_out)}."
    return None


def _and_others(network: _Network, dead_ends: Ints) -> str:
    if not network.free_ends:
        return ""
    routes = counted(network.free_ends, "open route")
    return f"; there are {len(dead_ends)} such dead ends, and only {routes} to end in them"


def _too_few_at_the_ends(network: _Network, usable: FlagTable) -> str | None:
    problem = network.problem
    least, stops, mention = problem.fleet_sizes[0], problem.stops, problem.instance.mention
    if problem.fleet:
        if (count := int(network.first.sum())) >= least:
            return None
        few = f"{counted(count, 'stop')}, too few for {counted(least, 'route')}"
        return f"The depots have roads to {few}."
    open_routes = problem.open_among(least)
    needs = [
        (problem.depot, "out", usable[problem.depot, stops], least),
        (problem.depot, "in", usable[stops, problem.depot], least - open_routes),
    ]
    if problem.end is not None:
        needs.append((problem.end, "in", usable[stops, problem.end], open_routes))
    for city, way, roads, routes in needs:
        if (count := int(roads.sum())) < routes:
            few = f"{counted(count, 'road')} {way}, too few for {routes} routes"
            return f"{mention(city)} has {few if count else f'no road {way}'}."
    return None


def _cut_off(network: _Network) -> str | None:
    """A compulsory stop that no roads join to a depot, whichever other stops are visited."""

    def beyond(roads: sparse.sparray, rim: Flags) -> Ints:
        hops = csgraph.dijkstra(roads, indices=np.flatnonzero(rim), unweighted=True, min_only=True)
        return np.flatnonzero(np.isinf(hops) & network.compulsory)

    if len(unreached := beyond(network.roads, network.first)):
        return network.unreached(unreached[0])
    if not network.free_ends and len(trapped := beyond(network.roads.T, network.last)):
        return f"{network.trapped(trapped[0])}."
    return None


def _out_of_reach(network: _Network) -> str | None:
    """Strong components of the stops: one that no other leads to needs a route of its own."""
    count, group = csgraph.connected_components(network.roads, connection="strong")
    start, end = (group[side] for side in network.roads.nonzero())
    crossing = start != end
    sources = np.setdiff1d(np.arange(count), end[crossing])
    sinks = np.setdiff1d(np.arange(count), start[crossing])
    _, member = np.unique(group, return_index=True)
    if len(unreached := np.setdiff1d(sources, group[network.first])):
        return network.unreached(member[unreached[0]])
    if len(trapped := np.setdiff1d(sinks, group[network.last])) > network.free_ends:
        return f"{network.trapped(member[trapped[0]])}{_and_others(network, trapped)}."
    apart = max(sources, sinks, key=len)
    if len(apart) > network.routes:
        a, b = (network.name(stop) for stop in member[apart[:2]])
        return (
            f"No route can visit both {a} and {b}: the roads call for at least "
            f"{len(apart)} salesmen."
        )
    return None


def _behind_one_city(network: _Network) -> str | None:
    """Cut vertices, with all the depots as one root: a route cannot come back past one."""
    root = len(network.first)
    rim = sparse.csr_array((network.first | network.last)[:, None])
    graph = sparse.block_array([[network.roads + network.roads.T, rim], [rim.T, None]]).tocsr()
    order, parent = csgraph.depth_first_order(graph, root)
    rank = np.argsort(order)
    lowest = np.minimum.reduceat(rank[graph.indices], graph.indptr[:-1])
    holds_a_pocket = np.zeros(root + 1, dtype=bool)
    gates, innermost = set(), []
    for stop in order[:0:-1].tolist():
        gate = parent[stop]
        if gate != root and lowest[stop] >= rank[gate]:
            if gate in gates:
                return f"Two groups of cities hang on {network.name(gate)}, which is visited once."
            gates.add(gate)
            if not holds_a_pocket[stop]:
                innermost.append(stop)
            holds_a_pocket[stop] = True
        lowest[gate] = min(lowest[gate], lowest[stop])
        holds_a_pocket[gate] |= holds_a_pocket[stop]
    if len(innermost) <= network.free_ends:
        return None
    pocket, gate = network.name(innermost[0]), network.name(parent[innermost[0]])
    return (
        f"The only way to {pocket} and back leads through {gate}, which is visited once"
        f"{_and_others(network, np.array(innermost))}."
    )


def _unmatched(network: _Network) -> str | None:
    """Every stop needs a city of its own to come from, and one to go on to (Hall's condition)."""
    for roads, rim, spare, verb in (
        (network.roads.T, network.first, 0, "come from"),
        (network.roads, network.last, network.free_ends, "go on to"),
    ):
        places = min(network.routes, int(rim.sum()))
        at_the_rim = sparse.csr_array(np.repeat(rim[:, None], places, axis=1))
        choices = sparse.hstack([roads, at_the_rim], format="csr")
        left = np.flatnonzero(csgraph.maximum_bipartite_matching(choices, "column") < 0)
        if len(left) > spare:
            return (
                f"{network.name(left[0])} and some other cities have too few roads between them: "
                f"not each can have its own city to {verb}."
            )
    return None
