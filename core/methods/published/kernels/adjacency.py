"""Adjacency lexisearch: a word is the successor of each city in turn."""

from typing import NamedTuple

from core.arrays import Floats
from core.compiled.kernel import inline, kernel
from core.methods.published.kernels.chains import Chains, closes_cycle, join, part
from core.methods.published.kernels.letters import Letters, give_back, rest_without, take
from core.methods.published.kernels.walk import (
    GO,
    JUMP_OUT,
    JUMP_OVER,
    REJECT,
    SILENT,
    WORD,
    Row,
    Walk,
    descend,
    index,
    is_foreign,
    must_pause,
)


class Successors(NamedTuple):
    letters: Letters
    chains: Chains
    value: Floats  # by level: the longest leg chosen


@kernel
def advance(successors: Successors, walk: Walk, cutoff: float, budget: int) -> tuple[int, Row]:
    steps = 0
    while True:
        row = _step(successors, walk, cutoff)
        steps += 1
        if steps == budget or must_pause(walk, row):
            return steps, row


@inline
def _step(successors: Successors, walk: Walk, cutoff: float) -> Row:
    letters, level = successors.letters, index(walk.depth[0])
    city, end = letters.rows[level], len(letters.rows)
    letter = walk.letter[level] = index(letters.after[city, index(walk.letter[level])])
    value = max(successors.value[level], letters.cost[city, letter])
    if value >= cutoff or level == end - 1:
        walk.depth[0] = level - 1
        if level > 0:
            give_back(letters, level - 1, index(walk.letter[level - 1]))
            part(successors.chains, letters.rows[level - 1], walk.letter[level - 1])
        return Row(level, letter, value, value, WORD if value < cutoff else JUMP_OUT)
    bound = max(value, rest_without(letters, level, letter))
    if closes_cycle(successors.chains, city, letter):
        verdict = REJECT
    elif bound >= cutoff:
        verdict = JUMP_OVER
    elif is_foreign(walk, level):
        verdict = SILENT
    else:
        verdict = GO
        sibling = letters.cost[city, letters.after[city, letter]]
        walk.floor[level] = max(walk.floor[level], sibling)
        descend(walk, level, bound, end)
        successors.value[level + 1] = value
        join(successors.chains, city, letter)
        take(letters, level, letter)
    return Row(level, letter, value, bound, verdict)
