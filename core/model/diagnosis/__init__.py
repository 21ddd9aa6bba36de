"""Why a problem has no routes, in words that a planner can act on.

Each reason is a proof. So it holds without the triangle inequality, rests on no stop that may be
left out, and grants all that the checker lets pass at a limit.
"""

import math

import numpy as np

from core.model.diagnosis.fleet import fleet_obstacle, hours_obstacle, workload_obstacle
from core.model.diagnosis.legs import required_obstacle
from core.model.diagnosis.pins import lock_obstacle, pin_obstacle
from core.model.diagnosis.stops import MOST_TABULATED, stop_obstacle
from core.model.problem import Problem
from core.model.text import figure


def obvious_obstacle(problem: Problem) -> str | None:
    """A reason for infeasibility that takes no search to find.

    Where there is none, every method may rely on at least one stop and one fleet size.
    """
    return (
        fleet_obstacle(problem)
        or hours_obstacle(problem)
        or lock_obstacle(problem)
        or required_obstacle(problem)
        or _road_obstacle(problem)
        or stop_obstacle(problem)
        or workload_obstacle(problem)
        or pin_obstacle(problem)
    )


def conflicting_rules(problem: Problem) -> str:
    """What to say when only a finished search showed that there are no routes."""
    kinds, data = problem.kinds, problem.stop_data
    rules = {
        "the missing roads": not problem.instance.distances.complete,
        "the forbidden legs": bool(problem.forbidden),
        "the required legs": bool(problem.required_legs),
        "the limits on stops": any(row.max_stops or row.min_stops != 1 for row in problem.rows),
        _limit("least length", {kind.min_length for kind in kinds}): True,
        _limit("greatest length", {kind.max_length for kind in kinds}): True,
        "the capacities": any(kind.capacity < math.inf for kind in kinds),
        "the time windows": problem.has_windows,
        "the working hours": any(min(k.latest, k.max_duration) < math.inf for k in kinds),
        "the salesmen that stops ask for": bool(data and data.salesman),
        "the pins": bool(problem.pins),
        "the locked routes": bool(problem.locks),
    }
    named = [rule for rule, applies in rules.items() if rule and applies] or ["these rules"]
    listed = f"{', '.join(named[:-1])} and {named[-1]}" if len(named) > 1 else named[0]
    task = "visit every city exactly once"
    if np.isfinite(problem.skip_costs[problem.stops]).all():
        task = "make up its routes, each with at least one stop"
    elif problem.has_optional_stops:
        task = "visit every compulsory stop"
    road = ", add a road" if rules["the missing roads"] else ""
    return (
        f"Given {listed}, this fleet has no way to {task}. "
        f"Loosen a rule{road} or change the number of salesmen."
    )


def _limit(noun: str, values: set[float]) -> str:
    """A limit as a list of rules names it, or nothing where no salesman has it."""
    if not any(map(math.isfinite, values)):
        return ""
    return f"the {noun}s" if len(values) > 1 else f"the {noun} of {figure(min(values))}"


def _road_obstacle(problem: Problem) -> str | None:
    if problem.size > MOST_TABULATED or (
        problem.instance.distances.complete and not problem.forbidden
    ):
        return None
    from core.model.roads import road_obstacle  # SciPy is slow to import and seldom needed

    return road_obstacle(problem, np.isfinite(problem.matrix()))
