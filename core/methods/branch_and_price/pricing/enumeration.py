"""Every elementary route whose reduced cost lies within a gap (Baldacci and others, 2008).

A path goes on only while some backward label can end it within the gap. It is dominated only by one
through the same stops to the same city, at no more true cost, with no more of any resource and with
the same entries in the rows that look at legs. So one best route for each set of stops remains.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats, Ints, Matrix, WordTable
from core.compiled.kernel import hot, inline, kernel
from core.methods.branch_and_price.columns import Columns
from core.methods.branch_and_price.pricing.concatenation import Ends, best_end
from core.methods.branch_and_price.pricing.graph import ABSENT, Arcs, Direction
from core.methods.branch_and_price.pricing.labelling import SECONDS_A_STEP, STEPS_A_CALL
from core.methods.branch_and_price.pricing.labels import COST, MAIN, extend
from core.methods.branch_and_price.pricing.memory import Memory, remembers, visit
from core.runs.work import CALL, Work

STEPS_A_PATH = 100
_FULL = -1
_NEXT, _MADE = range(2)


class Exits(NamedTuple):
    """The legs out of each city: the backward arcs, whose `tail` is the city that comes next."""

    arcs: Arcs
    cost: Floats  # the true one
    tag: Ints  # sums of these are equal only for paths with the same entries in the rows


class Paths(NamedTuple):
    """In the order of their number of stops."""

    values: Matrix  # as for labels
    states: WordTable  # whose ng-words hold every stop
    cost: Floats  # the true one; infinite once a path is dominated
    tag: Ints
    city: Cities
    parent: Cities
    chained: Cities  # the next path in the same slot
    slots: Cities  # a hash table


def enumerate_routes(
    direction: Direction, exits: Exits, ends: Ends, below: float, kind: int, most_paths: int
) -> Work[Columns | None]:
    """None if there are too many. `direction` has all the resources, those of `ends` first."""
    keep = ends.memory.keep.copy()
    keep[:, : ends.memory.ng_words] = ~np.uint64(0)
    paths = Paths(
        np.empty((most_paths, MAIN + len(direction.origin))),
        np.empty((most_paths, keep.shape[1]), np.uint64),
        np.empty(most_paths),
        np.empty(most_paths, np.int64),
        city=np.empty(most_paths, np.int32),
        parent=np.empty(most_paths, np.int32),
        chained=np.empty(most_paths, np.int32),
        slots=np.full(1 << most_paths.bit_length(), ABSENT, np.int32),
    )
    paths.values[0], paths.states[0], paths.cost[0], paths.tag[0] = (0, *direction.origin), 0, 0, 0
    paths.city[0], paths.parent[0] = direction.source, ABSENT
    memory, progress = ends.memory._replace(keep=keep), np.array([0, 1])
    while progress[_NEXT] < progress[_MADE]:
        steps = _enumerate(direction, exits, ends, memory, below, paths, progress)
        if steps == _FULL:
            return None
        yield CALL + steps * SECONDS_A_STEP
    made = slice(1, progress[_MADE])
    whole = (paths.city[made] == direction.sink) & (paths.cost[made] < math.inf)
    return _routes_of(paths, 1 + np.flatnonzero(whole), kind)


@kernel
def _enumerate(
    direction: Direction,
    exits: Exits,
    ends: Ends,
    memory: Memory,
    below: float,
    paths: Paths,
    progress: Ints,
) -> int:
    arcs, values, states, steps = exits.arcs, paths.values, paths.states, 0
    while progress[_NEXT] < progress[_MADE] and steps < STEPS_A_CALL:
        old = progress[_NEXT]
        progress[_NEXT] += 1
        if paths.cost[old] == math.inf or (old and paths.city[old] == direction.sink):
            continue
        for arc in range(arcs.first[paths.city[old]], arcs.first[paths.city[old] + 1]):
            city, new = arcs.tail[arc], progress[_MADE]
            if new == len(paths.cost):
                return _FULL
            if remembers(states, old, city):
                continue
            partner, _, looks = best_end(ends, arcs, arc, city, values, states, old, below, True)
            steps += looks
            if partner == ABSENT or not extend(direction, arcs.steps, arc, city, values, old, new):
                continue
            due = visit(memory, states, old, new, city)
            values[new, COST] = values[old, COST] + arcs.cost[arc] + due
            paths.cost[new] = paths.cost[old] + exits.cost[arc]
            paths.tag[new] = paths.tag[old] + exits.tag[arc]
            paths.city[new], paths.parent[new] = city, old
            progress[_MADE] += _enter(paths, memory.ng_words, new, city == direction.sink)
            steps += STEPS_A_PATH
    return steps


@hot
def _enter(paths: Paths, words: int, new: int, whole: bool) -> bool:
    """Put a path into the hash table, unless it is dominated."""
    mixed = np.uint64(paths.city[new])
    for word in range(words):
        mixed = (mixed ^ paths.states[new, word]) * np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(32)
    slot = np.int64(mixed & np.uint64(len(paths.slots) - 1))
    rival = paths.slots[slot]
    while rival != ABSENT:
        alike = paths.city[rival] == paths.city[new] and paths.tag[rival] == paths.tag[new]
        for word in range(words):
            alike &= paths.states[rival, word] == paths.states[new, word]
        if alike and _dominates(paths, rival, new, whole):
            return False
        if alike and _dominates(paths, new, rival, whole):
            paths.cost[rival] = math.inf
        rival = paths.chained[rival]
    paths.chained[new], paths.slots[slot] = paths.slots[slot], new
    return True


@inline
def _dominates(paths: Paths, a: int, b: int, whole: bool) -> bool:
    better = paths.cost[a] <= paths.cost[b]
    for column in range(MAIN, MAIN if whole else paths.values.shape[1]):
        better &= paths.values[a, column] <= paths.values[b, column]
    return bool(better)


@kernel
def _routes_of(paths: Paths, chosen: Ints, kind: int) -> Columns:
    first = np.zeros(len(chosen) + 1, np.int64)
    for index in range(len(chosen)):
        path, first[index + 1] = chosen[index], first[index]
        while path != ABSENT:
            path = paths.parent[path]
            first[index + 1] += 1
    cities = np.zeros(first[-1], np.int32)
    for index in range(len(chosen)):
        path = chosen[index]
        for place in range(first[index + 1] - 1, first[index] - 1, -1):
            cities[place], path = paths.city[path], paths.parent[path]
    return Columns(np.full(len(chosen), kind, np.int32), first, cities)
