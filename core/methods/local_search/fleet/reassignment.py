"""A whole route goes to a salesman of another kind, who hands over his own if he has one.

The route may also be entered at another stop, since he may come from another depot.
"""

import math

import numpy as np

from core.arrays import Cities
from core.compiled.kernel import hot, inline, kernel
from core.compiled.rng import Rng, below, fraction
from core.methods.local_search.fleet.penalties import PenaltyWeights, penalised_cost, setting_out
from core.methods.local_search.fleet.routes import (
    UNSERVED,
    Fleet,
    lay_route,
    spare_route,
    stops_on,
    totals_at,
)
from core.methods.local_search.fleet.rules import Rules, leg_cost, may_serve
from core.methods.local_search.graph import Graph, head, tail


@kernel
def reassign(
    graph: Graph,
    rules: Rules,
    weights: PenaltyWeights,
    fleet: Fleet,
    rng: Rng,
    centres: Cities,
    temperature: float,
) -> float:
    """Offer the route of each centre to another salesman. Return what the moves added."""
    salesmen, added = rules.salesmen, 0.0
    room = np.empty((3, len(graph.fixed)), np.int32)
    for centre in centres:
        one, kind = fleet.route[centre], below(rng, len(salesmen.first))
        if one == UNSERVED or kind == salesmen.kind[one] or salesmen.held[kind] == 0:
            continue
        other = spare_route(rules, fleet, kind)
        if other == UNSERVED or below(rng, 2):
            other = salesmen.first[kind] + below(rng, max(1, fleet.used[kind]))
        ours, theirs = room[0, : stops_on(fleet, one)], room[1, : stops_on(fleet, other)]
        _read(graph, fleet, one, ours)
        _read(graph, fleet, other, theirs)
        if not (_takes(rules, other, ours) and _takes(rules, one, theirs)):
            continue
        rotate, change = below(rng, 2) == 0, 0.0
        for route, stops in ((int(np.int64(one)), theirs), (int(np.int64(other)), ours)):
            if rotate and len(stops) > 1:
                _rotate(graph, rules, route, stops, room[2])
                stops = room[2, : len(stops)]
            change += _relay(graph, rules, weights, fleet, route, stops)
        if change < -temperature * math.log(1.0 - fraction(rng)):
            added += change
        else:
            lay_route(graph, rules, fleet, one, ours)
            lay_route(graph, rules, fleet, other, theirs)
    return added


@inline
def _read(graph: Graph, fleet: Fleet, route: int, stops: Cities) -> None:
    node = head(graph, route)
    for k in range(len(stops)):
        stops[k] = node = fleet.after[node]


@inline
def _takes(rules: Rules, route: int, stops: Cities) -> bool:
    admitted = 0
    for stop in stops:
        admitted += may_serve(rules, route, stop)
    return admitted == len(stops)


@inline
def _rotate(graph: Graph, rules: Rules, route: int, stops: Cities, room: Cities) -> None:
    """Write the stops as a cycle, opened where this salesman joins it at the least cost."""
    start, least = 0, math.inf
    for k in range(len(stops)):
        first, last = stops[k], stops[k - 1]
        cost = leg_cost(graph, rules, head(graph, route), first) - leg_cost(
            graph, rules, last, first
        )
        cost += leg_cost(graph, rules, last, tail(graph, route))
        if cost < least:
            start, least = k, cost
    for k in range(len(stops)):
        room[k] = stops[start + k - len(stops)]


@hot
def _relay(
    graph: Graph, rules: Rules, weights: PenaltyWeights, fleet: Fleet, route: int, stops: Cities
) -> float:
    """Give a route these stops, and return what that adds to the penalised cost."""
    change = setting_out(rules, weights, fleet, route, float(len(stops)))
    change -= penalised_cost(graph, rules, weights, route, totals_at(fleet.totals, route))
    lay_route(graph, rules, fleet, route, stops)
    return change + penalised_cost(graph, rules, weights, route, totals_at(fleet.totals, route))
