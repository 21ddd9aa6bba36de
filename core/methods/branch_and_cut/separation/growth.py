"""Sets of stops that routes seldom leave, grown greedily from a seed."""

from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats
from core.compiled.kernel import hot, kernel
from core.methods.branch_and_cut.separation.graph import Graph


class Growth(NamedTuple):
    """The set of size k is `order[:k]`."""

    order: Cities
    place: Cities  # the inverse of order; past all places for a node that was not reached
    onward: Floats  # by size: the weight from the set to the other stops
    homeward: Floats  # and to the terminals
    pull: Floats  # of the set on each node


@kernel
def growth_for(stops: Graph) -> Growth:
    size = len(stops.degree)
    order, place = np.zeros(size, np.int32), np.zeros(size, np.int32)
    return Growth(order, place, np.zeros(size), np.zeros(size), np.zeros(size))


@hot
def grow(stops: Graph, seed: int, growth: Growth) -> int:
    """Add the stop that is tied most closely, until none is tied at all. Returns the last size."""
    root = len(stops.degree) - 1
    for node in range(root + 1):
        growth.pull[node], growth.place[node] = 0.0, root + 1
    growth.order[0], growth.place[seed] = seed, 0
    size, queued = 0, 1  # the set's neighbours follow it in the order
    while size < queued:
        node = _take_most_pulled(growth, size, queued)
        for arc in range(stops.first[node], stops.first[node + 1]):
            other = stops.head[arc]
            growth.pull[other] += stops.weight[arc]
            if other != root and growth.place[other] > root:
                growth.order[queued], growth.place[other] = other, queued
                queued += 1
        across = growth.onward[size] + growth.homeward[size]
        across += stops.degree[node] - 2 * growth.pull[node]
        size += 1
        growth.onward[size], growth.homeward[size] = across - growth.pull[root], growth.pull[root]
    return size


@hot
def _take_most_pulled(growth: Growth, size: int, queued: int) -> int:
    order, best = growth.order, size
    for index in range(size + 1, queued):
        if growth.pull[order[index]] > growth.pull[order[best]]:
            best = index
    order[size], order[best] = order[best], order[size]
    growth.place[order[size]], growth.place[order[best]] = size, best
    return int(order[size])
