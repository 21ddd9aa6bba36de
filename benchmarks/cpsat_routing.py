"""CP-SAT's model of limited routes: a multiple circuit, and a running sum for each limit.

CP-SAT recognises those sums as dimensions, and separates its routing cuts on them.
"""

import math
from typing import Any

import numpy as np

from benchmarks.cpsat import Tuning, Verdict, run_model
from core.arrays import Floats, Matrix
from core.model.problem import Objective, Problem

_LP = {"linearization_level": 2}
TUNINGS = {
    "full LP beside a search": Tuning({"num_workers": 2}, subsolver="max_lp"),
    "one worker, full LP": Tuning({"num_workers": 1} | _LP),
    "two workers": Tuning({"num_workers": 2}),
    "eight workers": Tuning({"num_workers": 8}),
}  # the best comes first


def solve_routing(problem: Problem, seconds: float, tuning: Tuning) -> Verdict:
    """For alike salesmen who return to city 1, with costs and times in whole numbers or tenths."""
    from ortools.sat.python import cp_model

    model, (kind,), unit = cp_model.CpModel(), problem.kinds, 1 if problem.whole else 10
    lengths = np.rint(unit * problem.matrix())
    times = lengths + unit * problem.services[:, None]
    usable = ~np.eye(problem.size, dtype=bool)
    usable &= np.add.outer(problem.demands, problem.demands) <= kind.capacity
    if problem.has_windows:
        opens, closes = unit * problem.opens.clip(0), unit * problem.closes
        usable &= opens[:, None] + times <= closes
    legs = {(a, b): model.new_bool_var("") for a, b in np.argwhere(usable).tolist()}
    model.add_multiple_circuit([(a, b, taken) for (a, b), taken in legs.items()])
    routes = sum(taken for (a, _), taken in legs.items() if a == 0)
    model.add_linear_constraint(routes, problem.fleet_sizes[0], problem.fleet_sizes[-1])
    each = np.ones(problem.size)
    for amounts, most in ((problem.demands, kind.capacity), (each, kind.max_stops)):
        if most < amounts[1:].sum():
            _running_sum(model, legs, np.outer(each, amounts), amounts, most * each)
    if problem.has_windows:
        latest = np.minimum(closes, closes[0] - times[:, 0])
        _running_sum(model, legs, times, np.maximum(opens, times[0]), latest)
    if problem.objective is Objective.LONGEST_ROUTE:
        most = lengths.max(axis=1).sum()
        driven = _running_sum(model, legs, lengths, lengths[0], most * each)
        longest = model.new_int_var(0, int(most), "longest")
        for stop, length in driven.items():
            model.add(longest >= length + int(lengths[stop, 0])).only_enforce_if(legs[stop, 0])
        total = sum(int(lengths[leg]) * taken for leg, taken in legs.items())
        model.add(problem.fleet_sizes[-1] * longest >= total)
        model.minimize(longest)
    else:
        model.minimize(sum(int(lengths[leg]) * taken for leg, taken in legs.items()))
    solver, status, took = run_model(model, seconds, tuning)
    value = solver.objective_value / unit if status in ("OPTIMAL", "FEASIBLE") else None
    return Verdict(status == "OPTIMAL", value, took, solver.best_objective_bound / unit)


def _running_sum(
    model: Any, legs: dict[tuple[int, int], Any], steps: Matrix, least: Floats, most: Floats
) -> dict[int, Any]:
    stops = range(1, len(steps))
    sums = {c: model.new_int_var(round(least[c]), math.floor(most[c] + 1e-6), "") for c in stops}
    for (a, b), taken in legs.items():
        if a and b:
            model.add(sums[b] >= sums[a] + round(steps[a, b])).only_enforce_if(taken)
    return sums
