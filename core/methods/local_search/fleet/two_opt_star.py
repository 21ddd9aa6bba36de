"""2-opt* (Potvin and Rousseau, 1995): two routes swap tails, as no string removal can do.

Each route is cut at a stop. The two parts that hold those stops are joined there, and so are the
two other parts. Sums and segments along the routes price a move in constant time.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats, Matrix
from core.compiled.kernel import hot, inline, kernel
from core.compiled.rng import Rng, below, fraction
from core.methods.local_search.candidates import Candidates
from core.methods.local_search.fleet.penalties import PenaltyWeights, penalised_cost, setting_out
from core.methods.local_search.fleet.routes import (
    UNSERVED,
    Fleet,
    Totals,
    lay_route,
    stops_on,
    totals_at,
)
from core.methods.local_search.fleet.rules import Rules, leg_cost, leg_time, may_serve
from core.methods.local_search.fleet.segments import (
    DurationSegment,
    concatenate,
    segment_at,
    store_segment,
)
from core.methods.local_search.graph import NOWHERE, Graph, head, is_stop, tail

_STOPS_RELAID = 300_000  # a call ends once its moves have relaid this many
_NEIGHBOURS = 16
_HOPELESS = 20  # temperatures; no draw would accept so large a change, so none is made


class Sums(NamedTuple):
    """What lies between each node and the head of its route, the node included."""

    cost: Floats
    load: Floats
    stops: Cities
    prefix: Matrix  # unlike the fleet's own, these leave out the terminals, which a move changes
    suffix: Matrix


class Part(NamedTuple):
    """The stops from a cut to one end of their route. There may be none."""

    inner: int  # the stop at the cut
    outer: int
    forward: bool  # the way from inner to outer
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
    stops, relaid, added = np.empty_like(fleet.after), 0, 0.0
    prefix, suffix = np.empty_like(fleet.prefix), np.empty_like(fleet.prefix)
    sums = Sums(np.empty(len(stops)), np.empty(len(stops)), np.empty_like(stops), prefix, suffix)
    for route in range(len(fleet.totals)):
        if stops_on(fleet, route):
            _add_up(graph, rules, fleet, sums, route)
    for a in centres:
        for b in candidates.node[a, :_NEIGHBOURS]:
            if b == NOWHERE or not is_stop(graph, b) or fleet.route[a] == fleet.route[b]:
                continue
            if fleet.route[a] == UNSERVED or fleet.route[b] == UNSERVED:
                continue
            ways = below(rng, 4) if graph.reversible else 2
            swap = len(rules.salesmen.first) > 1 and fraction(rng) < 0.5
            move = _move(graph, fleet, sums, a, b, ways & 1 > 0, ways & 2 > 0, swap)
            change = _change(graph, rules, weights, fleet, sums, move)
            if change < _HOPELESS * temperature and change < -temperature * math.log(
                1.0 - fraction(rng)
            ):
                count = _apply(graph, rules, fleet, sums, stops, move)
                relaid, added = relaid + count, added + (change if count else 0.0)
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
def _change(
    graph: Graph, rules: Rules, weights: PenaltyWeights, fleet: Fleet, sums: Sums, move: Move
) -> float:
    """What a move would add to the penalised cost."""
    change = 0.0
    for route, start, end in (move.joined, move.rest):
        totals = _joined(graph, rules, sums, route, start, end)
        change += penalised_cost(graph, rules, weights, route, totals)
        change -= penalised_cost(graph, rules, weights, route, totals_at(fleet.totals, route))
        change += setting_out(rules, weights, fleet, route, totals.stops)
    return change


@inline
def _joined(graph: Graph, rules: Rules, sums: Sums, route: int, start: Part, end: Part) -> Totals:
    """The totals of a new route. A part is turned around only where that changes no time."""
    node, cost, load, visits = head(graph, route), 0.0, 0.0, rules.times.visits
    times = segment_at(visits, node) if rules.timed else DurationSegment(0.0, 0.0, 0.0, 0.0)
    for part, enter, leave in ((start, start.outer, start.inner), (end, end.inner, end.outer)):
        if part.stops:
            low, high = (part.inner, part.outer) if part.forward else (part.outer, part.inner)
            there = leg_cost(graph, rules, node, enter)
            cost += there + sums.cost[high] - sums.cost[low]
            load += sums.load[high] - sums.load[low] + rules.demand[low]
            if rules.timed:
                along = segment_at(sums.suffix if part.forward else sums.prefix, part.inner)
                times = concatenate(times, leg_time(graph, rules, node, enter, there), along)
            node = leave
    last = tail(graph, route)
    home = leg_cost(graph, rules, node, last)
    if rules.timed:
        times = concatenate(
            times, leg_time(graph, rules, node, last, home), segment_at(visits, last)
        )
    return Totals(
        cost + home, float(start.stops + end.stops), load, times.duration, times.time_warp
    )


@hot
def _apply(graph: Graph, rules: Rules, fleet: Fleet, sums: Sums, stops: Cities, move: Move) -> int:
    """Make a move unless a stop would get the wrong salesman, and say how many stops it relaid."""
    joined, rest = move
    middle = _write(fleet, joined.start, joined.end, stops)
    count = middle + _write(fleet, rest.start, rest.end, stops[middle:])
    for k in range(count):
        if not may_serve(rules, joined.route if k < middle else rest.route, stops[k]):
            return 0
    for route, begin, finish in ((joined.route, 0, middle), (rest.route, middle, count)):
        lay_route(graph, rules, fleet, route, stops[begin:finish])
        _add_up(graph, rules, fleet, sums, route)
    return count


@inline
def _step(fleet: Fleet, node: int, forward: bool) -> int:
    return int(np.int64(fleet.after[node] if forward else fleet.before[node]))


@inline
def _part(graph: Graph, fleet: Fleet, sums: Sums, inner: int, forward: bool) -> Part:
    route = fleet.route[inner]
    outer = _step(fleet, tail(graph, route) if forward else head(graph, route), not forward)
    stops = (1 if forward else -1) * (sums.stops[outer] - sums.stops[inner]) + 1
    return Part(inner, outer, forward, stops)


@inline
def _write(fleet: Fleet, start: Part, end: Part, stops: Cities) -> int:
    node = start.inner
    for k in range(start.stops - 1, -1, -1):
        stops[k], node = node, _step(fleet, node, start.forward)
    node = end.inner
    for k in range(start.stops, start.stops + end.stops):
        stops[k], node = node, _step(fleet, node, end.forward)
    return start.stops + end.stops


@hot
def _add_up(graph: Graph, rules: Rules, fleet: Fleet, sums: Sums, route: int) -> None:
    node, cost, load, stops = head(graph, route), 0.0, 0.0, stops_on(fleet, route)
    for count in range(stops + 2):
        load += rules.demand[node] if is_stop(graph, node) else 0.0
        sums.cost[node], sums.load[node], sums.stops[node] = cost, load, count
        node, cost = fleet.after[node], cost + fleet.onward[node]
    if not rules.timed or stops == 0:
        return
    visits = rules.times.visits
    forward, backward = fleet.after[head(graph, route)], fleet.before[tail(graph, route)]
    prefix, suffix = segment_at(visits, forward), segment_at(visits, backward)
    for _ in range(stops):
        store_segment(sums.prefix, forward, prefix)
        store_segment(sums.suffix, backward, suffix)
        prefix = concatenate(
            prefix, fleet.travel[forward], segment_at(visits, fleet.after[forward])
        )
        forward, backward = fleet.after[forward], fleet.before[backward]
        suffix = concatenate(segment_at(visits, backward), fleet.travel[backward], suffix)
