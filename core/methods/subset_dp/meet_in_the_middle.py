"""The routes through one subset whose value lies in a narrow band (Horowitz and Sahni, 1974).

To find the length just above a least length is subset sum: no path dominates another, and none
can be pruned. So a route is cut at its middle stop. The orders of its head are hashed by their
sum, and each order of its tail looks up the heads that would bring it into the band. For 15 stops
that makes 5e8 halves of 1e12 routes. A match is then followed under all the rules.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats, Ints, Matrix
from core.compiled.kernel import hot, inline, kernel
from core.methods.subset_dp.held_karp import Allowances
from core.methods.subset_dp.labels import ORDER, BestRoutes, empty_paths, extend, finish
from core.methods.subset_dp.resources import Resources, count_of, may_follow, step_of
from core.runs.work import CALL, Work

STEPS_A_CALL = 4_000_000
SECONDS_A_STEP = 2e-9
SLOTS_A_HEAD = 8  # in the hash table, at the least
BANDS_A_CELL = 16  # so that a band seldom lies in two cells
_SIDE = 16  # of the table of a half's legs, which has a row for each of its stops and its two ends


class Half(NamedTuple):
    """All orders of some stops between two cities, as a tree of paths with the whole ones last."""

    parent: Cities  # for each path, the one that is a leg shorter
    leg: Cities  # its last leg, in `steps`
    sums: Floats  # of resource 0 along it
    first_whole: int
    cities: Ints  # the stops, then where the paths begin, and where they end
    steps: Floats  # [a * _SIDE + b], between two of `cities`


class Join(NamedTuple):
    """The search of one subset."""

    subset: int
    low: float
    high: float
    head: Half
    tail: Half
    slots: Cities  # the hash table: a whole path of the head, or 0
    chain: Cities  # for each such path, the next in its slot
    route: Ints  # scratch, as are the labels
    labels: Matrix


def search_band(
    resources: Resources,
    allowances: Allowances,
    best: BestRoutes,
    subset: int,
    band: tuple[float, float],
) -> Work[None]:
    """Enter the best route among those whose steps of resource 0 sum to a value in the band."""
    size, slack = subset.bit_count(), float(resources.slack[0])
    in_head = (size - 1) // 2
    head, tail = _half(in_head), _half(size - 1 - in_head)
    slots = np.zeros(1 << (SLOTS_A_HEAD * math.factorial(in_head)).bit_length(), np.int32)
    scratch = np.zeros_like(head.parent), np.zeros(size, int), empty_paths(resources, size + 2)
    join = Join(subset, band[0] - slack, band[1] + slack, head, tail, slots, *scratch)
    parts = np.arange(subset + 1)
    parts = parts[(parts & subset == parts) & (np.bitwise_count(parts) == in_head)]
    steps = (size - in_head) * (len(head.sums) + len(tail.sums) + 2 * size**2)  # for each part
    for batch in np.array_split(parts, min(len(parts), 1 + len(parts) * steps // STEPS_A_CALL)):
        join_halves(resources, allowances, join, batch, best)
        yield CALL + len(batch) * steps * SECONDS_A_STEP


def _half(stops: int) -> Half:
    parent, leg = _tree(stops)
    first_whole, cities = len(leg) - math.factorial(stops), np.zeros(stops + 2, int)
    return Half(parent, leg, np.zeros(len(leg)), first_whole, cities, np.zeros(_SIDE**2))


@cache
def _tree(stops: int) -> tuple[Cities, Cities]:
    """A level at a time, from the empty path."""
    parents, legs, begin = [np.zeros(1, int)], [np.zeros(1, int)], 0
    last, visited = np.array([stops]), np.zeros(1, int)
    for _ in range(stops):
        path, stop = np.nonzero(visited[:, None] >> np.arange(stops) & 1 == 0)
        parents.append(begin + path)
        legs.append(last[path] * _SIDE + stop)
        begin, last, visited = begin + len(last), stop, visited[path] | 1 << stop
    parents.append(begin + np.arange(len(last)))
    legs.append(last * _SIDE + stops + 1)
    return np.concatenate(parents, dtype=np.int32), np.concatenate(legs, dtype=np.int32)


@kernel
def join_halves(
    resources: Resources, allowances: Allowances, join: Join, heads: Ints, best: BestRoutes
) -> None:
    """`heads` are the subsets of stops that come before the middle one."""
    for head in heads:
        rest = join.subset ^ head
        for middle in range(resources.stops):
            if rest >> middle & 1:
                _sum_up(resources, join.head, resources.stops, head, middle)
                _sum_up(resources, join.tail, middle, rest ^ (1 << middle), resources.stops)
                _match(resources, allowances, join, best)


@hot
def _sum_up(resources: Resources, half: Half, origin: int, subset: int, goal: int) -> None:
    cities, count = half.cities, 0
    for stop in range(resources.stops):
        if subset >> stop & 1:
            cities[count] = stop
            count += 1
    cities[count], cities[count + 1] = origin, goal
    for a in range(count + 1):
        for b in range(count + 2):
            half.steps[a * _SIDE + b] = step_of(resources, 0, cities[a], cities[b])
    for path in range(1, len(half.sums)):
        parent, leg = np.uint32(half.parent[path]), np.uint32(half.leg[path])  # no wraparound test
        half.sums[path] = half.sums[parent] + half.steps[leg]


@hot
def _match(resources: Resources, allowances: Allowances, join: Join, best: BestRoutes) -> None:
    heads, tails, mask = join.head.sums, join.tail.sums, len(join.slots) - 1
    low, high = join.low, min(join.high, best.value[join.subset] + resources.slack[0])
    if high <= low:
        return
    cells_a_unit = 1 / (BANDS_A_CELL * (high - low))
    join.slots[:] = 0
    for head in range(join.head.first_whole, len(heads)):
        if heads[head] < math.inf:
            slot = int(heads[head] * cells_a_unit) & mask
            join.chain[head], join.slots[slot] = join.slots[slot], head
    for tail in range(join.tail.first_whole, len(tails)):
        if tails[tail] == math.inf:
            continue
        least, most = low - tails[tail], high - tails[tail]
        for cell in range(int(least * cells_a_unit), int(most * cells_a_unit) + 1):
            match = join.slots[cell & mask]
            while match:
                if least <= heads[match] <= most:
                    middle = len(join.head.cities) - 2
                    _write_stops(join.head, match, join.route, 0)
                    join.route[middle] = join.head.cities[-1]
                    _write_stops(join.tail, tail, join.route, middle + 1)
                    _follow(resources, allowances, join, best)
                match = join.chain[match]


@inline
def _write_stops(half: Half, path: int, route: Ints, begin: int) -> None:
    for place in range(len(half.cities) - 3, -1, -1):
        path = half.parent[path]
        route[begin + place] = half.cities[half.leg[path] % _SIDE]


@hot
def _follow(resources: Resources, allowances: Allowances, join: Join, best: BestRoutes) -> None:
    """Keep the route if it obeys all the rules and is its subset's best."""
    labels, before, last = join.labels, 0, resources.stops
    for depth in range(len(join.route)):
        stop = join.route[depth]
        if not (
            may_follow(resources, before, last, stop)
            and extend(resources, labels, depth, depth + 1, last, stop)
        ):
            return
        rank = count_of(before & ((1 << stop) - 1))
        labels[depth + 1, ORDER] = labels[depth, ORDER] * (depth + 1) + rank
        before, last = before | (1 << stop), stop
    finish(resources, allowances, labels, len(join.route), before, last, best)
