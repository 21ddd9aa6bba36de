"""How the search divides its time without looking at the clock, so that a seed repeats a run.

Every part is a generator that yields, between pieces of work, how long the last piece should have
taken on a usual machine. The engine adds those up to slices.
"""

from collections.abc import Generator
from typing import TypeVar

Result = TypeVar("Result")
Paced = Generator[float, None, Result]

SLICE = 0.02  # seconds
CALL = 1e-4  # what it costs to set a kernel to work
