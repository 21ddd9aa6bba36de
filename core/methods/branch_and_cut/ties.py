"""Once the longest route or day is proved, the others are shortened, so that none wanders."""

import sys
from dataclasses import replace
from itertools import islice
from typing import Any

from core.methods.branch_and_cut.engine import prove
from core.methods.local_search.engine import search
from core.methods.subset_dp import shorten_by_subsets, suits_subsets
from core.model.fleet import FleetRow
from core.model.problem import Objective, Problem
from core.runs.monitor import Monitor
from core.runs.options import Options
from core.runs.work import Work

TINY = 10  # cities; up to here the least total is always found
BRIEFLY = 25  # slices


def shorten_total(problem: Problem, options: Options, monitor: Monitor) -> Work[None]:
    """Seek the least total with the incumbent's value as a limit on every route."""
    best = monitor.incumbent
    if problem.objective is Objective.TOTAL or not (best and monitor.proved):
        return
    if problem.objective is Objective.LONGEST_ROUTE and problem.fleet_sizes[-1] == 1:
        return
    if suits_subsets(problem):
        yield from shorten_by_subsets(problem, monitor)
        return
    if problem.objective is Objective.LONGEST_ROUTE and any(
        kind.min_length > best.value for kind in problem.kinds
    ):
        return  # a row's greatest length cannot lie below its least
    within = _limited(problem, best.value)
    options = replace(options, start=best.routes, time_limit=None, iterations=None)
    private = Monitor(within, options)
    private.ledger.on_fault = monitor.ledger.enter_fault
    private.report_routes(best.routes)
    exactly = problem.size <= TINY
    engine = (prove if exactly else search)(within, options, private)
    try:
        yield from islice(engine, sys.maxsize if exactly else BRIEFLY)
    finally:
        del engine  # which closes it, so that it reports what it still holds
        if private.incumbent:
            monitor.report_routes(private.incumbent.routes)


def _limited(problem: Problem, value: float) -> Problem:
    """The problem of the total, with no route or no day longer than `value`."""
    limit = "max_length" if problem.objective is Objective.LONGEST_ROUTE else "max_duration"

    def lowered(owner: Problem | FleetRow) -> dict[str, Any]:
        own = getattr(owner, limit)
        return {limit: value if own is None else min(own, value)}

    fleet = problem.fleet and tuple(replace(row, **lowered(row)) for row in problem.rows)
    return replace(problem, objective=Objective.TOTAL, fleet=fleet, **lowered(problem))
