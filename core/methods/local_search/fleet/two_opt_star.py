"""2-opt* (Potvin and Rousseau, 1995): two routes swap tails, as no string removal can do.

Each route is cut at a stop. The two parts that hold those stops are joined there, and so are the
two other parts. Prefix sums along the routes price a move in constant time.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats
from core.compiled.kernel import hot, inline, kernel
from core.compiled.rng import Rng, below, fraction
from core.methods.local_search.candidates import Candidates
from core.methods.local_search.fleet.penalties import (
    PenaltyWeights,
    Rules,
    penalised_cost,
)
from core.methods.local_search.fleet.routes import (
    Fleet,
    lay_route,
)
from core.methods.local_search.graph import NOWHERE, Graph, head, is_stop, leg, tail

_STOPS_RELAID = 300_000  # a call ends once its moves have relaid this many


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


class NewRoute(NamedTuple):
    """A route that runs inward along one part, and outward along another."""

    route: int
    start: Part
    end: Part


class Move(NamedTuple):
    """The route that joins the two stops, and the one that joins what is left."""

    joined: NewRoute
    rest: NewRoute


@kernel
def two_opt_star(
    graph: Graph,
    candidates: Candidates,
    rules: Rules,
    weights: PenaltyWeights,
    fleet: Fleet,
    rng: Rng,
    centres: Cities,
    temperature: float,
) -> float:
    """Try to join each centre to its candidates on other routes. Return what the moves added."""
    sums = Sums(np.empty(len(fleet.after)), np.empty(len(fleet.after), np.int32))
    stops, relaid, added = np.empty(len(fleet.after), np.int32), 0, 0.0
    for route in range(len(fleet.cost)):
        _add_up(graph, fleet, sums, route)
    for a in centres:
        for b in candidates.node[a]:
            if b == NOWHERE or not is_stop(graph, b) or fleet.route[a] == fleet.route[b]:
                continue
            allowed = -temperature * math.log(1.0 - fraction(rng))
            ways = below(rng, 4) if graph.reversible else 2
            swap = rules.open_routes > 0 and fraction(rng) < 0.5
            move = _move(graph, fleet, sums, a, b, ways & 1 > 0, ways & 2 > 0, swap)
            change = _change(graph, rules, weights, fleet, move)
            if change < allowed:
                relaid += _apply(graph, fleet, sums, stops, move)
                added += change
        if relaid > _STOPS_RELAID:
            break
    return added


@inline
def _move(
    graph: Graph, fleet: Fleet, sums: Sums, a: int, b: int, a_way: bool, b_way: bool, swap: bool
) -> Move:
    """The ways say whether the parts that meet run forward from a and from b.

    They go to b's salesman or, with `swap`, to a's.
    """
    one, other = np.int64(fleet.route[b]), np.int64(fleet.route[a])
    if swap:
        one, other = other, one
    first, second = _part(graph, fleet, sums, a, a_way), _part(graph, fleet, sums, b, b_way)
    third = _part(graph, fleet, sums, _step(fleet, b, not b_way), not b_way)
    fourth = _part(graph, fleet, sums, _step(fleet, a, not a_way), not a_way)
    return Move(NewRoute(int(one), first, second), NewRoute(int(other), third, fourth))


@inline
def _change(graph: Graph, rules: Rules, weights: PenaltyWeights, fleet: Fleet, move: Move) -> float:
    """What a move would add to the penalised cost."""
    change = 0.0
    for route, start, end in (move.joined, move.rest):
        cost = _joined_cost(graph, route, start, end)
        change += penalised_cost(graph, rules, weights, route, cost, start.stops + end.stops)
        change -= penalised_cost(
            graph, rules, weights, route, fleet.cost[route], fleet.stops[route]
        )
    return change


@hot
def _apply(graph: Graph, fleet: Fleet, sums: Sums, stops: Cities, move: Move) -> int:
    """Make a move, and say how many stops it relaid."""
    joined, rest = move
    middle = _write(fleet, joined.start, joined.end, stops)
    count = middle + _write(fleet, rest.start, rest.end, stops[middle:])
    for route, begin, finish in ((joined.route, 0, middle), (rest.route, middle, count)):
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
