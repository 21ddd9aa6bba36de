"""What becomes of earlier routes when the problem is edited."""

import numpy as np

from core.arrays import Cities, Floats
from core.model.checker import check
from core.model.fleet import ANYWHERE
from core.model.problem import Objective, Problem
from core.model.route_checks import RouteCheck
from core.model.solution import Route, Routes
from core.model.staffing import kind_taking

_MOST_INSERTION_WORK = 20_000_000  # legs priced; past that, a fresh start is quicker
_MOST_CHECKS = 2000  # of one route each; likewise
_NO_ROAD = 1e100  # finite, so that a city may be put into a leg that has lost its road


def carry_over(routes: Routes, problem: Problem, places: Cities | None = None) -> Routes | None:
    """Earlier routes made to fit `problem`, or None where they no longer serve.

    Removed cities are skipped, and new compulsory ones go wherever they add least. Routes keep
    their salesmen, unless only others can take them.
    """
    kept = surviving(routes, problem, places)
    compulsory = problem.stops[np.isinf(problem.skip_costs[problem.stops])]
    newcomers = sorted(set(compulsory.tolist()).difference(*kept))
    if not kept or len(newcomers) * problem.size > _MOST_INSERTION_WORK:
        return None
    if newcomers:
        kept = _with_newcomers(problem, check(problem, kept).routes, newcomers)
    solution = check(problem, kept)
    if not solution.feasible and len(problem.kinds) > 1:
        solution = check(problem, map(tuple, kept))
    return solution.routes if solution.feasible else None


def surviving(routes: Routes, problem: Problem, places: Cities | None) -> list[Route]:
    """What is left of earlier routes in `problem`, whether or not that keeps its rules."""
    carried = (_renumbered(route, problem, places, len(routes) == 1) for route in routes)
    return [route for route in carried if route]


def _renumbered(
    route: tuple[int, ...], problem: Problem, places: Cities | None, alone: bool
) -> Route | None:
    """The stops that remain, between the ends that their salesman has now."""
    cities = list(route) if places is None else places[list(route)].tolist()
    row, number = getattr(route, "row", None), getattr(route, "number", None)
    closed = route[0] == route[-1]
    start, end = problem.depot, problem.depot if closed else problem.end
    if problem.fleet:
        suits = [place for place, other in enumerate(problem.rows) if other.start == cities[0]]
        if row not in suits and (suits or row is None or row >= len(problem.rows)):
            row, number = None, None
        start, end = cities[0], cities[-1] if cities[-1] in problem.depots else None
        if row is not None or not suits:
            salesman = problem.rows[row or 0]
            start, end = salesman.start or 0, None if salesman.end == ANYWHERE else salesman.end
    if alone and closed and start in cities:
        turn = cities.index(start)  # a lone tour serves from any of its cities
        cities = cities[turn:-1] + cities[: turn + 1]
    ends = {cities[0], *problem.depots}
    stops = [city for city in cities if 0 <= city < problem.size and city not in ends]
    return Route([start, *stops, *([] if end is None else [end])], row, number) if stops else None


def _with_newcomers(
    problem: Problem, routes: tuple[Route, ...], newcomers: list[int]
) -> list[Route]:
    """Each takes the cheapest place where it breaks no further rule, while there is one."""
    paths = [list(route) for route in routes]
    kinds = [problem.kinds[kind_taking(problem, route)] for route in routes]
    picky = problem.timed or problem.stop_data or problem.fleet or problem.pins or problem.locks
    checks = _MOST_CHECKS if picky else 0

    def faults(route: int, path: list[int]) -> int:
        return len(list(RouteCheck(problem, route, np.array(path)).limits(kinds[route])))

    for city in newcomers:
        offers = [insertion_costs(problem, path, city) for path in paths]
        counts = [len(prices) for prices in offers]
        full = [len(problem.stops_on(p)) >= k.max_stops for p, k in zip(paths, kinds, strict=True)]
        prices = np.where(np.repeat(full, counts), np.inf, np.concatenate(offers))
        firsts = np.cumsum([0, *counts])
        for offer in np.argsort(prices, kind="stable") if checks else [prices.argmin()]:
            route = int(np.searchsorted(firsts, offer, "right")) - 1
            path, index = paths[route], offer - firsts[route] + 1
            longer, checks = [*path[:index], city, *path[index:]], max(0, checks - 1)
            if not checks or faults(route, longer) <= faults(route, path):
                paths[route] = longer
                break
    return [Route(path, old.row, old.number) for path, old in zip(paths, routes, strict=True)]


def insertion_costs(problem: Problem, path: list[int], city: int) -> Floats:
    """What it costs to take the city after each of a route's own."""
    between, cities = problem.instance.distances.between, np.array(path)
    legs = np.minimum(between(cities[:-1], cities[1:]), _NO_ROAD)
    prices = between(cities[:-1], city) + between(city, cities[1:]) - legs
    if path[-1] not in problem.depots:
        prices = np.append(prices, between(path[-1], city))
    for a, b in problem.required_legs:
        for start, end in ((a, b), (b, a)):
            prices[np.flatnonzero((cities[:-1] == start) & (cities[1:] == end))] = np.inf
    for leg in problem.forbidden_legs:
        for start, end in (leg, leg[::-1]) if problem.symmetric else (leg,):
            if end == city:
                prices[np.flatnonzero(cities[: len(prices)] == start)] = np.inf
            elif start == city:
                prices[np.flatnonzero(cities[1:] == end)] = np.inf
    balanced = problem.objective in (Objective.LONGEST_ROUTE, Objective.LONGEST_DAY)
    return np.asarray(prices + (legs.sum() if balanced else 0.0))
