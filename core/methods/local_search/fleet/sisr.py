"""SISR: slack induction by string removals (Christiaens and Vanden Berghe, 2020).

The ruin is an adjacent string removal: a few strings of stops that lie near one another leave their
routes. The recreation is a greedy insertion with blinks: they return one by one, each to its best
position but for a few that are overlooked. Simulated annealing accepts or undoes the whole.

Unlike the paper's, this insertion is granular. Only the positions beside a stop's candidates are
priced, so an iteration costs the same however long the routes are.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats
from core.compiled.kernel import inline, kernel
from core.compiled.rng import Rng, below, fraction, shuffle
from core.methods.local_search.candidates import Candidates
from core.methods.local_search.fleet.penalties import (
    PenaltyWeights,
    Rules,
    penalised_change,
    score,
)
from core.methods.local_search.fleet.routes import (
    REMOVED,
    Fleet,
    insert,
    remove,
)
from core.methods.local_search.graph import NOWHERE, Graph, head, is_stop, leg

_MOST_STRINGS = 3
_LONGEST_STRING = 7
_NEIGHBOURS = 5  # a stop is tried beside this many of its candidates
_BLINK = 0.02  # the chance of overlooking a position
_ANY_ROUTE = 0.1  # the least chance of trying the end of a random route
_BLIND = 0.03  # the chance that the first stop goes to any route, which may open a new one
_NODES_A_LOOK = 300  # keeping the best routes copies every node, so large problems look seldom


class BestRoutes(NamedTuple):
    """The best routes that an annealing has passed."""

    after: Cities
    score: Floats


class Position(NamedTuple):
    """Where a stop might be inserted."""

    after: int  # the node that it would follow
    route: int
    detour: float
    change: float  # in the penalised cost


@kernel
def sisr(
    graph: Graph,
    candidates: Candidates,
    rules: Rules,
    weights: PenaltyWeights,
    fleet: Fleet,
    best_routes: BestRoutes,
    rng: Rng,
    centres: Cities,
    temperature: float,
    iterations: int,
) -> tuple[int, float]:
    """Iterate around the centres. Say about how often no rule was broken, and what it all added."""
    rows = np.empty((3, _MOST_STRINGS * _LONGEST_STRING), np.int32)
    absent, anchors, returning = rows[0], rows[1], rows[2]
    period, feasible, added = 1 + len(fleet.after) // _NODES_A_LOOK, 0, 0.0
    for iteration in range(iterations):
        if iteration % period == 0:
            feasible += period * keep_if_best(graph, rules, fleet, best_routes)
        centre = centres[below(rng, len(centres))]
        count, change = _remove_strings(
            graph, candidates, rules, weights, fleet, rng, centre, absent, anchors
        )
        for k in range(count):
            returning[k] = k
        shuffle(rng, returning[:count])
        neighbours = 0 if fraction(rng) < _BLIND else _NEIGHBOURS
        for k in returning[:count]:
            position = _best_position(
                graph, candidates, rules, weights, fleet, rng, absent[k], anchors[k], neighbours
            )
            insert(graph, fleet, absent[k], position.after)
            change, neighbours = change + position.change, _NEIGHBOURS
        if change > -temperature * math.log(1.0 - fraction(rng)):
            for k in range(count):
                remove(graph, fleet, absent[k])
            for k in range(count - 1, -1, -1):
                insert(graph, fleet, absent[k], anchors[k])
        else:
            added += change
    keep_if_best(graph, rules, fleet, best_routes)
    return feasible, added


@kernel
def keep_if_best(graph: Graph, rules: Rules, fleet: Fleet, best_routes: BestRoutes) -> bool:
    """Keep the routes if they beat the best, and say whether they break no rule."""
    now, best = score(graph, rules, fleet), best_routes.score
    for k in range(3):
        margin = rules.drift if k else 1e-9
        if now[k] > best[k] + margin:
            break
        if now[k] < best[k] - margin:
            best[0], best[1], best[2] = now
            for node in range(len(fleet.after)):
                best_routes.after[node] = fleet.after[node]
            break
    return now[0] <= 0


@inline
def _remove_strings(
    graph: Graph,
    candidates: Candidates,
    rules: Rules,
    weights: PenaltyWeights,
    fleet: Fleet,
    rng: Rng,
    centre: int,
    absent: Cities,
    anchors: Cities,
) -> tuple[int, float]:
    """List the absent stops, each with the anchor that it followed. Return count and change."""
    count, change = 0, 0.0
    for _ in range(1 + below(rng, _MOST_STRINGS)):
        route, length, node = fleet.route[centre], 1 + below(rng, _LONGEST_STRING), centre
        for _ in range(below(rng, length)):
            if is_stop(graph, fleet.before[node]):
                node = fleet.before[node]
        cost, first = fleet.cost[route], count
        while count - first < length and is_stop(graph, node):
            absent[count], anchors[count] = node, fleet.before[node]
            node = fleet.after[node]
            remove(graph, fleet, absent[count])
            count += 1
        saved = cost - fleet.cost[route]
        change -= penalised_change(graph, rules, weights, fleet, route, saved, count - first)
        centre = _next_centre(graph, candidates, fleet, rng, absent[:count], route)
        if centre == NOWHERE:
            break
    return count, change


@inline
def _next_centre(
    graph: Graph, candidates: Candidates, fleet: Fleet, rng: Rng, absent: Cities, route: int
) -> int:
    """A stop near the absent ones, by preference on another route."""
    centre = NOWHERE
    for _ in range(8):
        stop = absent[below(rng, len(absent))]
        near = candidates.node[stop, below(rng, candidates.node.shape[1])]
        if near != NOWHERE and is_stop(graph, near) and fleet.route[near] != REMOVED:
            centre = near
            if fleet.route[near] != route:
                break
    return centre


@inline
def _best_position(
    graph: Graph,
    candidates: Candidates,
    rules: Rules,
    weights: PenaltyWeights,
    fleet: Fleet,
    rng: Rng,
    stop: int,
    anchor: int,
    neighbours: int,
) -> Position:
    """Greedy insertion with blinks, beside that many candidates and beside the stop's anchor.

    Now and then, and always if nothing else serves, the end of any route is tried as well.
    """
    best, tried = Position(NOWHERE, REMOVED, math.inf, math.inf), 0
    for k in range(candidates.node.shape[1]):
        if tried == neighbours:
            break
        near = candidates.node[stop, k]
        if near != NOWHERE and fleet.route[np.uint32(near)] != REMOVED:
            best = _try_beside(graph, rules, weights, fleet, rng, stop, near, best)
            tried += 1
    if neighbours > 0 and fleet.route[anchor] != REMOVED:
        best = _try_beside(graph, rules, weights, fleet, rng, stop, anchor, best)
    if best.after == NOWHERE or fraction(rng) < _ANY_ROUTE + 4 / len(fleet.route):
        terminal = head(graph, 0) + below(rng, 2 * len(fleet.cost))
        best = _try_beside(graph, rules, weights, fleet, rng, stop, terminal, best)
    return best


@inline
def _try_beside(
    graph: Graph,
    rules: Rules,
    weights: PenaltyWeights,
    fleet: Fleet,
    rng: Rng,
    stop: int,
    near: int,
    best: Position,
) -> Position:
    """The better of `best` and the position beside `near`, unless that one is blinked at."""
    route = int(np.int64(fleet.route[np.uint32(near)]))
    after, detour = _cheaper_side(graph, fleet, stop, near)
    if route == best.route and detour >= best.detour:
        return best
    change = penalised_change(graph, rules, weights, fleet, route, detour, 1)
    if best.after == NOWHERE or (change < best.change and fraction(rng) > _BLINK):
        return Position(after, route, detour, change)
    return best


@inline
def _cheaper_side(graph: Graph, fleet: Fleet, stop: int, near: int) -> tuple[int, float]:
    """The node to follow so as to be beside `near` with the smaller detour, and that detour."""
    before, after = fleet.before[np.uint64(near)], fleet.after[np.uint64(near)]
    to_near, ahead, behind = leg(graph, stop, near), math.inf, math.inf
    if before != REMOVED:
        ahead = leg(graph, before, stop) + to_near - fleet.onward[np.uint32(before)]
    if after != REMOVED:
        from_near = to_near if graph.reversible else leg(graph, near, stop)
        behind = from_near + leg(graph, stop, after) - fleet.onward[np.uint64(near)]
    return (before if ahead < behind else near), min(ahead, behind)
