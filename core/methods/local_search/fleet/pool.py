"""The pool of unserved stops: optional ones at their skip costs, and missing compulsory ones.

A missing stop costs more the longer it has been absent, so that at last it pushes out one that is
easier to place. That is how SISR fits every stop into a fleet that is barely enough.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats
from core.compiled.kernel import inline
from core.compiled.rng import Rng, below
from core.methods.local_search.candidates import Candidates
from core.methods.local_search.fleet.journal import ABSENT, Journal, note_absent
from core.methods.local_search.fleet.penalties import PenaltyWeights
from core.methods.local_search.fleet.routes import UNSERVED, Fleet
from core.methods.local_search.fleet.rules import Rules
from core.methods.local_search.graph import NOWHERE, Graph, is_stop


class Pool(NamedTuple):
    missing: Cities  # a list, whose length is in `PoolTotals`
    place: Cities  # of each missing stop in that list
    absences: Floats  # for each stop: 1, and 1 for each time that it was tried from the pool


class PoolTotals(NamedTuple):
    missing: int
    skip_costs: float


def empty_pool(graph: Graph) -> Pool:
    missing, place = np.empty((2, len(graph.fixed)), np.int32)
    return Pool(missing, place, np.ones(len(graph.fixed)))


@inline
def price_of_absence(rules: Rules, weights: PenaltyWeights, pool: Pool, stop: int) -> float:
    skip_cost = rules.skip_cost[stop]
    return float(skip_cost if skip_cost < math.inf else weights.absence * pool.absences[stop])


@inline
def gather(rules: Rules, fleet: Fleet, pool: Pool) -> PoolTotals:
    """Put every stop that is on no route into the pool."""
    totals = PoolTotals(0, 0.0)
    for city in range(len(pool.place)):
        if fleet.route[city] == UNSERVED:
            totals = _enter(rules, pool, totals, city)
    return totals


@inline
def follow(
    rules: Rules, fleet: Fleet, journal: Journal, pool: Pool, totals: PoolTotals
) -> PoolTotals:
    """Bring the pool up to date with an iteration that was accepted."""
    for k in range(journal.counts[ABSENT]):
        stop, was_served = journal.absent[k], journal.anchors[k] != NOWHERE
        if was_served == (fleet.route[stop] == UNSERVED):
            totals = (
                _enter(rules, pool, totals, stop)
                if was_served
                else _leave(rules, pool, totals, stop)
            )
    return totals


@inline
def take_missing(
    journal: Journal, pool: Pool, missing: int, rng: Rng, most: int, seed: int
) -> None:
    """Try some of the missing stops, and count their absences. The seed is tried already."""
    start = below(rng, missing)
    for k in range(min(most, missing)):
        stop = pool.missing[(start + k) % missing]
        pool.absences[stop] += 1
        if stop != seed:
            note_absent(journal, stop, NOWHERE)


@inline
def take_skipped(
    graph: Graph,
    candidates: Candidates,
    rules: Rules,
    fleet: Fleet,
    journal: Journal,
    most: int,
    seed: int,
) -> None:
    """Try the optional stops of the pool that are nearest to the seed."""
    for stop in candidates.node[seed]:
        if most == 0 or stop == NOWHERE:
            break
        unserved = is_stop(graph, stop) and fleet.route[stop] == UNSERVED
        if unserved and rules.skip_cost[stop] < math.inf:
            note_absent(journal, stop, NOWHERE)
            most -= 1


@inline
def _enter(rules: Rules, pool: Pool, totals: PoolTotals, stop: int) -> PoolTotals:
    missing, skip_costs = totals
    if rules.skip_cost[stop] < math.inf:
        return PoolTotals(missing, skip_costs + rules.skip_cost[stop])
    pool.missing[missing], pool.place[stop] = stop, missing
    return PoolTotals(missing + 1, skip_costs)


@inline
def _leave(rules: Rules, pool: Pool, totals: PoolTotals, stop: int) -> PoolTotals:
    missing, skip_costs = totals
    if rules.skip_cost[stop] < math.inf:
        return PoolTotals(missing, skip_costs - rules.skip_cost[stop])
    last = pool.missing[missing - 1]
    pool.missing[pool.place[stop]], pool.place[last] = last, pool.place[stop]
    return PoolTotals(missing - 1, skip_costs)
