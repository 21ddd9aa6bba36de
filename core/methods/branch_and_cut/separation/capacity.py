"""Rounded capacity cuts (Laporte and Nobert, 1983), on greedily grown sets.

A set with load q needs ceil(q / most) routes, which cross it twice each. It also holds at most
floor(q / least) whole routes, and any other route that enters it from a terminal must go on to a
stop outside. Each grown set is tried, and so is the rest of the stops. Limits on a route's stops
are the case in which every stop wants 1.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Flags, Floats
from core.compiled.kernel import hot, inline, kernel
from core.methods.branch_and_cut.cuts import CutBuffer, finish_cut, write_set
from core.methods.branch_and_cut.separation.graph import VIOLATION, Graph
from core.methods.branch_and_cut.separation.growth import grow, growth_for

OVERFULL, REST_OVERFULL, UNDERFULL, REST_UNDERFULL = range(4)
SAFETY = 1e-9  # in routes; far above the error of a sum of demands


class Resource(NamedTuple):
    """Something that stops use up, and how much of it one route uses."""

    demand: Floats  # by stop
    least: float  # 0 where any amount will do
    most: float


@inline
def routes_for(resource: Resource, load: float) -> int:
    return math.ceil(load / resource.most - SAFETY)


@kernel
def find_capacity_cuts(
    stops: Graph, node_of: Cities, seeds: Cities, resource: Resource, buffer: CutBuffer
) -> None:
    """`stops` has a node for each stop, and `node_of` maps the ports to them."""
    root, total = len(stops.degree) - 1, resource.demand.sum()
    growth, inside = growth_for(stops), np.zeros(len(node_of), np.bool_)
    loads = np.zeros(root + 1)  # by size
    for seed in seeds:
        grown = grow(stops, seed, growth)
        for size in range(grown):
            loads[size + 1] = loads[size] + resource.demand[growth.order[size]]
        for kind in range(4 if resource.least > 0 else UNDERFULL):
            worst, worst_size, worst_rhs = -VIOLATION, 0, 0
            for size in range(1, grown + 1):
                load, homeward = loads[size], growth.homeward[size]
                if kind in (REST_OVERFULL, REST_UNDERFULL):
                    load, homeward = total - load, stops.degree[root] - homeward
                rhs = _rhs(kind, load, resource)
                slack = growth.onward[size] + (homeward if kind < UNDERFULL else -homeward) - rhs
                if slack < worst:
                    worst, worst_size, worst_rhs = slack, size, rhs
            if worst_size:
                _write_sets(node_of, growth.place, worst_size, kind, inside, buffer)
                finish_cut(buffer, worst_rhs)


@inline
def _rhs(kind: int, load: float, resource: Resource) -> int:
    if kind < UNDERFULL:
        return 2 * routes_for(resource, load)
    return -2 * math.floor(min(load / resource.least + SAFETY, len(resource.demand)))


@hot
def _write_sets(
    node_of: Cities, place: Cities, size: int, kind: int, inside: Flags, buffer: CutBuffer
) -> None:
    """Write the left side of a cut."""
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
