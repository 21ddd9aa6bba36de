"""The few legs out of each node that the search tries to bring into the routes."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Cities, CityTable, Matrix
from core.compiled.kernel import kernel
from core.methods.local_search.graph import NOWHERE, Graph, leg
from core.methods.local_search.neighbours import delaunay_legs, nearest
from core.model.problem import Problem
from core.runs.work import CALL, Work

_SURE = 4  # this many of the nearest come before the sides of the triangulation
_TRIANGULATED = range(60, 250_000)  # with fewer stops it adds nothing; with more, it takes too long
_LEGS_A_SLICE = 200_000


class Candidates(NamedTuple):
    """A row for each node, cheapest first. A short row is filled with `NOWHERE` at infinity."""

    node: CityTable
    cost: Matrix


def candidates_of(
    problem: Problem, graph: Graph, width: int, favoured: CityTable
) -> Work[Candidates]:
    """Rows are filled by precedence: required and favoured legs, terminals, then near ones."""
    distances, stops = problem.instance.distances, problem.stops
    near = yield from nearest(distances, stops, width)
    wanted = np.concatenate([np.array(problem.required_legs, np.int32).reshape(-1, 2), favoured])
    offers = [
        *_wanted_legs(problem, graph, wanted),
        _legs(stops[:, None], near[:, :_SURE]),
        *_terminal_legs(problem, graph, width),
    ]
    if len(stops) in _TRIANGULATED:
        sides = yield from delaunay_legs(distances, stops)
        offers += [sides, sides[:, ::-1]]
    shape = (len(graph.city), width)
    candidates = Candidates(np.full(shape, NOWHERE, np.int32), np.full(shape, math.inf))
    for legs in (*offers, _legs(stops[:, None], near[:, _SURE:])):
        for top in range(0, len(legs), _LEGS_A_SLICE):
            some = np.ascontiguousarray(legs[top : top + _LEGS_A_SLICE])
            _admit(graph, candidates, some)
            yield CALL + 5e-8 * len(some)
    return candidates


def _legs(starts: ArrayLike, ends: ArrayLike) -> CityTable:
    pairs = np.stack(np.broadcast_arrays(starts, ends), axis=-1, dtype=np.int32)
    return pairs.reshape(-1, 2)


def _terminals(graph: Graph, city: int, *, leaving: bool) -> Cities:
    """The terminals at a city that a leg may leave, or else reach."""
    size = len(graph.fixed)
    terminals = np.flatnonzero(graph.city[size:] == city)
    if not graph.reversible:
        terminals = terminals[terminals % 2 == (0 if leaving else 1)]
    return (terminals + size).astype(np.int32)


def _wanted_legs(problem: Problem, graph: Graph, legs: CityTable) -> list[CityTable]:
    """Legs between cities as legs between nodes; those at a depot take turns."""
    if graph.reversible:
        legs = np.concatenate([legs, legs[:, ::-1]])
    legs = legs.astype(np.int32)
    for city in sorted(problem.depots):
        for side in (0, 1):
            terminals = _terminals(graph, city, leaving=side == 0)
            rows = np.flatnonzero(legs[:, side] == city)
            legs[rows, side] = np.resize(terminals, len(rows)) if len(terminals) else NOWHERE
    return [legs[(legs != NOWHERE).all(axis=1)]]


def _terminal_legs(problem: Problem, graph: Graph, width: int) -> list[CityTable]:
    """Terminals at one city share its nearest stops, so that they crowd nothing out of a row."""
    stops, random = problem.stops, np.random.default_rng(0)
    between = problem.instance.distances.between
    legs = []
    for city in np.unique(graph.city[problem.size :]).tolist():
        if len(heads := _terminals(graph, city, leaving=True)):
            costs = random.random(len(stops)) if city == NOWHERE else between(city, stops)
            ranked = stops[np.argsort(costs, kind="stable")[: width + 2 * len(heads)]]
            legs.append(_legs(heads, np.resize(ranked, len(heads))))
            legs.append(_legs(heads[:, None], ranked[: width // 2]))
            legs.append(_legs(heads[:, None], random.choice(ranked, (len(heads), 2 * width))))
        if len(tails := _terminals(graph, city, leaving=False)):
            ranked = stops
            if city != NOWHERE:
                ranked = stops[np.argsort(between(stops, city), kind="stable")]
                ranked = ranked[: width + 2 * len(tails)]
            turns = np.arange(len(ranked))[:, None] + np.arange(1 if city == NOWHERE else 2)
            legs.append(_legs(ranked[:, None], tails[turns % len(tails)]))
    return legs


@kernel
def _admit(graph: Graph, candidates: Candidates, legs: CityTable) -> None:
    """Sort each leg into the row of its start, unless it is there or the row is full."""
    node, cost = candidates
    for k in range(len(legs)):
        a, b = legs[k, 0], legs[k, 1]
        if a == b or node[a, -1] != NOWHERE:
            continue
        slot = 0
        while node[a, slot] != NOWHERE and node[a, slot] != b:
            slot += 1
        if node[a, slot] == b:
            continue
        price = leg(graph, a, b)
        while slot > 0 and cost[a, slot - 1] > price:
            node[a, slot], cost[a, slot] = node[a, slot - 1], cost[a, slot - 1]
            slot -= 1
        node[a, slot], cost[a, slot] = b, price
