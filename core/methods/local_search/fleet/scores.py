"""What a whole fleet is worth, which rules it breaks, and the best one that was passed."""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Flags, Floats
from core.compiled.kernel import inline, kernel
from core.methods.local_search.fleet.penalties import ByRule, assess
from core.methods.local_search.fleet.pool import Pool, PoolTotals, gather
from core.methods.local_search.fleet.routes import UNSERVED, Fleet, totals_at
from core.methods.local_search.fleet.rules import Rules, limits_of
from core.methods.local_search.graph import Graph

LEGS, COUNTS = map(ByRule._fields.index, ("legs", "counts"))


class Score(NamedTuple):
    """Fleets are compared in this order."""

    violations: float
    value: float
    total: float


class Record(NamedTuple):
    """What an annealing has seen."""

    best_after: Cities  # the links of the best fleet
    best_score: Floats
    violations: Floats  # the `ByRule` of the last fleet that was scored
    broken: Floats  # for each rule, about how many iterations ended with it broken


def empty_record(fleet: Fleet) -> Record:
    violations, broken = np.zeros((2, len(ByRule._fields)))
    return Record(fleet.after.copy(), np.full(len(Score._fields), math.inf), violations, broken)


@kernel
def take_stock(graph: Graph, rules: Rules, fleet: Fleet, pool: Pool, record: Record) -> Score:
    return look(graph, rules, fleet, gather(rules, fleet, pool), record)


@inline
def look(graph: Graph, rules: Rules, fleet: Fleet, pooled: PoolTotals, record: Record) -> Score:
    """Score a fleet, and keep it if it is the best so far."""
    now, best = _score(graph, rules, fleet, pooled, record.violations), record.best_score
    for k in range(len(now)):
        margin = rules.drift if k else 1e-9
        if now[k] > best[k] + margin:
            break
        if now[k] < best[k] - margin:
            best[0], best[1], best[2] = now
            for node in range(len(fleet.after)):
                record.best_after[node] = fleet.after[node]
            break
    return now


@kernel
def suspects(graph: Graph, rules: Rules, fleet: Fleet, stops: Cities) -> Flags:
    """The stops at a missing road or a required leg, or on a route that passes a limit."""
    suspect = np.zeros(len(stops), np.bool_)
    for k, stop in enumerate(stops):
        route = fleet.route[stop]
        if route != UNSERVED:
            broken = assess(graph, rules, route, totals_at(fleet.totals, route))[1]
            dearer_leg = max(fleet.onward[stop], fleet.onward[fleet.before[stop]])
            suspect[k] = max(broken[1:]) > 0 or graph.special[stop] or dearer_leg > graph.big_m / 2
    return suspect


@inline
def _score(graph: Graph, rules: Rules, fleet: Fleet, pooled: PoolTotals, by_rule: Floats) -> Score:
    salesmen, longest, total, fixed = rules.salesmen, -math.inf, 0.0, 0.0
    for rule in range(len(by_rule)):
        by_rule[rule] = 0.0
    miscounted = max(0, salesmen.fewest - fleet.used[-1], fleet.used[-1] - salesmen.most)
    for kind in range(len(salesmen.first)):
        miscounted += max(0, salesmen.least[kind] - fleet.used[kind])
        route, left = int(np.int64(salesmen.first[kind])), fleet.used[kind]
        while left > 0:
            totals = totals_at(fleet.totals, route)
            if totals.stops > 0:
                length, broken = assess(graph, rules, route, totals)
                for rule in range(len(broken)):
                    by_rule[rule] += broken[rule]
                longest = max(longest, totals.duration if rules.by_day else length)
                total, fixed, left = total + length, fixed + limits_of(rules, route).cost, left - 1
            route += 1
    by_rule[LEGS] += rules.required_legs
    by_rule[COUNTS] += miscounted * salesmen.shortage
    violations = float(pooled.missing)
    for amount in by_rule:
        violations += amount
    return Score(
        violations, longest if rules.balanced else total + fixed + pooled.skip_costs, total
    )
