"""Combs: a handle, and an odd number t of disjoint teeth that each lie partly in it.

Routes cross the handle and the teeth at least 3t + 1 times in all. A comb that is nearly violated
is tightened by moving single nodes in and out of its sets (Applegate, Bixby, Chvátal and Cook).
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Flags, Ints, IntTable
from core.compiled.kernel import hot, kernel
from core.methods.branch_and_cut.cuts import CutBuffer, Cuts, finish_cut, write_set
from core.methods.branch_and_cut.separation.graph import NOISE, VIOLATION, Graph, wake_ends

NO_TOOTH = 0


class Comb(NamedTuple):
    """A comb over the nodes of the support, with the space to tighten it."""

    in_handle: Flags
    tooth: Cities  # of each node, from 1
    parts: IntTable  # how many nodes each tooth has outside the handle, and inside
    waiting: Cities
    marked: Flags  # all false between uses


@kernel
def comb_for(graph: Graph) -> Comb:
    size = len(graph.degree)
    return Comb(
        np.zeros(size, np.bool_),
        np.zeros(size, np.int32),
        np.zeros((size + 1, 2), np.int64),
        np.zeros(size, np.int32),
        np.zeros(size, np.bool_),
    )


@kernel
def tighten_cuts(graph: Graph, cuts: Cuts, chosen: Ints, buffer: CutBuffer) -> None:
    """Bend old combs to a new solution. Any cut will do: what is no comb is turned down."""
    comb, root = comb_for(graph), len(graph.degree) - 1
    for cut in chosen:
        handle = cuts.first_set[cut]
        teeth = cuts.first_set[cut + 1] - handle - 1
        for node in range(root + 1):
            comb.in_handle[node], comb.tooth[node] = False, NO_TOOTH
        for group in range(handle, handle + teeth + 1):
            for place in range(cuts.first_member[group], cuts.first_member[group + 1]):
                node = min(cuts.members[place], root)
                comb.in_handle[node] |= group == handle
                comb.tooth[node] = group - handle
        offer_comb(graph, comb, teeth, buffer)


@hot
def offer_comb(graph: Graph, comb: Comb, teeth: int, buffer: CutBuffer) -> None:
    """Tighten a comb and write it if it is violated. Every comb is checked for its shape here."""
    if teeth < 3 or teeth % 2 == 0 or teeth > len(comb.tooth) or not _count_parts(comb, teeth):
        return
    for _ in range(3):
        # Moves that gain nothing first swell the sets, which opens new moves, and then trim them.
        if _sweep(graph, comb, NOISE) + _sweep(graph, comb, -NOISE) < VIOLATION:
            break
    if _crossings(graph, comb) > 3 * teeth + 1 - VIOLATION:
        return
    write_set(buffer, comb.in_handle, 1)
    for tooth in range(1, teeth + 1):
        for node in range(len(comb.tooth)):
            comb.marked[node] = comb.tooth[node] == tooth
        write_set(buffer, comb.marked, 1)
    for node in range(len(comb.tooth)):
        comb.marked[node] = False
    finish_cut(buffer, 3 * teeth + 1)


@hot
def _count_parts(comb: Comb, teeth: int) -> bool:
    """Whether every tooth has a node in the handle and one outside."""
    for tooth in range(teeth + 1):
        comb.parts[tooth, 0] = comb.parts[tooth, 1] = 0
    for node in range(len(comb.tooth)):
        comb.parts[comb.tooth[node], int(comb.in_handle[node])] += 1
    whole = True
    for tooth in range(1, teeth + 1):
        whole &= comb.parts[tooth, 0] > 0 and comb.parts[tooth, 1] > 0
    return whole


@hot
def _crossings(graph: Graph, comb: Comb) -> float:
    crossings = 0.0
    for node in range(len(comb.tooth)):
        in_handle, tooth = comb.in_handle[node], comb.tooth[node]
        if in_handle or tooth != NO_TOOTH:
            for arc in range(graph.first[node], graph.first[node + 1]):
                other = graph.head[arc]
                crossings += graph.weight[arc] * (in_handle and not comb.in_handle[other])
                crossings += graph.weight[arc] * (tooth != NO_TOOTH and comb.tooth[other] != tooth)
    return crossings


@hot
def _sweep(graph: Graph, comb: Comb, bonus: float) -> float:
    """What moving single nodes saves, where being in a set earns a `bonus`."""
    count, gain = 0, 0.0
    for node in range(len(comb.tooth)):
        if comb.in_handle[node] or comb.tooth[node] != NO_TOOTH:
            count = _wake_neighbours(graph, comb, node, count)
    while count:
        count -= 1
        node = comb.waiting[count]
        comb.marked[node] = False
        in_handle, tooth = comb.in_handle[node], comb.tooth[node]
        if tooth != NO_TOOTH and comb.parts[tooth, int(in_handle)] == 1:
            continue
        gain += _choose_side(graph, comb, node, bonus) + _choose_tooth(graph, comb, node, bonus)
        if comb.in_handle[node] != in_handle or comb.tooth[node] != tooth:
            comb.parts[tooth, int(in_handle)] -= 1
            comb.parts[comb.tooth[node], int(comb.in_handle[node])] += 1
            count = _wake_neighbours(graph, comb, node, count)
    return gain


@hot
def _wake_neighbours(graph: Graph, comb: Comb, node: int, count: int) -> int:
    """Queue the neighbours that some set parts from the node."""
    for arc in range(graph.first[node], graph.first[node + 1]):
        other = graph.head[arc]
        if comb.in_handle[other] != comb.in_handle[node] or comb.tooth[other] != comb.tooth[node]:
            count = wake_ends(comb.waiting, comb.marked, count, other, node)
    return count


@hot
def _choose_side(graph: Graph, comb: Comb, node: int, bonus: float) -> float:
    saving = -graph.degree[node]  # of being in the handle
    for arc in range(graph.first[node], graph.first[node + 1]):
        saving += 2 * graph.weight[arc] * comb.in_handle[graph.head[arc]]
    if (saving + bonus > 0) == comb.in_handle[node]:
        return 0.0
    comb.in_handle[node] = not comb.in_handle[node]
    return float(abs(saving))


@hot
def _choose_tooth(graph: Graph, comb: Comb, node: int, bonus: float) -> float:
    present = best = comb.tooth[node]
    before = most = _tooth_saving(graph, comb, node, present, bonus)
    if most < 0:
        best, most = NO_TOOTH, 0.0
    for arc in range(graph.first[node], graph.first[node + 1]):
        tooth = comb.tooth[graph.head[arc]]
        if tooth != NO_TOOTH and tooth != present:
            saving = _tooth_saving(graph, comb, node, tooth, bonus)
            if saving > most + NOISE / 2:
                best, most = tooth, saving
    comb.tooth[node] = best
    return most - before


@hot
def _tooth_saving(graph: Graph, comb: Comb, node: int, tooth: int, bonus: float) -> float:
    if tooth == NO_TOOTH:
        return 0.0
    saving = bonus - graph.degree[node]
    for arc in range(graph.first[node], graph.first[node + 1]):
        saving += 2 * graph.weight[arc] * (comb.tooth[graph.head[arc]] == tooth)
    return float(saving)
