"""SISR's recreation, the greedy insertion with blinks: the best position, unless it is overlooked.

Most positions are dismissed by their load or their detour alone, on the guess that one more stop
mends nothing. That guess is not made of a route that is too short, nor of a leg with a big M.
"""

import math
from typing import NamedTuple

import numpy as np

from core.compiled.kernel import inline
from core.compiled.rng import Rng, fraction
from core.methods.local_search.fleet.journal import Journal
from core.methods.local_search.fleet.penalties import (
    PenaltyWeights,
    penalised_cost,
    setting_out,
    violation,
)
from core.methods.local_search.fleet.positions import Shortlist
from core.methods.local_search.fleet.routes import Fleet, Totals, refresh, totals_at
from core.methods.local_search.fleet.rules import Rules, leg_cost, leg_time, limits_of, may_serve
from core.methods.local_search.fleet.segments import concatenate, segment_at
from core.methods.local_search.graph import NOWHERE, Graph


class Insertion(NamedTuple):
    after: int  # the node that the stop would follow; `NOWHERE` if there is no position
    change: float  # in the penalised cost
    totals: Totals  # of its route, with the stop


@inline
def best_insertion(
    graph: Graph,
    rules: Rules,
    weights: PenaltyWeights,
    blink_rate: float,
    fleet: Fleet,
    journal: Journal,
    shortlist: Shortlist,
    count: int,
    rng: Rng,
    stop: int,
) -> Insertion:
    """The best of the listed positions that is not blinked at. The list is left empty."""
    best, demand = Insertion(NOWHERE, math.inf, Totals(0.0, 0.0, 0.0, 0.0, 0.0)), rules.demand[stop]
    for a in shortlist.nodes[:count]:
        shortlist.listed[np.uint32(a)], route = False, fleet.route[np.uint32(a)]
        had = totals_at(fleet.totals, route)
        floor = _least_penalty(rules, weights, route, had, demand)
        if floor >= best.change and floor > 0.0:
            continue
        b = fleet.after[np.uint32(a)]
        there, onward = leg_cost(graph, rules, a, stop), leg_cost(graph, rules, stop, b)
        detour = there + onward - fleet.onward[np.uint32(a)]
        if floor + weights.length * detour >= best.change and 0.0 <= detour < 0.5 * graph.big_m:
            continue
        if not may_serve(rules, route, stop):
            continue
        duration = time_warp = 0.0
        if rules.timed:
            if fleet.stale[route]:
                refresh(graph, rules, fleet, route)
            times, visit = segment_at(fleet.prefix, a), segment_at(rules.times.visits, stop)
            times = concatenate(times, leg_time(graph, rules, a, stop, there), visit)
            travel = leg_time(graph, rules, stop, b, onward)
            duration, time_warp, _, _ = concatenate(times, travel, segment_at(fleet.suffix, b))
        totals = Totals(had.cost + detour, had.stops + 1, had.load + demand, duration, time_warp)
        change = penalised_cost(graph, rules, weights, route, totals) - journal.price[route]
        change += setting_out(rules, weights, fleet, route, totals.stops)
        if best.after == NOWHERE or (change < best.change and fraction(rng) > blink_rate):
            best = Insertion(int(np.int64(a)), change, totals)
    return best


@inline
def _least_penalty(
    rules: Rules, weights: PenaltyWeights, route: int, had: Totals, demand: float
) -> float:
    """What a stop adds to a route's penalties wherever it is put."""
    limits = limits_of(rules, route)
    if had.stops < limits.min_stops or limits.min_length > -math.inf:
        return -math.inf
    excess = had.load - limits.capacity
    if excess + demand <= 0.0:
        return 0.0
    more = violation(excess + demand, rules.per_load) - violation(excess, rules.per_load)
    return weights.rule.load * more
