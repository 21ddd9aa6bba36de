"""The optimum of a few stops by dynamic programming over their subsets.

The LP feels a route's length only faintly, so this is far quicker where that length is limited or
minimised. The best route through each subset comes first (Held and Karp, 1962), and then the best
way to share each subset among one salesman after another. A subset is a bit mask.
"""

import math

import numpy as np

from core.arrays import Floats, Matrix
from core.compiled.kernel import kernel
from core.methods.branch_and_cut.goal import lengths_matter
from core.methods.branch_and_cut.simplex import Work
from core.model.checker import length_limit
from core.model.problem import Objective, Problem

MOST_STOPS = 18
MOST_SHARINGS = 3e9
BATCH = 1024  # subsets between yields
SECONDS_A_STEP = 2e-9


def suits_subsets(problem: Problem) -> bool:
    fleet, stops = problem.fleet_sizes[-1], problem.stop_count
    small = stops <= MOST_STOPS and (fleet - 2) * 3**stops <= MOST_SHARINGS
    return lengths_matter(problem) and fleet > 1 and small and not problem.required_legs


def best_routes(problem: Problem) -> Work[list[list[int]]]:
    """Optimal routes, or an empty list if there are none."""
    matrix, stops, fleets = problem.matrix(), problem.stops, problem.fleet_sizes
    between, everyone = np.ascontiguousarray(matrix[np.ix_(stops, stops)]), 2 ** len(stops) - 1
    paths = np.full((everyone + 1, len(stops)), math.inf)
    paths[2 ** np.arange(len(stops)), np.arange(len(stops))] = matrix[problem.depot, stops]
    for low in range(1, everyone + 1, BATCH):
        extend_paths(paths, between, low, min(low + BATCH, everyone + 1))
        yield BATCH * len(stops) ** 2 * SECONDS_A_STEP / 2

    open_routes = problem.open_among(fleets[-1])
    ends = [problem.end] * open_routes + [problem.depot] * (fleets[-1] - open_routes)
    last_legs = {end: np.zeros(len(stops)) if end is None else matrix[stops, end] for end in ends}
    lengths = {end: _route_lengths(problem, paths, legs) for end, legs in last_legs.items()}
    minimax = problem.objective is Objective.LONGEST_ROUTE
    shared = [lengths[ends[0]]]  # entry k is the best value of each subset for k + 1 salesmen
    for end in ends[1:]:
        shared.append(np.full(everyone + 1, math.inf))
        for low in range(everyone if len(shared) == len(ends) else 0, everyone + 1, BATCH // 8):
            high = min(low + BATCH // 8, everyone + 1)
            yield share(shared[-2], lengths[end], minimax, low, high, shared[-1]) * SECONDS_A_STEP

    fleet = min(fleets, key=lambda size: shared[size - 1][everyone] + size * problem.salesman_cost)
    if shared[fleet - 1][everyone] == math.inf:
        return []
    routes, left = [], everyone
    for salesman in reversed(range(fleet)):
        end = ends[salesman]
        own = _own_stops(left, shared[salesman - 1], lengths[end], minimax) if salesman else left
        order = stops[_order(paths, between, own, last_legs[end])].tolist()
        routes.append([problem.depot, *order, *([] if end is None else [end])])
        left ^= own
    return routes


@kernel
def extend_paths(paths: Matrix, between: Matrix, low: int, high: int) -> None:
    """`paths[subset, last]` is the shortest way from the depot through a subset to its `last`."""
    for subset in range(low, high):
        for last in range(len(between)):
            before = subset ^ (1 << last)
            if 0 < before < subset:
                best = np.inf
                for stop in range(len(between)):
                    best = min(best, paths[before, stop] + between[stop, last])
                paths[subset, last] = best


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


def _route_lengths(problem: Problem, paths: Matrix, last_legs: Floats) -> Floats:
    lengths, stops = (paths + last_legs).min(axis=1), np.bitwise_count(np.arange(len(paths)))
    allowed = (problem.min_stops <= stops) & (stops <= (problem.max_stops or MOST_STOPS))
    return np.where(allowed & (lengths <= length_limit(problem)), lengths, math.inf)


def _own_stops(subset: int, others: Floats, route: Floats, minimax: bool) -> int:
    parts = np.flatnonzero(np.arange(subset + 1) & ~subset == 0)
    values = (np.maximum if minimax else np.add)(others[subset ^ parts], route[parts])
    return int(parts[np.argmin(values)])


def _order(paths: Matrix, between: Matrix, subset: int, onward: Floats) -> list[int]:
    order = []
    while subset:
        order.append(last := int(np.argmin(paths[subset] + onward)))
        subset, onward = subset ^ (1 << last), between[:, last]
    return order[::-1]
