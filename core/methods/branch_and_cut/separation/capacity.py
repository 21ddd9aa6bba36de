"""Cuts that make the bound feel the limits on a route's stops.

A set of s stops needs ceil(s / most) routes, which cross it twice each. It also holds at most
floor(s / fewest) whole routes, and any other route that enters it from a terminal must go on to a
stop outside. Each grown set is tried, and so is the rest of the stops.
"""

import numpy as np

from core.arrays import Cities, Flags
from core.compiled.kernel import hot, inline, kernel
from core.methods.branch_and_cut.cuts import CutBuffer, finish_cut, write_set
from core.methods.branch_and_cut.separation.graph import VIOLATION, Graph
from core.methods.branch_and_cut.separation.growth import grow, growth_for

OVERFULL, REST_OVERFULL, UNDERFULL, REST_UNDERFULL = range(4)


@kernel
def find_capacity_cuts(
    stops: Graph, node_of: Cities, seeds: Cities, fewest: int, most: int, buffer: CutBuffer
) -> None:
    """`stops` has a node for each stop, and `node_of` maps the ports to them."""
    root = len(stops.degree) - 1
    growth, inside = growth_for(stops), np.zeros(len(node_of), np.bool_)
    for seed in seeds:
        grown = grow(stops, seed, growth)
        for kind in range(4):
            worst, worst_size = -VIOLATION, 0
            for size in range(1, grown + 1):
                count, homeward = size, growth.homeward[size]
                if kind in (REST_OVERFULL, REST_UNDERFULL):
                    count, homeward = root - size, stops.degree[root] - homeward
                slack = growth.onward[size] + (homeward if kind < UNDERFULL else -homeward)
                slack -= _rhs(kind, count, fewest, most)
                if slack < worst:
                    worst, worst_size = slack, size
            if worst_size:
                count = _write_sets(node_of, growth.place, worst_size, kind, inside, buffer)
                finish_cut(buffer, _rhs(kind, count, fewest, most))


@inline
def _rhs(kind: int, count: int, fewest: int, most: int) -> int:
    return 2 * -(-count // most) if kind < UNDERFULL else -2 * (count // fewest)


@hot
def _write_sets(
    node_of: Cities, place: Cities, size: int, kind: int, inside: Flags, buffer: CutBuffer
) -> int:
    """Write the left side of a cut, and return how many stops its set has."""
    root, of_rest = len(place) - 1, kind in (REST_OVERFULL, REST_UNDERFULL)
    for port in range(len(inside)):
        node = node_of[port]
        inside[port] = kind >= UNDERFULL if node == root else (place[node] < size) != of_rest
    write_set(buffer, inside, 1)
    if kind >= UNDERFULL:
        # Onward less homeward: what crosses the set with the terminals, less what crosses them.
        for port in range(len(inside)):
            inside[port] = node_of[port] == root
        write_set(buffer, inside, -1)
    return root - size if of_rest else size
