"""Ruin and recreate under annealing, after Christiaens and Vanden Berghe (2020).

A few strings of stops that lie near one another leave their routes, and return one by one to the
places where they add the least energy. Only the places beside a stop's candidates are priced, so
an iteration costs the same however long the routes are.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats, Words
from core.compiled.chance import below, fraction, shuffle
from core.compiled.kernel import hot, inline, kernel
from core.methods.local_search.candidates import Candidates
from core.methods.local_search.fleet import (
    REMOVED,
    Fleet,
    Prices,
    Rules,
    energy_change,
    join,
    score,
)
from core.methods.local_search.graph import NOWHERE, Graph, head, is_stop, leg, tail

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
    chance: Words,
    centres: Cities,
    temperature: float,
    iterations: int,
    strings: int,
    longest: int,
    places: int,
) -> int:
    """Make that many iterations around the centres. Say how many looks found no rule broken."""
    rows = np.empty((3, strings * longest), np.int32)
    taken, anchors, returning = rows[0], rows[1], rows[2]
    period, feasible = 1 + len(fleet.after) // _NODES_A_LOOK, 0
    for iteration in range(iterations):
        if iteration % period == 0:
            feasible += period * look(graph, rules, fleet, record)
        centre = centres[below(chance, len(centres))]
        count, change = _ruin(
            graph,
            candidates,
            rules,
            prices,
            fleet,
            chance,
            centre,
            taken,
            anchors,
            strings,
            longest,
        )
        for k in range(count):
            returning[k] = k
        shuffle(chance, returning[:count])
        for k in returning[:count]:
            blind = k == returning[0] and fraction(chance) < _BLIND
            node, rise = _best_place(
                graph,
                candidates,
                rules,
                prices,
                fleet,
                chance,
                taken[k],
                anchors[k],
                0 if blind else places,
            )
            _insert(graph, fleet, taken[k], node)
            change += rise
        if change > -temperature * math.log(1.0 - fraction(chance)):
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


@hot
def _ruin(
    graph: Graph,
    candidates: Candidates,
    rules: Rules,
    prices: Prices,
    fleet: Fleet,
    chance: Words,
    centre: int,
    taken: Cities,
    anchors: Cities,
    strings: int,
    longest: int,
) -> tuple[int, float]:
    """Remove strings, noting each stop and the node it followed. Return count and energy."""
    count, change = 0, 0.0
    for _ in range(1 + below(chance, strings)):
        route, length, node = fleet.route[centre], 1 + below(chance, longest), centre
        for _ in range(below(chance, length)):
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
        centre = _next_centre(graph, candidates, fleet, chance, taken[:count], route)
        if centre == NOWHERE:
            break
    return count, change


@inline
def _next_centre(
    graph: Graph, candidates: Candidates, fleet: Fleet, chance: Words, taken: Cities, route: int
) -> int:
    """A stop near those taken, by preference on another route."""
    centre = NOWHERE
    for _ in range(8):
        stop = taken[below(chance, len(taken))]
        near = candidates.node[stop, below(chance, candidates.node.shape[1])]
        if near != NOWHERE and is_stop(graph, near) and fleet.route[near] != REMOVED:
            centre = near
            if fleet.route[near] != route:
                break
    return centre


@hot
def _best_place(
    graph: Graph,
    candidates: Candidates,
    rules: Rules,
    prices: Prices,
    fleet: Fleet,
    chance: Words,
    stop: int,
    anchor: int,
    places: int,
) -> tuple[int, float]:
    """The node that a stop had best follow, and the energy that this adds."""
    best, least, seen = NOWHERE, math.inf, 0
    width = candidates.node.shape[1]
    for k in range(width + 2):
        if k < width:
            near = candidates.node[stop, k]
            if seen == places or near == NOWHERE or fleet.route[near] == REMOVED:
                continue
            seen += 1
        elif k == width:
            near = anchor
            if places == 0 or fleet.route[near] == REMOVED:
                continue
        elif best == NOWHERE or fraction(chance) < 0.2 + 4 / len(fleet.route):
            near = head(graph, 0) + below(chance, 2 * len(fleet.cost))
        else:
            break
        route = fleet.route[near]
        node, cost = NOWHERE, math.inf
        for side in range(2):
            a = fleet.before[near] if side else near
            if a != REMOVED and a != tail(graph, route):
                detour = leg(graph, a, stop) + leg(graph, stop, fleet.after[a]) - fleet.onward[a]
                if detour < cost:
                    node, cost = a, detour
        rise = energy_change(graph, rules, prices, fleet, route, cost, 1)
        if rise < least and (k > width or fraction(chance) > _BLINK):
            best, least = node, rise
    return best, least


@hot
def _remove(graph: Graph, fleet: Fleet, stop: int) -> None:
    a, b, route = fleet.before[stop], fleet.after[stop], fleet.route[stop]
    shortcut = leg(graph, a, b)
    fleet.cost[route] += shortcut - fleet.onward[a] - fleet.onward[stop]
    fleet.stops[route] -= 1
    fleet.route[stop] = REMOVED
    join(fleet, a, b, shortcut)


@hot
def _insert(graph: Graph, fleet: Fleet, stop: int, a: int) -> None:
    b, route = fleet.after[a], fleet.route[a]
    there, onward = leg(graph, a, stop), leg(graph, stop, b)
    fleet.cost[route] += there + onward - fleet.onward[a]
    fleet.stops[route] += 1
    fleet.route[stop] = route
    join(fleet, a, stop, there)
    join(fleet, stop, b, onward)
