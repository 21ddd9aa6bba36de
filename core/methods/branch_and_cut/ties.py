"""Once the longest route is proved, the others are shortened, so that none wanders."""

import sys
from dataclasses import replace
from itertools import islice

from core.methods.branch_and_cut.engine import prove
from core.methods.local_search.engine import search
from core.methods.subset_dp import suits_subsets
from core.model.problem import Objective, Problem
from core.runs.monitor import Monitor
from core.runs.options import Options
from core.runs.work import Work

TINY = 10  # cities; up to here the least total is always found
BRIEFLY = 25  # slices


def shorten_total(problem: Problem, options: Options, monitor: Monitor) -> Work[None]:
    """Seek the least total under a greatest length: that of the incumbent's longest route."""
    best = monitor.incumbent
    if problem.objective is not Objective.LONGEST_ROUTE or not (best and monitor.proved):
        return
    if problem.fleet_sizes[-1] == 1:
        return
    within = replace(problem, objective=Objective.TOTAL, max_length=best.value)
    options = replace(options, start=best.routes, time_limit=None, iterations=None)
    private = Monitor(within, options)
    private.ledger.on_fault = monitor.ledger.enter_fault
    private.report_routes(best.routes)
    exactly = problem.size <= TINY or suits_subsets(within)
    engine = (prove if exactly else search)(within, options, private)
    try:
        yield from islice(engine, sys.maxsize if exactly else BRIEFLY)
    finally:
        del engine  # which closes it, so that it reports what it still holds
        if private.incumbent:
            monitor.report_routes(private.incumbent.routes)
