"""What a problem's rules mean for the choice of moves."""

import math

from core.model.problem import Problem


def is_tight(problem: Problem) -> bool:
    """Whether loads or times decide which stops can share a route."""
    limited = any(kind.capacity < math.inf for kind in problem.kinds)
    return problem.timed or (limited and bool(problem.demands.any()))


def shorter_is_better(problem: Problem) -> bool:
    """Whether the shortest order of a route's stops keeps every rule that any order keeps."""
    if any(kind.min_length > -math.inf for kind in problem.kinds):
        return False
    by_length = problem.timed and problem.travel.table.values is problem.instance.distances.values
    return not problem.timed or (by_length and not problem.has_windows)
