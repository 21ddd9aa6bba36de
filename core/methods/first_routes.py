"""Routes from plain numpy, to show while the methods compile: each salesman takes the nearest stop.

It heeds the usual limits as it goes, and leaves the verdict to the checker. No method sees these
routes, so that a run does not depend on the cache.
"""

import math

import numpy as np

from core.arrays import Flags, Matrix
from core.model.checker import check
from core.model.fleet import SalesmanKind
from core.model.problem import Objective, Problem
from core.model.solution import Route, Solution

MOST_CITIES = 3000


def first_routes(problem: Problem) -> Solution | None:
    """With even shares of the stops or, failing that, with each route as full as it gets."""
    fleets = problem.fleet_sizes
    if problem.size > MOST_CITIES or not fleets:
        return None
    costs, cities = problem.matrix(), np.arange(problem.size)
    times = np.zeros(costs.shape)
    if problem.timed:
        times[:] = problem.travel.between(cities[:, None], cities)
    sharing = fleets[0] if problem.objective is Objective.TOTAL else fleets[-1]
    for among in (sharing, 1):
        routes = _routes(problem, costs, times, among)
        if routes and (solution := check(problem, routes)).feasible:
            return solution
    return None


def _routes(problem: Problem, costs: Matrix, times: Matrix, among: int) -> list[Route]:
    """Those who must set out go first, and the first `among` salesmen share the stops."""
    kinds, fleets = problem.kinds, problem.fleet_sizes
    pledged = [place for place, kind in enumerate(kinds) for _ in range(kind.least)]
    spare = [p for p, kind in enumerate(kinds) for _ in range(kind.count - kind.least)]
    waiting = np.isin(np.arange(problem.size), problem.stops)
    routes: list[Route] = []
    for place in pledged + spare:
        left, kind = int(waiting.sum()), kinds[place]
        if not left or len(routes) == fleets[-1]:
            break
        share = math.ceil(left / max(1, among - len(routes)))
        most = min(share, kind.max_stops, left - max(0, fleets[0] - len(routes) - 1))
        stops = list(kind.locked or _nearest_first(problem, kind, costs, times, waiting, most))
        waiting[stops] = False
        routes += [problem.route(place, stops)] if stops else []
    return routes


def _nearest_first(
    problem: Problem, kind: SalesmanKind, costs: Matrix, times: Matrix, waiting: Flags, most: int
) -> list[int]:
    """Under windows, the nearest stop is the one whose visit can begin first."""
    free = waiting.copy() if kind.allowed is None else waiting & kind.allowed
    homeward = (0.0, 0.0) if kind.end is None else (costs[:, kind.end], times[:, kind.end])
    here, load, length, now = kind.start, 0.0, 0.0, kind.earliest
    latest = min(kind.latest, now + kind.max_duration)
    stops: list[int] = []
    while len(stops) < most:
        begins = np.maximum(now + times[here], problem.opens)
        fits = free & (load + problem.demands <= kind.capacity) & (costs[here] < math.inf)
        fits &= (begins <= problem.closes) & (begins + problem.services + homeward[1] <= latest)
        fits &= length + costs[here] + homeward[0] <= kind.max_length
        if not fits.any():
            break
        nearness = begins if problem.has_windows else costs[here]
        stop = int(np.flatnonzero(fits)[nearness[fits].argmin()])
        load, length = load + problem.demands[stop], length + costs[here, stop]
        here, now, free[stop] = stop, begins[stop] + problem.services[stop], False
        stops.append(stop)
    return stops
