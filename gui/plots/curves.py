"""The histories of runs, and what a plot needs to know of them."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from core.formats.tables.export import Line
from core.model.problem import Problem
from core.model.result import Moment, gap

_INDISTINCT = 1e-6  # values this close, as a share, would all get the same label
_LEAST_GAP = 1e-6  # per cent; below it lies rounding noise


class Curve(NamedTuple):
    """The history of one run."""

    title: str
    history: Sequence[Moment]
    seconds: float  # where the lines end
    colour: int
    problem: Problem

    def at(self, seconds: float) -> Moment:
        """How the run stood at a time. After its end, that is how it ended."""
        place = bisect_right(self.history, seconds, key=lambda now: now.seconds)
        return self.history[place - 1] if place else Moment(seconds, None, None)

    @property
    def gaps(self) -> list[float | None]:
        """In per cent, for each moment."""
        shares = (gap(now.value, now.bound) for now in self.history)
        return [share and 100 * share for share in shares]


def value_range(curves: Sequence[Curve]) -> tuple[float, float] | None:
    """The values worth seeing. A poor first incumbent, or a weak bound, may lie outside them."""
    ends = [now for curve in curves for now in curve.history[-1:]]
    bests = sorted(now.value for now in ends if now.value is not None)
    bounds = sorted(now.bound for now in ends if now.bound is not None)
    if not (finals := bounds[-1:] + bests):
        return None
    low, high = min(finals), max(finals)
    reach = max(4 * (max(finals[:2]) - low), 0.12 * max(abs(low), abs(high)))
    values = {v for curve in curves for now in curve.history for v in now[1:] if v is not None}
    near = [value for value in values if low - reach <= value <= high + reach]
    if len(near) < 3:
        near = sorted(values, key=lambda value: max(low - value, value - high))[:3]
    low, high = min(near), max(near)
    alike = high - low <= _INDISTINCT * abs(high)
    margin = (0.01 * abs(high) or 1.0) if alike else 0.25 * (high - low)
    return low - margin, high + margin


def gap_range(curves: Sequence[Curve]) -> tuple[float, float] | None:
    """The decades that the gaps span. The lowest lies below them all, and stands for none."""
    gaps = [each for curve in curves for each in curve.gaps if each is not None]
    if not gaps:
        return None
    decades = [math.log10(max(each, _LEAST_GAP)) for each in gaps if each] or [1.0]
    return min(decades) - max(0.5, 0.15 * (max(decades) - min(decades))), max(decades) + 0.3


def lines_of(curves: Sequence[Curve]) -> list[Line]:
    """A line for each change of each run, with every digit."""
    lines: list[Line] = [("run", "seconds", "best", "bound", "gap_percent")]
    for curve in curves:
        moments = zip(curve.history, curve.gaps, strict=True)
        lines += ((curve.title, *now, per_cent) for now, per_cent in moments)
    return lines
