"""A child of the edge-assembly crossover, held as the few ports at which it differs from parent A.

Alternating cycles swap legs of A for legs of B, which may leave subtours. The smallest is joined to
another by the cheapest exchange of two legs, until one is left. Nothing here walks the whole tour.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Flags, Ints
from core.compiled.kernel import hot, inline
from core.methods.local_search.candidates import Candidates
from core.methods.local_search.graph import NOWHERE, Graph, leg
from core.methods.local_search.tour.eax.ab_cycles import NONE, facing

CUTS, WORK = range(2)  # the places of `Child.tally`


class Child(NamedTuple):
    """A's order, cut into segments that are joined anew. Segment k begins after cut k."""

    mate: Cities  # the port that each port is joined to
    cuts: Cities  # the front ports where A is cut, rising
    segment: Cities  # that a port at a cut belongs to
    subtour: Cities  # that each segment belongs to
    inside: Flags  # the places of the subtour that is being joined
    tally: Ints


def room_for_a_child(size: int) -> Child:
    mate = np.roll(np.roll(np.arange(2 * size, dtype=np.int32), -1).reshape(-1, 2)[:, ::-1], 1)
    cuts, segment, subtour = np.empty((3, 2 * size), np.int32)
    return Child(
        mate.ravel(), cuts, segment, subtour, np.zeros(size, np.bool_), np.zeros(2, np.int64)
    )


@hot
def clear(child: Child) -> None:
    """Make the child a copy of A again."""
    for port in child.cuts[: child.tally[CUTS]]:
        across = facing(port, len(child.inside))
        child.mate[port], child.mate[across] = across, port
    child.tally[CUTS] = 0


@hot
def couple(child: Child, port: int, other: int) -> None:
    """Join two ports, whose former mates must be joined anew as well."""
    for end in (port, other):
        front = end if end & 1 else facing(end, len(child.inside))
        count = slot = child.tally[CUTS]
        while slot > 0 and child.cuts[slot - 1] > front:
            slot -= 1
        if slot == 0 or child.cuts[slot - 1] != front:
            for k in range(count, slot, -1):
                child.cuts[k] = child.cuts[k - 1]
            child.cuts[slot] = front
            child.tally[CUTS] += 1
    child.mate[port], child.mate[other] = other, port


@inline
def joint(graph: Graph, order: Cities, port: int, other: int) -> float:
    """The cost of the leg between two ports, which leaves by a front one."""
    start, end = (port, other) if port & 1 else (other, port)
    return leg(graph, order[np.uint64(start >> 1)], order[np.uint64(end >> 1)])


@hot
def take_cycle(graph: Graph, order: Cities, child: Child, ports: Cities) -> float:
    """Swap the legs of A on an alternating cycle for those of B, and return what that adds."""
    change, last = 0.0, ports[-1]
    for k in range(0, len(ports), 2):
        change += joint(graph, order, last, ports[k]) - joint(graph, order, ports[k], ports[k + 1])
        couple(child, last, ports[k])
        last = ports[k + 1]
    return change


@hot
def mend(graph: Graph, candidates: Candidates, order: Cities, place: Cities, child: Child) -> float:
    """Join the subtours and return what that adds."""
    change = 0.0
    while True:
        smallest = _smallest_subtour(child)
        if smallest == NONE:
            return change
        _mark(child, smallest, True)
        port, other, cost = _cheapest_join(graph, candidates, order, place, child, smallest)
        _mark(child, smallest, False)
        mates = child.mate[port], child.mate[other]
        couple(child, port, other)
        couple(child, mates[0], mates[1])
        change += cost


@inline
def _ends(child: Child, segment: int) -> tuple[int, int]:
    """The back port where a segment begins, and the front port where it ends."""
    last = child.cuts[segment + 1 if segment + 1 < child.tally[CUTS] else 0]
    return facing(child.cuts[segment], len(child.inside)), int(last)


@inline
def _places(child: Child, segment: int) -> tuple[int, int]:
    """The range of a segment's places. Where it wraps around, it begins below zero."""
    back, front = _ends(child, segment)
    return (back >> 1) - (len(child.inside) if back > front else 0), (front >> 1) + 1


@inline
def _smallest_subtour(child: Child) -> int:
    """Name each subtour after its first segment; `NONE` if there is only one."""
    count = child.tally[CUTS]
    for segment in range(count):
        back, front = _ends(child, segment)
        child.segment[back] = child.segment[front] = segment
        child.subtour[segment] = NONE
    smallest, fewest = NONE, len(child.inside)
    for first in range(count):
        port, nodes = child.cuts[first], 0
        port = facing(port, len(child.inside))
        while child.subtour[child.segment[port]] == NONE:
            segment = child.segment[port]
            child.subtour[segment] = first
            start, stop = _places(child, segment)
            back, front = _ends(child, segment)
            port, nodes = child.mate[back + front - port], nodes + stop - start
        if 0 < nodes < fewest:
            smallest, fewest = first, nodes
    child.tally[WORK] += count + (fewest if smallest != NONE else 0)
    return smallest


@hot
def _mark(child: Child, subtour: int, inside: bool) -> None:
    for segment in range(subtour, child.tally[CUTS]):
        if child.subtour[segment] == subtour:
            start, stop = _places(child, segment)
            for k in range(start, stop):
                child.inside[k] = inside


@inline
def _cheapest_join(
    graph: Graph, candidates: Candidates, order: Cities, place: Cities, child: Child, subtour: int
) -> tuple[int, int, float]:
    """A port of the subtour and one outside it, to be joined to each other as their mates are."""
    best, size, width = (NONE, NONE, math.inf), len(order), candidates.node.shape[1]
    for segment in range(subtour, child.tally[CUTS]):
        if child.subtour[segment] != subtour:
            continue
        start, stop = _places(child, segment)
        for k in range(start, stop):
            here = k + size if k < 0 else k
            node = np.uint64(order[np.uint64(here)])
            for i in range(width):
                near = candidates.node[node, i]
                if near != NOWHERE and not child.inside[np.uint32(place[np.uint32(near)])]:
                    join = _best_at(
                        graph, order, child, here, place[near], candidates.cost[node, i], best[2]
                    )
                    best = join if join[2] < best[2] else best
    if best[0] == NONE or best[2] > graph.surcharge / 2:
        here = _ends(child, subtour)[1] >> 1
        for there in range(size):
            if not child.inside[there]:
                cost = leg(graph, order[here], order[there])
                join = _best_at(graph, order, child, here, there, cost, best[2])
                best = join if join[2] < best[2] else best
    return best


@inline
def _best_at(
    graph: Graph, order: Cities, child: Child, here: int, there: int, cost: float, known: float
) -> tuple[int, int, float]:
    """The cheapest exchange that brings in a leg of that cost between two places."""
    best = (NONE, NONE, math.inf)
    for port in range(2 * here + (0 if graph.symmetric else 1), 2 * here + 2):
        mate = child.mate[port]
        partial = cost - joint(graph, order, port, mate)
        if partial >= known:
            continue  # the other two legs seldom make up for it
        for other in range(2 * there, 2 * there + (2 if graph.symmetric else 1)):
            far = child.mate[other]
            change = partial + joint(graph, order, mate, far) - joint(graph, order, other, far)
            if change < best[2]:
                best = (port, other, change)
    return best
