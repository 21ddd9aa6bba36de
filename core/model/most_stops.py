"""The next best thing to a problem that cannot be done: as many of its stops as possible."""

import math
from dataclasses import replace

import numpy as np

from core.model.distances import Distances
from core.model.problem import Objective, Problem
from core.model.stop_data import StopData

_EXACT_SUMS = 2.0**46  # whole numbers and tenths are told apart with ease up to here


def as_many_as_possible(problem: Problem) -> Problem:
    """The problem of leaving out the fewest compulsory stops, and then of the least total.

    Each of them gets a skip cost that outweighs any routes, so show a result's `skipped` and
    `lengths` rather than its value. Salesmen may stay at home, as there may be no work left for
    them. Pins, locks, required legs and a number of open routes hold as before, with their stops.
    """
    data, most = problem.stop_data or StopData(), problem.asked_salesmen[1]
    skip_costs = np.where(np.isinf(problem.skip_costs), _big_m(problem), problem.skip_costs)
    skip_costs[list(problem.depots)] = math.nan
    return replace(
        problem,
        objective=Objective.TOTAL,
        salesmen=(1, most) if most and most > 1 else problem.salesmen,
        stop_data=replace(data, skip_cost=skip_costs),
    )


def _big_m(problem: Problem) -> float:
    """A whole number above the difference between the totals of any two plans.

    It is a power of ten, so that a value can be read as stops and a total, while sums stay exact.
    """
    stops, prices = problem.stop_count, problem.skip_costs
    routes = min(stops, sum(kind.count for kind in problem.kinds))
    salesman = max(abs(kind.cost) for kind in problem.kinds)
    spread = (stops + routes) * _spread_of_legs(problem.instance.distances) + 2 * routes * salesman
    needed = math.floor(spread + np.abs(prices[np.isfinite(prices)]).sum()) + 1
    rounded = 10 ** len(str(needed))
    return float(rounded if rounded * stops < _EXACT_SUMS else needed)


def _spread_of_legs(distances: Distances) -> float:
    """No less than the dearest leg above zero and the cheapest below it, together."""
    if distances.points is not None:  # by the triangle inequality, give or take the rounding
        return 2 * float(distances.capped(math.inf).rows(slice(1)).max()) + 2
    blocks = (distances.values[band] for band in distances.bands())
    dearest = max(block.max(where=block < math.inf, initial=0.0) for block in blocks)
    return float(dearest - distances.values.min())
