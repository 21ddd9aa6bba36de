"""A problem's rules as arrays. One that the problem does not have is a limit at infinity."""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Flags, FlagTable, Floats, Matrix
from core.compiled.costs import Costs, distance
from core.compiled.kernel import inline
from core.methods.local_search.graph import Graph, leg


class Limits(NamedTuple):
    """What one salesman may do, and what he costs."""

    min_stops: float
    max_stops: float
    min_length: float
    max_length: float
    capacity: float
    max_duration: float
    cost: float


class Salesmen(NamedTuple):
    """Each route is one salesman's, and the routes of a kind are consecutive."""

    kind: Cities  # of each route
    limits: Matrix  # a row of `Limits` for each route
    locked: Flags  # likewise
    first: Cities  # route of each kind
    held: Cities  # how many routes each kind has
    least: Cities  # of each kind must set out
    allowed: FlagTable  # by kind and city; empty if anyone may serve anyone
    fewest: int  # routes in all
    most: int
    shortage: float  # the violations that one salesman too few or too many makes


class Times(NamedTuple):
    """A leg takes its entry in `table` times `pace`."""

    table: Costs
    pace: float
    follow_lengths: bool  # the table is that of the distances
    visits: Matrix  # a `DurationSegment` for each node; a terminal's window is the shift


class Rules(NamedTuple):
    """What a problem asks of its routes."""

    salesmen: Salesmen
    times: Times
    ordinary: Cities  # the city of a node whose legs are plain distances, else `NOWHERE`
    demand: Floats
    skip_cost: Floats  # infinite for a compulsory stop, and 0 at a depot
    required_legs: int
    tight: bool  # loads or times decide which stops can share a route
    timed: bool  # if not, no times are kept
    balanced: bool  # the longest route or day counts, and the total only breaks ties
    by_day: bool
    unit: float  # a typical leg; a route that is this much too long makes one violation
    per_load: float  # the violations that a unit of excess makes: about one for each stop's worth
    per_time: float
    drift: float  # how far rounding errors may carry the running length of a route


@inline
def limits_of(rules: Rules, route: int) -> Limits:
    row = rules.salesmen.limits[np.uint64(route)]
    return Limits(row[0], row[1], row[2], row[3], row[4], row[5], row[6])


@inline
def may_serve(rules: Rules, route: int, stop: int) -> bool:
    salesmen = rules.salesmen
    return len(salesmen.allowed) == 0 or bool(salesmen.allowed[salesmen.kind[route], stop])


@inline
def leg_cost(graph: Graph, rules: Rules, a: int, b: int) -> float:
    """`leg`, as quick at a depot as between stops. The route of no stops costs nothing."""
    start, end = rules.ordinary[np.uint64(a)], rules.ordinary[np.uint64(b)]
    if min(a, b) >= len(graph.fixed):
        return 0.0
    if (start | end) >= 0:
        length = distance(graph.costs, start, end)
        if length < graph.costs.ceiling:
            return length
    return leg(graph, a, b)


@inline
def leg_time(graph: Graph, rules: Rules, a: int, b: int, cost: float) -> float:
    """How long the leg of that cost takes."""
    times = rules.times
    if times.follow_lengths and 0.0 <= cost < 0.5 * graph.big_m:
        return cost * times.pace
    start, end = graph.city[np.uint64(a)], graph.city[np.uint64(b)]
    if end == start or end < 0:  # an empty route, or one that ends nowhere
        return 0.0
    time = distance(times.table, start, end)
    return time * times.pace if time < math.inf else 0.0
