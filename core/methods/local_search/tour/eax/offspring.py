"""An offspring of EAX, held as the few ports at which it differs from parent A.

Applying an E-set, a union of AB-cycles, swaps its A-edges for its B-edges. That gives the paper's
intermediate solution, which may be several subtours. The smallest is merged with another by the
cheapest 2-opt move between them, until one is left. The offspring is a list of segments of A, so
nothing here walks the whole tour.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Flags, Ints
from core.compiled.kernel import hot, inline
from core.methods.local_search.candidates import Candidates
from core.methods.local_search.graph import NOWHERE, Graph, leg
from core.methods.local_search.tour.eax.ab_cycles import NONE, facing

CUTS, WORK = range(2)  # the places of `Offspring.tally`


class Offspring(NamedTuple):
    """A's order, cut into segments that are joined anew. Segment k begins after cut k."""

    mate: Cities  # the port that each port is joined to
    cuts: Cities  # the front ports where A is cut, rising
    segment: Cities  # that a port at a cut belongs to
    subtour: Cities  # that each segment belongs to
    inside: Flags  # the places of the subtour that is being merged
    tally: Ints


def room_for_offspring(size: int) -> Offspring:
    ports = np.arange(2 * size, dtype=np.int32)
    mate = np.where(ports & 1, ports + 1, ports - 1) % np.int32(2 * size)  # each port's `facing`
    cuts, segment, subtour = np.empty((3, 2 * size), np.int32)
    return Offspring(mate, cuts, segment, subtour, np.zeros(size, np.bool_), np.zeros(2, np.int64))


@hot
def clear(offspring: Offspring) -> None:
    """Make the offspring a copy of A again."""
    for port in offspring.cuts[: offspring.tally[CUTS]]:
        across = facing(port, len(offspring.inside))
        offspring.mate[port], offspring.mate[across] = across, port
    offspring.tally[CUTS] = 0


@hot
def couple(offspring: Offspring, port: int, other: int) -> None:
    """Join two ports, whose former mates must be joined anew as well."""
    for end in (port, other):
        front = end if end & 1 else facing(end, len(offspring.inside))
        count = slot = offspring.tally[CUTS]
        while slot > 0 and offspring.cuts[slot - 1] > front:
            slot -= 1
        if slot == 0 or offspring.cuts[slot - 1] != front:
            for k in range(count, slot, -1):
                offspring.cuts[k] = offspring.cuts[k - 1]
            offspring.cuts[slot] = front
            offspring.tally[CUTS] += 1
    offspring.mate[port], offspring.mate[other] = other, port


@inline
def edge_cost(graph: Graph, order: Cities, port: int, other: int) -> float:
    """The cost of the edge between two ports, which leaves by a front one."""
    start, end = (port, other) if port & 1 else (other, port)
    return leg(graph, order[np.uint64(start >> 1)], order[np.uint64(end >> 1)])


@hot
def apply_ab_cycle(graph: Graph, order: Cities, offspring: Offspring, ports: Cities) -> float:
    """Swap the A-edges of an AB-cycle for its B-edges, and return what that adds."""
    change, last = 0.0, ports[-1]
    for k in range(0, len(ports), 2):
        change += edge_cost(graph, order, last, ports[k]) - edge_cost(
            graph, order, ports[k], ports[k + 1]
        )
        couple(offspring, last, ports[k])
        last = ports[k + 1]
    return change


@hot
def merge_subtours(
    graph: Graph, candidates: Candidates, order: Cities, place: Cities, offspring: Offspring
) -> float:
    """Make a tour of the intermediate solution, and return what that adds."""
    change = 0.0
    while True:
        smallest = _smallest_subtour(offspring)
        if smallest == NONE:
            return change
        _mark(offspring, smallest, True)
        port, other, cost = _best_merge(graph, candidates, order, place, offspring, smallest)
        _mark(offspring, smallest, False)
        mates = offspring.mate[port], offspring.mate[other]
        couple(offspring, port, other)
        couple(offspring, mates[0], mates[1])
        change += cost


@inline
def _ends(offspring: Offspring, segment: int) -> tuple[int, int]:
    """The back port where a segment begins, and the front port where it ends."""
    last = offspring.cuts[segment + 1 if segment + 1 < offspring.tally[CUTS] else 0]
    return facing(offspring.cuts[segment], len(offspring.inside)), int(last)


@inline
def _places(offspring: Offspring, segment: int) -> tuple[int, int]:
    """The range of a segment's places. Where it wraps around, it begins below zero."""
    back, front = _ends(offspring, segment)
    return (back >> 1) - (len(offspring.inside) if back > front else 0), (front >> 1) + 1


@inline
def _smallest_subtour(offspring: Offspring) -> int:
    """Name each subtour after its first segment; `NONE` if there is only one."""
    count = offspring.tally[CUTS]
    for segment in range(count):
        back, front = _ends(offspring, segment)
        offspring.segment[back] = offspring.segment[front] = segment
        offspring.subtour[segment] = NONE
    smallest, fewest = NONE, len(offspring.inside)
    for first in range(count):
        port, nodes = offspring.cuts[first], 0
        port = facing(port, len(offspring.inside))
        while offspring.subtour[offspring.segment[port]] == NONE:
            segment = offspring.segment[port]
            offspring.subtour[segment] = first
            start, stop = _places(offspring, segment)
            back, front = _ends(offspring, segment)
            port, nodes = offspring.mate[back + front - port], nodes + stop - start
        if 0 < nodes < fewest:
            smallest, fewest = first, nodes
    offspring.tally[WORK] += count + (fewest if smallest != NONE else 0)
    return smallest


@hot
def _mark(offspring: Offspring, subtour: int, inside: bool) -> None:
    for segment in range(subtour, offspring.tally[CUTS]):
        if offspring.subtour[segment] == subtour:
            start, stop = _places(offspring, segment)
            for k in range(start, stop):
                offspring.inside[k] = inside


@inline
def _best_merge(
    graph: Graph,
    candidates: Candidates,
    order: Cities,
    place: Cities,
    offspring: Offspring,
    subtour: int,
) -> tuple[int, int, float]:
    """A port of the subtour and one outside it, to be joined as their mates are, and the cost."""
    best, size, width = (NONE, NONE, math.inf), len(order), candidates.node.shape[1]
    for segment in range(subtour, offspring.tally[CUTS]):
        if offspring.subtour[segment] != subtour:
            continue
        start, stop = _places(offspring, segment)
        for k in range(start, stop):
            here = k + size if k < 0 else k
            node = np.uint64(order[np.uint64(here)])
            for i in range(width):
                near = candidates.node[node, i]
                if near != NOWHERE and not offspring.inside[np.uint32(place[np.uint32(near)])]:
                    join = _best_two_opt(
                        graph,
                        order,
                        offspring,
                        here,
                        place[near],
                        candidates.cost[node, i],
                        best[2],
                    )
                    best = join if join[2] < best[2] else best
    if best[0] == NONE or best[2] > graph.big_m / 2:  # no candidate serves, so try every node
        here = _ends(offspring, subtour)[1] >> 1
        for there in range(size):
            if not offspring.inside[there]:
                cost = leg(graph, order[here], order[there])
                join = _best_two_opt(graph, order, offspring, here, there, cost, best[2])
                best = join if join[2] < best[2] else best
    return best


@inline
def _best_two_opt(
    graph: Graph,
    order: Cities,
    offspring: Offspring,
    here: int,
    there: int,
    cost: float,
    known: float,
) -> tuple[int, int, float]:
    """The cheapest 2-opt move that brings in an edge of that cost between two places."""
    best = (NONE, NONE, math.inf)
    sides = 2 if graph.reversible else 1  # a directed edge leads from a front port to a back one
    for port in range(2 * here + 2 - sides, 2 * here + 2):
        mate = offspring.mate[port]
        partial = cost - edge_cost(graph, order, port, mate)
        if partial >= known:
            continue  # the other two edges seldom make up for it
        for other in range(2 * there, 2 * there + sides):
            far = offspring.mate[other]
            change = (
                partial + edge_cost(graph, order, mate, far) - edge_cost(graph, order, other, far)
            )
            if change < best[2]:
                best = (port, other, change)
    return best
