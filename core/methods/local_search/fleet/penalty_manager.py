"""A weight for each rule, which rises while the rule is broken and falls while it holds."""

import numpy as np

from core.arrays import Floats
from core.methods.local_search.fleet.penalties import ByRule
from core.methods.local_search.fleet.rules import Limits, Rules

_FIRST, _LEAST = 3.0, 0.05  # weights, in typical legs
_FIRST_IF_TIGHT = 20.0  # overloading saves whole trips, and a large plan cannot be mended quickly
_HARD = 3e7  # no saving pays for a violation then
_MOSTLY = 0.75  # of a stage's iterations; a rule that is broken in more of them gets heavier
_RISE, _FALL = 2.0, 0.8


class PenaltyManager:
    def __init__(self, rules: Rules) -> None:
        skip_costs = rules.skip_cost[np.isfinite(rules.skip_cost)]
        dearest = np.abs(np.append(skip_costs, Limits(*rules.salesmen.limits.T).cost)).max()
        self.hard = _HARD * rules.unit + 1e3 * float(dearest)
        self._first = (_FIRST_IF_TIGHT if rules.tight else _FIRST) * rules.unit
        self._first += max(0.0, float(np.median(skip_costs)))
        self._least = _LEAST * rules.unit
        self._weights = np.full(len(ByRule._fields), self._first)

    def weights(self, factor: float = 1.0) -> ByRule:
        return ByRule(*np.minimum(factor * self._weights, self.hard).tolist())

    def restart(self) -> None:
        """For a new annealing, which inherits half the weight of a rule that was hard to keep."""
        self._weights = np.maximum(self._weights / 2, self._first)

    def adapt(self, broken: Floats) -> None:
        """Follow the share of a stage's iterations that each rule was broken in."""
        factors = np.where(broken > _MOSTLY, _RISE, _FALL)
        self._weights = np.clip(factors * self._weights, self._least, self.hard)
