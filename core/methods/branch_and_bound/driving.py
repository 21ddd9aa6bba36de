"""How a method with one tree meets each objective."""

from core.methods.bottleneck import search_thresholds
from core.methods.bottleneck.trial import Engine
from core.methods.branch_and_bound.work_sharing import OWNER
from core.methods.local_search.engine import search
from core.model.problem import Objective, Problem
from core.runs.monitor import Monitor
from core.runs.work import Work


def drive_tree(problem: Problem, monitor: Monitor, run: Work[None], prove: Engine) -> None:
    """`run` is this worker's part. Under the bottleneck, the owner alone refutes thresholds."""
    if problem.objective is not Objective.BOTTLENECK:
        monitor.drive(run)
    elif monitor.worker == OWNER:
        monitor.drive(search_thresholds(problem, monitor, search, prove))
