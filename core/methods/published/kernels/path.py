"""Path lexisearch: a word is the cities in the order of their visit."""

from typing import NamedTuple

from core.arrays import Floats
from core.compiled.kernel import inline, kernel
from core.methods.published.kernels.letters import (
    Letters,
    Rows,
    combine,
    give_back,
    rest_without,
    take,
)
from core.methods.published.kernels.walk import (
    GO,
    JUMP_OUT,
    JUMP_OVER,
    SILENT,
    WORD,
    Row,
    Walk,
    descend,
    index,
    is_foreign,
    must_pause,
)


class Path(NamedTuple):
    """`letters.rows` holds the path so far, and after it the cities that it has not reached."""

    letters: Letters
    depot: int
    place: Rows  # the inverse of `letters.rows`
    value: Floats  # by level: of the path so far
    next_copy: Rows  # by level: the one copy of the depot that may come next


@kernel
def advance(path: Path, walk: Walk, cutoff: float, budget: int) -> tuple[int, Row]:
    steps = 0
    while True:
        row = _step(path, walk, cutoff)
        steps += 1
        if steps == budget or must_pause(walk, row):
            return steps, row


@inline
def _step(path: Path, walk: Walk, cutoff: float) -> Row:
    letters, level = path.letters, index(walk.depth[0])
    city, end = letters.rows[level], len(letters.rows)
    closing = level == end - 1
    letter = path.depot if closing else _next_letter(path, level, city, walk.letter[level])
    letter = index(letter)
    walk.letter[level] = letter
    value = combine(letters, path.value[level], letters.cost[city, letter])
    if closing or value >= cutoff:
        walk.depth[0] = level - 1
        if level > 0:
            give_back(letters, level - 1, city)
        return Row(level, letter, value, value, WORD if value < cutoff else JUMP_OUT)
    bound = combine(letters, value, rest_without(letters, level, letter))
    if bound >= cutoff:
        return Row(level, letter, value, bound, JUMP_OVER)
    if is_foreign(walk, level):
        return Row(level, letter, value, bound, SILENT)
    sibling = combine(letters, path.value[level], letters.cost[city, letters.after[city, letter]])
    walk.floor[level] = combine(letters, sibling, letters.rest[level])
    descend(walk, level, bound, end)
    _extend(path, level, letter, value)
    return Row(level, letter, value, bound, GO)


@inline
def _next_letter(path: Path, level: int, city: int, last: int) -> int:
    """The depot must wait for the closing leg, and its copies come in order."""
    after, end = path.letters.after, len(path.place)
    letter = after[city, index(last)]
    while letter == path.depot or path.next_copy[level] < letter < end:
        letter = after[city, letter]
    return int(letter)


@inline
def _extend(path: Path, level: int, letter: int, value: float) -> None:
    rows, place = path.letters.rows, path.place
    displaced = rows[level + 1]
    rows[place[letter]], place[displaced] = displaced, place[letter]
    rows[level + 1], place[letter] = letter, level + 1
    path.value[level + 1] = value
    path.next_copy[level + 1] = path.next_copy[level] + (letter == path.next_copy[level])
    take(path.letters, level, letter)
