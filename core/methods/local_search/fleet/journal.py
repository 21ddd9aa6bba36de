"""What one iteration of SISR has changed, so that it can be priced and undone."""

from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Flags, Floats, Ints, Matrix
from core.compiled.kernel import inline
from core.methods.local_search.fleet.penalties import PenaltyWeights, penalised_cost, setting_out
from core.methods.local_search.fleet.routes import (
    UNSERVED,
    Fleet,
    Totals,
    insert,
    remove,
    set_totals,
    store_totals,
    totals_at,
)
from core.methods.local_search.fleet.rules import Rules
from core.methods.local_search.graph import NOWHERE, Graph

MOST_ABSENT = 128
ABSENT, CHANGED = range(2)  # in `Journal.counts`


class Journal(NamedTuple):
    absent: Cities  # the stops that are to be inserted
    anchors: Cities  # the node that each followed; `NOWHERE` if it comes from the pool
    order: Cities  # of their insertion, as places in those two lists
    changed: Cities  # routes
    counts: Ints  # how many stops and routes there are
    is_changed: Flags  # for each route
    old_totals: Matrix
    old_price: Floats
    price: Floats  # the present penalised cost of each route


def empty_journal(fleet: Fleet) -> Journal:
    routes = len(fleet.totals)
    absent, anchors, order = np.empty((3, MOST_ABSENT), np.int32)
    return Journal(
        absent,
        anchors,
        order,
        changed=np.empty(2 * MOST_ABSENT, np.int32),
        counts=np.zeros(2, np.int64),
        is_changed=np.zeros(routes, np.bool_),
        old_totals=fleet.totals.copy(),
        old_price=np.zeros(routes),
        price=np.zeros(routes),
    )


@inline
def price_routes(
    graph: Graph, rules: Rules, weights: PenaltyWeights, fleet: Fleet, journal: Journal
) -> None:
    for route in range(len(fleet.totals)):
        totals = totals_at(fleet.totals, route)
        journal.price[route] = penalised_cost(graph, rules, weights, route, totals)


@inline
def note_absent(journal: Journal, stop: int, anchor: int) -> None:
    count = journal.counts[ABSENT]
    journal.absent[count], journal.anchors[count], journal.counts[ABSENT] = stop, anchor, count + 1


@inline
def restate(
    graph: Graph,
    rules: Rules,
    weights: PenaltyWeights,
    fleet: Fleet,
    journal: Journal,
    route: int,
    totals: Totals,
) -> float:
    """Give a route its new totals, and return what that adds to the penalised cost."""
    had = journal.price[route]
    if not journal.is_changed[route]:
        journal.changed[journal.counts[CHANGED]] = route
        journal.counts[CHANGED] += 1
        journal.is_changed[route], journal.old_price[route] = True, had
        store_totals(journal.old_totals, route, totals_at(fleet.totals, route))
    journal.price[route] = price = penalised_cost(graph, rules, weights, route, totals)
    change = price - had + setting_out(rules, weights, fleet, route, totals.stops)
    set_totals(rules, fleet, route, totals)
    return float(change)


@inline
def undo(graph: Graph, rules: Rules, fleet: Fleet, journal: Journal) -> None:
    absent = journal.absent[: journal.counts[ABSENT]]
    for stop in absent:
        if fleet.route[stop] != UNSERVED:
            remove(graph, rules, fleet, stop)
    for k in range(len(absent) - 1, -1, -1):
        if journal.anchors[k] != NOWHERE:
            insert(graph, rules, fleet, absent[k], journal.anchors[k])
    for route in journal.changed[: journal.counts[CHANGED]]:
        set_totals(rules, fleet, route, totals_at(journal.old_totals, route))
        journal.price[route] = journal.old_price[route]


@inline
def clear(journal: Journal) -> None:
    for route in journal.changed[: journal.counts[CHANGED]]:
        journal.is_changed[route] = False
    journal.counts[ABSENT] = journal.counts[CHANGED] = 0
