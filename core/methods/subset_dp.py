"""The optimum of a few stops by dynamic programming over their subsets.

The LP feels a route's length only faintly, so this is far quicker where that length is limited or
minimised. The best route through each subset comes first (Held and Karp, 1962), and then the best
way to share each subset among one salesman after another. A subset is a bit mask.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Ints, Matrix
from core.compiled.kernel import inline, kernel
from core.model.checker import length_limit
from core.model.problem import Objective, Problem
from core.model.rules import ONE_DEPOT, Rule, Scope, lengths_matter
from core.runs.work import Work

SCOPE = Scope(
    (Objective.TOTAL, Objective.LONGEST_ROUTE),
    (*ONE_DEPOT, Rule.STOP_LIMITS, Rule.MAX_LENGTH, Rule.REQUIRED_LEGS),
)

MOST_STOPS = 18
MOST_SHARINGS = 3e9
BATCH = 1024  # subsets between yields
SECONDS_A_STEP = 2e-9


class Roads(NamedTuple):
    """The ways from stop to stop, and what the required legs ask of them."""

    between: Matrix
    partners: Ints  # for each stop, the subset of those that must be next to it
    by_depot: Flags  # the stop must be next to the depot, on either side


def suits_subsets(problem: Problem) -> bool:
    fleet, stops = problem.fleet_sizes[-1], problem.stop_count
    small = stops <= MOST_STOPS and (fleet - 2) * 3**stops <= MOST_SHARINGS
    return SCOPE.covers(problem) and lengths_matter(problem) and fleet > 1 and small


def best_routes(problem: Problem) -> Work[list[list[int]]]:
    """Optimal routes, or an empty list if there are none."""
    stops, fleets, everyone = problem.stops, problem.fleet_sizes, 2**problem.stop_count - 1
    if not all(_is_drivable(problem, *leg) for leg in problem.required_legs):
        return []
    roads, first_legs, last_legs = _roads_of(problem)
    paths = np.full((everyone + 1, len(stops)), math.inf)
    paths[2 ** np.arange(len(stops)), np.arange(len(stops))] = first_legs
    for low in range(1, everyone + 1, BATCH):
        extend_paths(paths, roads, low, min(low + BATCH, everyone + 1))
        yield BATCH * len(stops) ** 2 * SECONDS_A_STEP / 2

    open_routes = problem.open_among(fleets[-1])
    ends = [problem.end] * open_routes + [problem.depot] * (fleets[-1] - open_routes)
    tables = {end: _routes(problem, paths, roads, end, last_legs[end]) for end in set(ends)}
    lengths = {end: table.min(axis=1) for end, table in tables.items()}
    minimax = problem.objective is Objective.LONGEST_ROUTE
    shared = yield from _share_out([lengths[end] for end in ends], minimax)

    fleet = min(fleets, key=lambda size: shared[size - 1][everyone] + size * problem.salesman_cost)
    if shared[fleet - 1][everyone] == math.inf:
        return []
    routes, left = [], everyone
    for salesman, end in reversed(list(enumerate(ends[:fleet]))):
        own = _own_stops(left, shared[salesman - 1], lengths[end], minimax) if salesman else left
        order = stops[_order(paths, roads, own, int(tables[end][own].argmin()))].tolist()
        routes.append([problem.depot, *order, *([] if end is None else [end])])
        left ^= own
    return routes


@kernel
def extend_paths(paths: Matrix, roads: Roads, low: int, high: int) -> None:
    """`paths[subset, last]` is the shortest way from the depot through a subset to its `last`."""
    for subset in range(low, high):
        for last in range(len(roads.partners)):
            before = subset ^ (1 << last)
            if 0 < before < subset:
                best = np.inf
                for stop in range(len(roads.partners)):
                    best = min(best, paths[before, stop] + _step(roads, before, stop, last))
                paths[subset, last] = best


@inline
def _step(roads: Roads, before: int, stop: int, last: int) -> float:
    """The cost of going on to `last` from a path through `before` that ends at `stop`."""
    others = before & ~(1 << stop)
    if roads.partners[last] & others or (roads.by_depot[stop] and others):
        return math.inf
    return float(roads.between[stop, last])


@kernel
def share(others: Floats, route: Floats, minimax: bool, low: int, high: int, best: Floats) -> int:
    """Split subsets between one more route and the others, and count the ways tried."""
    steps = 0
    for subset in range(low, high):
        own, least = subset, np.inf
        while own:
            rest = others[subset ^ own]
            least = min(least, max(rest, route[own]) if minimax else rest + route[own])
            own = (own - 1) & subset
            steps += 1
        best[subset] = least
    return steps


def _share_out(lengths: list[Floats], minimax: bool) -> Work[list[Floats]]:
    """Entry k is the best value of each subset for k + 1 salesmen; the last, of all stops only."""
    shared, count = lengths[:1], len(lengths[0])
    for route in lengths[1:]:
        shared.append(np.full(count, math.inf))
        for low in range(count - 1 if len(shared) == len(lengths) else 0, count, BATCH // 8):
            high = min(low + BATCH // 8, count)
            yield share(shared[-2], route, minimax, low, high, shared[-1]) * SECONDS_A_STEP
    return shared


def _is_drivable(problem: Problem, a: int, b: int) -> bool:
    return {a, b} != {problem.depot, problem.end} and (problem.symmetric or a != problem.end)


def _roads_of(problem: Problem) -> tuple[Roads, Floats, dict[int | None, Floats]]:
    """The roads, the legs from the depot, and the legs to each end; None stands for anywhere."""
    matrix, stops, depot, size = problem.matrix(), problem.stops, problem.depot, problem.size
    matrix = np.column_stack((matrix, np.zeros(size)))  # the last column leads anywhere
    partners, by_depot, bit = np.zeros(size, np.int64), np.zeros(size, bool), np.zeros(size, int)
    bit[stops] = 2 ** np.arange(len(stops))
    for a, b in problem.required_legs:
        a, b = (b, a) if a == problem.end else (a, b)
        if problem.symmetric and b != problem.end:
            partners[a] |= bit[b]
            partners[b] |= bit[a]
            by_depot[[a, b]] |= depot in (a, b)
            continue
        if a != depot:
            matrix[a, np.arange(size + 1) != b] = math.inf
        if bit[b]:
            matrix[np.arange(size) != a, b] = math.inf
    between = np.ascontiguousarray(matrix[np.ix_(stops, stops)])
    last_legs = {end: matrix[stops, size if end is None else end] for end in (depot, problem.end)}
    return Roads(between, partners[stops], by_depot[stops]), matrix[depot, stops], last_legs


def _routes(problem: Problem, paths: Matrix, roads: Roads, end: int | None, legs: Floats) -> Matrix:
    """The best route by subset and last stop, or infinity where it breaks a rule."""
    lengths, subsets = paths + legs, np.arange(len(paths))
    stops = np.bitwise_count(subsets)
    allowed = (problem.min_stops <= stops) & (stops <= (problem.max_stops or MOST_STOPS))
    for stop, partners in enumerate(roads.partners):
        allowed &= (subsets >> stop & 1 == 0) | (subsets & partners == partners)
    if end != problem.depot:
        lengths[np.ix_(stops > 1, roads.by_depot)] = math.inf
    return np.where(allowed[:, None] & (lengths <= length_limit(problem)), lengths, math.inf)


def _own_stops(subset: int, others: Floats, route: Floats, minimax: bool) -> int:
    parts = np.flatnonzero(np.arange(subset + 1) & ~subset == 0)
    values = (np.maximum if minimax else np.add)(others[subset ^ parts], route[parts])
    return int(parts[np.argmin(values)])


def _order(paths: Matrix, roads: Roads, subset: int, last: int) -> list[int]:
    order = [last]
    while subset := subset ^ (1 << order[-1]):
        steps = [_step(roads, subset, stop, order[-1]) for stop in range(len(roads.partners))]
        order.append(int(np.argmin(paths[subset] + steps)))
    return order[::-1]
