"""A plain bound for the methods whose papers give none: every city is left by its cheapest road."""

import math

import numpy as np

from core.arrays import Floats
from core.compiled.costs import Costs, cost, costs_of
from core.compiled.kernel import kernel
from core.model.problem import Objective, Problem
from core.model.rules import RESTRICTIONS, Rule, Scope
from core.runs.monitor import Monitor
from core.runs.work import SLICE, Work

EXITS = Scope((Objective.TOTAL,), (Rule.SEVERAL_SALESMEN, Rule.FREE_FLEET, *RESTRICTIONS))

_LEGS_A_SLICE = 2_000_000


def bound_by_exits(problem: Problem, monitor: Monitor) -> Work[None]:
    """Report a bound on the total of closed routes."""
    if not EXITS.covers(problem):
        return
    costs, size = costs_of(problem), problem.size
    cheapest, height = np.empty(size), max(1, _LEGS_A_SLICE // size)
    for top in range(0, size, height):
        _cheapest_exits(costs, cheapest, top, min(top + height, size))
        yield SLICE
    fleets = (problem.fleet_sizes[0], problem.fleet_sizes[-1])
    from_depot = min(salesmen * cheapest[problem.depot] for salesmen in fleets)
    monitor.report_bound(math.fsum([from_depot, *cheapest[problem.stops]]))


@kernel
def _cheapest_exits(costs: Costs, cheapest: Floats, top: int, bottom: int) -> None:
    for city in range(top, bottom):
        least = math.inf
        for other in range(len(cheapest)):
            if other != city:
                least = min(least, cost(costs, city, other))
        cheapest[city] = least
