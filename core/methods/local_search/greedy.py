"""The greedy edge construction: take the cheapest legs that fit, then join the fragments."""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, CityTable, Floats
from core.compiled.kernel import inline, kernel
from core.methods.local_search.candidates import Candidates
from core.methods.local_search.graph import NOWHERE, Graph, leg, measure_legs
from core.methods.local_search.neighbours import nearest
from core.model.problem import Problem
from core.runs.work import CALL, Work

_WIDTH = 5  # candidates a node
_FEW_ENDS = 1500  # so few are joined by comparing every pair
_LEGS_A_SLICE = 200_000


class Fragments(NamedTuple):
    """Paths that are yet to be joined. A lone node is one too."""

    links: CityTable  # the nodes before and after; in any order if the graph is reversible
    far_end: Cities  # for an end of a path, its other end


def greedy_cycle(
    problem: Problem,
    graph: Graph,
    candidates: Candidates,
    routes: int,
    favoured: CityTable,
    random: np.random.Generator | None,
) -> Work[Cities]:
    """A cycle through the stops and that many routes' terminals.

    The favoured legs are taken first. With `random`, the costs are blurred for a different cycle.
    """
    terminals = problem.size + np.arange(2 * routes, dtype=np.int32)
    nodes = np.concatenate([problem.stops, terminals])
    fragments = Fragments(
        np.full((len(graph.city), 2), NOWHERE, np.int32), np.arange(len(graph.city), dtype=np.int32)
    )
    _take(fragments, terminals[1::2].copy(), terminals[::2].copy(), graph.reversible)
    _take(fragments, favoured[:, 0].copy(), favoured[:, 1].copy(), graph.reversible)
    near, costs = candidates.node[nodes, :_WIDTH], candidates.cost[nodes, :_WIDTH]
    if random is not None:
        costs = costs + np.abs(costs) * random.uniform(0, 0.9, costs.shape)
    costs[near > terminals[-1]] = math.inf
    yield from _link(graph, fragments, nodes, near, costs)

    def ends_among(nodes: Cities) -> Cities:
        return np.asarray(nodes[fragments.links[nodes].min(axis=1) == NOWHERE])

    distances, ends = problem.instance.distances, problem.stops
    while distances.points is not None and len(ends := ends_among(ends)) > _FEW_ENDS:
        near = yield from nearest(distances, ends, _WIDTH)
        violations, lengths = measure_legs(graph, np.repeat(ends, _WIDTH), near.ravel())
        yield from _link(graph, fragments, ends, near, violations * graph.big_m + lengths)
    ends = ends_among(nodes)
    return _chain(
        graph, fragments, ends if random is None else random.permutation(ends), len(nodes)
    )


def _link(
    graph: Graph, fragments: Fragments, nodes: Cities, near: CityTable, costs: Floats
) -> Work[None]:
    """Offer the legs from each node to those in its row, cheapest first."""
    ranks = np.argsort(costs.ravel())[: np.count_nonzero(costs < math.inf)]
    for top in range(0, len(ranks), _LEGS_A_SLICE):
        some = ranks[top : top + _LEGS_A_SLICE]
        _take(fragments, nodes[some // near.shape[1]], near.ravel()[some], graph.reversible)
        yield CALL + 1e-7 * len(some)


@inline
def _free_side(fragments: Fragments, node: int, side: int, reversible: bool) -> int:
    """The side of a node that can take a leg, by preference the given one; -1 if none can."""
    if fragments.links[node, side] == NOWHERE:
        return side
    return 1 - side if reversible and fragments.links[node, 1 - side] == NOWHERE else -1


@kernel
def _take(fragments: Fragments, starts: Cities, ends: Cities, reversible: bool) -> None:
    links, far_end = fragments
    for k in range(len(starts)):
        a, b = starts[k], ends[k]
        out, into = _free_side(fragments, a, 1, reversible), _free_side(fragments, b, 0, reversible)
        if out >= 0 and into >= 0 and far_end[a] != b:
            links[a, out], links[b, into] = b, a
            first, last = far_end[a], far_end[b]
            far_end[first], far_end[last] = last, first


@kernel
def _chain(graph: Graph, fragments: Fragments, ends: Cities, size: int) -> Cities:
    """Walk a fragment, go on to the nearest that is left, and so on."""
    links = fragments.links
    cycle, walked = np.empty(size, np.int32), np.zeros(len(links), np.bool_)
    count, left = 0, len(ends)
    while count < size:
        node, least, k = NOWHERE, math.inf, 0
        while k < left:
            end = ends[k]
            if walked[end] or _free_side(fragments, end, 0, graph.reversible) < 0:
                left -= 1
                ends[k] = ends[left]
                continue
            price = leg(graph, cycle[count - 1], end) if count else 0.0
            if price < least:
                node, least = end, price
            k += 1
        while node != NOWHERE:
            cycle[count], walked[node] = node, True
            count += 1
            onward = links[node, 1]
            if onward == NOWHERE or walked[onward]:
                onward = links[node, 0]
            node = NOWHERE if onward == NOWHERE or walked[onward] else onward
    return cycle
