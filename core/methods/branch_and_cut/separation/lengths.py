"""Capacity cuts for a limit on a route's length, or on its time.

If routes cross a set of stops 2k times, they cover it with k paths, each within the limit together
with the ways to it and from it. Where a Held-Karp bound shows that no k paths can, and no fewer,
routes cross the set at least 2k + 2 times.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats, Matrix
from core.compiled.kernel import hot, kernel
from core.methods.branch_and_cut.cuts import CutBuffer, finish_cut, write_set
from core.methods.branch_and_cut.separation.graph import Graph
from core.methods.branch_and_cut.separation.growth import grow, growth_for

ASCENT_STEPS = 25
DIGESTS = 251  # a set is skipped if one of its size and digest was tried
WORTHWHILE = 0.2  # violation
SAFETY = 1e-10  # relative; far above the error of the sums


class Spans(NamedTuple):
    """Least lengths by stop: between two in either direction, before one, and after it."""

    between: Matrix
    before: Floats
    after: Floats


class Forest(NamedTuple):
    """Working space, by place in the set."""

    penalty: Floats
    excess: Floats  # degree less two
    link: Floats  # what joins each stop to the tree
    parent: Cities
    outside: Cities


@kernel
def find_overlong_sets(
    stops: Graph, node_of: Cities, seeds: Cities, spans: Spans, limit: float, buffer: CutBuffer
) -> None:
    """For each seed and k, try the largest grown set that is crossed less than 2k + 2 times."""
    root, growth = len(stops.degree) - 1, growth_for(stops)
    parent, outside = np.zeros(root, np.int32), np.zeros(root, np.int32)
    forest = Forest(np.zeros(root), np.zeros(root), np.zeros(root), parent, outside)
    inside, tried = np.zeros(len(node_of), np.bool_), np.zeros((root + 1, DIGESTS), np.bool_)
    for seed in seeds:
        fewest = np.inf
        for size in range(grow(stops, seed, growth), 1, -1):
            paths = int((growth.onward[size] + growth.homeward[size] + WORTHWHILE) / 2)
            if not 0 < paths < fewest:
                continue
            fewest, members, digest = paths, growth.order[:size], 0
            for stop in members:
                digest += (stop + 7) ** 3  # a hash of the set, whatever its order
            fresh = not tried[size, digest % DIGESTS]
            if fresh and _need_more(spans, members, paths, limit, forest):
                for port in range(len(inside)):
                    inside[port] = growth.place[node_of[port]] < size
                write_set(buffer, inside, 1)
                finish_cut(buffer, 2 * paths + 2)
            tried[size, digest % DIGESTS] = True


@hot
def _need_more(spans: Spans, members: Cities, most: int, limit: float, forest: Forest) -> bool:
    for place in range(len(members)):
        forest.penalty[place] = 0.0
    paths = most if most < len(members) else -1
    while paths > 0 and _too_long(spans, members, paths, paths * limit, forest):
        paths -= 1
    return paths == 0


@hot
def _too_long(spans: Spans, members: Cities, paths: int, room: float, forest: Forest) -> bool:
    """Subgradient ascent towards `room`, and whether it gets past."""
    pace = 1.0
    for _ in range(ASCENT_STEPS):
        bound, squares, heft = _forest_bound(spans, members, paths, forest), 0.0, abs(room)
        for place in range(len(members)):
            squares += forest.excess[place] ** 2
            heft += abs(forest.penalty[place])
        if bound > room + SAFETY * heft:
            return True
        if squares == 0 or bound < room / 2:
            return False
        for place in range(len(members)):
            forest.penalty[place] += pace * (1.02 * room - bound) / squares * forest.excess[place]
        pace *= 0.93
    return False


@hot
def _forest_bound(spans: Spans, members: Cities, paths: int, forest: Forest) -> float:
    """The cheapest forest of so many trees, with as many starts and ends, under the penalties."""
    size, link, bound = len(members), forest.link, 0.0
    _span(spans.between, members, forest)
    for _ in range(paths - 1):
        dearest = 0
        for place in range(size):
            if link[place] > link[dearest]:
                dearest = place
        link[dearest] = -np.inf
    for place in range(size):
        forest.excess[place] = -2.0
        bound -= 2 * forest.penalty[place]
    for place in range(size):
        if link[place] > -np.inf:
            bound += link[place]
            forest.excess[place] += 1
            forest.excess[forest.parent[place]] += 1
    for reach in (spans.before, spans.after):
        for place in range(size):
            link[place] = reach[members[place]] + forest.penalty[place]
        for _ in range(paths):
            nearest = 0
            for place in range(size):
                if link[place] < link[nearest]:
                    nearest = place
            bound, link[nearest] = bound + link[nearest], np.inf
            forest.excess[nearest] += 1
    return float(bound)


@hot
def _span(between: Matrix, members: Cities, forest: Forest) -> None:
    """Prim's algorithm from the first member, whose link is minus infinity."""
    link, outside, newest = forest.link, forest.outside, 0
    for place in range(len(members)):
        link[place], forest.parent[place], outside[place] = np.inf, 0, place + 1
    link[0] = -np.inf
    for left in range(len(members) - 1, 0, -1):
        nearest = 0
        for index in range(left):
            place = outside[index]
            length = between[members[newest], members[place]]
            length += forest.penalty[newest] + forest.penalty[place]
            if length < link[place]:
                link[place], forest.parent[place] = length, newest
            if link[place] < link[outside[nearest]]:
                nearest = index
        newest, outside[nearest] = outside[nearest], outside[left - 1]
