"""Subset-row cuts: at most one route visits two of any three stops (Jepsen and others, 2008).

A cut gets the least memory under which the LP's routes still count: the stops that they pass
between their two visits (Pecin and others, 2017). The fewer a cut has, the less it hinders
dominance. Listed routes need no labels, so there a cut remembers everything.
"""

import numpy as np

from core.arrays import FlagTable, Floats, Ints, IntTable, Matrix
from core.compiled.kernel import kernel
from core.methods.branch_and_price.columns import Columns
from core.methods.branch_and_price.formulation import Formulation
from core.methods.branch_and_price.master import NOISE
from core.methods.branch_and_price.rows import Role, Rows, spread_out
from core.runs.work import CALL, Work

VIOLATION = 0.02
CANDIDATES = 2000  # the most violated; only those get a memory
MEMORY_WEIGHT = 0.05  # by how much each stop of its memory makes a cut less welcome
SECONDS_A_TRIPLE = 2e-9


def subset_row_cuts(
    formulation: Formulation, support: Columns, x: Floats, most: int, each: int, *, limited: bool
) -> Work[Rows]:
    """At most `most` violated cuts, and `each` at one stop."""
    support, x, make = support.only(x < 1 - NOISE), x[x < 1 - NOISE], formulation.make
    column, _, heads = support.legs()
    visits = np.zeros((make.cities, support.size))
    np.add.at(visits, (heads, column), formulation.is_stop[heads])
    seen = visits.clip(max=1)
    triples, violation = _violated_triples(visits, (seen * x) @ seen.T, x)
    yield CALL + make.cities**3 * SECONDS_A_TRIPLE
    best = np.argsort(-violation, kind="stable")[:CANDIDATES]
    subsets, merit = make.sets(*triples[best].T), violation[best]
    memories = np.tile(formulation.is_stop, (len(best), 1))
    if limited:
        memories = _memories(subsets, support)
        merit = merit / (1 + MEMORY_WEIGHT * memories.sum(axis=1))
        yield CALL + len(best) * len(support.cities) * SECONDS_A_TRIPLE
    chosen = spread_out(subsets, np.argsort(-merit, kind="stable"), each, most)
    return make(Role.SUBSET_ROW, subsets[chosen], memories[chosen], upper=1.0)


def merged(old: Rows, new: Rows) -> tuple[Ints, Rows]:
    """The old rows that new cuts on the same subsets replace, and the cuts with both memories."""
    cuts = np.flatnonzero(old.role == Role.SUBSET_ROW)
    place = {old.heads[row].tobytes(): row for row in cuts}
    memories, replaced = new.tails.copy(), []
    for memory, subset in zip(memories, new.heads, strict=True):
        if (row := place.get(subset.tobytes())) is not None:
            memory |= old.tails[row]
            replaced.append(row)
    return np.array(sorted(replaced), np.int64), new._replace(tails=memories)


@kernel
def _violated_triples(visits: Matrix, together: Matrix, x: Floats) -> tuple[IntTable, Floats]:
    """`visits` is by city and column. `together` weighs the columns that visit both of a pair."""
    triples, violations = np.zeros((25 * CANDIDATES, 3), np.int64), np.zeros(25 * CANDIDATES)
    count = 0
    for a in range(len(visits)):
        for b in range(a):
            for c in range(b):
                pairs = together[a, b] + together[a, c] + together[b, c]
                if pairs > 1 + VIOLATION and count < len(violations):
                    total = 0.0
                    for column in range(len(x)):
                        met = visits[a, column] + visits[b, column] + visits[c, column]
                        total += x[column] * (int(met) >> 1)
                    triples[count, 0], triples[count, 1], triples[count, 2] = a, b, c
                    violations[count] = total - 1
                    count += total > 1 + VIOLATION
    return triples[:count], violations[:count]


@kernel
def _memories(subsets: FlagTable, support: Columns) -> FlagTable:
    memories = np.zeros(subsets.shape, np.bool_)
    for cut in range(len(subsets)):
        for column in range(len(support.kind)):
            opened = 0  # the place of a visit that has no partner yet
            for place in range(support.first[column] + 1, support.first[column + 1] - 1):
                if subsets[cut, support.cities[place]]:
                    memories[cut, support.cities[place]] = True
                    for between in range(opened or place, place):
                        memories[cut, support.cities[between]] = True
                    opened = 0 if opened else place
    return memories
