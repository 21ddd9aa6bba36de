"""Sorting costs into alphabets, a band of rows at a time so that a large one can be stopped."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats, Matrix
from core.methods.published.kernels.letters import Letters
from core.model.problem import Problem
from core.runs.work import SLICE, Work

_BAND_CELLS = 1 << 17


class SortedLegs(NamedTuple):
    tail: Cities
    head: Cities
    cost: Floats


def bands(size: int) -> list[slice]:
    height = max(1, _BAND_CELLS // size)
    return [slice(top, min(top + height, size)) for top in range(0, size, height)]


def roads(problem: Problem, cities: Cities) -> Work[Matrix]:
    """The costs among the cities, which may repeat, and a last column of infinity.

    No road leads from a city to itself or to its copy.
    """
    size, distances = len(cities), problem.instance.distances
    matrix = np.full((size, size + 1), math.inf)
    for band in bands(size):
        tails = cities[band, None]
        matrix[band, :size] = np.where(tails == cities, math.inf, distances.between(tails, cities))
        yield SLICE
    for leg in problem.forbidden_legs:
        for tail, head in (leg, leg[::-1]) if problem.symmetric else (leg,):
            matrix[np.ix_(np.flatnonzero(cities == tail), np.flatnonzero(cities == head))] = np.inf
    return matrix


def all_roads(problem: Problem) -> Work[Matrix]:
    return roads(problem, np.arange(problem.size, dtype=np.int32))


def sort_rows(cost: Matrix, depot: int, *, bottleneck: bool) -> Work[Letters]:
    """The alphabet table of `roads`, with the depot's row to choose first."""
    size = len(cost)
    after, before = np.empty(cost.shape, np.uint32), np.empty(cost.shape, np.uint32)
    for band in bands(size):
        ring = np.argsort(cost[band], axis=1, kind="stable")
        np.put_along_axis(after[band], ring, np.roll(ring, -1, axis=1), axis=1)
        np.put_along_axis(before[band], ring, np.roll(ring, 1, axis=1), axis=1)
        yield SLICE
    later = np.delete(np.arange(size), depot)
    first = after[later, size]
    cheapest, second = cost[later, first], cost[later, after[later, first]]
    rest, penalty = np.empty(size), np.empty((size, size + 1))
    if bottleneck:
        rest[0], penalty[0] = cheapest.max(), -math.inf
        np.maximum.at(penalty[0], first, second)
    else:
        rest[0], penalty[0] = cheapest.sum(), 0.0
        np.add.at(penalty[0], first, second - np.where(cheapest < math.inf, cheapest, 0.0))
    rows = np.append(depot, later).astype(np.uint32)
    return Letters(bottleneck, cost, after, before, rows, rest, penalty)


def sort_legs(cost: Matrix) -> Work[SortedLegs]:
    """Every finite cell, cheapest first; ties go by row, then column."""
    width, runs = cost.shape[1], []
    for band in bands(len(cost)):
        values = cost[band].ravel()
        cells = np.argsort(values, kind="stable")[: np.count_nonzero(values < math.inf)]
        runs.append((values[cells], cells + band.start * width))
        yield SLICE
    # The sorted bands are merged one range of costs at a time.
    sample = np.sort(np.concatenate([values[::1024] for values, _ in runs]))
    limits = [-math.inf, *np.unique(sample[128::128]), math.inf]
    count, done = sum(len(values) for values, _ in runs), 0
    legs = SortedLegs(np.empty(count, np.int32), np.empty(count, np.int32), np.empty(count))
    for span in pairwise(limits):
        parts = [(run, slice(*np.searchsorted(run[0], span))) for run in runs]
        values = np.concatenate([run[0][part] for run, part in parts])
        order = np.argsort(values, kind="stable")
        cells = np.concatenate([run[1][part] for run, part in parts])[order]
        places = slice(done, done := done + len(order))
        legs.tail[places], legs.head[places] = np.divmod(cells, width)
        legs.cost[places] = values[order]
        yield SLICE
    return legs
