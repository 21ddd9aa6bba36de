"""A weight for each rule, which rises while the rule is broken and falls while it holds."""

import numpy as np

from core.arrays import Floats
from core.methods.local_search.fleet.penalties import ByRule
from core.methods.local_search.fleet.rules import Rules

_FIRST, _LEAST = 3.0, 0.05  # in typical legs
_MOSTLY = 0.75
_RISE, _FALL = 2.0, 0.7
_HARD = 1e7  # times the first weight: no saving pays for a violation then


class PenaltyManager:
    def __init__(self, rules: Rules) -> None:
        skip_costs = rules.skip_cost[np.isfinite(rules.skip_cost)]
        costs = np.abs(np.append(skip_costs, rules.salesmen.limits[:, -1]))
        self._first = _FIRST * rules.unit + float(np.median(skip_costs))
        self._least = _LEAST * rules.unit
        self.hard = _HARD * (_FIRST * rules.unit) + 1e3 * float(costs.max())
        self._weights = np.full(len(ByRule._fields), self._first)

    def weights(self, factor: float = 1.0) -> ByRule:
        return ByRule(*np.minimum(factor * self._weights, self.hard).tolist())

    def restart(self) -> None:
        """What an annealing has learned of a rule that is hard to keep serves the next."""
        self._weights = np.maximum(self._weights / 2, self._first)

    def adapt(self, broken: Floats) -> None:
        """Follow the share of a stage's iterations that each rule was broken in."""
        factors = np.where(broken > _MOSTLY, _RISE, _FALL)
        self._weights = np.clip(factors * self._weights, self._least, self.hard)
