"""What a label remembers of its path, as bits.

An ng-route may not return to a stop while all the stops since are its neighbours (Baldacci,
Mingozzi and Roberti, 2011). A subset-row cut charges every second visit to its subset, unless the
route has left its memory in between (Pecin and others, 2017). These are one mechanism: a visit
forgets some bits and flips others, and to flip a set bit costs its penalty. That of an ng-bit is
infinite.
"""

import math
from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from core.arrays import Flags, FlagTable, Floats, WordTable
from core.compiled.kernel import inline, kernel
from core.methods.branch_and_price.columns import Columns
from core.methods.branch_and_price.rows import Role, Rows


class Memory(NamedTuple):
    keep: WordTable  # by city: the bits that outlast a visit
    flip: WordTable
    penalty: Floats  # by bit
    ng_words: int  # the first words have a bit for each city


def memory_of(neighbours: FlagTable, rows: Rows, duals: Floats, error: float) -> Memory:
    """`neighbours[a, b]` says that a visit to b is remembered at a. Penalties are rounded down."""
    charging = (rows.role == Role.SUBSET_ROW) & (duals < 0)
    own = np.diag(neighbours.diagonal())
    ng_words = -(-len(neighbours) // 64)
    return Memory(
        np.hstack((_packed(neighbours), _packed(rows.tails[charging].T))),
        np.hstack((_packed(own), _packed(rows.heads[charging].T))),
        np.append(np.full(64 * ng_words, math.inf), duals[charging] * (error - 1)),
        ng_words,
    )


def ng_routes(columns: Columns, neighbours: FlagTable) -> Flags:
    """Which columns return to no stop that they still remember."""
    keep, flip = _packed(neighbours), _packed(np.diag(neighbours.diagonal()))
    memory = Memory(keep, flip, np.full(64 * keep.shape[1], math.inf), keep.shape[1])
    return np.equal(penalties_along(columns, memory), 0)


def _packed(flags: FlagTable) -> WordTable:
    octets = np.zeros((len(flags), 8 * -(-flags.shape[1] // 64)), np.uint8)
    octets[:, : -(-flags.shape[1] // 8)] = np.packbits(flags, axis=1, bitorder="little")
    return octets.view("<u8")


@inline
def penalty_of(memory: Memory, word: int, bits: int) -> float:
    total = 0.0
    while bits:
        total += memory.penalty[64 * word + trailing_zeros(bits)]
        bits &= bits - 1
    return total


@inline
def remembers(states: WordTable, label: int, city: int) -> bool:
    return bool(states[label, city >> 6] >> np.uint64(city & 63) & np.uint64(1))


@inline
def visit(memory: Memory, states: WordTable, old: int, new: int, city: int) -> float:
    """Write the state after a visit, and return the penalties that fall due."""
    due = 0.0
    for word in range(states.shape[1]):
        kept = states[old, word] & memory.keep[city, word]
        due += penalty_of(memory, word, kept & memory.flip[city, word])
        states[new, word] = kept ^ memory.flip[city, word]
    return due


@kernel
def penalties_along(columns: Columns, memory: Memory) -> Floats:
    """What each column pays to the cuts. Infinity if it is no ng-route."""
    due, states = np.zeros(len(columns.kind)), np.zeros((2, memory.keep.shape[1]), np.uint64)
    for column in range(len(due)):
        old = 0  # stays empty
        for place in range(columns.first[column] + 1, columns.first[column + 1] - 1):
            due[column] += visit(memory, states, old, 1, columns.cities[place])
            old = 1
    return due
