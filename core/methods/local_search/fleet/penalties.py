"""The penalised cost, which the annealing minimises in place of the objective.

A route's penalised cost follows from its cost and its number of stops alone, so any change is
priced in constant time. It is the route's length, plus a weight for each violation of a rule, plus
a min-max penalty: a soft maximum that makes the longest route count for most.
"""

import math
from typing import NamedTuple

from core.compiled.kernel import inline, kernel
from core.methods.local_search.fleet.routes import Fleet
from core.methods.local_search.graph import Graph, violations_in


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
    unit: float  # a typical leg; a route that is this much too long makes one violation
    drift: float  # how far rounding errors may carry the running length of a route


class PenaltyWeights(NamedTuple):
    """What the annealing adjusts as it goes."""

    violation: float  # for each violation of a rule
    length: float  # for each unit of any route's length
    target: float  # the length at which the min-max penalty grows as fast as the route does
    softness: float  # a route that is this much longer has about e times the min-max penalty


@inline
def assess(graph: Graph, rules: Rules, route: int, cost: float, stops: int) -> tuple[float, float]:
    """The length of such a route and its violations, among which a required leg counts as -1."""
    if stops == 0:
        return 0.0, rules.min_stops + 1.0 if route < rules.needed else 0.0
    violations = violations_in(graph, cost)
    length = cost - violations * graph.big_m
    if stops == 1 and violations == -2 and graph.symmetric and route >= rules.open_routes:
        violations = -1.0  # there and back is one required leg, not two
    violations += max(0, rules.min_stops - stops, stops - rules.max_stops)
    if length > rules.max_length:
        violations += 0.1 + (length - rules.max_length) / rules.unit
    return length, violations


@inline
def min_max_penalty(weights: PenaltyWeights, length: float) -> float:
    """About softness * exp(x), where x = (length - target) / softness.

    `(1 + x/8)**8` stands for `exp(x)`: it takes three squarings, and is zero below x = -8.
    """
    base = max(0.0, 1.0 + (length - weights.target) * (0.125 / weights.softness))
    square = base * base
    fourth = square * square
    return weights.softness * fourth * fourth


@inline
def penalised_cost(
    graph: Graph, rules: Rules, weights: PenaltyWeights, route: int, cost: float, stops: int
) -> float:
    """What a route of that cost and that many stops counts for."""
    length, violations = assess(graph, rules, route, cost, stops)
    if stops == 0:
        return weights.violation * violations
    penalty = weights.violation * violations + min_max_penalty(weights, length)
    return weights.length * length + rules.salesman_cost + penalty


@inline
def penalised_change(
    graph: Graph,
    rules: Rules,
    weights: PenaltyWeights,
    fleet: Fleet,
    route: int,
    cost: float,
    stops: int,
) -> float:
    """What it adds to a route's penalised cost if its cost and its stops grow by so much."""
    had_cost, had_stops = fleet.cost[route], fleet.stops[route]
    had = penalised_cost(graph, rules, weights, route, had_cost, had_stops)
    return penalised_cost(graph, rules, weights, route, had_cost + cost, had_stops + stops) - had


@kernel
def score(graph: Graph, rules: Rules, fleet: Fleet) -> tuple[float, float, float]:
    """The violations, the value and the total length: routes are compared in that order."""
    violations, longest, total, used = float(rules.required_legs), -math.inf, 0.0, 0
    for route in range(len(fleet.cost)):
        length, broken = assess(graph, rules, route, fleet.cost[route], fleet.stops[route])
        violations, total = violations + broken, total + length
        if fleet.stops[route]:
            longest, used = max(longest, length), used + 1
    return violations, longest if rules.balanced else total + used * rules.salesman_cost, total
