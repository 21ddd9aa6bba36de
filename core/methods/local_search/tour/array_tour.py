"""The array representation of a tour, with a journal of reversals and a queue of nodes to try.

The path is held as a cycle, closed by a leg that no move may take out. It may be a whole giant
tour, one route, or a segment of either, which is what keeps reversals short on large problems.
The queue does the work of don't-look bits (Bentley, 1992).
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Cities, CityTable, Flags, Ints
from core.compiled.kernel import hot, inline

JOURNAL_SIZE = 4096
OUTSIDE = -1
REVERSALS, FRONT, WAITING, WORK = range(4)  # the places of `Tour.tally`


class Tour(NamedTuple):
    """A cyclic order of nodes with constant-time neighbours."""

    order: Cities  # order[k] is the k-th node
    place: Cities  # the inverse of order; `OUTSIDE` for the graph's other nodes
    first: int  # the ends of the path
    last: int
    journal: CityTable  # (place, length) of each reversal that may yet be undone
    queue: Cities  # a ring of the nodes around which a better move may exist
    queued: Flags
    tally: Ints


def tour_along(path: Cities, nodes: int, *, settled: bool = False) -> Tour:
    """The tour for a path in a graph of that many nodes, all queued unless it is `settled`."""
    place, queued = np.full(nodes, OUTSIDE, np.int32), np.zeros(nodes, np.bool_)
    place[path], queued[path] = np.arange(len(path)), not settled
    journal, tally = np.empty((JOURNAL_SIZE, 2), np.int32), np.zeros(4, np.int64)
    tally[WAITING] = 0 if settled else len(path)
    return Tour(
        path.copy(), place, int(path[0]), int(path[-1]), journal, path.copy(), queued, tally
    )


def path_of(tour: Tour) -> Cities:
    return opened(tour.order, int(tour.place[tour.first]), tour.last)


def opened(cycle: Cities, start: int, last: int) -> Cities:
    """A cycle as the path from the node at place `start` to its neighbour `last`."""
    if cycle[start - 1] == last:
        return np.concatenate([cycle[start:], cycle[:start]])
    return np.concatenate([cycle[start::-1], cycle[:start:-1]])


@inline
def beside(tour: Tour, node: int, way: int) -> int:
    """The next node in the array if `way` is 1, and the one before if it is -1."""
    place, size = tour.place[np.uint64(node)] + way, len(tour.order)
    place = 0 if place == size else size - 1 if place < 0 else place
    return int(tour.order[np.uint64(place)])


@inline
def way_to(tour: Tour, node: int, neighbour: int) -> int:
    return 1 if beside(tour, node, 1) == neighbour else -1


@inline
def steps(tour: Tour, start: int, end: int, way: int) -> int:
    """How many legs lead from one node to another, going that way."""
    count = (tour.place[np.uint64(end)] - tour.place[np.uint64(start)]) * way
    return int(count + len(tour.order) if count < 0 else count)


@inline
def closes(tour: Tour, a: int, b: int) -> bool:
    """Whether this is the leg that only closes the path into a cycle."""
    return a + b == tour.first + tour.last and (a == tour.first or a == tour.last)


@hot
def exchange(tour: Tour, a: int, b: int, c: int, d: int) -> None:
    """Replace the legs (a, b) and (c, d), which point the same way, by (a, c) and (b, d)."""
    if way_to(tour, a, b) < 0:
        a, b, c, d = d, c, b, a
    start, length = tour.place[b], steps(tour, b, c, 1) + 1
    if 2 * length > len(tour.order):
        start, length = tour.place[d], len(tour.order) - length
    entry = tour.tally[REVERSALS]
    tour.journal[entry, 0], tour.journal[entry, 1] = start, length
    tour.tally[REVERSALS] += 1
    tour.tally[WORK] += length >> 7
    _reverse(tour.order, tour.place, start, length)


@hot
def undo(tour: Tour, kept: int) -> None:
    """Take back all but the first `kept` reversals of the journal."""
    for entry in range(tour.tally[REVERSALS] - 1, kept - 1, -1):
        _reverse(tour.order, tour.place, tour.journal[entry, 0], tour.journal[entry, 1])
    tour.tally[REVERSALS] = kept


@inline
def enqueue(tour: Tour, node: int) -> None:
    if not tour.queued[node]:
        tour.queued[node] = True
        back = tour.tally[FRONT] + tour.tally[WAITING]
        tour.queue[back if back < len(tour.queue) else back - len(tour.queue)] = node
        tour.tally[WAITING] += 1


@inline
def dequeue(tour: Tour) -> int:
    front = tour.tally[FRONT]
    node = tour.queue[front]
    tour.tally[FRONT] = front + 1 if front + 1 < len(tour.queue) else 0
    tour.tally[WAITING] -= 1
    tour.queued[node] = False
    return int(node)


@hot
def _reverse(order: Cities, place: Cities, start: int, length: int) -> None:
    size, swaps = len(order), length // 2
    low, high = start, start + length - 1
    while swaps > 0:
        low, high = low % size, high % size
        run = min(swaps, size - low, high + 1)  # as far as neither end wraps around
        for k in range(run):
            left, right = np.uint64(low + k), np.uint64(high - k)
            a, b = order[left], order[right]
            order[left], order[right] = b, a
            place[np.uint32(a)], place[np.uint32(b)] = right, left
        low, high, swaps = low + run, high - run + size, swaps - run
