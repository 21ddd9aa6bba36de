"""Bounds that need no LP, for any size. Each is used only within its scope."""

import math
from collections.abc import Callable
from functools import partial

from core.methods.bounds.assignment import assignment_bound
from core.methods.bounds.held_karp import held_karp_bounds
from core.model.checker import length_limit
from core.model.problem import Objective, Problem
from core.model.reach import shortest_trips
from core.model.rules import ONE_DEPOT, RESTRICTIONS, Scope
from core.model.text import counted, figure
from core.runs.monitor import Monitor
from core.runs.options import Options
from core.runs.work import SLICE, Work

# Each models the fleet of one depot, and ignores the restrictions, which only weakens it.
ASSIGNMENT = Scope((Objective.TOTAL, Objective.LONGEST_ROUTE), ONE_DEPOT + RESTRICTIONS)
HELD_KARP = Scope((Objective.TOTAL, Objective.LONGEST_ROUTE), ONE_DEPOT + RESTRICTIONS)
FARTHEST_TRIP = Scope((Objective.LONGEST_ROUTE,), ONE_DEPOT + RESTRICTIONS)

_MOST_ASSIGNED = 3000  # rows; the assignment is solved in one piece
_MOST_SEARCHED = 6000  # cities; so are the shortest paths


def raise_bound(problem: Problem, options: Options, monitor: Monitor) -> Work[None]:
    """Report rising bounds on the total or on the longest route."""
    trips = shortest_trips(problem, _MOST_SEARCHED) if FARTHEST_TRIP.covers(problem) else None
    if trips is not None:
        _report(problem, monitor, float(trips.max()))
    for seconds in _total_bounds(problem, partial(_report_total, problem, monitor)):
        if monitor.proved:
            return
        yield seconds


def _total_bounds(problem: Problem, report: Callable[[float], None]) -> Work[None]:
    small = problem.size + problem.fleet_sizes[-1] <= _MOST_ASSIGNED
    if ASSIGNMENT.covers(problem) and small and not problem.symmetric:
        report(assignment_bound(problem))
        yield SLICE
    if HELD_KARP.covers(problem):
        yield from held_karp_bounds(problem, report)


def _report_total(problem: Problem, monitor: Monitor, total: float) -> None:
    if reason := _too_long(problem, total):
        monitor.report_reason(reason)
        monitor.report_bound(math.inf)
    elif problem.objective is Objective.LONGEST_ROUTE:
        # The longest route is at least the mean, which is least for the largest fleet.
        _report(problem, monitor, total / problem.fleet_sizes[-1 if total > 0 else 0])
    else:
        _report(problem, monitor, total)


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
