"""Labels: paths from one end, with their reduced cost, their resources and their memory.

Each city has a block of rows, filled in about the order of the main resource, and a ranking of them
by cost. A label can only be dominated by a cheaper one, and mostly is by one of the cheapest.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats, Ints, Matrix, Words, WordTable
from core.compiled.kernel import inline, kernel
from core.methods.branch_and_price.columns import Columns
from core.methods.branch_and_price.pricing.graph import ABSENT, Arcs, Direction
from core.methods.branch_and_price.pricing.memory import Memory, penalty_of

COST, MAIN = 0, 1  # a label's first values; its other resources follow
CANDIDATES = 512  # rows after those of the last city, where new labels wait
FIRST_ROOM = 128


class Labels(NamedTuple):
    room: int  # label k of a city is row city * room + k
    filled: Ints  # by city
    values: Matrix
    states: WordTable
    parent: Cities
    least_main: Floats  # of this label and the later ones of its city
    ranked: Cities  # each city's labels, the cheapest last
    ranked_cost: Floats
    ranked_filter: Words  # their ng-words, folded into one
    cursor: Cities  # by arc: how many labels of its tail have been extended along it


class LabelStore:
    """Memory for the labels of one direction, which is kept from one pricing to the next."""

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes, self._room = most_bytes, FIRST_ROOM
        self._bytes = np.zeros(0, np.uint8)
        self._most_room = math.inf

    def grow(self) -> bool:
        """Make more room for the next labels, if the cap allows it."""
        self._room *= 4
        return self._room < 4 * self._most_room

    def fresh(self, direction: Direction, arcs: Arcs, memory: Memory) -> Labels:
        """Only the path that has not left its source. It overwrites the labels made before."""
        cities, words = memory.keep.shape
        fields = (
            (np.float64, (1 + len(direction.origin),)),
            (np.uint64, (words,)),
            *((dtype, ()) for dtype in (np.int32, np.float64, np.int32, np.float64, np.uint64)),
        )
        sizes = [np.dtype(dtype).itemsize * math.prod(shape) for dtype, shape in fields]
        self._most_room = max(2, (self._most_bytes // sum(sizes) - CANDIDATES) // cities // 2 * 2)
        self._room = room = min(self._room, self._most_room)
        ends = np.cumsum(sizes) * (cities * room + CANDIDATES)
        if ends[-1] > len(self._bytes):
            self._bytes = np.empty(min(max(self._most_bytes, ends[-1]), 2 * ends[-1]), np.uint8)
        parts = zip(np.split(self._bytes, ends), fields, strict=False)
        arrays = (part.view(dtype).reshape(-1, *shape) for part, (dtype, shape) in parts)
        cursor = np.zeros(len(arcs.tail), np.int32)
        labels = Labels._make((room, np.zeros(cities, np.int64), *arrays, cursor))
        root = direction.source * room
        labels.values[root], labels.states[root] = (0.0, *direction.origin), 0
        labels.parent[root], labels.least_main[root] = ABSENT, direction.origin[0]
        labels.ranked[root], labels.ranked_cost[root], labels.ranked_filter[root] = root, 0.0, 0
        labels.filled[direction.source] = 1
        return labels


@inline
def extend(
    direction: Direction, steps: Matrix, arc: int, head: int, values: Matrix, old: int, new: int
) -> bool:
    """Write the resources at the head of an arc, and say whether they are within their limits."""
    duration = direction.duration
    for resource in range(len(direction.origin)):
        used = values[old, MAIN + resource] + steps[arc, resource]
        if resource == duration:
            used = max(used, values[old, MAIN + resource + 1] + direction.opens[head])
        elif resource == duration + 1 and duration != ABSENT:
            driven = values[old, MAIN + duration] + steps[arc, duration]
            used = max(used, driven - direction.closes[head])
        used = max(used, direction.low[head, resource])
        if used > direction.high[head, resource]:
            return False
        values[new, MAIN + resource] = used
    return True


@inline
def filter_of(memory: Memory, states: WordTable, label: int) -> int:
    folded = np.uint64(0)
    for word in range(memory.ng_words):
        folded |= states[label, word]
    return np.int64(folded)  # type: ignore[return-value]


@inline
def dominates(labels: Labels, memory: Memory, rival: int, new: int, exact: bool) -> bool:
    """With no more of any resource, and cheaper even if it pays what the new one is spared.

    Unless the check is `exact`, the memories are ignored.
    """
    values, states = labels.values, labels.states
    margin = values[new, COST] - values[rival, COST]
    for column in range(MAIN, values.shape[1]):
        margin = -1.0 if values[rival, column] > values[new, column] else margin
    word = states.shape[1] if exact else 0
    while word and margin >= 0:
        word -= 1
        margin -= penalty_of(memory, word, states[rival, word] & ~states[new, word])
    return bool(margin >= 0)


@inline
def dominance_check(labels: Labels, memory: Memory, city: int, new: int, exact: bool) -> int:
    """How many labels were compared with the new one; negated if one of them dominates it."""
    last = city * labels.room + labels.filled[city] - 1
    cost, unseen = labels.values[new, COST], np.uint64(0)
    if exact:
        unseen = ~np.uint64(filter_of(memory, labels.states, new))
    for compared in range(labels.filled[city]):
        if labels.ranked_cost[last - compared] > cost:
            return compared
        if labels.ranked_filter[last - compared] & unseen:
            continue
        if dominates(labels, memory, labels.ranked[last - compared], new, exact):
            return -1 - compared
    return int(labels.filled[city])


@inline
def admit(labels: Labels, memory: Memory, city: int, candidate: int) -> None:
    first = city * labels.room
    label, cost = first + labels.filled[city], labels.values[candidate, COST]
    labels.filled[city] += 1
    for column in range(labels.values.shape[1]):
        labels.values[label, column] = labels.values[candidate, column]
    for word in range(labels.states.shape[1]):
        labels.states[label, word] = labels.states[candidate, word]
    labels.parent[label] = labels.parent[candidate]
    place, main = label, labels.values[label, MAIN]
    while place == label or (place >= first and labels.least_main[place] > main):
        labels.least_main[place] = main
        place -= 1
    place = label
    while place > first and labels.ranked_cost[place - 1] < cost:
        labels.ranked[place] = labels.ranked[place - 1]
        labels.ranked_cost[place] = labels.ranked_cost[place - 1]
        labels.ranked_filter[place] = labels.ranked_filter[place - 1]
        place -= 1
    labels.ranked[place], labels.ranked_cost[place] = label, cost
    labels.ranked_filter[place] = filter_of(memory, labels.states, label)


@kernel
def first_overruns(direction: Direction, columns: Columns, steps: Matrix) -> Ints:
    """For each column, a resource whose limit it passes, or ABSENT. `steps` follows their legs."""
    overruns = np.full(len(columns.kind), ABSENT, np.int64)
    values = np.zeros((2, MAIN + len(direction.origin)))
    for column in range(len(overruns)):
        old = 0
        for resource in range(len(direction.origin)):
            values[old, MAIN + resource] = direction.origin[resource]
        for place in range(columns.first[column] + 1, columns.first[column + 1]):
            for resource in range(len(direction.origin)):
                values[1 - old, MAIN + resource] = math.inf
            arc, head = place - column - 1, columns.cities[place]
            if not extend(direction, steps, arc, head, values, old, 1 - old):
                overruns[column] = 0
                while values[1 - old, MAIN + overruns[column]] < math.inf:
                    overruns[column] += 1
                break
            old = 1 - old
    return overruns
