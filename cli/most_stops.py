"""`--most-stops`: a plan for as many stops as possible, told without the prices that force it."""

from dataclasses import replace

import numpy as np

from core.model.checker import check
from core.model.diagnosis import obvious_obstacle
from core.model.most_stops import as_many_as_possible
from core.model.problem import Problem
from core.model.result import Moment, Result, Status
from core.model.rules import RESTRICTIONS, Rule, rules_of
from core.model.text import counted

OFFER = "To plan as many stops as possible, and see which are left out, add --most-stops."
PRICED = "The project gives each stop a high skip cost, so its values are not plain totals."


def may_help(problem: Problem) -> bool:
    """Whether some rule could be met by leaving out stops."""
    binding = {*RESTRICTIONS, Rule.FLEET_TABLE} - {Rule.REQUIRED_LEGS}
    return not binding.isdisjoint(rules_of(problem))


class MostStops:
    def __init__(self, asked: Problem) -> None:
        self._asked, self.problem = asked, as_many_as_possible(asked)
        self._compulsory = np.isinf(asked.skip_costs)
        self._own_prices = np.where(self._compulsory, 0.0, asked.skip_costs)

    def unpriced(self, result: Result) -> Result:
        """The result with a total that charges nothing for a compulsory stop left out.

        Its bound then holds for all plans that leave out no more of them.
        """
        if result.status is Status.INFEASIBLE:
            cause = obvious_obstacle(self._asked) or result.reason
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
