"""Duration segments (Vidal, Crainic, Gendreau and Prins, 2013).

Four numbers say all that matters of the times of some consecutive visits, and two such segments
join in constant time. A salesman who would be late is taken back to the end of the window, and that
time warp measures the violation.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Matrix
from core.compiled.kernel import inline


class DurationSegment(NamedTuple):
    duration: float  # the least that any departure gives, with service and waiting
    time_warp: float
    earliest: float  # the first visit must begin between these for that duration and that warp
    latest: float


@inline
def concatenate(first: DurationSegment, travel: float, second: DurationSegment) -> DurationSegment:
    """One segment, a leg that takes so long, and the other."""
    offset = first.duration - first.time_warp + travel
    opens, closes = second.earliest - offset, second.latest - offset
    wait, warp = positive(opens - first.latest), positive(first.earliest - closes)
    return DurationSegment(
        first.duration + travel + second.duration + wait,
        first.time_warp + second.time_warp + warp,
        (opens if opens > first.earliest else first.earliest) - wait,
        (closes if closes < first.latest else first.latest) + warp,
    )


@inline
def positive(amount: float) -> float:
    """`max(amount, 0)` in one instruction, which `max` is not, for the sake of NaN."""
    return amount if amount > 0.0 else 0.0


@inline
def segment_at(table: Matrix, node: int) -> DurationSegment:
    row = np.uint64(node)
    return DurationSegment(table[row, 0], table[row, 1], table[row, 2], table[row, 3])


@inline
def store_segment(table: Matrix, node: int, segment: DurationSegment) -> None:
    row = np.uint64(node)
    table[row, 0], table[row, 1], table[row, 2], table[row, 3] = segment
