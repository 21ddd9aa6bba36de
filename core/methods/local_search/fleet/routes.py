"""Routes as doubly linked lists, with sums and segments that price a change in constant time."""

from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Flags, Floats, Matrix
from core.compiled.kernel import hot, inline, kernel
from core.methods.local_search.fleet.rules import Rules, leg_cost, leg_time
from core.methods.local_search.fleet.segments import concatenate, segment_at, store_segment
from core.methods.local_search.graph import Graph, head, tail

UNSERVED = -1


class Totals(NamedTuple):
    """All that the rules and the objective ask of a route."""

    cost: float  # big M included
    stops: float
    load: float
    duration: float
    time_warp: float


class Fleet(NamedTuple):
    """Each route is a list from its head to its tail. The other stops are the unserved pool."""

    before: Cities
    after: Cities
    route: Cities  # of each node, or `UNSERVED`
    onward: Floats  # the cost of the leg out of each node
    travel: Floats  # and its time
    prefix: Matrix  # the `DurationSegment` from the head to each node
    suffix: Matrix  # and from each node to the tail
    stale: Flags  # the routes whose segments have not followed their last change
    totals: Matrix  # a row of `Totals` for each route
    used: Cities  # how many of each kind have set out; the last entry is their sum
    spare: Cities  # for each kind, no route before this one is empty


def empty_fleet(graph: Graph, rules: Rules) -> Fleet:
    nodes, routes = len(graph.city), len(rules.salesmen.kind)
    before, after, route = np.full((3, nodes), UNSERVED, np.int32)
    onward, travel = np.zeros((2, nodes))
    prefix, suffix = np.zeros((2, *rules.times.visits.shape))
    return Fleet(
        *(before, after, route, onward, travel, prefix, suffix),
        stale=np.ones(routes, np.bool_),
        totals=np.zeros((routes, len(Totals._fields))),
        used=np.zeros(len(rules.salesmen.first) + 1, np.int32),
        spare=rules.salesmen.first.copy(),
    )


@inline
def totals_at(table: Matrix, route: int) -> Totals:
    row = table[np.uint64(route)]
    return Totals(row[0], row[1], row[2], row[3], row[4])


@inline
def store_totals(table: Matrix, route: int, totals: Totals) -> None:
    row = table[np.uint64(route)]
    row[0], row[1], row[2], row[3], row[4] = totals


@inline
def stops_on(fleet: Fleet, route: int) -> int:
    return int(totals_at(fleet.totals, route).stops)


@inline
def set_totals(rules: Rules, fleet: Fleet, route: int, totals: Totals) -> None:
    """Record what a route has become, and whether its salesman now sets out."""
    sets_out = int(totals.stops > 0) - int(stops_on(fleet, route) > 0)
    if sets_out:
        kind = rules.salesmen.kind[route]
        fleet.used[kind] += sets_out
        fleet.used[-1] += sets_out
        fleet.spare[kind] = min(fleet.spare[kind], route)
    store_totals(fleet.totals, route, totals)


@inline
def spare_route(rules: Rules, fleet: Fleet, kind: int) -> int:
    """An empty route of that kind, or `UNSERVED` if all have set out."""
    if fleet.used[kind] == rules.salesmen.held[kind]:
        return UNSERVED
    while stops_on(fleet, fleet.spare[kind]) > 0:
        fleet.spare[kind] += 1
    return int(np.int64(fleet.spare[kind]))


@inline
def link(graph: Graph, rules: Rules, fleet: Fleet, a: int, b: int) -> float:
    """Let one node follow another, and return the cost of that leg."""
    start, cost = np.uint64(a), leg_cost(graph, rules, a, b)
    fleet.after[start], fleet.before[np.uint64(b)], fleet.onward[start] = b, a, cost
    if rules.timed:
        fleet.travel[start] = leg_time(graph, rules, a, b, cost)
    return cost


@inline
def remove(graph: Graph, rules: Rules, fleet: Fleet, stop: int) -> float:
    """Take a stop off its route, and return what that adds to the cost. The totals stay."""
    node = np.uint64(stop)
    a, b, route = fleet.before[node], fleet.after[node], fleet.route[node]
    had = fleet.onward[np.uint32(a)] + fleet.onward[node]
    fleet.route[node], fleet.stale[np.uint32(route)] = UNSERVED, True
    return float(link(graph, rules, fleet, a, b) - had)


@inline
def insert(graph: Graph, rules: Rules, fleet: Fleet, stop: int, a: int) -> None:
    """Put a stop after the node `a`. The totals stay."""
    b, route = fleet.after[np.uint64(a)], fleet.route[np.uint64(a)]
    fleet.route[np.uint64(stop)], fleet.stale[np.uint32(route)] = route, True
    link(graph, rules, fleet, a, stop)
    link(graph, rules, fleet, stop, b)


@inline
def refresh(graph: Graph, rules: Rules, fleet: Fleet, route: int) -> None:
    """Bring a route's segments up to date. Both passes go at once, to overlap in the processor."""
    visits, forward, backward = rules.times.visits, head(graph, route), tail(graph, route)
    prefix, suffix = segment_at(visits, forward), segment_at(visits, backward)
    while True:
        store_segment(fleet.prefix, forward, prefix)
        store_segment(fleet.suffix, backward, suffix)
        if forward == tail(graph, route):
            break
        travel = fleet.travel[np.uint64(forward)]
        forward, backward = fleet.after[np.uint64(forward)], fleet.before[np.uint64(backward)]
        prefix = concatenate(prefix, travel, segment_at(visits, forward))
        travel = fleet.travel[np.uint64(backward)]
        suffix = concatenate(segment_at(visits, backward), travel, suffix)
    fleet.stale[route] = False


@inline
def with_times(
    graph: Graph, rules: Rules, fleet: Fleet, route: int, cost: float, stops: float, load: float
) -> Totals:
    """The totals of a route as it is linked now."""
    if stops == 0:
        return Totals(0.0, 0.0, 0.0, 0.0, 0.0)
    if not rules.timed:
        return Totals(cost, stops, load, 0.0, 0.0)
    refresh(graph, rules, fleet, route)
    whole = segment_at(fleet.prefix, tail(graph, route))
    return Totals(cost, stops, load, whole.duration, whole.time_warp)


@hot
def lay_route(graph: Graph, rules: Rules, fleet: Fleet, route: int, stops: Cities) -> None:
    """Give a route these stops."""
    node, cost, load = head(graph, route), 0.0, 0.0
    fleet.route[node], fleet.stale[route] = route, True
    for k in range(len(stops) + 1):
        onward = stops[k] if k < len(stops) else tail(graph, route)
        cost += link(graph, rules, fleet, node, onward)
        load += rules.demand[onward] if k < len(stops) else 0.0
        node = onward
        fleet.route[node] = route
    totals = with_times(graph, rules, fleet, route, cost, float(len(stops)), load)
    set_totals(rules, fleet, route, totals)


@kernel
def lay_out(graph: Graph, rules: Rules, fleet: Fleet, plan: Cities) -> None:
    """Take over a plan: every route in turn, from its head to its tail."""
    for node in range(len(fleet.route)):
        fleet.route[node] = UNSERVED
    start = 0
    for route in range(len(fleet.totals)):
        end = start
        while plan[end] != tail(graph, route):
            end += 1
        lay_route(graph, rules, fleet, route, plan[start + 1 : end])
        start = end + 1


@kernel
def plan_along(graph: Graph, after: Cities) -> Cities:
    """The inverse of `lay_out`."""
    plan, count, node = np.empty(len(after), np.int32), 0, head(graph, 0)
    while node < len(after):
        plan[count], count = node, count + 1
        node = node + 1 if after[node] == UNSERVED else after[node]
    return plan[:count]
