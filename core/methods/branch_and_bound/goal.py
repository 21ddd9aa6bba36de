"""What is still worth finding, as a cutoff on the total cost and a limit on a route's length.

The tree only ever bounds the total. A better longest route is a falling limit on the length of
every route, and so also a cutoff on their total: whatever was cut off stays cut off.
"""

import math
import sys

import numpy as np

from core.arrays import Floats
from core.methods.bounds import rounded_up
from core.model.checker import length_limit
from core.model.limits import GAIN_TOLERANCE
from core.model.problem import Objective, Problem
from core.runs.monitor import Monitor

EXACT_STEPS = 2.0**50  # whole values are told apart exactly up to this many steps
EXACT_TENTHS, TENTHS_NOISE = 1e9, 1e-4  # likewise; tenths are not exact in binary
SUMMING_NOISE = 1e-13  # relative; how far a sum of fractional costs may stray from the checker's


class Goal:
    """Follows the incumbent."""

    def __init__(self, problem: Problem, costs: Floats, monitor: Monitor) -> None:
        self._problem = problem
        self._monitor = monitor
        self._fleets = (problem.fleet_sizes[0], problem.fleet_sizes[-1])
        self._minimax = problem.objective is Objective.LONGEST_ROUTE
        self._max_length = length_limit(problem)
        self._step = _common_step(costs, problem.salesman_cost) if problem.whole else problem.step
        self._least_cost = float(np.abs(costs).min(initial=1.0, where=costs != 0))

    @property
    def length_limit(self) -> float:
        """No route worth finding is longer."""
        limit = min(self._max_length, self.worst_value) if self._minimax else self._max_length
        return limit if self._problem.whole else limit + SUMMING_NOISE * abs(limit)

    @property
    def cutoff(self) -> float:
        """No routes worth finding cost more in all. It is finite, so an infinite bound prunes."""
        each = self.length_limit + self._problem.salesman_cost
        cutoff = min(max(fleet * each for fleet in self._fleets), sys.float_info.max)
        return cutoff if self._minimax else min(cutoff, self.worst_value)

    def value_bound(self, total: float) -> float:
        """The bound on the objective that follows from one on the total."""
        if total > self.cutoff:
            return math.inf
        return self.rounded(
            min(total / fleet for fleet in self._fleets) if self._minimax else total
        )

    def rounded(self, bound: float) -> float:
        """A bound on the objective, as the next value that routes may have."""
        if not self._problem.whole:
            return rounded_up(bound, self._step) if self._step else bound
        if abs(bound) < EXACT_STEPS * self._step:
            return math.ceil(bound / self._step) * self._step
        return bound

    @property
    def worst_value(self) -> float:
        """The greatest value that would count as better than the incumbent's."""
        return self.below(self._monitor.cutoff)

    def below(self, best: float) -> float:
        """The greatest value that would count as better than that one."""
        if best == math.inf:
            return best
        if self._problem.whole and abs(best) < EXACT_STEPS * self._step:
            return (math.ceil(best / self._step) - 1) * self._step
        if abs(best) < EXACT_TENTHS * self._step:
            return best - self._step + TENTHS_NOISE
        return best - GAIN_TOLERANCE * max(abs(best), self._least_cost)


def _common_step(costs: Floats, salesman_cost: float) -> float:
    """The greatest whole number that divides every value."""
    if max(np.abs(costs).max(), abs(salesman_cost)) >= 2.0**62:
        return 1.0
    step = int(salesman_cost)
    for part in (costs[:100], costs[100:]):  # the first few nearly always settle it
        if step != 1:
            step = math.gcd(step, int(np.gcd.reduce(part.astype(np.int64))))
    return float(step or 1)
