"""Local search: good routes at once and better ones with time, at any size and without a proof.

- `tour`: one giant tour, by chained Lin-Kernighan and EAX, wherever no rule looks at one route.
- `fleet`: routes judged one by one, by SISR and 2-opt*. It borrows Lin-Kernighan for each route.
- `engine` chooses between them. Both stand on `graph`, `candidates`, `paths` and `context`.
"""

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
