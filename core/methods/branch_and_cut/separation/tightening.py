"""Tightening of any cut that holds for every closed walk: single nodes change their sets.

The nodes that lie in just the same sets form an atom. The weights of the sets make a metric, so a
walk is no shorter than its shortcut through one node of each atom. The cut thus stays valid however
the other nodes move, as long as each atom keeps one (Applegate, Bixby, Chvátal and Cook, 2006).
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from core.arrays import Cities, Flags, Ints
from core.compiled.kernel import hot, inline, kernel
from core.methods.branch_and_cut.cuts import CutBuffer, Cuts, finish_cut, write_set
from core.methods.branch_and_cut.separation.graph import NOISE, VIOLATION, Graph, wake_ends

_MOST_SETS = 62
_MOST_ATOMS = 64


class Atoms(NamedTuple):
    """A cut over the nodes of the support, with the space to tighten it."""

    sets_at: Ints  # for each node, a bit for each set that holds it
    signature: Ints  # the same for each atom that the cut began with, ended by -1
    population: Ints  # of those atoms
    waiting: Cities
    marked: Flags  # all false between uses


@kernel
def tighten_atoms(graph: Graph, cuts: Cuts, chosen: Ints, buffer: CutBuffer) -> None:
    """Write those of the chosen cuts that end up violated. Their weights must be above zero."""
    size = len(graph.degree)
    atoms = Atoms(
        np.zeros(size, np.int64),
        np.zeros(_MOST_ATOMS + 1, np.int64),
        np.zeros(_MOST_ATOMS + 1, np.int64),
        np.zeros(size, np.int32),
        np.zeros(size, np.bool_),
    )
    inside = np.zeros(size, np.bool_)
    for cut in chosen:
        weights = cuts.weight[cuts.first_set[cut] : cuts.first_set[cut + 1]]
        if len(weights) > _MOST_SETS or not _find_atoms(atoms, cuts, cut):
            continue
        for _ in range(3):  # as for combs, the sets first swell and are then trimmed
            if _sweep(graph, atoms, NOISE) + _sweep(graph, atoms, -NOISE) < VIOLATION:
                break
        if _crossings(graph, atoms.sets_at, weights) < cuts.rhs[cut] - VIOLATION:
            for bit in range(len(weights)):
                for node in range(size):
                    inside[node] = atoms.sets_at[node] >> bit & 1
                write_set(buffer, inside, weights[bit])
            finish_cut(buffer, cuts.rhs[cut])


@inline
def _find_atoms(atoms: Atoms, cuts: Cuts, cut: int) -> bool:
    """False if they are too many."""
    sets_at, first = atoms.sets_at, cuts.first_set[cut]
    for node in range(len(sets_at)):
        sets_at[node] = 0
    for group in range(first, cuts.first_set[cut + 1]):
        for port in cuts.members[cuts.first_member[group] : cuts.first_member[group + 1]]:
            sets_at[min(port, len(sets_at) - 1)] |= 1 << (group - first)
    atoms.signature[0], atoms.signature[1], atoms.population[0] = 0, -1, 0
    for sets in sets_at:
        atom = _atom_of(atoms, sets)
        if atom == _MOST_ATOMS:
            return False
        if atoms.signature[atom] < 0:
            atoms.signature[atom], atoms.signature[atom + 1], atoms.population[atom] = sets, -1, 0
        atoms.population[atom] += 1
    return True


@inline
def _atom_of(atoms: Atoms, sets: int) -> int:
    """The place of the final -1, if no atom lies in just these sets."""
    atom = 0
    while atoms.signature[atom] >= 0 and atoms.signature[atom] != sets:
        atom += 1
    return atom


@hot
def _sweep(graph: Graph, atoms: Atoms, bonus: float) -> float:
    """What moving single nodes saves, unweighted, where being in a set earns a `bonus`."""
    sets_at, count, gain = atoms.sets_at, 0, 0.0
    for node in range(len(sets_at)):
        if sets_at[node]:
            count = _wake_neighbours(graph, atoms, node, count)
    while count:
        count -= 1
        node = atoms.waiting[count]
        atoms.marked[node], before, atom = False, sets_at[node], _atom_of(atoms, sets_at[node])
        if atoms.signature[atom] >= 0 and atoms.population[atom] == 1:
            continue
        gain += _choose_sets(graph, sets_at, node, bonus)
        if sets_at[node] != before:
            atoms.population[atom] -= 1
            atoms.population[_atom_of(atoms, sets_at[node])] += 1
            count = _wake_neighbours(graph, atoms, node, count)
    return gain


@inline
def _choose_sets(graph: Graph, sets_at: Ints, node: int, bonus: float) -> float:
    """Join the sets that hold most of the node's weight, leave the others, and return the gain."""
    arcs, disputed, gain = range(graph.first[node], graph.first[node + 1]), 0, 0.0
    for arc in arcs:
        disputed |= sets_at[graph.head[arc]] ^ sets_at[node]
    while disputed:
        bit, saving = disputed & -disputed, -graph.degree[node]
        for arc in arcs:
            saving += 2 * graph.weight[arc] * (sets_at[graph.head[arc]] & bit != 0)
        if (saving + bonus > 0) != (sets_at[node] & bit != 0):
            sets_at[node] ^= bit
            gain += abs(saving)
        disputed ^= bit
    return gain


@hot
def _wake_neighbours(graph: Graph, atoms: Atoms, node: int, count: int) -> int:
    for other in graph.head[graph.first[node] : graph.first[node + 1]]:
        if atoms.sets_at[other] != atoms.sets_at[node]:
            count = wake_ends(atoms.waiting, atoms.marked, count, other, node)
    return count


@inline
def _crossings(graph: Graph, sets_at: Ints, weights: Ints) -> float:
    crossings = 0.0
    for node in range(len(sets_at)):
        for arc in range(graph.first[node], graph.first[node + 1] if sets_at[node] else 0):
            left = sets_at[node] & ~sets_at[graph.head[arc]]
            while left:
                crossings += graph.weight[arc] * weights[trailing_zeros(left)]
                left &= left - 1
    return crossings
