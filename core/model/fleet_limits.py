"""How much the salesmen can take, for the counting that both the bounds and the diagnosis do."""

from collections.abc import Callable, Sequence
from typing import SupportsFloat

import numpy as np

from core.arrays import Floats
from core.model.fleet import SalesmanKind
from core.model.limits import latest_passing

Limit = Callable[[SalesmanKind], float]


def greatest_limits(kinds: Sequence[SalesmanKind], routes: int, limit: Limit) -> Floats:
    """One for each of at most so many salesmen, the greatest first. None counts as less than 0."""
    limits = [max(0.0, limit(kind)) for kind in kinds]
    each = np.repeat(limits, [min(kind.count, routes) for kind in kinds])
    return np.sort(each)[::-1][:routes]


def longest_day(
    kind: SalesmanKind, passing: Callable[[float], SupportsFloat] = latest_passing
) -> float:
    """No route of his that the checker passes takes longer. `float` leaves out its tolerance."""
    return min(float(passing(kind.latest)) - kind.earliest, float(passing(kind.max_duration)))
