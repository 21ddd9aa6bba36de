"""What an answer tells beyond its routes, all of which follows from them."""

from dataclasses import replace

import numpy as np

from core.model.checker import check
from core.model.problem import Problem
from core.model.result import Result
from core.model.schedule import schedule_of
from core.model.solution import Solution
from core.model.staffing import kind_taking


def detailed(result: Result, problem: Problem, solution: Solution | None = None) -> Result:
    """The result with its salesmen, loads, times and skipped stops.

    `solution` is the checker's finding on its routes, if that is at hand.
    """
    solution = solution or check(problem, result.routes)
    if not solution.loads:  # there are no routes, or they make no sense
        return result
    kinds = [problem.kinds[kind_taking(problem, route)] for route in solution.routes]
    return replace(
        result,
        routes=solution.routes,
        salesmen=tuple(kind.name for kind in kinds),
        loads=solution.loads,
        durations=solution.durations,
        schedules=tuple(
            route.schedule or schedule_of(problem, kind, np.array(route))
            for route, kind in zip(solution.routes, kinds, strict=True)
        ),
        skipped=solution.skipped,
    )
