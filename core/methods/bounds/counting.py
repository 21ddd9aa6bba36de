"""How many routes some stops need, by what they use up: room, time, or places on a route."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Cities, Floats, Ints
from core.model.fleet_limits import Limit, greatest_limits, longest_day
from core.model.limits import heaviest_passing, longest_passing
from core.model.problem import Problem

_SUM_NOISE = 1e-10  # relative; far above the error of a running sum


def routes_needed(problem: Problem, stops: Cities) -> Ints:
    """Entry k is the fewest routes that can serve `stops[: k + 1]`, or one more than may go out."""
    needed = np.ones(len(stops), np.int64)
    for uses, room in _resources(problem):
        used = np.cumsum(uses[stops]) * (1 - _SUM_NOISE)
        needed = np.maximum(needed, 1 + np.searchsorted(room, used))
    return needed


def fewest_routes(problem: Problem) -> int:
    """No fewer serve the compulsory stops. It passes the largest fleet where that is too small."""
    stops = problem.stops[np.isinf(problem.skip_costs[problem.stops])]
    return int(routes_needed(problem, stops).max(initial=problem.fleet_sizes[0]))


def length_room(problem: Problem) -> Floats:
    """Entry m - 1 is the most that m routes can measure together."""
    return _together(problem, lambda kind: longest_passing(problem, kind.max_length))


def time_room(problem: Problem) -> Floats:
    """Entry m - 1 is the most time that m routes can take together."""
    return _together(problem, longest_day)


def _resources(problem: Problem) -> Iterator[tuple[Floats, Floats]]:
    """What each city uses of something, and how much of it 1, 2, ... routes have."""
    yield np.ones(problem.size), _together(problem, lambda kind: kind.max_stops)
    yield problem.services, time_room(problem)
    room = _together(problem, lambda kind: heaviest_passing(kind.capacity))
    yield problem.demands, room
    for each in (1, 2):  # a route holds at most so many loads that pass a half, or a third
        bulky = (each + 1) * problem.demands * (1 - _SUM_NOISE) > room[0]
        yield bulky.astype(np.float64), each * np.arange(1.0, len(room) + 1)


def _together(problem: Problem, limit: Limit) -> Floats:
    return np.cumsum(greatest_limits(problem.kinds, problem.fleet_sizes[-1], limit))
