"""The next best thing to a problem that cannot be done: as many of its stops as possible."""

import math
from dataclasses import replace
from typing import Self

import numpy as np

from core.model.checker import check
from core.model.diagnosis import obvious_obstacle
from core.model.diagnosis.stops import MOST_TABULATED, Trips
from core.model.distances import Distances
from core.model.problem import Objective, Problem
from core.model.reach import ShortestWays, kinds_at_work
from core.model.result import Moment, Result, Status
from core.model.rules import RESTRICTIONS, Rule, rules_of
from core.model.stop_data import StopData
from core.model.text import counted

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


def may_help(problem: Problem) -> bool:
    """Whether some rule could be met by leaving out stops."""
    binding = {*RESTRICTIONS, Rule.FLEET_TABLE} - {Rule.REQUIRED_LEGS}
    return not binding.isdisjoint(rules_of(problem))


def is_worth_trying(problem: Problem) -> bool:
    """Like `may_help`, but slower: some stop can be served, and no other obstacle is left."""
    if not may_help(problem) or obvious_obstacle(priced := as_many_as_possible(problem)):
        return False
    ways = [ShortestWays(priced, MOST_TABULATED, timed=timed) for timed in (False, True)]
    stops = np.arange(priced.stop_count)
    trips = (Trips(priced, kind, stops, *ways) for kind in kinds_at_work(priced))
    return any(not each.missed.any(axis=0).all() for each in trips)


class MostStops:
    """Tells the answers of `as_many_as_possible` without the prices that force them."""

    def __init__(self, asked: Problem, priced: Problem | None = None) -> None:
        self.asked, self.problem = asked, priced or as_many_as_possible(asked)
        self._compulsory = np.isinf(asked.skip_costs)
        self._own_prices = np.where(self._compulsory, 0.0, asked.skip_costs)

    @classmethod
    def of_priced(cls, priced: Problem) -> Self:
        """Where only the priced problem was kept. Its dearest stops were the compulsory ones."""
        data = priced.stop_data or StopData()
        prices = data.filled("skip_cost", priced.size, -math.inf)
        prices = np.where(prices == prices.max(), math.inf, priced.skip_costs)
        return cls(replace(priced, stop_data=replace(data, skip_cost=prices)), priced)

    def unpriced(self, result: Result) -> Result:
        """The result with a total that charges nothing for a compulsory stop left out.

        Its bound then holds for all plans that leave out no more of them.
        """
        if result.status is Status.INFEASIBLE:
            cause = obvious_obstacle(self.asked) or result.reason
            result = replace(result, reason=f"Leaving out stops does not help. {cause}")
        if result.value is None:
            return replace(result, bound=None, history=())
        prices = np.where(self.problem.skip_costs < np.inf, self._own_prices, np.inf)
        assert self.problem.stop_data is not None
        data = replace(self.problem.stop_data, skip_cost=prices)
        value = check(replace(self.problem, stop_data=data), result.routes).value
        bound = None if result.bound is None else value - (result.value - result.bound)
        bound = bound if result.status is Status.OPTIMAL or (bound or 0) > 0 else None
        history = (Moment(result.seconds, value, bound),)
        return replace(result, value=value, bound=bound, history=history)

    def verdict(self, result: Result) -> str:
        stops = self.problem.stop_count
        missed = int(self._compulsory[list(result.skipped)].sum())
        planned = f"Planned {stops - len(result.skipped)} of {counted(stops, 'stop')}"
        if not missed:
            return f"{planned}: none had to be left out"
        proved = result.status is Status.OPTIMAL
        return f"{planned}: {'no plan leaves out fewer' if proved else 'the most that were found'}"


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
