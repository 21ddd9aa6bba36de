"""Whole routes from a forward label, an arc and a backward label (Righini and Salani, 2006).

Each route is joined where it passes the midpoint: at the first arc along which its forward label
has not been extended. What follows uses less than the other half, so a backward label covers it.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats, Ints, IntTable, Matrix, WordTable
from core.compiled.kernel import hot, inline, kernel
from core.methods.branch_and_price.columns import Columns
from core.methods.branch_and_price.pricing.graph import ABSENT, Arcs
from core.methods.branch_and_price.pricing.labelling import (
    SECONDS_A_STEP,
    STEPS_A_CALL,
    Completions,
    Search,
    completions_from,
    level_of,
)
from core.methods.branch_and_price.pricing.labels import COST, MAIN, Labels
from core.methods.branch_and_price.pricing.memory import Memory, penalty_of
from core.runs.work import CALL, Work

BANDS, NARROWEST_BAND = 16, 8
STEPS_A_PARTNER = 3


class Ends(NamedTuple):
    """The backward labels, as the ways in which a forward path may end.

    Those of a city lie in bands of the main resource, each with its cheapest first. So a path looks
    only at the bands that it has room for, and in each only as far as the cost allows.
    """

    labels: Labels
    memory: Memory
    limit: Floats  # of each resource that they hold
    completions: Completions
    bands: IntTable  # [city, band]: its first place, and one past the last
    least_main: Matrix  # [city, band]
    label: Cities  # by place
    cost: Floats


def ends_from(backward: Labels, forward: Search) -> Ends:
    completions = completions_from(backward, forward.direction)
    return Ends(backward, forward.memory, forward.direction.limit, completions, *_banded(backward))


class Joins(NamedTuple):
    """By arc: the best route that was joined there."""

    cost: Floats
    forward: Cities  # ABSENT where there is none
    backward: Cities


def concatenate(search: Search, ends: Ends, below: float, *, any_route: bool) -> Work[Joins]:
    """The routes that cost less than `below`.

    With `any_route`, an arc gets some route through it, wherever in that route it lies.
    """
    count = len(search.arcs.tail)
    joins = Joins(np.full(count, below), *np.full((2, count), ABSENT, np.int32))
    next_arc = np.zeros(1, np.int64)
    while next_arc[0] < count:
        yield CALL + _concatenate(search, ends, any_route, joins, next_arc) * SECONDS_A_STEP
    return joins


@kernel
def _concatenate(search: Search, ends: Ends, any_route: bool, joins: Joins, next_arc: Ints) -> int:
    arcs, labels, steps = search.arcs, search.labels, 0
    values, states = labels.values, labels.states
    while next_arc[0] < len(arcs.tail) and steps < STEPS_A_CALL:
        arc = next_arc[0]
        first, head = arcs.tail[arc] * labels.room, arcs.head[arc]
        begin = first if any_route else first + labels.cursor[arc]
        for label in range(begin, first + labels.filled[arcs.tail[arc]]):
            partner, cost, looks = best_end(
                ends, arcs, arc, head, values, states, label, joins.cost[arc], any_route
            )
            steps += looks
            if partner != ABSENT:
                joins.cost[arc], joins.forward[arc], joins.backward[arc] = cost, label, partner
                if any_route:
                    break
        next_arc[0] += 1
    return steps


@inline
def best_end(
    ends: Ends,
    arcs: Arcs,
    arc: int,
    head: int,
    values: Matrix,
    states: WordTable,
    label: int,
    below: float,
    any_route: bool,
) -> tuple[int, float, int]:
    """The backward label at `head` that ends a path best, the route's cost, and the steps taken."""
    cost, main = values[label, COST] + arcs.cost[arc], values[label, MAIN] + arcs.steps[arc, 0]
    other, best, looks = ends.labels, ABSENT, 2
    if cost + ends.completions.cost[head, level_of(ends.completions, main)] >= below:
        return best, below, looks
    for band in range(BANDS):
        if main + ends.least_main[head, band] > ends.limit[0]:
            continue
        for place in range(ends.bands[head, band], ends.bands[head, band + 1]):
            total, partner = cost + ends.cost[place], ends.label[place]
            if total >= below:
                break
            looks += STEPS_A_PARTNER
            for resource in range(len(ends.limit)):
                used = values[label, MAIN + resource] + arcs.steps[arc, resource]
                if used + other.values[partner, MAIN + resource] > ends.limit[resource]:
                    total = below
            word = 0
            while total < below and word < states.shape[1]:
                shared = states[label, word] & other.states[partner, word]
                total += penalty_of(ends.memory, word, shared)
                word += 1
            if total < below:
                best, below = partner, total
                if any_route:
                    return best, below, looks + band
    return best, below, looks + BANDS


@kernel
def _banded(labels: Labels) -> tuple[IntTable, Matrix, Cities, Floats]:
    """The labels were made in about the order of the main resource, so a band is a run of them."""
    cities, room = len(labels.filled), labels.room
    bands, least_main = np.zeros((cities, BANDS + 1), np.int64), np.full((cities, BANDS), math.inf)
    label, cost = np.empty(labels.filled.sum(), np.int32), np.empty(labels.filled.sum())
    next_place, start = np.empty(BANDS, np.int64), 0
    for city in range(cities):
        filled = labels.filled[city]
        width = max(NARROWEST_BAND, -(-filled // BANDS))
        for band in range(BANDS):
            bands[city, band] = next_place[band] = start + min(band * width, filled)
        bands[city, BANDS] = start = start + filled
        for rank in range(filled - 1, -1, -1):
            row = labels.ranked[city * room + rank]
            band = (row - city * room) // width
            label[next_place[band]], cost[next_place[band]] = row, labels.values[row, COST]
            least_main[city, band] = min(least_main[city, band], labels.values[row, MAIN])
            next_place[band] += 1
    return bands, least_main, label, cost


@kernel
def routes_of(forward: Labels, backward: Labels, joins: Joins, chosen: Ints, kind: int) -> Columns:
    first = np.zeros(len(chosen) + 1, np.int64)
    for index in range(len(chosen)):
        arc = chosen[index]
        size = _depth(forward, joins.forward[arc]) + _depth(backward, joins.backward[arc])
        first[index + 1] = first[index] + size
    cities = np.zeros(first[-1], np.int32)
    for index in range(len(chosen)):
        arc = chosen[index]
        middle = first[index] + _depth(forward, joins.forward[arc])
        _write(forward, joins.forward[arc], cities, middle - 1, -1)
        _write(backward, joins.backward[arc], cities, middle, 1)
    return Columns(np.full(len(chosen), kind, np.int32), first, cities)


@kernel
def turn_alike(columns: Columns) -> None:
    """Let each closed route begin with the lower of its two outer stops."""
    for column in range(len(columns.kind)):
        cities, low, high = columns.cities, columns.first[column] + 1, columns.first[column + 1] - 2
        turned = cities[low] > cities[high]
        while turned and low < high:
            cities[low], cities[high] = cities[high], cities[low]
            low, high = low + 1, high - 1


@hot
def _depth(labels: Labels, label: int) -> int:
    depth = 0
    while label != ABSENT:
        label, depth = labels.parent[label], depth + 1
    return depth


@hot
def _write(labels: Labels, label: int, cities: Cities, place: int, stride: int) -> None:
    while label != ABSENT:
        cities[place] = label // labels.room
        label, place = labels.parent[label], place + stride
