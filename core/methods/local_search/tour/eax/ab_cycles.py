"""AB-cycles: the edges that only one of two parent tours has, as cycles that alternate A and B.

Everything is told in ports, so that directed and undirected tours are handled alike. The node at
place k of parent A has port 2k at its back and port 2k + 1 at its front, and an edge joins two
ports. An AB-cycle is a list of ports in which an A-edge leads from each even entry to the next, and
a B-edge from each odd one.

They are found as in the paper: a random alternating walk on G_AB, the union of the parents without
their shared edges, from which a cycle is cut off as soon as one closes.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Cities
from core.compiled.kernel import hot, inline
from core.compiled.rng import Rng, below, shuffle

NONE = -1
_SPENT, _FREE = -2, -1  # a port's A-edge is shared or in a cycle; it is yet to be walked


class AbCycles(NamedTuple):
    """The AB-cycles of two parents, and the room for finding them."""

    ports: Cities  # of all the cycles, one after another
    bounds: Cities  # cycle k lies from bounds[k] to bounds[k + 1]
    b_edges: Cities  # two entries a place: where its unwalked B-edges lead, or `NONE`
    mark: Cities  # of each port: `_SPENT`, `_FREE`, or its index on the walk
    walk: Cities  # ports; an A-edge leaves each even one
    starts: Cities  # the front ports of the A-edges of G_AB


def room_for_ab_cycles(size: int) -> AbCycles:
    return AbCycles(*np.empty((6, 2 * size + 2), np.int32))


@inline
def facing(port: int, size: int) -> int:
    """The other end of the A-edge at a port."""
    if port & 1:
        return port + 1 if port + 1 < 2 * size else 0
    return port - 1 if port > 0 else 2 * size - 1


@hot
def find_ab_cycles(
    ab: AbCycles, a_place: Cities, b_order: Cities, reversible: bool, rng: Rng
) -> int:
    """Partition the edges of G_AB into AB-cycles, and say how many there are."""
    size, count = len(b_order), 0
    starts = ab.starts[: _build_g_ab(ab, a_place, b_order, reversible)]
    shuffle(rng, starts)
    ab.bounds[0] = 0
    for port in starts:
        if ab.mark[port] == _FREE:
            count = _walk(ab, size, port, count, reversible, rng)
    return count


@inline
def _build_g_ab(ab: AbCycles, a_place: Cities, b_order: Cities, reversible: bool) -> int:
    """Spend the shared edges, note the other B-edges, and count the other A-edges in `starts`."""
    size, count = len(b_order), 0
    for port in range(2 * size):
        ab.mark[port], ab.b_edges[port] = _FREE, NONE
    here = a_place[b_order[-1]]
    for node in b_order:
        there = a_place[np.uint32(node)]
        if there - here == 1 or here - there == size - 1:
            ab.mark[2 * here + 1] = ab.mark[2 * there] = _SPENT
        elif reversible and (here - there == 1 or there - here == size - 1):
            ab.mark[2 * here] = ab.mark[2 * there + 1] = _SPENT
        else:
            ab.b_edges[2 * here + 1], ab.b_edges[2 * there] = there, here
        here = there
    for port in range(1, 2 * size, 2):
        ab.starts[count] = port
        count += ab.mark[port] == _FREE
    return count


@inline
def _walk(ab: AbCycles, size: int, port: int, count: int, reversible: bool, rng: Rng) -> int:
    """Walk from a port until the walk is used up, and return the new count of AB-cycles."""
    mark, walk = ab.mark, ab.walk
    top = 0
    while True:
        arrival = facing(port, size)
        walk[top], walk[top + 1], mark[port], mark[arrival] = port, arrival, top, top + 1
        top += 2
        earlier = mark[arrival ^ 1]
        if earlier >= 0 and earlier & 1:  # the walk left this node by a B-edge before
            count, top = _cut_off(ab, earlier + 1, top, count), earlier + 1
        port = _follow_b_edge(ab, walk[top - 1], reversible, rng)
        earlier = mark[port]
        if earlier >= 0:  # the walk left this node by an A-edge before
            count, top = _cut_off(ab, earlier, top, count), earlier
            if top == 0:
                return count
            port ^= 1  # the B-edge that first came here is still on the walk


@inline
def _follow_b_edge(ab: AbCycles, port: int, reversible: bool, rng: Rng) -> int:
    """Take a B-edge out of a port's node, and return the port to go on from at its other end."""
    b_edges = ab.b_edges
    if reversible and (b_edges[port] == NONE or (b_edges[port ^ 1] != NONE and below(rng, 2))):
        port ^= 1
    arrival = 2 * int(b_edges[port]) + (1 - port % 2)
    b_edges[port] = b_edges[arrival] = NONE
    if reversible and _prefers(ab.mark[arrival ^ 1], ab.mark[arrival], rng):
        return arrival ^ 1
    return arrival


@inline
def _prefers(mark: int, other: int, rng: Rng) -> bool:
    """Of two ports at a node, one that closes an AB-cycle comes first, then a free one."""
    if mark >= 0 and mark % 2 == 0:
        return True
    if mark != _FREE or (other >= 0 and other % 2 == 0):
        return False
    return other != _FREE or below(rng, 2) == 1


@inline
def _cut_off(ab: AbCycles, start: int, top: int, count: int) -> int:
    """Store the walk from `start` on as an AB-cycle."""
    end = ab.bounds[count]
    for k in range(start, top):
        ab.ports[end + k - start] = ab.walk[k]
        ab.mark[ab.walk[k]] = _SPENT
    ab.bounds[count + 1] = end + top - start
    return count + 1
