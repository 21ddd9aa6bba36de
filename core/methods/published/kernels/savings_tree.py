"""Savings branch and bound: take the free link of greatest saving, or else leave it out.

Links are numbered from the greatest saving down. A level is the number of links taken, and keeps
the best free link of each open row in a sorted queue: the first is the link to branch on, and the
first few make the bound.
"""

import math
from typing import Final, NamedTuple

from core.arrays import Cities, CityTable, Flags, Floats, Ints
from core.compiled.kernel import inline, kernel
from core.methods.published.kernels.chains import Chains, closes_cycle, join, part
from core.methods.published.kernels.walk import (
    GO,
    JUMP_OUT,
    JUMP_OVER,
    LEAVE_OUT,
    SILENT,
    WORD,
    Row,
    Walk,
    descend,
    index,
    is_foreign,
    must_pause,
)

ROOT: Final = -2  # as a level's letter: the search has not begun
UNBRANCHED: Final = -1  # as a level's letter: its next step takes a link


class Links(NamedTuple):
    """A last link, which is always free and saves minus infinity, ends every row."""

    tail: Cities
    head: Cities
    saving: Floats
    mends: Cities  # how many missing roads to or from the depot it makes needless
    next_in_row: Cities


class Tree(NamedTuple):
    links: Links
    fewest: int  # links that are compulsory
    most: int
    star: float  # the cost of all the roads to and from the depot
    entered: Flags  # by city
    chains: Chains
    queue: CityTable  # by level
    saved: Floats  # by level
    missing: Ints  # by level: the depot's missing roads that are still in use


@kernel
def thread_rows(links: Links, first_of_row: Cities) -> None:
    """Fill `next_in_row` and `first_of_row`, which both come pointing at the last link."""
    for link in range(len(links.tail) - 2, -1, -1):
        links.next_in_row[link] = first_of_row[links.tail[link]]
        first_of_row[links.tail[link]] = link


@kernel
def advance(tree: Tree, walk: Walk, cutoff: float, budget: int) -> tuple[int, Row]:
    steps = 0
    while True:
        level = index(walk.depth[0])
        if walk.letter[level] == UNBRANCHED:
            row = _take(tree, walk, level, cutoff)
        else:
            row = _resume(tree, walk, level, cutoff)
        steps += 1
        if steps == budget or must_pause(walk, row):
            return steps, row


@inline
def _take(tree: Tree, walk: Walk, level: int, cutoff: float) -> Row:
    """Bound the routes with the best free link and those without it, and try the former."""
    links, queue, rows = tree.links, tree.queue, tree.queue.shape[1] - level
    link = walk.letter[level] = index(queue[level, 0])
    _mark(tree, link, True)
    for place in range(rows - 1, 0, -1):
        _enqueue(tree, level + 1, place - 1, queue[level, place])
    saved = tree.saved[level + 1] = tree.saved[level] + links.saving[link]
    tree.missing[level + 1] = tree.missing[level] - links.mends[link]
    bound = max(walk.floor[level], bound_at(tree, level + 1))
    _mark(tree, link, False)

    _enqueue(tree, level, 0, links.next_in_row[link])
    if _is_complete(tree, level):  # then the link only improves on what is left
        walk.floor[level] = math.inf
    walk.floor[level] = max(walk.floor[level], bound_at(tree, level))

    if bound >= cutoff:
        verdict = JUMP_OVER
    elif _is_complete(tree, level + 1):
        verdict = WORD
    elif is_foreign(walk, level):
        verdict = SILENT
    else:
        verdict = GO
        _mark(tree, link, True)
        descend(walk, level, bound, UNBRANCHED)
    return Row(level, walk.letter[level], saved, bound, verdict)


@inline
def _resume(tree: Tree, walk: Walk, level: int, cutoff: float) -> Row:
    """Judge what is left of a level: the routes without its last link, or at the root all."""
    link, bound = walk.letter[level], walk.floor[level]
    walk.letter[level] = UNBRANCHED
    if bound < cutoff and not _is_complete(tree, level):
        return Row(level, link, tree.saved[level], bound, LEAVE_OUT)
    walk.depth[0] = level - 1
    if level > 0:
        _mark(tree, walk.letter[level - 1], False)
    return Row(level, link, tree.saved[level], bound, WORD if bound < cutoff else JUMP_OUT)


@inline
def bound_at(tree: Tree, level: int) -> float:
    """The least cost that the greatest row maxima allow. Missing roads are compared first."""
    saved, missing = tree.saved[level], tree.missing[level]
    for place in range(tree.most - level):
        link = index(tree.queue[level, place])
        if level + place >= tree.fewest and not _gains(tree.links, link):
            break
        saved += tree.links.saving[link]
        missing -= tree.links.mends[link]
    if missing > 0 or saved == -math.inf:
        return math.inf
    return float(tree.star - saved) if missing == 0 else -math.inf


@inline
def _gains(links: Links, link: int) -> bool:
    return bool(links.saving[link] > 0 or links.mends[link] > 0)


@inline
def _is_complete(tree: Tree, level: int) -> bool:
    if level < tree.fewest:
        return False
    return level == tree.most or not _gains(tree.links, tree.queue[level, 0])


@inline
def _enqueue(tree: Tree, level: int, place: int, link: int) -> None:
    """Sort the first free link of a row, from `link` on, into the queue from `place` on."""
    links, queue, rows = tree.links, tree.queue, tree.queue.shape[1] - level
    while _is_closed(tree, index(link)):
        link = links.next_in_row[index(link)]
    while place + 1 < rows and queue[level, index(place + 1)] < link:
        queue[level, index(place)] = queue[level, index(place + 1)]
        place += 1
    queue[level, place] = link


@inline
def _is_closed(tree: Tree, link: int) -> bool:
    tail, head = index(tree.links.tail[link]), index(tree.links.head[link])
    return bool(tree.entered[head] | closes_cycle(tree.chains, tail, head))


@inline
def _mark(tree: Tree, link: int, taken: bool) -> None:
    tail, head = index(tree.links.tail[link]), index(tree.links.head[link])
    tree.entered[head] = taken
    if taken:
        join(tree.chains, tail, head)
    else:
        part(tree.chains, tail, head)
