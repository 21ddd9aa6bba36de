"""Shortest-path insertion: first a short route for each salesman, then a place for each city."""

import math
from typing import NamedTuple

from core.arrays import Cities, Flags, Floats, Ints
from core.compiled.costs import Costs, cost
from core.compiled.kernel import hot, inline, kernel
from core.methods.published.kernels.walk import GO, WORD, Row, Walk, must_pause


class Routing(NamedTuple):
    costs: Costs
    salesmen: int
    tour: Cities  # the routes end to end, with the depot before, between and after them
    leg: Floats  # leg[k] leads from tour[k] to tour[k + 1]
    leg_count: Ints  # one number
    used: Flags  # by city; the depot is


@kernel
def advance(routing: Routing, walk: Walk, budget: int) -> tuple[int, Row]:
    steps = 0
    while True:
        row = _step(routing, walk)
        steps += 1
        if steps == budget or must_pause(walk, row):
            return steps, row


@hot
def _step(routing: Routing, walk: Walk) -> Row:
    """A row's letter is the place in the tour where its first new city stands."""
    level, legs = walk.depth[0], routing.leg_count[0]
    if legs == len(routing.leg):
        walk.depth[0] = -1
        return Row(level, legs, 0.0, -math.inf, WORD)
    walk.depth[0] = level + 1
    if level < routing.salesmen:
        _lay_route(routing, routing.salesmen - level - 1)
        return Row(level, legs + 1, 0.0, -math.inf, GO)
    city = 0
    while routing.used[city]:
        city += 1
    place, added = _cheapest_place(routing, city)
    _insert(routing, place, city)
    return Row(level, place + 1, added, -math.inf, GO)


@hot
def _lay_route(routing: Routing, routes_to_come: int) -> None:
    """Go to the farthest city and back, each way through the city that makes it shortest."""
    depot, place = routing.tour[0], routing.leg_count[0]
    farthest, reach, unused = -1, -math.inf, 0
    for city in range(len(routing.used)):
        if not routing.used[city]:
            unused += 1
            distance = cost(routing.costs, depot, city)
            if distance > reach:
                farthest, reach = city, distance
    routing.tour[place + 1] = depot
    routing.leg_count[0] += 1
    _insert(routing, place, farthest)
    spare = unused - 1 - routes_to_come
    if spare >= 1:
        _insert(routing, place, _best_between(routing, depot, farthest))
    if spare >= 2:
        _insert(routing, place + 2, _best_between(routing, farthest, depot))


@hot
def _best_between(routing: Routing, start: int, end: int) -> int:
    best, shortest = -1, math.inf
    for city in range(len(routing.used)):
        if not routing.used[city]:
            length = cost(routing.costs, start, city) + cost(routing.costs, city, end)
            if best < 0 or length < shortest:
                best, shortest = city, length
    return best


@hot
def _cheapest_place(routing: Routing, city: int) -> tuple[int, float]:
    """The leg to break, and what that adds. Missing roads are counted apart, and count first."""
    best, fewest, least = 0, 3, math.inf
    for place in range(routing.leg_count[0]):
        there = cost(routing.costs, routing.tour[place], city)
        onward, old = cost(routing.costs, city, routing.tour[place + 1]), routing.leg[place]
        missing, added = 0, there + onward - old
        if not math.isfinite(added):
            missing = int(math.isinf(there)) + int(math.isinf(onward)) - int(math.isinf(old))
            added = _finite(there) + _finite(onward) - _finite(old)
        if (missing, added) < (fewest, least):
            best, fewest, least = place, missing, added
    return best, least


@inline
def _finite(length: float) -> float:
    return length if length < math.inf else 0.0


@hot
def _insert(routing: Routing, place: int, city: int) -> None:
    tour, leg, legs = routing.tour, routing.leg, routing.leg_count[0]
    for moved in range(legs, place, -1):
        tour[moved + 1], leg[moved] = tour[moved], leg[moved - 1]
    tour[place + 1] = city
    leg[place] = cost(routing.costs, tour[place], city)
    leg[place + 1] = cost(routing.costs, city, tour[place + 2])
    routing.leg_count[0], routing.used[city] = legs + 1, True
