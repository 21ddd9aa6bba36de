"""The optimum of a small problem by exhaustion, sharing no code with the methods or the checker."""

import math
from functools import cache
from itertools import pairwise, permutations


def brute_force(problem):
    """The least value, or None where no routes exist. Good for up to 9 cities."""
    best = best_value_and_total(problem)
    return None if best is None else best[0]


def best_value_and_total(problem):
    """The least value, and the least total length among the routes that reach it."""
    routes = _all_routes(problem)
    least = _best_cover(problem, routes, max if problem.objective != "total" else _add)
    if least == math.inf:
        return None
    if problem.objective == "total":
        return least, None
    within = {
        key: [(length, length) for value, length in choices if value <= least]
        for key, choices in routes.items()
    }
    return least, _best_cover(problem, within, _add)


def _add(a, b):
    return a + b


def _required(problem):
    legs = (*problem.required, *problem.instance.fixed_legs)
    return frozenset(_turned(problem, leg) for leg in legs)


def _turned(problem, leg):
    return tuple(sorted(leg)) if problem.symmetric else tuple(leg)


def _all_routes(problem):
    """(stops, is open, required legs taken) -> the (value, length) of each such route."""
    matrix = problem.instance.distances.matrix().tolist()
    for a, b in problem.forbidden:
        matrix[a][b] = math.inf
        if problem.symmetric:
            matrix[b][a] = math.inf
    stops = [city for city in range(problem.size) if city not in (problem.depot, problem.end)]
    tails = {False: (problem.depot,)} if problem.open_routes != "all" else {}
    if problem.open_routes:
        tails[True] = () if problem.end is None else (problem.end,)
    limit = math.inf if problem.max_length is None else problem.max_length
    required, routes = _required(problem), {}
    for count in range(problem.min_stops, min(problem.max_stops or 99, len(stops)) + 1):
        for order in permutations(stops, count):
            for is_open, tail in tails.items():
                legs = list(pairwise((problem.depot, *order, *tail)))
                costs = [matrix[a][b] for a, b in legs]
                length = math.fsum(costs)
                if length == math.inf or length > limit + 1e-12 * abs(limit):
                    continue
                value = max(costs) if problem.objective == "bottleneck" else length
                taken = required and required & {_turned(problem, leg) for leg in legs}
                choices = routes.setdefault((frozenset(order), is_open, taken), [])
                choices.append((value + problem.salesman_cost, length))
    return routes


def _best_cover(problem, routes, combine):
    best = [(*key, min(choices)[0]) for key, choices in routes.items() if choices]
    stops = frozenset(range(problem.size)) - {problem.depot, problem.end}

    @cache
    def cover(left, count, open_count, owed):
        if not left or not count:
            done = not (left or count or open_count or owed)
            return (-math.inf if combine is max else 0.0) if done else math.inf
        first = min(left)
        values = (
            combine(value, cover(left - cities, count - 1, open_count - is_open, owed - taken))
            for cities, is_open, taken, value in best
            if first in cities and cities <= left
        )
        return min(values, default=math.inf)

    asked = (1, len(stops)) if problem.salesmen == "any" else problem.salesmen
    least, most = asked if isinstance(asked, tuple) else (asked, asked)
    open_routes = problem.open_routes
    values = (
        cover(stops, count, count if open_routes == "all" else open_routes, _required(problem))
        for count in range(least, most + 1)
    )
    return min(values, default=math.inf)
