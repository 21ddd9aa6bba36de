"""What a gap rules out: a route whose reduced cost exceeds it is in no routes worth finding.

First the legs go that only such routes take. Once few enough routes are left they are listed, and
from then on pricing only looks through the list, which shrinks with the gap.
"""

import math

import numpy as np

from core.arrays import IntTable
from core.methods.branch_and_price.column_generation import Bounded
from core.methods.branch_and_price.columns import Columns, concatenated
from core.methods.branch_and_price.formulation import Formulation
from core.methods.branch_and_price.pricing.pricer import Pricer, all_routes
from core.methods.branch_and_price.rows import Role, Rows
from core.methods.branch_and_price.space import RouteSpace
from core.runs.work import Work

MOST_PATHS = 400_000  # partial routes of one kind
MOST_LISTED = 150_000
MOST_TAGGED = 39  # rows; each is a ternary digit of a tag, since no route has an entry above 2


def gap_at(formulation: Formulation, bounded: Bounded) -> float:
    """Routes worth finding have reduced costs below this."""
    gap = formulation.cutoff - bounded.bound
    return gap + 1e-12 * (abs(gap) + abs(bounded.bound)) + 1e-300


def reduced_space(
    formulation: Formulation,
    space: RouteSpace,
    rows: Rows,
    bounded: Bounded,
    pricer: Pricer,
    listing: bool,
) -> Work[RouteSpace]:
    """With fewer legs and, if `listing` is asked for and succeeds, with its routes listed."""
    gap, legs = gap_at(formulation, bounded), space.legs.copy()
    tagged = rows.only(rows.role == Role.LEGS)
    listed: list[Columns] | None = [] if listing and tagged.size <= MOST_TAGGED else None
    for kind in range(formulation.make.kinds):
        question, block = bounded.prices.question(formulation, space, kind), formulation.block(kind)
        legs[block], ends = yield from pricer.useful_legs(question, gap)
        if listed is not None:
            question = question._replace(reduced=np.where(legs[block], question.reduced, math.inf))
            costs, tags = formulation.costs[block], _tags(tagged, kind)
            routes = yield from all_routes(question, ends, gap, costs, tags, MOST_PATHS)
            fits = routes is not None and sum(c.size for c in (routes, *listed)) <= MOST_LISTED
            listed = [*listed, routes] if routes is not None and fits else None
    return space._replace(legs=legs, listing=None if listed is None else concatenated(listed))


def _tags(rows: Rows, kind: int) -> IntTable:
    digits = 3 ** np.arange(rows.size, dtype=np.int64) * rows.kinds[:, kind]
    return np.asarray((rows.tails.T * digits) @ rows.heads.astype(np.int64))
