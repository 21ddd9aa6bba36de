"""The support of an LP solution as a weighted graph, and how to shrink it.

Its last node, the root, stands for all the terminals. Routes are then one closed walk through all
the nodes, so they cross every set an even number of times, and at least twice.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Flags, Floats, Ints
from core.compiled.kernel import hot, kernel
from core.compiled.rng import Rng, fraction, shuffle
from core.methods.branch_and_cut.rows import incidence_of

NOISE = 1e-6
VIOLATION = 1e-3  # a cut that is violated by less is not worth a row


class Graph(NamedTuple):
    """Each edge is a pair of arcs, and the arcs out of a node lie together."""

    first: Ints  # arc of each node, and one past the last
    head: Cities
    twin: Cities  # the arc back
    weight: Floats
    degree: Floats  # the weight at each node


@kernel
def graph_of(node_of: Cities, tail: Cities, head: Cities, x: Floats) -> Graph:
    """The graph of some legs, with their ports merged into nodes. The last port's is the last."""
    size = node_of[-1] + 1
    a, b = np.zeros(len(x), np.int32), np.zeros(len(x), np.int32)
    for leg in range(len(x)):
        a[leg], b[leg] = node_of[tail[leg]], node_of[head[leg]]
    at, room = incidence_of(size, a, b), 2 * len(x)
    first, degree = np.zeros(size + 1, np.int64), np.zeros(size)
    heads, twin, weight = np.zeros(room, np.int32), np.zeros(room, np.int32), np.zeros(room)
    arc_to, arc_of, arcs = np.zeros(size, np.int64), np.zeros(len(x), np.int64), 0
    for node in range(size):
        for place in range(at.first[node], at.first[node + 1]):
            other, leg = at.other[place], at.column[place]
            if other == node:
                continue
            arc = arc_to[other] - 1
            if arc < first[node]:
                arc, arcs = arcs, arcs + 1
                heads[arc], arc_to[other] = other, arcs
            weight[arc] += x[leg]
            degree[node] += x[leg]
            if other < node:
                twin[arc], twin[arc_of[leg]] = arc_of[leg], arc
            arc_of[leg] = arc
        first[node + 1] = arcs
    return Graph(first, heads[:arcs], twin[:arcs], weight[:arcs], degree)


@kernel
def shrunk(graph: Graph, boldness: float, rng: Rng) -> tuple[Graph, Cities]:
    """The graph with tight sets as single nodes, and the node that each old one is in.

    Two tight nodes with a whole edge between them make a tight set. Merging all such pairs, at
    `boldness` 1, hides no subtour (Padberg and Rinaldi, 1990). At 0 a pair merges only if it has
    a whole edge to a third node, which keeps the teeth of combs.
    """
    node_of = np.zeros(len(graph.degree), np.int32)
    for node in range(len(node_of)):
        node_of[node] = node
    while True:
        size = len(graph.degree)
        merged, order = np.zeros(size, np.int32), np.zeros(size - 1, np.int32)
        if _pair_up(graph, boldness, rng, order, merged) == size:
            return graph, node_of
        for node in range(len(node_of)):
            node_of[node] = merged[node_of[node]]
        tail, halves = np.zeros(len(graph.head), np.int32), np.zeros(len(graph.head))
        for arc in range(len(tail)):
            tail[arc], halves[arc] = graph.head[graph.twin[arc]], graph.weight[arc] / 2
        graph = graph_of(merged, tail, graph.head, halves)


@hot
def _pair_up(graph: Graph, boldness: float, rng: Rng, order: Cities, merged: Cities) -> int:
    """Number the nodes anew, a merging pair alike, and return how many numbers that takes."""
    root, count = len(order), 0
    for node in range(root):
        order[node], merged[node] = node, -1
    shuffle(rng, order)
    for a in order:
        if merged[a] >= 0:
            continue
        merged[a] = count
        for arc in range(graph.first[a], graph.first[a + 1]):
            b = graph.head[arc]
            if b == root or merged[b] >= 0 or graph.weight[arc] < 1 - NOISE:
                continue
            tight = min(graph.degree[a], graph.degree[b]) > 2 - NOISE
            if tight and (fraction(rng) < boldness or _has_third(graph, a, b)):
                merged[b] = count
                break
        count += 1
    merged[root] = count
    return count + 1


@hot
def _has_third(graph: Graph, a: int, b: int) -> bool:
    for near, far in ((a, b), (b, a)):
        for arc in range(graph.first[near], graph.first[near + 1]):
            third, weight = graph.head[arc], graph.weight[arc]
            for other in range(graph.first[far], graph.first[far + 1]):
                weight += graph.weight[other] * (graph.head[other] == third)
            if third != far and weight > 1 - NOISE and graph.degree[third] < 2 + NOISE:
                return True
    return False


@hot
def wake_ends(waiting: Cities, marked: Flags, count: int, a: int, b: int) -> int:
    """Add an edge's ends to a stack of `count` marked nodes, and return its new height."""
    for end in (a, b):
        if not marked[end]:
            waiting[count], marked[end] = end, True
            count += 1
    return count
