"""Local search: good routes at once and better ones with time, at any size and without a proof."""

from core.methods.local_search.engine import search
from core.methods.monitor import Monitor
from core.methods.options import Options
from core.model.problem import Problem


def solve(problem: Problem, options: Options, monitor: Monitor) -> None:
    monitor.drive(search(problem, options, monitor))
