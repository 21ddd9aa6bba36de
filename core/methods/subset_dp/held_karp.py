"""Each resource by itself, over all subsets (Held and Karp, 1962).

Forwards, this bounds what a route through a subset is worth, and is exact if there is only one
resource. Backwards, it gives the completion bounds that keep the labels few.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Ints, Matrix
from core.compiled.kernel import inline, kernel
from core.methods.subset_dp.resources import Resources, advanced, may_follow, step_of
from core.methods.subset_dp.salesman import Salesman
from core.runs.work import CALL, Work

BATCH = 2048  # subsets between yields
SECONDS_A_STEP = 1e-9
UNLIMITED = 1e300  # finite, so that a missing road still exceeds it


class Allowances(NamedTuple):
    """What a path may have used, and still become a route within its subset's budget."""

    wanted: Flags  # for each subset, whether a route through it is
    useful: Flags  # it is part of such a subset
    most: Matrix  # [resource, subset * stops + last], for the useful subsets only


def route_bounds(salesman: Salesman) -> Work[Floats]:
    """For each subset, a value that no route undercuts; infinity where there is none."""
    resources, count = salesman.resources, len(salesman.room)
    paths, ends = np.empty((count, resources.stops)), np.full(count, math.inf)
    possible = salesman.fits.copy()
    for resource in reversed(range(len(resources.origin))):
        for low in range(0, count, BATCH):
            room = np.flatnonzero(salesman.room[low : low + BATCH]) + low
            extend_forwards(resources, resource, room, paths, ends)
            yield CALL + len(room) * resources.stops**2 * SECONDS_A_STEP
        possible &= ends <= min(resources.high[resource, -1], UNLIMITED)
    return np.where(possible, np.maximum(ends, salesman.floor) + salesman.cost, math.inf)


def allowances_for(salesman: Salesman, budgets: Floats) -> Work[Allowances]:
    """A budget is the most that a route through a subset may be worth; minus infinity for none."""
    resources, wanted = salesman.resources, budgets > -math.inf
    useful = wanted.copy()
    for stop in range(resources.stops):
        halves = useful.reshape(-1, 2, 1 << stop)
        halves[:, 0] |= halves[:, 1]
    most = np.empty((len(resources.origin), len(budgets) * resources.stops))
    allowances, subsets = Allowances(wanted, useful, most), np.flatnonzero(useful)[::-1].copy()
    for resource, limit in enumerate(np.minimum(resources.high[:, -1], UNLIMITED)):
        ends = np.where(wanted, limit, -math.inf)
        if resource == 0:
            ends = np.minimum(ends, budgets - salesman.cost)
        for low in range(0, len(subsets), BATCH):
            batch = subsets[low : low + BATCH]
            extend_backwards(resources, resource, batch, ends, allowances)
            yield CALL + len(batch) * resources.stops**2 * SECONDS_A_STEP
    return allowances


@kernel
def extend_forwards(
    resources: Resources, resource: int, subsets: Ints, paths: Matrix, ends: Floats
) -> None:
    """`paths[subset, last]` is the least use on the way to `last`, and `ends` on a whole route."""
    depot = resources.stops
    for subset in subsets:
        ends[subset] = np.inf
        for last in range(depot):
            before, least = subset ^ (1 << last), np.inf
            if before == 0:
                least = advanced(resources, resource, resources.origin[resource], depot, last)
            elif before < subset:
                for stop in range(depot):
                    used = advanced(resources, resource, paths[before, stop], stop, last)
                    least = min(
                        least, used if may_follow(resources, before, stop, last) else np.inf
                    )
            least = max(least, resources.low[resource, last])
            paths[subset, last] = least = (
                least if least <= resources.high[resource, last] else np.inf
            )
            ends[subset] = min(ends[subset], advanced(resources, resource, least, last, depot))


@kernel
def extend_backwards(
    resources: Resources, resource: int, subsets: Ints, ends: Floats, allowances: Allowances
) -> None:
    """The subsets come in falling order, and `ends` is the most use on a whole route."""
    depot, most = resources.stops, allowances.most[resource]
    for subset in subsets:
        row = most[subset * depot : (subset + 1) * depot]
        for last in range(depot):
            row[last] = _retreated(resources, resource, ends[subset], last, depot)
        for stop in range(depot):
            after = subset | (1 << stop)
            if after == subset or not allowances.useful[after]:
                continue
            onward = most[after * depot + stop]
            if onward + resources.slack[resource] >= resources.low[resource, stop]:
                onward = min(onward, resources.high[resource, stop])
                for last in range(depot):
                    if may_follow(resources, subset, last, stop):
                        row[last] = max(
                            row[last], _retreated(resources, resource, onward, last, stop)
                        )


@inline
def _retreated(resources: Resources, resource: int, amount: float, a: int, b: int) -> float:
    """The most before a leg, to have no more than `amount` after it."""
    step = step_of(resources, resource, a, b)
    if resource == resources.peak:
        return amount if step <= amount else -math.inf
    return amount - step
