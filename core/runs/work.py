"""Work in slices: how everything slow can be stopped, paused, or made to take turns.

`Work` is a generator that yields, after each piece of work, how many seconds that piece should have
taken on a usual machine, and returns its result. The seconds are estimated from counts and never
read off the clock, so that a seed repeats a run. An engine is work that reports to a monitor and
whose pieces are whole slices; it returns when it has nothing more to offer.
"""

from collections.abc import Generator
from typing import TypeVar

Result = TypeVar("Result")
Work = Generator[float, None, Result]

SLICE = 0.02  # seconds
CALL = 1e-4  # what it costs to set a kernel to work


def advance(work: Work[None]) -> bool:
    """Do one more piece of the work. False if it has ended instead."""
    return next(work, None) is not None


def no_work() -> Work[None]:
    yield from ()


def in_slices(work: Work[None], seconds: float = SLICE) -> Work[None]:
    """The same work, with its small pieces gathered into slices of that length."""
    gathered = 0.0
    for piece in work:
        gathered += piece
        if gathered >= seconds:
            yield gathered
            gathered = 0.0


def reckoned(work: Work[Result]) -> Work[tuple[Result, float]]:
    """The same work, which also returns the sum of its seconds."""
    seconds = 0.0
    while True:
        try:
            piece = next(work)
        except StopIteration as end:
            return end.value, seconds
        seconds += piece
        yield piece
