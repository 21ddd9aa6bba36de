"""Clarke and Wright's savings, without a list of all links.

Each city remembers its best link. Links only ever close, so a remembered one that is no longer
free still bounds its row, and the row is scanned again only when that bound leads all the others.
"""

import math
from typing import Final, NamedTuple

from core.arrays import Cities, CityTable, Floats
from core.compiled.costs import Costs, cost
from core.compiled.kernel import hot, inline, kernel
from core.methods.published.kernels.walk import GO, JUMP_OUT, SILENT, WORD, Row, Walk, must_pause

UNSCANNED: Final = 3  # more than any link mends
EXHAUSTED: Final = -1


class Spokes(NamedTuple):
    """The legs between each city and the depot. A missing one costs 0, and is counted apart."""

    home: Floats
    away: Floats
    lacks_home: Cities
    lacks_away: Cities


class Joins(NamedTuple):
    costs: Costs
    spokes: Spokes
    fewest: int  # links that are compulsory
    most: int
    room: CityTable  # the links that may yet leave (row 0) and enter (the last row) each city
    far_end: Cities  # for an end of a path, its other end
    partner: Cities  # by city: its best link when it was last scanned; at first the city itself
    saving: Floats  # of that link
    mends: Cities  # how many missing spokes that link makes needless
    tails: Cities  # by level: the link taken, whose head is the level's letter


@kernel
def advance(joins: Joins, walk: Walk, budget: int) -> tuple[int, Row]:
    steps = 0
    while True:
        row = _step(joins, walk)
        steps += 1
        if steps == budget or must_pause(walk, row):
            return steps, row


@hot
def _step(joins: Joins, walk: Walk) -> Row:
    level, tail = walk.depth[0], _leading_city(joins)
    head, saving, mends = joins.partner[tail], joins.saving[tail], joins.mends[tail]
    needed = level < joins.fewest
    if level == joins.most or mends == EXHAUSTED or not (needed or mends > 0 or saving > 0):
        walk.depth[0] = -1
        return Row(level, level, 0.0, -math.inf, JUMP_OUT if needed else WORD)
    if not _is_free(joins, tail, head):
        _scan(joins, tail)
        return Row(level, level, 0.0, -math.inf, SILENT)
    joins.room[0, tail] -= 1
    joins.room[-1, head] -= 1
    if joins.room[0, tail] == 0:
        joins.mends[tail] = EXHAUSTED
    if joins.room[0, head] == 0:
        joins.mends[head] = EXHAUSTED
    first, last = joins.far_end[tail], joins.far_end[head]
    joins.far_end[first], joins.far_end[last] = last, first
    joins.tails[level], walk.letter[level], walk.depth[0] = tail, head, level + 1
    return Row(level, walk.letter[level], saving, -math.inf, GO)


@hot
def _leading_city(joins: Joins) -> int:
    leader, best = 0, (joins.mends[0], joins.saving[0])
    for city in range(1, len(joins.mends)):
        if (joins.mends[city], joins.saving[city]) > best:
            leader, best = city, (joins.mends[city], joins.saving[city])
    return leader


@inline
def _is_free(joins: Joins, tail: int, head: int) -> bool:
    return bool(joins.room[-1, head] > 0 and head != tail and head != joins.far_end[tail])


@hot
def _scan(joins: Joins, tail: int) -> None:
    spokes = joins.spokes
    best_mends, best_saving = EXHAUSTED, -math.inf
    for head in range(len(joins.mends)):
        if _is_free(joins, tail, head):
            saving = spokes.home[tail] + spokes.away[head] - cost(joins.costs, tail, head)
            mends = spokes.lacks_home[tail] + spokes.lacks_away[head]
            if (mends, saving) > (best_mends, best_saving) and saving > -math.inf:
                joins.partner[tail], best_mends, best_saving = head, mends, saving
    joins.mends[tail], joins.saving[tail] = best_mends, best_saving
