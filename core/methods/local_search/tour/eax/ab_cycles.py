"""The differences between two cycles A and B, as cycles that alternate between legs of each.

Everything is told in A's ports. The node at place k of A has port 2k at its back and port 2k + 1
at its front, and a leg joins two ports. An alternating cycle is a list of ports in which a leg of A
leads from each even entry to the next, and a leg of B from each odd one.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Cities
from core.compiled.kernel import hot, inline
from core.compiled.rng import Rng, below, shuffle

NONE = -1
_SPENT, _FREE = -2, -1  # a port's mark, unless that is its index on the walk


class Alternations(NamedTuple):
    """The alternating cycles of two parents, and the room for finding them."""

    ports: Cities  # of all the cycles, one after another
    bounds: Cities  # cycle k lies from bounds[k] to bounds[k + 1]
    rivals: Cities  # two entries a place: the places that only B joins it to
    mark: Cities  # of each port
    walk: Cities
    starts: Cities


def room_for_alternations(size: int) -> Alternations:
    return Alternations(*np.empty((6, 2 * size + 2), np.int32))


@inline
def facing(port: int, size: int) -> int:
    """The port that A joins to this one."""
    if port & 1:
        return port + 1 if port + 1 < 2 * size else 0
    return port - 1 if port > 0 else 2 * size - 1


@hot
def decompose(
    found: Alternations, a_place: Cities, b_order: Cities, symmetric: bool, rng: Rng
) -> int:
    """Divide the legs that only one parent has among alternating cycles, and say how many."""
    size, count = len(b_order), 0
    starts = found.starts[: _find_differences(found, a_place, b_order, symmetric)]
    shuffle(rng, starts)
    found.bounds[0] = 0
    for port in starts:
        if found.mark[port] == _FREE:
            count = _walk(found, size, port, count, symmetric, rng)
    return count


@inline
def _find_differences(
    found: Alternations, a_place: Cities, b_order: Cities, symmetric: bool
) -> int:
    """Mark the legs that the parents do not share, and list the front ports of those of A."""
    size, count = len(b_order), 0
    for port in range(2 * size):
        found.mark[port], found.rivals[port] = _FREE, NONE
    here = a_place[b_order[-1]]
    for node in b_order:
        there = a_place[np.uint32(node)]
        if there - here == 1 or here - there == size - 1:
            found.mark[2 * here + 1] = found.mark[2 * there] = _SPENT
        elif symmetric and (here - there == 1 or there - here == size - 1):
            found.mark[2 * here] = found.mark[2 * there + 1] = _SPENT
        else:
            found.rivals[2 * here + 1], found.rivals[2 * there] = there, here
        here = there
    for port in range(1, 2 * size, 2):
        found.starts[count] = port
        count += found.mark[port] == _FREE
    return count


@inline
def _walk(found: Alternations, size: int, port: int, count: int, symmetric: bool, rng: Rng) -> int:
    """Walk from a port, and cut a cycle off the walk as soon as one closes."""
    mark, walk, rivals = found.mark, found.walk, found.rivals
    top = 0
    while True:
        arrival = facing(port, size)  # along a leg of A
        walk[top], walk[top + 1], mark[port], mark[arrival] = port, arrival, top, top + 1
        top += 2
        earlier = mark[arrival ^ 1]
        if earlier >= 0 and earlier & 1:
            count, top = _cut_off(found, earlier + 1, top, count), earlier + 1
        way = walk[top - 1]  # and on along a leg of B
        if symmetric and (rivals[way] == NONE or (rivals[way ^ 1] != NONE and below(rng, 2))):
            way ^= 1
        port = 2 * rivals[way] + (1 - way % 2)
        rivals[way] = rivals[port] = NONE
        if symmetric and _prefers(mark[port ^ 1], mark[port], rng):
            port ^= 1
        earlier = mark[port]
        if earlier >= 0:
            count, top = _cut_off(found, earlier, top, count), earlier
            if top == 0:
                return count
            port ^= 1  # the leg of B that first came here is still on the walk


@inline
def _prefers(mark: int, other: int, rng: Rng) -> bool:
    """Of two ports at a node, one that closes a cycle comes first, then a free one."""
    if mark >= 0 and mark % 2 == 0:
        return True
    if mark != _FREE or (other >= 0 and other % 2 == 0):
        return False
    return other != _FREE or below(rng, 2) == 1


@inline
def _cut_off(found: Alternations, start: int, top: int, count: int) -> int:
    end = found.bounds[count]
    for k in range(start, top):
        found.ports[end + k - start] = found.walk[k]
        found.mark[found.walk[k]] = _SPENT
    found.bounds[count + 1] = end + top - start
    return count + 1
