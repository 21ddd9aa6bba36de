"""A depth-first walk through a dictionary of words, which several workers can divide."""

from typing import Final, NamedTuple

from core.arrays import Floats, Ints
from core.compiled.kernel import hot, inline

# How a step ends.
GO: Final = 0  # into the sub-block
JUMP_OVER: Final = 1  # to the next block of the same level
JUMP_OUT: Final = 2  # to the enclosing block
REJECT: Final = 3  # the letter breaks a rule
LEAVE_OUT: Final = 4  # on with the words that lack the letter
WORD: Final = 5  # complete routes
SILENT: Final = 6  # work that makes no row, such as passing another worker's block

_MIXER: Final = 0x2545F4914F6CDD1D


class Walk(NamedTuple):
    """Where a search stands. Level k chooses the letter that follows a leader of k letters."""

    depth: Ints  # one number: the level at work, or -1 at the end
    letter: Ints  # the letter last tried at each level
    floor: Floats  # a bound on the blocks that each level has yet to try
    split: int  # the level whose blocks are dealt out to the workers
    worker: int
    workers: int


class Row(NamedTuple):
    """A row of the search table."""

    level: int
    letter: int
    value: float  # of the leader with the letter
    bound: float
    verdict: int


@inline
def index(number: int) -> int:
    """A number that the compiler can see is not negative, so that indexing by it needs no test."""
    return number & 0x7FFFFFFF


@inline
def is_foreign(walk: Walk, level: int) -> bool:
    """Whether the block about to be entered is another worker's."""
    return level == walk.split and _owner(walk.letter, level, walk.workers) != walk.worker


@hot
def _owner(letters: Ints, level: int, workers: int) -> int:
    # A hash, not a count of blocks: workers hear of incumbents at different times, so they do
    # not all meet the same blocks.
    mixed = 0
    for place in range(level + 1):
        mixed = (mixed + letters[place] + 1) * _MIXER
        mixed ^= mixed >> 29
    return ((mixed * _MIXER) >> 33) % workers


@inline
def descend(walk: Walk, level: int, bound: float, before_first: int) -> None:
    """Open the level below `level`, for a block with that bound."""
    walk.depth[0] = level + 1
    walk.letter[level + 1] = before_first
    walk.floor[level + 1] = bound


@inline
def must_pause(walk: Walk, row: Row) -> bool:
    return row.verdict == WORD or walk.depth[0] < 0
