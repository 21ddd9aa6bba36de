"""Pattern lexisearch: a word is a set of legs, in their order in the one sorted alphabet."""

import math
from typing import NamedTuple

from core.arrays import Cities, Floats
from core.compiled.kernel import inline, kernel
from core.methods.published.kernels.chains import Chains, closes_cycle, join, part
from core.methods.published.kernels.walk import (
    GO,
    JUMP_OUT,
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


class Pattern(NamedTuple):
    tail: Cities  # by letter
    head: Cities
    cost: Floats
    running: Floats  # running[k] is the cost of the first k letters
    depot: int
    exits: Cities  # by city: how many more legs may leave it
    entries: Cities
    chains: Chains  # of the legs that do not touch the depot
    value: Floats  # by level; there is one level for each letter of a full word


@kernel
def advance(pattern: Pattern, walk: Walk, cutoff: float, budget: int) -> tuple[int, Row]:
    steps = 0
    while True:
        row = _step(pattern, walk, cutoff)
        steps += 1
        if steps == budget or must_pause(walk, row):
            return steps, row


@inline
def _step(pattern: Pattern, walk: Walk, cutoff: float) -> Row:
    level = index(walk.depth[0])
    letter = walk.letter[level] = index(walk.letter[level] + 1)
    bound = _bound(pattern, level, letter)
    value = pattern.value[level] + pattern.cost[letter] if bound < math.inf else math.inf
    full = level == len(pattern.value) - 1
    if bound >= cutoff:
        verdict = JUMP_OUT
    elif not _fits(pattern, letter, full):
        verdict = REJECT
    elif full:
        verdict = WORD
    elif is_foreign(walk, level):
        verdict = SILENT
    else:
        verdict = GO
        walk.floor[level] = _bound(pattern, level, letter + 1)
        descend(walk, level, bound, letter)
        pattern.value[level + 1] = value
        _mark(pattern, letter, True)
    if verdict in (JUMP_OUT, WORD):
        walk.depth[0] = level - 1
        if level > 0:
            _mark(pattern, walk.letter[level - 1], False)
    return Row(level, letter, value, bound, verdict)


@inline
def _bound(pattern: Pattern, level: int, letter: int) -> float:
    """The leader, filled up with this letter and those that follow it."""
    end = letter + len(pattern.value) - level
    if end >= len(pattern.running):
        return math.inf
    return float(pattern.value[level] + (pattern.running[end] - pattern.running[letter]))


@inline
def _fits(pattern: Pattern, letter: int, full: bool) -> bool:
    tail, head = index(pattern.tail[letter]), index(pattern.head[letter])
    if min(pattern.exits[tail], pattern.entries[head]) == 0:
        return False
    if closes_cycle(pattern.chains, tail, head):
        return False
    return not full or bool(pattern.exits[pattern.depot] == (tail == pattern.depot))


@inline
def _mark(pattern: Pattern, letter: int, taken: bool) -> None:
    tail, head = index(pattern.tail[letter]), index(pattern.head[letter])
    pattern.exits[tail] += -1 if taken else 1
    pattern.entries[head] += -1 if taken else 1
    if tail != pattern.depot and head != pattern.depot:
        if taken:
            join(pattern.chains, tail, head)
        else:
            part(pattern.chains, tail, head)
