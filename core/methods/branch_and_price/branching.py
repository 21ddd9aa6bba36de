"""Strong branching. A branch is a row like any other, so that pricing only sees other leg costs.

The candidates are the numbers of routes, whether an optional stop is served and by which kind, and
the edges. Where all those are whole, one kind's arcs are not.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.methods.branch_and_bound.simplex import Trial
from core.methods.branch_and_price.columns import Columns
from core.methods.branch_and_price.formulation import Formulation
from core.methods.branch_and_price.master import Master
from core.methods.branch_and_price.rows import Role, Rows, entries, stacked
from core.runs.work import Work

FRACTIONAL = 1e-4
PIVOTS = 60
COUNTS_FIRST = 0.4  # a number of routes is a candidate as if it were so much nearer to a half


class Branch(NamedTuple):
    rows: Rows
    estimate: float


def strong_branches(master: Master, candidates: int) -> Work[list[Branch]]:
    """The two sides that lift the LP most, without new columns. None if no sum is fractional."""
    formulation, (support, x) = master.formulation, master.support()
    rows, values = _fractional(_candidates(formulation, support), support, x)
    if not rows.size:
        rows, values = _fractional(_arcs(formulation, support), support, x)
    if not rows.size:
        return []
    counts_routes = (rows.heads == ~formulation.is_stop).all(axis=1)
    promise = np.abs(values % 1 - 0.5) - COUNTS_FIRST * counts_routes
    best = np.argsort(promise, kind="stable")[:candidates]
    rows, floors, first = rows.only(best), np.floor(values[best]), master.rows.size
    master.add_rows(rows)
    trials = [
        Trial(first + place, lower, upper, of_row=True)
        for place, floor in enumerate(floors.tolist())
        for lower, upper in ((-math.inf, floor), (floor + 1, math.inf))
    ]
    probes = yield from master.simplex.probe(trials, PIVOTS)
    master.delete_rows(np.arange(first, master.rows.size))
    gap = max(formulation.cutoff - master.value, master.simplex.cost_noise)
    gains = np.clip([probe.value - master.value for probe in probes], 1e-6 * gap, gap)
    chosen = int((gains / gap).reshape(-1, 2).prod(axis=1).argmax())
    row = rows.only(np.array([chosen]))
    return [
        Branch(row.between(trials[side].lower, trials[side].upper), master.value + gains[side] / 2)
        for side in (2 * chosen, 2 * chosen + 1)
    ]


def fence(master: Master) -> list[Branch]:
    """For a whole solution that rounding keeps the bound from pruning, or that the checker refuses.

    Each side leaves out one more of its legs, or adds a route. So all other routes stay in.
    """
    formulation, (support, _) = master.formulation, master.support()
    legs, branches = _arcs(formulation, support), []
    for place in range(legs.size):
        kept = legs.only(np.arange(place)).between(1, math.inf)
        dropped = legs.only(np.array([place])).between(-math.inf, 0)
        branches.append(Branch(stacked(kept, dropped), master.value))
    if formulation.problem.has_optional_stops and support.size < formulation.most_routes:
        more = formulation.fleet_row().between(support.size + 1, math.inf)
        branches.append(Branch(stacked(legs.between(1, math.inf), more), master.value))
    return branches


def _candidates(formulation: Formulation, support: Columns) -> Rows:
    make, stops = formulation.make, formulation.problem.stops
    column, tails, heads = support.legs()
    edges = np.unique(np.sort([tails, heads], axis=0), axis=1)
    parts = [formulation.fleet_row(), formulation.edges(*edges)]
    parts.append(make(Role.STOPS, make.sets(stops[formulation.skip_costs < math.inf])))
    if make.kinds > 1:
        alone = np.eye(make.kinds, dtype=bool)
        kinds, cities = np.unique([support.kind[column], heads], axis=1)
        visits = make(Role.STOPS, make.sets(cities), kinds=alone[kinds])
        parts += [formulation.counts(alone), visits.only(formulation.is_stop[cities])]
    return stacked(*parts).between(-math.inf, math.inf)


def _arcs(formulation: Formulation, support: Columns) -> Rows:
    column, tails, heads = support.legs()
    kinds, tails, heads = np.unique([support.kind[column], tails, heads], axis=1)
    return formulation.arcs(tails, heads, np.eye(formulation.make.kinds, dtype=bool)[kinds])


def _fractional(rows: Rows, support: Columns, x: Floats) -> tuple[Rows, Floats]:
    values = entries(rows, support) @ x
    fractional = np.abs(values - np.rint(values)) > FRACTIONAL
    return rows.only(fractional), values[fractional]
