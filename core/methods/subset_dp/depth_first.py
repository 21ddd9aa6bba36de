"""The same routes without dominance, and so without memory, for when the labels are too many.

That happens under a least length: until a path has reached it, no shorter one dominates it.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Ints, Matrix
from core.compiled.kernel import kernel
from core.methods.subset_dp.held_karp import Allowances
from core.methods.subset_dp.labels import (
    ORDER,
    BestRoutes,
    empty_paths,
    extend,
    finish,
    is_allowed,
)
from core.methods.subset_dp.resources import Resources, count_of, may_follow
from core.runs.work import Work

STEPS_A_CALL = 500_000
SECONDS_A_CALL = 0.008


class Path(NamedTuple):
    """Where the search stands. Entry k belongs to the path's first k stops."""

    labels: Matrix
    stops: Ints  # the last is the stop that was tried most recently
    subsets: Ints
    depth: Ints  # one number


def path_at_start(resources: Resources) -> Path:
    rows = resources.stops + 3
    stops = np.full(rows, -1)
    stops[0] = resources.stops
    return Path(empty_paths(resources, rows), stops, np.zeros(rows, int), np.zeros(1, int))


def search_on(
    resources: Resources, allowances: Allowances, path: Path, best: BestRoutes, calls: int
) -> Work[bool]:
    """Enter better routes for so long, and say whether any paths are left."""
    for _ in range(calls):
        if not descend(resources, allowances, path, best):
            return False
        yield SECONDS_A_CALL
    return True


@kernel
def descend(resources: Resources, allowances: Allowances, path: Path, best: BestRoutes) -> bool:
    """Go on from where the path stands. The allowances may fall between calls."""
    labels, depth = path.labels, path.depth[0]
    for _ in range(STEPS_A_CALL):
        before, last, stop = path.subsets[depth], path.stops[depth], path.stops[depth + 1] + 1
        while before >> stop & 1:
            stop += 1
        if stop >= resources.stops:
            depth -= 1
            if depth < 0:
                return False
            continue
        path.stops[depth + 1], subset = stop, before | (1 << stop)
        if (
            allowances.useful[subset]
            and may_follow(resources, before, last, stop)
            and extend(resources, labels, depth, depth + 1, last, stop)
            and is_allowed(
                resources, allowances, labels, depth + 1, subset * resources.stops + stop
            )
        ):
            depth += 1
            rank = count_of(before & ((1 << stop) - 1))
            labels[depth, ORDER] = labels[depth - 1, ORDER] * depth + rank
            path.subsets[depth], path.stops[depth + 1] = subset, -1
            finish(resources, allowances, labels, depth, subset, stop, best)
    path.depth[0] = depth
    return True
