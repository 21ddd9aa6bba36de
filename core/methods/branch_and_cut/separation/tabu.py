"""Rounded capacity cuts by tabu search in the shrunk support (Augerat and others, 1998).

A cut is most violated where its set is just too heavy for k routes. So for k = 1, 2, ... the set
oscillates about that load: while it is too light the best neighbour joins, and while it is heavy
enough the best member leaves. A node that has moved stays put for a few steps.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Flags, Floats, Ints
from core.compiled.kernel import hot, inline, kernel
from core.compiled.rng import Rng, below, fraction
from core.methods.branch_and_cut.cuts import CutBuffer, finish_cut, write_set
from core.methods.branch_and_cut.separation.capacity import Resource, routes_for
from core.methods.branch_and_cut.separation.graph import NOISE, Graph

SWINGS = 6  # how often the set passes each multiple of the capacity
TENURE = 4  # steps, at the most
WORTHWHILE = 0.02  # violation


class Walk(NamedTuple):
    """The set in hand, by node of the shrunk graph."""

    inside: Flags
    pull: Floats  # the weight between each node and the set
    free_at: Ints  # the step from which it may move again
    best: Flags  # the most violated set for the present k


@kernel
def find_capacity_cuts_by_tabu(
    small: Graph, node_of: Cities, resource: Resource, walks: int, rng: Rng, buffer: CutBuffer
) -> None:
    """`node_of` maps the ports to the nodes of `small`, by which the demands are given too."""
    size = len(small.degree)
    walk = Walk(
        np.zeros(size, np.bool_), np.zeros(size), np.zeros(size, np.int64), np.zeros(size, np.bool_)
    )
    ports, first = np.zeros(len(node_of), np.bool_), below(rng, size - 1)
    for count in range(walks):
        for node in range(size):
            walk.inside[node], walk.pull[node], walk.free_at[node] = False, 0.0, 0
        seed = (first + count * max(1, (size - 1) // walks)) % (size - 1)
        _walk_from(small, seed, node_of, resource, rng, walk, ports, buffer)


@hot
def _walk_from(
    small: Graph,
    seed: int,
    node_of: Cities,
    resource: Resource,
    rng: Rng,
    walk: Walk,
    ports: Flags,
    buffer: CutBuffer,
) -> None:
    root = len(small.degree) - 1
    appetite = 2 * fraction(rng) / resource.most  # what a unit of load is worth, in crossings
    across, load, step = _flip(small, seed, walk), resource.demand[seed], 0
    for routes in range(1, routes_for(resource, resource.demand.sum())):
        least_across, swings = 2 * routes + 2 - WORTHWHILE, 0
        found, node = False, 0
        while swings < SWINGS and node >= 0:
            heavy = routes_for(resource, load) > routes
            if heavy and across < least_across:
                found, least_across = True, across - NOISE
                for each in range(root):
                    walk.best[each] = walk.inside[each]
            swings += heavy
            step += 1
            node = _best_move(small, resource, heavy, appetite, step, rng, walk)
            if node >= 0:
                across += _flip(small, node, walk)
                load += -resource.demand[node] if heavy else resource.demand[node]
                walk.free_at[node] = step + 2 + below(rng, TENURE)
        if found:
            for port in range(len(ports)):
                ports[port] = walk.best[node_of[port]]
            write_set(buffer, ports, 1)
            finish_cut(buffer, 2 * routes + 2)


@inline
def _best_move(
    small: Graph,
    resource: Resource,
    leaving: bool,
    appetite: float,
    step: int,
    rng: Rng,
    walk: Walk,
) -> int:
    """The free member or outsider whose move adds least to the crossings; -1 if there is none."""
    best, least = -1, np.inf
    for node in range(len(small.degree) - 1):
        if walk.inside[node] != leaving or walk.free_at[node] > step:
            continue
        change = small.degree[node] - 2 * walk.pull[node] - appetite * resource.demand[node]
        change = -change if leaving else change
        if change < least - NOISE or (change < least + NOISE and fraction(rng) < 0.5):
            best, least = node, change
    return best


@inline
def _flip(small: Graph, node: int, walk: Walk) -> float:
    """Move a node in or out, and return what that adds to the weight across the set."""
    sign = -1.0 if walk.inside[node] else 1.0
    walk.inside[node] = not walk.inside[node]
    for arc in range(small.first[node], small.first[node + 1]):
        walk.pull[small.head[arc]] += sign * small.weight[arc]
    return float(sign * (small.degree[node] - 2 * walk.pull[node]))
