"""Branch and cut on HiGHS."""

from core.methods.branch_and_cut.engine import prove
from core.methods.monitor import Monitor
from core.methods.options import Options
from core.model.problem import Problem


def solve(problem: Problem, options: Options, monitor: Monitor) -> None:
    if monitor.worker == 0:
        monitor.drive(prove(problem, options, monitor))
