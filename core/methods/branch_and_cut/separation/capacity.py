"""Cuts that make the bound feel the limits on a route's stops.

A set of s stops needs ceil(s / most) routes, which cross it twice each. It also holds at most
floor(s / fewest) whole routes, and any other route that enters it from a terminal must go on to a
stop outside. Sets are grown greedily from seeds, and each is tried with its complement.
"""

import numpy as np

from core.arrays import Cities, Flags, Floats
from core.compiled.kernel import hot, kernel
from core.methods.branch_and_cut.cuts import Sheet, finish_cut, write_set
from core.methods.branch_and_cut.separation.graph import VIOLATION, Graph

OVERFULL, REST_OVERFULL, UNDERFULL, REST_UNDERFULL = range(4)


@kernel
def find_capacity_cuts(
    stops: Graph, node_of: Cities, seeds: Cities, fewest: int, most: int, sheet: Sheet
) -> None:
    """`stops` has a node for each stop, and `node_of` maps the ports to them."""
    root = len(stops.degree) - 1
    order, pull, homeward = np.zeros(root, np.int32), np.zeros(root + 1), np.zeros(root + 1)
    place, inside = np.zeros(root + 1, np.int32), np.zeros(len(node_of), np.bool_)
    for arc in range(stops.first[root], stops.first[root + 1]):
        homeward[stops.head[arc]] = stops.weight[arc]
    worst, worst_size = np.zeros(4), np.zeros(4, np.int64)
    for seed in seeds:
        for node in range(root + 1):
            pull[node], place[node] = 0.0, root + 1
        for kind in range(4):
            worst[kind] = -VIOLATION
        order[0], place[seed], queued = seed, 0, 1
        onward = home = 0.0  # the weight from the set to other stops, and to the terminals
        size = 0
        while size < queued:
            node = _take_most_pulled(order, place, pull, size, queued)
            onward += stops.degree[node] - homeward[node] - 2 * pull[node]
            home += homeward[node]
            size += 1
            queued = _pull_neighbours(stops, node, order, place, pull, queued)
            rest, rest_home = root - size, stops.degree[root] - home
            slacks = (
                onward + home - 2 * -(-size // most),
                onward + rest_home - 2 * -(-rest // most),
                onward - home + 2 * (size // fewest),
                onward - rest_home + 2 * (rest // fewest),
            )
            for kind in range(4):
                if slacks[kind] < worst[kind]:
                    worst[kind], worst_size[kind] = slacks[kind], size
        for kind in range(4):
            if worst[kind] < -VIOLATION:
                _write(node_of, place, worst_size[kind], kind, fewest, most, inside, sheet)


@hot
def _take_most_pulled(order: Cities, place: Cities, pull: Floats, size: int, queued: int) -> int:
    """The set is `order[:size]`, and its neighbours follow. Bring the closest to their front."""
    best = size
    for index in range(size + 1, queued):
        if pull[order[index]] > pull[order[best]]:
            best = index
    order[size], order[best] = order[best], order[size]
    place[order[size]], place[order[best]] = size, best
    return int(order[size])


@hot
def _pull_neighbours(
    stops: Graph, node: int, order: Cities, place: Cities, pull: Floats, queued: int
) -> int:
    root = len(order)
    for arc in range(stops.first[node], stops.first[node + 1]):
        other = stops.head[arc]
        pull[other] += stops.weight[arc]
        if other != root and place[other] > root:
            order[queued], place[other] = other, queued
            queued += 1
    return queued


@hot
def _write(
    node_of: Cities,
    place: Cities,
    size: int,
    kind: int,
    fewest: int,
    most: int,
    inside: Flags,
    sheet: Sheet,
) -> None:
    root, of_rest = len(place) - 1, kind in (REST_OVERFULL, REST_UNDERFULL)
    for port in range(len(inside)):
        node = node_of[port]
        inside[port] = kind >= UNDERFULL if node == root else (place[node] < size) != of_rest
    write_set(sheet, inside, 1)
    count = root - size if of_rest else size
    if kind < UNDERFULL:
        finish_cut(sheet, 2 * -(-count // most))
        return
    # Onward less homeward is what crosses the set with the terminals, less what crosses them alone.
    for port in range(len(inside)):
        inside[port] = node_of[port] == root
    write_set(sheet, inside, -1)
    finish_cut(sheet, -2 * (count // fewest))
