"""Combs from the blossoms of a shrunk support, whose teeth are single edges between tight sets.

An edge across the handle adds its weight x to the comb's slack, or 1 - x as a tooth. So the best
handles are least cuts under the lesser of the two (Letchford, Reinelt and Theis, 2008). They are
taken from the fractional components, and from Gusfield's cut tree within each.
"""

import numpy as np

from core.arrays import Cities, Flags, Floats, Ints
from core.compiled.kernel import hot, inline, kernel
from core.methods.branch_and_cut.cuts import CutBuffer
from core.methods.branch_and_cut.separation.combs import NO_TOOTH, comb_for, offer_comb
from core.methods.branch_and_cut.separation.flow import Flow, cut_below, flow_for
from core.methods.branch_and_cut.separation.graph import NOISE, Graph

NO_PARENT = -1


@kernel
def find_combs(
    graph: Graph, small: Graph, node_of: Cities, margin: float, buffer: CutBuffer
) -> None:
    """Blossoms of `small` with less slack than `margin` are tightened in the whole `graph`."""
    size, flow, comb = len(small.degree), flow_for(small), comb_for(graph)
    capacity, tooth = _capacities(small), np.zeros(size, np.int32)
    parent = np.zeros(size, np.int64)  # in the cut tree
    for node in range(size):
        parent[node] = NO_PARENT
    for source in range(size):
        count = _gusfield_step(small, capacity, source, 1 + margin, parent, flow)
        if count < 2:
            continue
        in_handle = flow.reached
        teeth = _choose_teeth(small, in_handle, capacity, margin, tooth)
        if teeth >= 3:
            for node in range(len(node_of)):
                comb.in_handle[node] = in_handle[node_of[node]]
                comb.tooth[node] = tooth[node_of[node]]
            offer_comb(graph, comb, teeth, buffer)


@kernel
def _capacities(small: Graph) -> Floats:
    """min(x, 1 - x) for each edge, so that whole edges part the fractional components."""
    capacity = np.zeros(len(small.head))
    for arc in range(len(capacity)):
        lesser = min(small.weight[arc], _tooth_cost(small, arc))
        capacity[arc] = lesser if lesser > NOISE else 0.0
    return capacity


@hot
def _gusfield_step(
    small: Graph, capacity: Floats, source: int, limit: float, parent: Ints, flow: Flow
) -> int:
    """Cut a node from its parent, whose children on the node's side then become its own.

    A node without a parent is the first of its component, which is then its side of the cut.
    Returns the size of that side, or 0 if the cut reaches `limit`.
    """
    sink = parent[source]
    if sink != NO_PARENT:
        flow.is_sink[sink] = True
    count = cut_below(small, capacity, source, limit, flow)
    if sink != NO_PARENT:
        flow.is_sink[sink] = False
    for node in flow.queue[:count]:
        if parent[node] == sink:
            parent[node] = source
    return count


@inline
def _tooth_cost(small: Graph, arc: int) -> float:
    """1 - x between tight sets, and more between looser ones."""
    degrees = small.degree[small.head[arc]] + small.degree[small.head[small.twin[arc]]]
    return float(degrees - 3 - small.weight[arc])


@hot
def _choose_teeth(
    small: Graph, in_handle: Flags, capacity: Floats, margin: float, tooth: Cities
) -> int:
    """Number the best odd set of teeth for a handle, and count them; 0 if too slack."""
    _absorb_shared_ends(small, in_handle, capacity)
    teeth, slack = _number_heavy_edges(small, in_handle, capacity, tooth)
    if teeth % 2 == 1:
        return teeth if slack < margin else 0
    arc, regret = _parity_edge(small, in_handle, tooth)
    if slack + regret >= margin:
        return 0
    return _toggle_tooth(tooth, teeth, small.head[arc], small.head[small.twin[arc]])


@inline
def _number_heavy_edges(
    small: Graph, in_handle: Flags, capacity: Floats, tooth: Cities
) -> tuple[int, float]:
    """Make a tooth of each edge across the handle with x > 1 - x. Their count, and the slack."""
    teeth, slack = 0, -1.0
    for node in range(len(tooth)):
        tooth[node] = NO_TOOTH
    for node in range(len(tooth)):
        if not in_handle[node]:
            continue
        for arc in range(small.first[node], small.first[node + 1]):
            other = small.head[arc]
            if in_handle[other]:
                continue
            slack += capacity[arc]
            if small.weight[arc] - _tooth_cost(small, arc) > NOISE:
                teeth += 1
                tooth[node] = tooth[other] = teeth
    return teeth, slack


@inline
def _parity_edge(small: Graph, in_handle: Flags, tooth: Cities) -> tuple[int, float]:
    """The edge across the handle that makes the teeth odd at the least |1 - 2x|, and that cost."""
    best, least_regret = -1, np.inf
    for node in range(len(tooth)):
        if not in_handle[node]:
            continue
        for arc in range(small.first[node], small.first[node + 1]):
            other, regret = small.head[arc], abs(small.weight[arc] - _tooth_cost(small, arc))
            disjoint = tooth[node] == tooth[other]  # it is a tooth, or touches none
            if not in_handle[other] and disjoint and regret < least_regret:
                best, least_regret = arc, regret
    return best, least_regret


@hot
def _absorb_shared_ends(small: Graph, in_handle: Flags, capacity: Floats) -> None:
    """A node where two teeth would meet changes sides, which loses both and no violation."""
    for node in range(len(in_handle)):
        heavy = 0
        for arc in range(small.first[node], small.first[node + 1]):
            if in_handle[small.head[arc]] != in_handle[node]:
                heavy += small.weight[arc] > capacity[arc] + NOISE
        if heavy > 1:
            in_handle[node] = not in_handle[node]


@hot
def _toggle_tooth(tooth: Cities, teeth: int, a: int, b: int) -> int:
    dropped = tooth[a]
    if dropped == NO_TOOTH:
        tooth[a] = tooth[b] = teeth + 1
        return teeth + 1
    tooth[a] = tooth[b] = NO_TOOTH
    for node in range(len(tooth)):
        if tooth[node] == teeth:
            tooth[node] = dropped
    return teeth - 1
