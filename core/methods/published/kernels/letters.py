"""The alphabet table of the path and adjacency lexisearches, and the bound that both read from it.

The bound takes the cheapest free letter of every row that is still to choose. Each row is a ring
of its free letters, cheapest first, from which a city is unlinked when it is taken and into which
it is linked again on the way back. The pass that unlinks it also notes what taking each other
city would add, so that every block of the next level is bounded in constant time.
"""

import math
from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.arrays import Floats, Layout, Matrix
from core.compiled.kernel import inline
from core.methods.published.kernels.walk import index

# Unsigned, to spare the test for a negative index.
Rows = Annotated[NDArray[np.uint32], Layout("uint32", 1)]
Rings = Annotated[NDArray[np.uint32], Layout("uint32", 2)]


class Letters(NamedTuple):
    """The last column, whose cost is infinite, stands both before and after a row's letters."""

    bottleneck: bool  # costs combine by their maximum, not their sum
    cost: Matrix
    after: Rings
    before: Rings
    rows: Rows  # level k chooses from the row rows[k]
    rest: Floats  # by level: the cheapest free letters of the later rows, combined
    penalty: Matrix  # by level and letter: what to combine with `rest` if that letter is taken


@inline
def combine(letters: Letters, a: float, b: float) -> float:
    return max(a, b) if letters.bottleneck else a + b


@inline
def rest_without(letters: Letters, level: int, letter: int) -> float:
    """A bound on the later rows, once this level has taken the letter."""
    return combine(letters, letters.rest[level], letters.penalty[level, letter])


@inline
def take(letters: Letters, level: int, letter: int) -> None:
    """Strike the letter from the rows after this level's, and work out the next level's bounds."""
    size, below, cost = len(letters.rows), level + 1, letters.cost
    rest = -math.inf if letters.bottleneck else 0.0
    for city in range(size):
        letters.penalty[below, city] = rest
    _unlink(letters, letters.rows[below], letter)
    for place in range(level + 2, size):
        row = letters.rows[index(place)]
        _unlink(letters, row, letter)
        first = letters.after[row, size]
        cheapest, second = cost[row, first], cost[row, letters.after[row, first]]
        if letters.bottleneck:
            rest = max(rest, cheapest)
            letters.penalty[below, first] = max(letters.penalty[below, first], second)
        else:
            rest += cheapest
            letters.penalty[below, first] += second - cheapest
    letters.rest[below] = rest


@inline
def give_back(letters: Letters, level: int, letter: int) -> None:
    """Undo `take`."""
    for place in range(level + 1, len(letters.rows)):
        row = letters.rows[index(place)]
        letters.after[row, letters.before[row, letter]] = letter
        letters.before[row, letters.after[row, letter]] = letter


@inline
def _unlink(letters: Letters, row: int, letter: int) -> None:
    before, after = letters.before[row, letter], letters.after[row, letter]
    letters.after[row, before], letters.before[row, after] = after, before
