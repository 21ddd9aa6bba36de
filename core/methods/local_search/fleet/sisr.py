"""SISR: slack induction by string removals (Christiaens and Vanden Berghe, 2020).

An iteration removes a few strings of stops around a seed. They are inserted again one by one, along
with some unserved ones. A stop stays in the pool if that is cheaper than its best position.
Simulated annealing accepts or undoes the whole.
"""

import math
from typing import NamedTuple

from core.arrays import Cities, Matrix
from core.compiled.kernel import inline, kernel
from core.compiled.rng import Rng, below, fraction, shuffle
from core.methods.local_search.candidates import Candidates
from core.methods.local_search.fleet.greedy_insertion import best_insertion
from core.methods.local_search.fleet.journal import (
    ABSENT,
    Journal,
    clear,
    empty_journal,
    note_absent,
    price_routes,
    restate,
    undo,
)
from core.methods.local_search.fleet.penalties import PenaltyWeights
from core.methods.local_search.fleet.pool import (
    Pool,
    empty_pool,
    follow,
    gather,
    price_of_absence,
    take_missing,
    take_skipped,
)
from core.methods.local_search.fleet.positions import (
    Reach,
    Shortlist,
    empty_shortlist,
    list_positions,
)
from core.methods.local_search.fleet.routes import UNSERVED, Fleet, empty_fleet, insert
from core.methods.local_search.fleet.rules import Rules
from core.methods.local_search.fleet.scores import Record, empty_record, look
from core.methods.local_search.fleet.string_removal import Ruin, remove_strings
from core.methods.local_search.graph import NOWHERE, Graph

_CITIES_A_LOOK = 300  # keeping the best routes copies every node, so large problems look seldom


class Tuning(NamedTuple):
    ruin: Ruin
    reach: Reach
    orders: Matrix  # each row has a key for each city, by which the absent stops may be sorted
    sort_rate: float  # the chance that they are, and not shuffled
    blink_rate: float  # the chance of overlooking a position
    blind_rate: float  # the chance that the first goes to any route, which may open a new one
    most_missing: int  # compulsory stops that one iteration takes from the pool
    most_skipped: int  # and optional ones
    eager_rate: float  # the chance of a bonus for serving those, without which no cluster is begun
    bonus: float  # its mean


class State(NamedTuple):
    """A fleet, and all that SISR keeps beside it."""

    fleet: Fleet
    pool: Pool
    record: Record
    journal: Journal
    shortlist: Shortlist


def empty_state(graph: Graph, rules: Rules) -> State:
    fleet = empty_fleet(graph, rules)
    return State(
        fleet, empty_pool(graph), empty_record(fleet), empty_journal(fleet), empty_shortlist(graph)
    )


@kernel
def sisr(
    graph: Graph,
    candidates: Candidates,
    rules: Rules,
    weights: PenaltyWeights,
    tuning: Tuning,
    state: State,
    rng: Rng,
    seeds: Cities,
    temperature: float,
) -> float:
    """Iterate once around each seed, and return what it all added to the penalised cost."""
    fleet, pool, record, journal, _ = state
    price_routes(graph, rules, weights, fleet, journal)
    pooled, added, unseen = gather(rules, fleet, pool), 0.0, True
    period = 1 + len(graph.fixed) // _CITIES_A_LOOK
    for iteration in range(len(seeds)):
        seed = seeds[iteration]
        if pooled.missing and tuning.most_missing:
            if below(rng, 2):
                seed = pool.missing[below(rng, pooled.missing)]
            take_missing(journal, pool, pooled.missing, rng, tuning.most_missing, seed)
        if fleet.route[seed] == UNSERVED:
            note_absent(journal, seed, NOWHERE)
        if tuning.most_skipped:
            most = below(rng, tuning.most_skipped + 1)
            take_skipped(graph, candidates, rules, fleet, journal, most, seed)
        change = remove_strings(
            graph, candidates, rules, weights, tuning.ruin, fleet, journal, rng, seed
        )
        change += _recreate(graph, candidates, rules, weights, tuning, state, rng)
        if change > -temperature * math.log(1.0 - fraction(rng)):
            undo(graph, rules, fleet, journal)
        else:
            pooled, added, unseen = (
                follow(rules, fleet, journal, pool, pooled),
                added + change,
                True,
            )
        clear(journal)
        if iteration % period == 0:
            if unseen:
                look(graph, rules, fleet, pooled, record)
            for rule in range(len(record.broken)):
                record.broken[rule] += period * (record.violations[rule] > 0)
            unseen = False
    return added


@inline
def _recreate(
    graph: Graph,
    candidates: Candidates,
    rules: Rules,
    weights: PenaltyWeights,
    tuning: Tuning,
    state: State,
    rng: Rng,
) -> float:
    """Insert the absent stops, and return what that adds to the penalised cost."""
    fleet, pool, _, journal, shortlist = state
    order = journal.order[: journal.counts[ABSENT]]
    _sort(tuning, journal.absent, rng, order)
    change, blind, bonus = 0.0, fraction(rng) < tuning.blind_rate, 0.0
    if fraction(rng) < tuning.eager_rate:
        bonus = -tuning.bonus * math.log(1.0 - fraction(rng))
    for k in order:
        stop, anchor = journal.absent[k], journal.anchors[k]
        count = list_positions(
            graph,
            candidates,
            rules,
            tuning.reach,
            fleet,
            journal,
            shortlist,
            rng,
            stop,
            anchor,
            blind,
        )
        best = best_insertion(
            graph, rules, weights, tuning.blink_rate, fleet, journal, shortlist, count, rng, stop
        )
        price = price_of_absence(rules, weights, pool, stop)
        if best.after != NOWHERE and (blind or best.change < price + bonus):
            insert(graph, rules, fleet, stop, best.after)
            change += restate(graph, rules, weights, fleet, journal, fleet.route[stop], best.totals)
            change -= price if anchor == NOWHERE else 0.0
        elif anchor != NOWHERE:
            change += price
        blind = False
    return change


@inline
def _sort(tuning: Tuning, absent: Cities, rng: Rng, order: Cities) -> None:
    """Choose the order of insertion, as places in the list of absent stops."""
    for k in range(len(order)):
        order[k] = k
    shuffle(rng, order)
    if fraction(rng) < tuning.sort_rate:
        keys = tuning.orders[below(rng, len(tuning.orders))]
        for k in range(1, len(order)):
            place = order[k]
            while k > 0 and keys[absent[order[k - 1]]] > keys[absent[place]]:
                order[k], k = order[k - 1], k - 1
            order[k] = place
