"""Routes as linked lists, and the energy that annealing gives them.

A route's energy follows from its cost and its number of stops alone, so any change is priced in
constant time. Every rule about routes is a penalty in it, and so is the longest-route objective.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats
from core.compiled.kernel import hot, inline, kernel
from core.methods.local_search.graph import Graph, faults_in, head, leg, tail

REMOVED = -1


class Rules(NamedTuple):
    """What a problem asks of its routes."""

    needed: int  # the routes from this one on may stay empty
    open_routes: int  # the routes before this one are open
    min_stops: int
    max_stops: int
    max_length: float
    salesman_cost: float
    required_legs: int
    balanced: bool  # the longest route counts, and the total only breaks ties
    unit: float  # a typical leg; a route that is this much too long makes one breach
    drift: float  # how far rounding errors may carry the running length of a route


class Prices(NamedTuple):
    """The weights of the penalties, which the annealing adjusts as it goes."""

    breach: float  # for each breach of a rule
    length: float  # for each unit of any route's length
    target: float  # the length at which a route's strain grows as fast as the route does
    softness: float  # a route that is this much longer has about e times the strain


class Fleet(NamedTuple):
    """Each route is a list from its head to its tail."""

    before: Cities
    after: Cities
    route: Cities  # of each node; `REMOVED` for one that is on none
    onward: Floats  # the cost of the leg out of each node
    cost: Floats  # of each route
    stops: Cities  # how many each route has


def empty_fleet(graph: Graph) -> Fleet:
    nodes = len(graph.city)
    routes = (nodes - len(graph.ties)) // 2
    before, after, route = np.full((3, nodes), REMOVED, np.int32)
    return Fleet(
        before, after, route, np.zeros(nodes), np.zeros(routes), np.zeros(routes, np.int32)
    )


@inline
def assess(graph: Graph, rules: Rules, route: int, cost: float, stops: int) -> tuple[float, float]:
    """The length of such a route and its breaches, among which a required leg counts as -1."""
    if stops == 0:
        return 0.0, rules.min_stops + 1.0 if route < rules.needed else 0.0
    faults = faults_in(graph, cost)
    length = cost - faults * graph.surcharge
    if stops == 1 and faults == -2 and graph.symmetric and route >= rules.open_routes:
        faults = -1.0  # there and back is one required leg, not two
    faults += max(0, rules.min_stops - stops, stops - rules.max_stops)
    if length > rules.max_length:
        faults += 0.1 + (length - rules.max_length) / rules.unit
    return length, faults


@inline
def energy(
    graph: Graph, rules: Rules, prices: Prices, route: int, cost: float, stops: int
) -> float:
    length, breaches = assess(graph, rules, route, cost, stops)
    if stops == 0:
        return prices.breach * breaches
    strain = max(0.0, 1.0 + (length - prices.target) * (0.125 / prices.softness))
    strain *= strain
    strain *= strain
    penalty = prices.breach * breaches + prices.softness * strain * strain
    return prices.length * length + rules.salesman_cost + penalty


@inline
def energy_change(
    graph: Graph, rules: Rules, prices: Prices, fleet: Fleet, route: int, cost: float, stops: int
) -> float:
    """What it does to a route's energy if its cost and its stops grow by so much."""
    had_cost, had_stops = fleet.cost[route], fleet.stops[route]
    had = energy(graph, rules, prices, route, had_cost, had_stops)
    return energy(graph, rules, prices, route, had_cost + cost, had_stops + stops) - had


@kernel
def score(graph: Graph, rules: Rules, fleet: Fleet) -> tuple[float, float, float]:
    """The breaches, the value and the total length: routes are compared in that order."""
    breaches, longest, total, used = float(rules.required_legs), -math.inf, 0.0, 0
    for route in range(len(fleet.cost)):
        length, faults = assess(graph, rules, route, fleet.cost[route], fleet.stops[route])
        breaches, total = breaches + faults, total + length
        if fleet.stops[route]:
            longest, used = max(longest, length), used + 1
    return breaches, longest if rules.balanced else total + used * rules.salesman_cost, total


@inline
def join(fleet: Fleet, a: int, b: int, cost: float) -> None:
    fleet.after[a], fleet.before[b], fleet.onward[a] = b, a, cost


@hot
def lay_route(graph: Graph, fleet: Fleet, route: int, stops: Cities) -> None:
    """Give a route these stops."""
    node, cost = head(graph, route), 0.0
    fleet.route[node] = route
    for k in range(len(stops) + 1):
        onward = stops[k] if k < len(stops) else tail(graph, route)
        join(fleet, node, onward, leg(graph, node, onward))
        cost += fleet.onward[node]
        node = onward
        fleet.route[node] = route
    fleet.cost[route], fleet.stops[route] = cost, len(stops)


@kernel
def lay_out(graph: Graph, fleet: Fleet, plan: Cities) -> None:
    """Take over a plan: every route in turn, from its head to its tail."""
    start = 0
    for route in range(len(fleet.cost)):
        end = start
        while plan[end] != tail(graph, route):
            end += 1
        lay_route(graph, fleet, route, plan[start + 1 : end])
        start = end + 1


@kernel
def write_plan(graph: Graph, after: Cities, plan: Cities) -> None:
    """The inverse of `lay_out`."""
    node = head(graph, 0)
    for k in range(len(plan)):
        plan[k] = node
        node = node + 1 if after[node] == REMOVED else after[node]
