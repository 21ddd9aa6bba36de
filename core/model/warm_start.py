"""What becomes of earlier routes when the problem is edited."""

import numpy as np

from core.arrays import Cities
from core.model.checker import check
from core.model.problem import Objective, Problem
from core.model.solution import Routes

_MOST_INSERTION_WORK = 20_000_000  # legs priced; past that, a fresh start is quicker
_NO_ROAD = 1e100  # finite, so that a city may be put into a leg that has lost its road


def carry_over(routes: Routes, problem: Problem, places: Cities | None = None) -> Routes | None:
    """Earlier routes made to fit `problem`, or None where they no longer serve.

    Removed cities are skipped, and new ones go wherever they add least.
    """
    paths = []
    for route in routes:
        cities = list(route) if places is None else places[list(route)].tolist()
        if len(routes) == 1 and route[0] == route[-1] and problem.depot in cities:
            turn = cities.index(problem.depot)  # a lone tour serves from any of its cities
            cities = cities[turn:-1] + cities[: turn + 1]
        ends = (cities[0], problem.depot, problem.end)
        if stops := [city for city in cities if 0 <= city < problem.size and city not in ends]:
            last = problem.depot if route[0] == route[-1] else problem.end
            paths.append([problem.depot, *stops, *([] if last is None else [last])])
    newcomers = sorted(set(problem.stops.tolist()).difference(*paths))
    if not paths or len(newcomers) * problem.size > _MOST_INSERTION_WORK:
        return None
    for city in newcomers:
        offers = [_cheapest_place(problem, path, city) for path in paths]
        best = min(range(len(paths)), key=offers.__getitem__)
        paths[best].insert(offers[best][-1], city)
    solution = check(problem, paths)
    return solution.routes if solution.feasible else None


def _cheapest_place(problem: Problem, path: list[int], city: int) -> tuple[bool, float, int]:
    """Whether the route is full, the price of taking the city, and the index for it."""
    between, cities = problem.instance.distances.between, np.array(path)
    legs = np.minimum(between(cities[:-1], cities[1:]), _NO_ROAD)
    prices = between(cities[:-1], city) + between(city, cities[1:]) - legs
    ends_anywhere = path[-1] not in (problem.depot, problem.end)
    if ends_anywhere:
        prices = np.append(prices, between(path[-1], city))
    for a, b in problem.required_legs:
        for start, end in ((a, b), (b, a)):
            prices[np.flatnonzero((cities[:-1] == start) & (cities[1:] == end))] = np.inf
    leg = int(np.argmin(prices))
    price = prices[leg] + (legs.sum() if problem.objective is Objective.LONGEST_ROUTE else 0.0)
    full = problem.max_stops is not None and len(problem.stops_on(path)) >= problem.max_stops
    return full, float(price), leg + 1
