"""Bounds that need no LP, for any size and any rules: a rule that one ignores only weakens it."""

import math
from collections.abc import Iterator

from core.methods.bounds.assignment import assignment_bound
from core.methods.bounds.held_karp import held_karp_bounds
from core.model.checker import length_limit
from core.model.problem import Objective, Problem
from core.model.reach import shortest_trips
from core.model.text import counted, figure
from core.runs.monitor import Monitor, Slices
from core.runs.options import Options

_MOST_ASSIGNED = 3000  # rows; the assignment is solved in one piece
_MOST_SEARCHED = 6000  # cities; so are the shortest paths


def raise_bound(problem: Problem, options: Options, monitor: Monitor) -> Slices:
    """Report rising bounds on the total or on the longest route."""
    balanced = problem.objective is Objective.LONGEST_ROUTE
    if balanced and (trips := shortest_trips(problem, _MOST_SEARCHED)) is not None:
        _report(problem, monitor, float(trips.max()))
    for total in _total_bounds(problem):
        if reason := _too_long(problem, total):
            monitor.report_reason(reason)
            monitor.report_bound(math.inf)
            return
        # The longest route is at least the mean, which is least for the largest fleet.
        fleet = problem.fleet_sizes[-1 if total > 0 else 0]
        _report(problem, monitor, total / fleet if balanced else total)
        yield


def _total_bounds(problem: Problem) -> Iterator[float]:
    if not problem.symmetric and problem.size + problem.fleet_sizes[-1] <= _MOST_ASSIGNED:
        yield assignment_bound(problem)
    yield from held_karp_bounds(problem)


def _too_long(problem: Problem, total: float) -> str | None:
    if problem.max_length is None or problem.max_length <= 0 or total == math.inf:
        return None
    most = problem.fleet_sizes[-1]
    length = total - max(problem.salesman_cost * size for size in (problem.fleet_sizes[0], most))
    if length * (1 - 1e-9) <= most * length_limit(problem):
        return None
    return (
        f"Visiting every city takes a length of at least {figure(math.floor(length) or length)}, "
        f"more than {counted(most, 'route')} of at most {figure(problem.max_length)} can cover."
    )


def _report(problem: Problem, monitor: Monitor, bound: float) -> None:
    if math.isfinite(bound):
        bound -= 5e-13 * abs(bound)
        bound = math.ceil(bound) if problem.whole else bound
    monitor.report_bound(bound)
