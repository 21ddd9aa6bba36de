"""What the checker lets pass at a limit. Methods read their limits from here, to agree with it."""

import math

import numpy as np

from core.arrays import Floats
from core.model.problem import Problem

SUM_TOLERANCE = 1e-12  # relative; lets 0.1 + 0.2 pass a limit of 0.3
GAIN_TOLERANCE = (
    1e-11  # with fractional costs, routes must be better by this share to count as such
)
TIME_TOLERANCE = 1e-9  # absolute, on top of a sum's; times are differences of larger ones


def longest_passing(problem: Problem, max_length: float) -> float:
    if problem.instance.distances.whole and math.isfinite(max_length):
        return math.floor(max_length)
    return _above(max_length)


def shortest_passing(problem: Problem, min_length: float) -> float:
    return -longest_passing(problem, -min_length)


def heaviest_passing(capacity: float) -> float:
    return _above(capacity)


def latest_passing(times: Floats | float) -> Floats:
    """For the ends of windows and shifts, and for greatest durations."""
    return np.asarray(times + SUM_TOLERANCE * np.abs(times) + TIME_TOLERANCE)


def _above(limit: float) -> float:
    return limit + SUM_TOLERANCE * abs(limit) if math.isfinite(limit) else limit
