"""Lengths and values for people to read: "14.7 km", "1 h 05", "828.94".

Files for programs keep every digit, and do not come here.
"""

import math
import re
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from core.model.instance import Instance
from core.model.problem import Objective, Problem
from core.model.streets import Cost
from core.model.text import figure, span

_NOISE = 1e-9  # the share by which two sums of the same legs may differ
_FINEST = 10  # further digits, which tell apart whatever is beyond noise
_IDLE_ZEROS = re.compile(r"(\.\d*[1-9])0+\b|\.0+\b")


class Scale(NamedTuple):
    """Writes figures of one kind when it is called."""

    unit: str = ""  # "km", "m", "min", or none
    whole: bool = False  # what is summed has no fractions
    typical: float | None = None  # sets the decimals of a column, which has no unit
    finer: int = 0  # digits beyond the usual

    def __call__(self, value: float) -> str:
        if not math.isfinite(value):
            return "–"
        shown = round(value, self.decimals(value)) + 0.0  # not -0
        decimals = self.decimals(shown)
        if self.unit == "min" and not self.finer and abs(shown) >= 1:
            return "-" * (shown < 0) + span(abs(shown))
        if self.unit == "min" and not self.finer and shown:
            return f"{math.copysign(max(1, round(60 * abs(shown))), shown):.0f} s"
        if self.unit == "km" and not self.finer and 0 < abs(shown) < 1:
            return f"{1000 * shown:.0f} m"
        if not 1e-6 < abs(shown) < 1e15:
            digits = figure(shown)
        elif self.unit in ("km", "min") or self.typical:
            digits = f"{shown:.{decimals}f}"
        else:
            digits = f"{shown:.{decimals}f}"
            exact = decimals and math.isclose(shown, value, rel_tol=1e-12)
            digits = digits.rstrip("0").rstrip(".") if exact else digits
        return f"{digits} {self.unit}".rstrip()

    def signed(self, change: float) -> str:
        """As in "+1.2 km" and "−350 m"."""
        return f"{'−' if change < 0 else '+'}{self(abs(change))}"

    def telling_apart(self, values: Iterable[float]) -> "Scale":
        """With as many more digits as it takes for different values to look different."""
        neighbours = pairwise(sorted(filter(math.isfinite, values)))
        pairs = [(a, b) for a, b in neighbours if not math.isclose(a, b, rel_tol=_NOISE)]
        scales = (self._replace(finer=finer) for finer in range(self.finer, _FINEST))
        telling = (each for each in scales if all(_differ(each(a), each(b)) for a, b in pairs))
        return next(telling, self)

    def below(self, bound: float) -> str:
        """Rounded down, so that a lower bound stays one."""
        if not math.isfinite(bound):
            return self(bound)
        seconds = self.unit == "min" and not self.finer and abs(bound) < 1
        steps = 60 if seconds else 10 ** self.decimals(bound)
        return self(math.floor(round(bound * steps, 6)) / steps)

    def decimals(self, value: float) -> int:
        size = abs(value)
        if (size == 0 and not self.typical) or (self.whole and size % 1 == 0):
            return 0
        magnitude = math.floor(math.log10(max(self.typical or size, 1e-290)))
        if self.unit == "min":
            return self.finer + (0 if size >= 1 else 3)
        if self.unit == "km":
            return self.finer + (0 if size >= 1000 else 1 if size >= 1 else 2 if size > 0.1 else 3)
        if self.typical:
            return self.finer + max(1, 2 - magnitude)
        return self.finer + max(2, 3 - magnitude)


def _differ(one: str, other: str) -> bool:
    """To a reader, for whom 1.50 is 1.5."""
    return _IDLE_ZEROS.sub(r"\1", one) != _IDLE_ZEROS.sub(r"\1", other)


def unit_of(instance: Instance) -> str:
    """Of its costs, or "" where that is unknown."""
    if instance.streets:
        return "min" if instance.streets.cost is Cost.TIME else "km"
    return instance.distances.metric.unit


def length_scale(instance: Instance, total: float = 0.0) -> Scale:
    """For legs and routes. With the `total` of some routes, all have as many decimals."""
    unit, whole, leg = unit_of(instance), instance.distances.whole, abs(total) / instance.size
    if unit or whole or not 1e-6 < leg < 1e15:
        return Scale(unit, whole)
    return Scale(typical=max(leg, 10.0) if instance.distances.step_with() else leg)


def value_scale(problem: Problem) -> Scale:
    """For what is minimised. A total that holds other costs than legs has no unit."""
    if problem.objective is Objective.LONGEST_DAY:
        return Scale("min" if problem.in_minutes else "")
    return Scale() if has_other_costs(problem) else length_scale(problem.instance)


def has_other_costs(problem: Problem) -> bool:
    return problem.has_optional_stops or any(kind.cost for kind in problem.kinds)


def value_and_bound(problem: Problem, value: float | None, bound: float | None) -> tuple[str, str]:
    """They look equal only if they are. One that is missing is a dash."""
    scale = value_scale(problem)
    if value is None or bound is None:
        return "–" if value is None else scale(value), "–" if bound is None else scale.below(bound)
    if bound >= value:
        return scale(value), scale(value)
    scale = scale.telling_apart((bound, value))
    texts = scale(value), scale.below(bound)
    return texts if _differ(*texts) else (repr(value), repr(bound))
