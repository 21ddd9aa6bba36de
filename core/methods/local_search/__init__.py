"""Local search: good routes at once and better ones with time, at any size and without a proof."""

from core.methods.bottleneck import search_thresholds
from core.methods.local_search.engine import search
from core.model.problem import Objective, Problem
from core.runs.monitor import Monitor
from core.runs.options import Options


def solve(problem: Problem, options: Options, monitor: Monitor) -> None:
    if problem.objective is Objective.BOTTLENECK:
        monitor.drive(search_thresholds(problem, monitor, search, None))
    else:
        monitor.drive(search(problem, options, monitor))
