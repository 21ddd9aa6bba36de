"""Exchanges of whole parts of two routes (2-opt*), which change their shape as no ruin can.

Each route is cut at a stop. The two parts that hold those stops are joined there, and so are the
two other parts. Sums along the routes price an exchange in constant time.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats
from core.compiled.kernel import hot, inline, kernel
from core.compiled.rng import Rng, below, fraction
from core.methods.local_search.candidates import Candidates
from core.methods.local_search.fleet.routes import Fleet, Prices, Rules, energy, lay_route
from core.methods.local_search.graph import NOWHERE, Graph, head, is_stop, leg, tail

_STOPS_RELAID = 300_000  # a call ends once its exchanges have moved this many


class Sums(NamedTuple):
    """What lies between each node and the head of its route."""

    cost: Floats
    stops: Cities


class Part(NamedTuple):
    """The stops from a cut to one end of their route. There may be none."""

    inner: int  # the stop at the cut
    outer: int
    forward: bool  # the way from inner to outer
    cost: float
    stops: int


@kernel
def exchange_tails(
    graph: Graph,
    candidates: Candidates,
    rules: Rules,
    prices: Prices,
    fleet: Fleet,
    rng: Rng,
    centres: Cities,
    temperature: float,
) -> None:
    """Try to join each centre to its candidates on other routes."""
    sums = Sums(np.empty(len(fleet.after)), np.empty(len(fleet.after), np.int32))
    stops, relaid = np.empty(len(fleet.after), np.int32), 0
    for route in range(len(fleet.cost)):
        _add_up(graph, fleet, sums, route)
    for a in centres:
        for b in candidates.node[a]:
            if b == NOWHERE or not is_stop(graph, b) or fleet.route[a] == fleet.route[b]:
                continue
            allowed = -temperature * math.log(1.0 - fraction(rng))
            ways = below(rng, 4) if graph.symmetric else 2
            swap = rules.open_routes > 0 and fraction(rng) < 0.5
            relaid += _try(graph, rules, prices, fleet, sums, stops, a, b, ways, swap, allowed)
        if relaid > _STOPS_RELAID:
            return


@hot
def _try(
    graph: Graph,
    rules: Rules,
    prices: Prices,
    fleet: Fleet,
    sums: Sums,
    stops: Cities,
    a: int,
    b: int,
    ways: int,
    swap: bool,
    allowed: float,
) -> int:
    """Make the exchange if it adds less energy than allowed. Return how many stops it moved.

    The two bits of `ways` say whether the parts that meet run forward from a and from b.
    """
    a_way, b_way = ways & 1 > 0, ways & 2 > 0
    first, second = _part(graph, fleet, sums, a, a_way), _part(graph, fleet, sums, b, b_way)
    third = _part(graph, fleet, sums, _step(fleet, b, not b_way), not b_way)
    fourth = _part(graph, fleet, sums, _step(fleet, a, not a_way), not a_way)
    one, other = fleet.route[b], fleet.route[a]
    if swap:
        one, other = other, one
    change = 0.0
    for route, start, end in ((one, first, second), (other, third, fourth)):
        cost = _joined_cost(graph, route, start, end)
        change += energy(graph, rules, prices, route, cost, start.stops + end.stops)
        change -= energy(graph, rules, prices, route, fleet.cost[route], fleet.stops[route])
    if change >= allowed:
        return 0
    middle = _write(fleet, first, second, stops)
    count = middle + _write(fleet, third, fourth, stops[middle:])
    for route, begin, finish in ((one, 0, middle), (other, middle, count)):
        lay_route(graph, fleet, route, stops[begin:finish])
        _add_up(graph, fleet, sums, route)
    return count


@inline
def _step(fleet: Fleet, node: int, forward: bool) -> int:
    return int(np.int64(fleet.after[node] if forward else fleet.before[node]))


@inline
def _part(graph: Graph, fleet: Fleet, sums: Sums, inner: int, forward: bool) -> Part:
    route = fleet.route[inner]
    outer = _step(fleet, tail(graph, route) if forward else head(graph, route), not forward)
    way = 1 if forward else -1
    stops = way * (sums.stops[outer] - sums.stops[inner]) + 1
    return Part(inner, outer, forward, way * (sums.cost[outer] - sums.cost[inner]), stops)


@hot
def _joined_cost(graph: Graph, route: int, start: Part, end: Part) -> float:
    """The cost of a route that runs inward along one part and outward along the other."""
    node, cost = head(graph, route), 0.0
    if start.stops:
        node, cost = start.inner, leg(graph, node, start.outer) + start.cost
    if end.stops:
        node, cost = end.outer, cost + leg(graph, node, end.inner) + end.cost
    return cost + leg(graph, node, tail(graph, route))


@hot
def _write(fleet: Fleet, start: Part, end: Part, stops: Cities) -> int:
    node = start.inner
    for k in range(start.stops - 1, -1, -1):
        stops[k], node = node, _step(fleet, node, start.forward)
    node = end.inner
    for k in range(start.stops, start.stops + end.stops):
        stops[k], node = node, _step(fleet, node, end.forward)
    return start.stops + end.stops


@hot
def _add_up(graph: Graph, fleet: Fleet, sums: Sums, route: int) -> None:
    node, cost = head(graph, route), 0.0
    for count in range(fleet.stops[route] + 2):
        sums.cost[node], sums.stops[node] = cost, count
        node, cost = fleet.after[node], cost + fleet.onward[node]
