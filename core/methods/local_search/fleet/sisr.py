"""Ruin and recreate under annealing, after Christiaens and Vanden Berghe (2020).

A few strings of stops that lie near one another leave their routes, and return one by one to the
places where they add the least energy. Only the places beside a stop's candidates are priced, so
an iteration costs the same however long the routes are.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats
from core.compiled.kernel import inline, kernel
from core.compiled.rng import Rng, below, fraction, shuffle
from core.methods.local_search.candidates import Candidates
from core.methods.local_search.fleet.routes import (
    REMOVED,
    Fleet,
    Prices,
    Rules,
    energy_change,
    join,
    score,
)
from core.methods.local_search.graph import NOWHERE, Graph, head, is_stop, leg

_MOST_STRINGS = 3
_LONGEST_STRING = 7
_PLACES = 5  # a stop is tried beside this many of its candidates
_BLINK = 0.02  # the chance of overlooking a place
_BLIND = 0.03  # the chance that the first stop goes to any route, which may open a new one
_NODES_A_LOOK = 300  # a look for a record may copy every node, so large problems look seldom


class Record(NamedTuple):
    """The best routes that an annealing has passed."""

    after: Cities
    score: Floats


@kernel
def ruin_and_recreate(
    graph: Graph,
    candidates: Candidates,
    rules: Rules,
    prices: Prices,
    fleet: Fleet,
    record: Record,
    rng: Rng,
    centres: Cities,
    temperature: float,
    iterations: int,
) -> int:
    """Make that many iterations around the centres. Say about how many broke no rule."""
    rows = np.empty((3, _MOST_STRINGS * _LONGEST_STRING), np.int32)
    taken, anchors, returning = rows[0], rows[1], rows[2]
    period, feasible = 1 + len(fleet.after) // _NODES_A_LOOK, 0
    for iteration in range(iterations):
        if iteration % period == 0:
            feasible += period * look(graph, rules, fleet, record)
        centre = centres[below(rng, len(centres))]
        count, change = _ruin(graph, candidates, rules, prices, fleet, rng, centre, taken, anchors)
        for k in range(count):
            returning[k] = k
        shuffle(rng, returning[:count])
        places = 0 if fraction(rng) < _BLIND else _PLACES
        for k in returning[:count]:
            node, rise = _best_place(
                graph, candidates, rules, prices, fleet, rng, taken[k], anchors[k], places
            )
            _insert(graph, fleet, taken[k], node)
            change, places = change + rise, _PLACES
        if change > -temperature * math.log(1.0 - fraction(rng)):
            for k in range(count):
                _remove(graph, fleet, taken[k])
            for k in range(count - 1, -1, -1):
                _insert(graph, fleet, taken[k], anchors[k])
    look(graph, rules, fleet, record)
    return feasible


@kernel
def look(graph: Graph, rules: Rules, fleet: Fleet, record: Record) -> bool:
    """Keep the routes if they beat the record, and say whether they break no rule."""
    now, best = score(graph, rules, fleet), record.score
    for k in range(3):
        margin = rules.drift if k else 1e-9
        if now[k] > best[k] + margin:
            break
        if now[k] < best[k] - margin:
            best[0], best[1], best[2] = now
            for node in range(len(fleet.after)):
                record.after[node] = fleet.after[node]
            break
    return now[0] <= 0


@inline
def _ruin(
    graph: Graph,
    candidates: Candidates,
    rules: Rules,
    prices: Prices,
    fleet: Fleet,
    rng: Rng,
    centre: int,
    taken: Cities,
    anchors: Cities,
) -> tuple[int, float]:
    """Remove strings, noting each stop and the node it followed. Return count and energy."""
    count, change = 0, 0.0
    for _ in range(1 + below(rng, _MOST_STRINGS)):
        route, length, node = fleet.route[centre], 1 + below(rng, _LONGEST_STRING), centre
        for _ in range(below(rng, length)):
            if is_stop(graph, fleet.before[node]):
                node = fleet.before[node]
        cost, first = fleet.cost[route], count
        while count - first < length and is_stop(graph, node):
            taken[count], anchors[count] = node, fleet.before[node]
            node = fleet.after[node]
            _remove(graph, fleet, taken[count])
            count += 1
        saved = cost - fleet.cost[route]
        change -= energy_change(graph, rules, prices, fleet, route, saved, count - first)
        centre = _next_centre(graph, candidates, fleet, rng, taken[:count], route)
        if centre == NOWHERE:
            break
    return count, change


@inline
def _next_centre(
    graph: Graph, candidates: Candidates, fleet: Fleet, rng: Rng, taken: Cities, route: int
) -> int:
    """A stop near those taken, by preference on another route."""
    centre = NOWHERE
    for _ in range(8):
        stop = taken[below(rng, len(taken))]
        near = candidates.node[stop, below(rng, candidates.node.shape[1])]
        if near != NOWHERE and is_stop(graph, near) and fleet.route[near] != REMOVED:
            centre = near
            if fleet.route[near] != route:
                break
    return centre


@inline
def _best_place(
    graph: Graph,
    candidates: Candidates,
    rules: Rules,
    prices: Prices,
    fleet: Fleet,
    rng: Rng,
    stop: int,
    anchor: int,
    places: int,
) -> tuple[int, float]:
    """The node that a stop had best follow, and the energy that this adds.

    It is put beside one of its first few candidates, beside its anchor or, now and then, at an end
    of any route. With no `places`, only the last is tried.
    """
    best, best_route, best_detour, least = NOWHERE, REMOVED, math.inf, math.inf
    k, seen, width = 0, 0, candidates.node.shape[1]
    while k < width + 2:
        if seen == places and k < width:
            k = width + (places == 0)
        if k < width:
            near = candidates.node[stop, k]
        elif k == width:
            near = anchor
        elif best == NOWHERE or fraction(rng) < 0.1 + 4 / len(fleet.route):
            near = head(graph, 0) + below(rng, 2 * len(fleet.cost))
        else:
            break
        k += 1
        if near == NOWHERE or fleet.route[np.uint32(near)] == REMOVED:
            continue
        seen += 1
        route = fleet.route[np.uint32(near)]
        node, detour = _cheaper_side(graph, fleet, stop, near)
        if route == best_route and detour >= best_detour:
            continue
        rise = energy_change(graph, rules, prices, fleet, route, detour, 1)
        if best == NOWHERE or (rise < least and fraction(rng) > _BLINK):
            best, best_route, best_detour, least = node, route, detour, rise
    return best, least


@inline
def _cheaper_side(graph: Graph, fleet: Fleet, stop: int, near: int) -> tuple[int, float]:
    """The node to follow so as to be beside `near` with the smaller detour, and that detour."""
    before, after = fleet.before[np.uint64(near)], fleet.after[np.uint64(near)]
    to_near, ahead, behind = leg(graph, stop, near), math.inf, math.inf
    if before != REMOVED:
        ahead = leg(graph, before, stop) + to_near - fleet.onward[np.uint32(before)]
    if after != REMOVED:
        from_near = to_near if graph.symmetric else leg(graph, near, stop)
        behind = from_near + leg(graph, stop, after) - fleet.onward[np.uint64(near)]
    return (before if ahead < behind else near), min(ahead, behind)


@inline
def _remove(graph: Graph, fleet: Fleet, stop: int) -> None:
    a, b, route = fleet.before[stop], fleet.after[stop], fleet.route[stop]
    shortcut = leg(graph, a, b)
    fleet.cost[route] += shortcut - fleet.onward[a] - fleet.onward[stop]
    fleet.stops[route] -= 1
    fleet.route[stop] = REMOVED
    join(fleet, a, b, shortcut)


@inline
def _insert(graph: Graph, fleet: Fleet, stop: int, a: int) -> None:
    b, route = fleet.after[a], fleet.route[a]
    there, onward = leg(graph, a, stop), leg(graph, stop, b)
    fleet.cost[route] += there + onward - fleet.onward[a]
    fleet.stops[route] += 1
    fleet.route[stop] = route
    join(fleet, a, stop, there)
    join(fleet, stop, b, onward)
