"""Routes as doubly linked lists, with the sums that price a change in constant time."""

from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats
from core.compiled.kernel import hot, inline, kernel
from core.methods.local_search.graph import Graph, head, leg, tail

REMOVED = -1


class Fleet(NamedTuple):
    """Each route is a list from its head to its tail."""

    before: Cities
    after: Cities
    route: Cities  # of each node; `REMOVED` for one that is on none
    onward: Floats  # the cost of the leg out of each node
    cost: Floats  # of each route
    stops: Cities  # how many each route has


def empty_fleet(graph: Graph) -> Fleet:
    nodes = len(graph.city)
    routes = (nodes - len(graph.fixed)) // 2
    before, after, route = np.full((3, nodes), REMOVED, np.int32)
    return Fleet(
        before, after, route, np.zeros(nodes), np.zeros(routes), np.zeros(routes, np.int32)
    )


@inline
def join(fleet: Fleet, a: int, b: int, cost: float) -> None:
    fleet.after[a], fleet.before[b], fleet.onward[a] = b, a, cost


@hot
def lay_route(graph: Graph, fleet: Fleet, route: int, stops: Cities) -> None:
    """Give a route these stops."""
    node, cost = head(graph, route), 0.0
    fleet.route[node] = route
    for k in range(len(stops) + 1):
        onward = stops[k] if k < len(stops) else tail(graph, route)
        join(fleet, node, onward, leg(graph, node, onward))
        cost += fleet.onward[node]
        node = onward
        fleet.route[node] = route
    fleet.cost[route], fleet.stops[route] = cost, len(stops)


@inline
def remove(graph: Graph, fleet: Fleet, stop: int) -> None:
    a, b, route = fleet.before[stop], fleet.after[stop], fleet.route[stop]
    shortcut = leg(graph, a, b)
    fleet.cost[route] += shortcut - fleet.onward[a] - fleet.onward[stop]
    fleet.stops[route] -= 1
    fleet.route[stop] = REMOVED
    join(fleet, a, b, shortcut)


@inline
def insert(graph: Graph, fleet: Fleet, stop: int, a: int) -> None:
    """Put a stop after the node `a`."""
    b, route = fleet.after[a], fleet.route[a]
    there, onward = leg(graph, a, stop), leg(graph, stop, b)
    fleet.cost[route] += there + onward - fleet.onward[a]
    fleet.stops[route] += 1
    fleet.route[stop] = route
    join(fleet, a, stop, there)
    join(fleet, stop, b, onward)


@kernel
def lay_out(graph: Graph, fleet: Fleet, plan: Cities) -> None:
    """Take over a plan: every route in turn, from its head to its tail."""
    start = 0
    for route in range(len(fleet.cost)):
        end = start
        while plan[end] != tail(graph, route):
            end += 1
        lay_route(graph, fleet, route, plan[start + 1 : end])
        start = end + 1


@kernel
def write_plan(graph: Graph, after: Cities, plan: Cities) -> None:
    """The inverse of `lay_out`."""
    node = head(graph, 0)
    for k in range(len(plan)):
        plan[k] = node
        node = node + 1 if after[node] == REMOVED else after[node]
