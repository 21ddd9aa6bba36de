"""Between a problem's routes and the paths of its graph.

A giant tour is a path from the first head to the first tail that passes the other routes'
terminals in pairs. A plan lists every route in turn, from its head to its own tail.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from core.arrays import Cities, Ints
from core.methods.local_search.graph import NOWHERE, Graph
from core.model.problem import Problem
from core.model.solution import Route, Routes
from core.model.staffing import kind_taking


def stops_of(problem: Problem, routes: Routes) -> list[Cities]:
    """The stops of each route, the open routes first."""
    ordered = sorted(routes, key=lambda route: route[-1] == route[0])
    return [np.array(problem.stops_on(route), np.int32) for route in ordered]


def plan_of(graph: Graph, routes: list[Cities]) -> Cities:
    """The plan that gives these stops to the first routes, and none to the rest."""
    terminals = np.arange(len(graph.fixed), len(graph.city), dtype=np.int32)
    counts = np.zeros(len(terminals), np.int64)
    counts[1 : 2 * len(routes) : 2] = [len(stops) for stops in routes]
    return np.insert(np.concatenate(routes), np.cumsum(counts), terminals)


def route_ends(graph: Graph, plan: Cities) -> Ints:
    """A row for each route: the places of its head and of its tail."""
    return np.flatnonzero(plan >= len(graph.fixed)).reshape(-1, 2)


def stops_in(graph: Graph, plan: Cities) -> list[Cities]:
    """The stops of each route of a plan."""
    return [plan[first + 1 : last] for first, last in route_ends(graph, plan)]


def plan_for(problem: Problem, graph: Graph, kinds: Cities, routes: Sequence[Route]) -> Cities:
    """The plan of routes that the checker has seen. Those with no room in it stay unserved."""
    waiting = defaultdict(list)
    for route in reversed(routes):
        waiting[kind_taking(problem, route)].append(problem.stops_on(route))
    stops = (waiting[kind].pop() if waiting[kind] else () for kind in kinds.tolist())
    return plan_of(graph, [np.array(some, np.int32) for some in stops])


def giant_tour_of(graph: Graph, routes: list[Cities]) -> Cities:
    """The giant tour of these routes, of which the open ones come first."""
    size = len(graph.fixed)
    if graph.city[size + 1] != graph.city[size]:  # the first tail is open, and it comes last
        routes = routes[1:] + routes[:1]
    path = plan_of(graph, routes)
    path[path >= size] = size + np.roll(np.arange(2 * len(routes)) ^ 1, -1)
    return path


def routes_along(problem: Problem, graph: Graph, kinds: Cities, path: Cities) -> list[Route | Ints]:
    """The routes of a giant tour or of a plan. They name their salesmen where those differ."""
    cities = graph.city[path].astype(np.int64)
    terminals = np.flatnonzero(path >= problem.size)
    routes: list[Route | Ints] = []
    for gap in np.flatnonzero(np.diff(terminals) > 1):
        route = cities[terminals[gap] : terminals[gap + 1] + 1]
        if problem.fleet or problem.pins or problem.locks:
            kind = kinds[(path[terminals[gap]] - problem.size) // 2]
            routes.append(problem.route(kind, route[1:-1].tolist()))
        else:
            route = route if route[0] == problem.depot else route[::-1]
            routes.append(route[:-1] if route[-1] == NOWHERE else route)
    return routes
