"""SWAP* (Vidal, 2022): two stops exchange routes, and each goes to its best position there.

Full routes can take a stop only for another, and seldom want it in the same place. The two stops
are neighbours here. Only lengths and loads are priced, so the move is for problems without times.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities
from core.compiled.kernel import inline, kernel
from core.compiled.rng import Rng, fraction
from core.methods.local_search.candidates import Candidates
from core.methods.local_search.fleet.penalties import PenaltyWeights, penalised_cost
from core.methods.local_search.fleet.routes import (
    UNSERVED,
    Fleet,
    Totals,
    insert,
    remove,
    set_totals,
    totals_at,
)
from core.methods.local_search.fleet.rules import Rules, leg_cost, may_serve
from core.methods.local_search.graph import NOWHERE, Graph, head, is_stop, tail

_HOPE = 2.0  # typical legs; a swap whose loads alone cost more is not priced
_COOLER = 0.3  # than SISR, since it is offered many more moves


class Exchange(NamedTuple):
    """One route's side of a swap."""

    after: int  # the node that the new stop follows
    detour: float


@kernel
def swap_star(
    graph: Graph,
    candidates: Candidates,
    rules: Rules,
    weights: PenaltyWeights,
    fleet: Fleet,
    rng: Rng,
    centres: Cities,
    temperature: float,
) -> float:
    """Try each centre against its candidates on other routes. Return what the moves added."""
    added = 0.0
    for u in centres:
        for v in candidates.node[u]:
            if v == NOWHERE or not is_stop(graph, v):
                continue
            one, other = fleet.route[u], fleet.route[v]
            if one == other or min(one, other) == UNSERVED:
                continue
            if not (may_serve(rules, one, v) and may_serve(rules, other, u)):
                continue
            if _change(graph, rules, weights, fleet, u, v, 0.0, 0.0) > _HOPE * rules.unit:
                continue
            for_u, for_v = (
                _exchange(graph, rules, fleet, u, v),
                _exchange(graph, rules, fleet, v, u),
            )
            change = _change(graph, rules, weights, fleet, u, v, for_u.detour, for_v.detour)
            if change < -_COOLER * temperature * math.log(1.0 - fraction(rng)):
                set_totals(rules, fleet, one, _totals(rules, fleet, u, v, for_u.detour))
                set_totals(rules, fleet, other, _totals(rules, fleet, v, u, for_v.detour))
                remove(graph, rules, fleet, u)
                remove(graph, rules, fleet, v)
                insert(graph, rules, fleet, v, for_u.after)
                insert(graph, rules, fleet, u, for_v.after)
                added += change
    return added


@inline
def _exchange(graph: Graph, rules: Rules, fleet: Fleet, old: int, new: int) -> Exchange:
    """The best position for the new stop in the old one's route, once that one has left."""
    route, before, after = fleet.route[old], fleet.before[old], fleet.after[old]
    shortcut = leg_cost(graph, rules, before, after)
    saved = fleet.onward[before] + fleet.onward[old] - shortcut
    best, a = Exchange(NOWHERE, math.inf), head(graph, route)
    while a != tail(graph, route):
        b, cost = (after, shortcut) if a == before else (fleet.after[a], fleet.onward[a])
        detour = leg_cost(graph, rules, a, new) + leg_cost(graph, rules, new, b) - cost - saved
        if detour < best.detour:
            best = Exchange(a, detour)
        a = int(np.int64(b))
    return best


@inline
def _totals(rules: Rules, fleet: Fleet, old: int, new: int, detour: float) -> Totals:
    cost, stops, load, _, _ = totals_at(fleet.totals, fleet.route[old])
    return Totals(cost + detour, stops, load + rules.demand[new] - rules.demand[old], 0.0, 0.0)


@inline
def _change(
    graph: Graph,
    rules: Rules,
    weights: PenaltyWeights,
    fleet: Fleet,
    u: int,
    v: int,
    for_u: float,
    for_v: float,
) -> float:
    """What a swap with these detours adds to the penalised cost."""
    change = 0.0
    for old, new, detour in ((u, v, for_u), (v, u, for_v)):
        route, totals = fleet.route[old], _totals(rules, fleet, old, new, detour)
        change += penalised_cost(graph, rules, weights, route, totals)
        change -= penalised_cost(graph, rules, weights, route, totals_at(fleet.totals, route))
    return change
