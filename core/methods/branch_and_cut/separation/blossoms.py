"""Combs from the blossoms of a shrunk support, whose teeth are single edges between tight sets.

An edge across the handle adds its weight x to the comb's slack, or 1 - x as a tooth. So the best
handles are least cuts under the lesser of the two (Letchford, Reinelt and Theis, 2008). They are
taken from the fractional components, and from Gusfield's cut tree within each.
"""

import numpy as np

from core.arrays import Cities, Flags, Floats
from core.compiled.kernel import hot, inline, kernel
from core.methods.branch_and_cut.cuts import Sheet
from core.methods.branch_and_cut.separation.combs import NO_TOOTH, comb_for, offer_comb
from core.methods.branch_and_cut.separation.flow import cut_below, flow_for
from core.methods.branch_and_cut.separation.graph import NOISE, Graph


@kernel
def find_combs(graph: Graph, small: Graph, node_of: Cities, margin: float, sheet: Sheet) -> None:
    """Blossoms of `small` with less slack than `margin` are tightened in the whole `graph`."""
    size, flow, comb = len(small.degree), flow_for(small), comb_for(graph)
    capacity, tooth = np.zeros(len(small.head)), np.zeros(size, np.int32)
    for arc in range(len(capacity)):
        capacity[arc] = min(small.weight[arc], _tooth_cost(small, arc))
        capacity[arc] *= capacity[arc] > NOISE
    parent = np.zeros(size, np.int64)  # in the cut tree, from 1; none before its component is seen
    for source in range(size):
        sink = parent[source] - 1
        if sink >= 0:
            flow.is_sink[sink] = True
        count = cut_below(small, capacity, source, 1 + margin, flow)
        flow.is_sink[sink] = False
        for node in flow.queue[:count]:
            if parent[node] == sink + 1:
                parent[node] = source + 1
        if count < 2:
            continue
        teeth = _choose_teeth(small, flow.reached, capacity, margin, tooth)
        if teeth >= 3:
            for node in range(len(node_of)):
                comb.in_handle[node] = flow.reached[node_of[node]]
                comb.tooth[node] = tooth[node_of[node]]
            offer_comb(graph, comb, teeth, sheet)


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
    slack, teeth = -1.0, 0
    swing, least_regret = -1, np.inf  # the edge that best mends the parity
    _absorb_shared_ends(small, in_handle, capacity)
    for node in range(len(tooth)):
        tooth[node] = NO_TOOTH
    for node in range(len(tooth)):
        for arc in range(small.first[node], small.first[node + 1] * in_handle[node]):
            other = small.head[arc]
            if in_handle[other]:
                continue
            slack += capacity[arc]
            regret = small.weight[arc] - _tooth_cost(small, arc)
            if regret > NOISE:
                teeth += 1
                tooth[node] = tooth[other] = teeth
    for node in range(len(tooth) * (teeth % 2 == 0)):
        for arc in range(small.first[node], small.first[node + 1] * in_handle[node]):
            other, regret = small.head[arc], abs(small.weight[arc] - _tooth_cost(small, arc))
            if not in_handle[other] and tooth[node] == tooth[other] and regret < least_regret:
                swing, least_regret = arc, regret
    if teeth % 2 == 1:
        return teeth if slack < margin else 0
    if slack + least_regret >= margin:
        return 0
    return _toggle_tooth(tooth, teeth, small.head[swing], small.head[small.twin[swing]])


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
