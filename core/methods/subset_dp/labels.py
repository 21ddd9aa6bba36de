"""The best route through each subset, by labelling with dominance.

A label is a path from the start: a row of its resources, its latest departure and its order. Its
duration is the least over all departures (Savelsbergh, 1992): he leaves as late as the windows so
far allow, and only the waiting that is left then counts.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats, Ints, Matrix
from core.compiled.kernel import hot, inline, kernel
from core.methods.subset_dp.held_karp import Allowances
from core.methods.subset_dp.resources import ABSENT, Resources, advanced, count_of, may_follow
from core.runs.work import CALL, Work

MOST_LABELS = 3_000_000  # of at most 56 bytes
MOST_RIVALS = 400  # labels of one subset and last stop, each of which is compared with each
STEPS_A_CALL = 1_000_000
SECONDS_A_STEP = 5e-9
DEPARTURE, ORDER = -2, -1  # a label's last columns
_FULL = -1


class BestRoutes(NamedTuple):
    """For each subset."""

    value: Floats  # without the salesman's own cost
    order: Floats  # see `stops_in_order`


class Pool(NamedTuple):
    labels: Matrix  # row 0 is the empty path, and the last row is scratch
    first: Cities  # [subset * stops + last] is where its labels begin, and the next ones end
    most_rivals: int


def empty_paths(resources: Resources, rows: int) -> Matrix:
    """Room for labels, the first of which is the path that has not left its start."""
    labels = np.empty((rows, len(resources.origin) + 2))
    labels[0] = (*resources.origin, math.inf, 0.0)
    return labels


def label_routes(resources: Resources, allowances: Allowances, best: BestRoutes) -> Work[bool]:
    """Enter the best routes within the allowances, and say whether the labels had room."""
    subsets = len(best.value)
    first = np.ones(subsets * resources.stops + 1, np.int32)
    pool, cursor = Pool(empty_paths(resources, MOST_LABELS), first, MOST_RIVALS), np.ones(1, int)
    while cursor[0] < subsets:
        steps = label_subsets(resources, allowances, pool, best, cursor)
        if steps == _FULL:
            return False
        yield CALL + steps * SECONDS_A_STEP
    return True


def stops_in_order(subset: int, order: float) -> list[int]:
    """An order's last digit is the rank of the last stop in the subset, in the base of its size."""
    left = [stop for stop in range(subset.bit_length()) if subset >> stop & 1]
    digits, stops = int(order), []
    while left:
        digits, rank = divmod(digits, len(left))
        stops.append(left.pop(rank))
    return stops[::-1]


@kernel
def label_subsets(
    resources: Resources, allowances: Allowances, pool: Pool, best: BestRoutes, cursor: Ints
) -> int:
    """Go on from the subset at the cursor for a while, and count the steps."""
    stops, steps = resources.stops, 0
    while cursor[0] < len(best.value) and steps < STEPS_A_CALL:
        subset = cursor[0]
        for last in range(stops):
            state = subset * stops + last
            pool.first[state + 1] = pool.first[state]
            if allowances.useful[subset] and subset >> last & 1:
                taken = _label_state(resources, allowances, pool, subset, last)
                if taken == _FULL:
                    return _FULL
                steps += taken
                for label in range(pool.first[state], pool.first[state + 1]):
                    finish(resources, allowances, pool.labels, label, subset, last, best)
        steps += stops // 4
        cursor[0] += 1
    return steps


@hot
def _label_state(
    resources: Resources, allowances: Allowances, pool: Pool, subset: int, last: int
) -> int:
    stops, labels, before = resources.stops, pool.labels, subset ^ (1 << last)
    state, steps = subset * stops + last, stops
    begin = end = pool.first[state]
    horizon = _last_opening(resources, subset)
    size, rank = count_of(subset), count_of(subset & ((1 << last) - 1))
    for stop in range(stops + 1):
        if stop == stops:
            low, high = 0, int(before == 0)
        elif before >> stop & 1 and may_follow(resources, before, stop, last):
            low, high = pool.first[before * stops + stop], pool.first[before * stops + stop + 1]
        else:
            continue
        for label in range(low, high):
            if end - begin >= pool.most_rivals or end >= len(labels) - 1:
                return _FULL
            steps += 3
            if extend(resources, labels, label, end, stop, last) and is_allowed(
                resources, allowances, labels, end, state
            ):
                labels[end, ORDER] = labels[label, ORDER] * size + rank
                steps += end - begin
                end = _admit(resources, labels, begin, end, horizon)
    pool.first[state + 1] = end
    return steps


@inline
def _admit(resources: Resources, labels: Matrix, begin: int, new: int, horizon: float) -> int:
    """Keep the undominated among a state's labels and the new one after them; return their end."""
    for rival in range(begin, new):
        if _dominates(resources, labels, rival, new, horizon):
            return new
    end = begin
    for rival in range(begin, new + 1):
        if rival == new or not _dominates(resources, labels, new, rival, horizon):
            for column in range(labels.shape[1] if end < rival else 0):
                labels[end, column] = labels[rival, column]
            end += 1
    return end


@inline
def _dominates(resources: Resources, labels: Matrix, a: int, b: int, horizon: float) -> bool:
    """With no more of any resource, nor a longer day if he has to wait until the `horizon`."""
    for resource in range(len(resources.origin)):
        if labels[a, resource] > labels[b, resource]:
            return False
    if resources.duration == ABSENT or labels[a, DEPARTURE] >= labels[b, DEPARTURE]:
        return True
    return bool(horizon - labels[a, DEPARTURE] <= labels[b, resources.duration])


@inline
def _last_opening(resources: Resources, visited: int) -> float:
    """After this time, no stop that is still to come makes him wait."""
    horizon = -math.inf
    for stop in range(resources.stops if resources.duration != ABSENT else 0):
        if not visited >> stop & 1:
            horizon = max(horizon, resources.low[resources.clock, stop])
    return horizon


@inline
def extend(resources: Resources, labels: Matrix, old: int, new: int, a: int, b: int) -> bool:
    """Write the label that follows from the leg, all but its order, and say if it is feasible."""
    for resource in range(len(resources.origin)):
        used = advanced(resources, resource, labels[old, resource], a, b)
        labels[new, resource] = used = max(used, resources.low[resource, b])
        if used > resources.high[resource, b] or used == math.inf:
            return False
    duration, clock = resources.duration, resources.clock
    if duration == ABSENT:
        return True
    latest = min(labels[old, DEPARTURE], resources.due[b] - labels[new, duration])
    labels[new, DEPARTURE] = latest = max(latest, resources.origin[clock])
    labels[new, duration] = max(labels[new, duration], labels[new, clock] - latest)
    return bool(labels[new, duration] <= resources.high[duration, b])


@inline
def is_allowed(
    resources: Resources, allowances: Allowances, labels: Matrix, label: int, state: int
) -> bool:
    within = True
    for resource in range(len(resources.origin)):
        most = allowances.most[resource, state]
        within &= labels[label, resource] <= most + resources.slack[resource]
    return within


@inline
def finish(
    resources: Resources,
    allowances: Allowances,
    labels: Matrix,
    label: int,
    subset: int,
    last: int,
    best: BestRoutes,
) -> None:
    """Take the path to his end, and keep the route if it is its subset's best."""
    scratch = len(labels) - 1
    if (
        allowances.wanted[subset]
        and extend(resources, labels, label, scratch, last, resources.stops)
        and labels[scratch, 0] < best.value[subset]
    ):
        best.value[subset], best.order[subset] = labels[scratch, 0], labels[label, ORDER]
