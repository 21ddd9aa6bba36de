"""Labelling in buckets of the main resource (Sadykov, Uchoa and Pessoa, 2021).

Bucket by bucket, each city pulls in the labels that reach it there. Most are dominated at once and
never stored. The order only serves dominance: whatever a bucket misses, the next one pulls.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats, Matrix
from core.compiled.kernel import hot, inline, kernel
from core.methods.branch_and_price.pricing.graph import Arcs, Direction
from core.methods.branch_and_price.pricing.labels import (
    CANDIDATES,
    COST,
    MAIN,
    Labels,
    admit,
    dominance_check,
    dominates,
    extend,
)
from core.methods.branch_and_price.pricing.memory import Memory, remembers, visit
from core.runs.work import CALL, Work

STEPS_A_CALL = 4_000_000
STEPS_AN_EXTENSION = 12  # a step is one look at a label
SECONDS_A_STEP = 2e-9
LEVELS = 128  # of a completion table
_FULL = -1
_FRONT, _CITY, _PULLED, _DONE = range(4)


class Completions(NamedTuple):
    """No way on from a city costs less, for a path that comes with so much of the main resource."""

    cost: Matrix  # [city, level]
    origin: float
    levels_a_unit: float


NO_COMPLETIONS = Completions(np.zeros((0, LEVELS)), 0.0, 0.0)


class Search(NamedTuple):
    """The labelling in one direction."""

    direction: Direction
    arcs: Arcs
    memory: Memory
    labels: Labels
    exact: bool


def label(
    search: Search,
    since: float,
    until: float,
    completions: Completions = NO_COMPLETIONS,
    most_cost: float = math.inf,
) -> Work[bool]:
    """Make every label up to `until` of the main resource, and say whether there was room.

    With `completions`, only those that may lead to a route of at most `most_cost`.
    """
    progress = np.array([min(since + search.direction.width, until), 0, 0, 0], float)
    while not progress[_DONE]:
        steps = _label(search, until, completions, most_cost, progress)
        if steps == _FULL:
            return False
        yield CALL + steps * SECONDS_A_STEP
    return True


@inline
def level_of(completions: Completions, main: float) -> int:
    level = (main - completions.origin) * completions.levels_a_unit
    return int(min(max(level, 0.0), LEVELS - 1.0))


@kernel
def completions_from(other: Labels, direction: Direction) -> Completions:
    """For the paths in `direction`, from the labels that come the `other` way."""
    span = direction.horizon - direction.origin[0]
    cost = np.full((len(other.filled), LEVELS), math.inf)
    completions = Completions(cost, direction.origin[0], LEVELS / span if span > 0 else 1.0)
    for city in range(len(cost)):
        for place in range(city * other.room, city * other.room + other.filled[city]):
            left = direction.limit[0] - other.values[place, MAIN]
            level = level_of(completions, left + 1e-9 * (abs(left) + span))
            cost[city, level] = min(cost[city, level], other.values[place, COST])
        for level in range(LEVELS - 1, 0, -1):
            cost[city, level - 1] = min(cost[city, level - 1], cost[city, level])
    return completions


@kernel
def _label(
    search: Search, until: float, completions: Completions, most_cost: float, progress: Floats
) -> int:
    """Go on for a while, and count the steps."""
    direction, order, steps = search.direction, np.empty(CANDIDATES, np.int32), 0
    while steps < STEPS_A_CALL and not progress[_DONE]:
        city, front = int(progress[_CITY]), progress[_FRONT]
        if city != direction.sink and direction.low[city, 0] <= front:
            before = search.labels.filled[city]
            taken = _pull(search, city, front, completions, most_cost, order)
            if taken == _FULL:
                return _FULL
            steps += taken
            progress[_PULLED] += search.labels.filled[city] - before
        progress[_CITY] = (city + 1) % len(direction.low)
        if progress[_CITY] == 0:
            progress[_DONE] = front == until and not progress[_PULLED]
            progress[_FRONT], progress[_PULLED] = min(front + direction.width, until), 0
    return steps


@hot
def _pull(
    search: Search,
    city: int,
    front: float,
    completions: Completions,
    most_cost: float,
    order: Cities,
) -> int:
    direction, arcs, memory, labels, exact = search
    values, states, waiting = labels.values, labels.states, len(labels.filled) * labels.room
    new, steps = waiting, 2 * (arcs.first[city + 1] - arcs.first[city])
    for arc in range(arcs.first[city], arcs.first[city + 1]):
        first = arcs.tail[arc] * labels.room
        old, end = first + labels.cursor[arc] - 1, first + labels.filled[arcs.tail[arc]]
        while old + 1 < end and labels.least_main[old + 1] + arcs.steps[arc, 0] <= front:
            old += 1
            steps += STEPS_AN_EXTENSION
            if remembers(states, old, city):
                continue
            if not extend(direction, arcs.steps, arc, city, values, old, new):
                continue
            cost = values[old, COST] + arcs.cost[arc]
            if len(completions.cost):
                rest = completions.cost[city, level_of(completions, values[new, MAIN])]
                if cost + rest > most_cost:
                    continue
            values[new, COST] = cost + visit(memory, states, old, new, city)
            compared = dominance_check(labels, memory, city, new, exact)
            steps += abs(compared)
            if compared >= 0:
                labels.parent[new] = old
                new += 1
            if new == waiting + CANDIDATES:
                taken, new = _admit_best(search, city, CANDIDATES, order), waiting
                if taken == _FULL:
                    return _FULL
                steps += taken
        labels.cursor[arc] = old + 1 - first
    taken = _admit_best(search, city, new - waiting, order)
    return _FULL if taken == _FULL else int(steps + taken)


@hot
def _admit_best(search: Search, city: int, count: int, order: Cities) -> int:
    """Take in the waiting labels, which now can only be dominated by each other."""
    labels, steps = search.labels, 0
    first = end = city * labels.room + labels.filled[city]
    _shell_sort(labels.values, len(labels.filled) * labels.room, count, order)
    for candidate in order[:count]:
        rival = first
        while rival < end and not dominates(labels, search.memory, rival, candidate, search.exact):
            rival += 1
        steps += 2 * STEPS_AN_EXTENSION + 2 * (rival - first)
        if rival == end:
            if labels.filled[city] == labels.room:
                return _FULL
            admit(labels, search.memory, city, candidate)
            end += 1
    return steps


@hot
def _shell_sort(values: Matrix, first: int, count: int, order: Cities) -> None:
    """By the main resource, and then by cost."""
    for place in range(count):
        order[place] = first + place
    for stride in (132, 57, 23, 10, 4, 1):
        for start in range(stride, count):
            row, place = order[start], start
            main, cost = values[row, MAIN], values[row, COST]
            while place >= stride:
                other = order[place - stride]
                if (values[other, MAIN], values[other, COST]) <= (main, cost):
                    break
                order[place] = other
                place -= stride
            order[place] = row
