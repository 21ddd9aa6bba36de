"""CP-SAT as a peer. OR-Tools cannot share a process with HiGHS, so it gets one of its own."""

import math
import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from typing import Any, NamedTuple

import numpy as np

from core.model.problem import Objective, Problem


class Verdict(NamedTuple):
    proved: bool
    value: float | None
    seconds: float  # of the solve, without building the model
    bound: float = -math.inf


class Tuning(NamedTuple):
    """How CP-SAT is asked."""

    parameters: dict[str, int]
    bisects: bool = False  # the bottleneck as questions: are there routes under this threshold?
    subsolver: str = ""  # for the worker that proves, where another searches beside it


_LEAN = {"cp_model_presolve": False, "cp_model_probing_level": 0, "symmetry_level": 0}
TUNINGS = {
    Objective.TOTAL: {
        "lean, full LP": Tuning({"num_workers": 1, "linearization_level": 2} | _LEAN),
        "full LP": Tuning({"num_workers": 1, "linearization_level": 2}),
        "full LP, no probing": Tuning(
            {"num_workers": 1, "linearization_level": 2, "cp_model_probing_level": 0}
        ),
        "full LP, two workers": Tuning({"num_workers": 2, "linearization_level": 2}),
    },
    Objective.BOTTLENECK: {
        "bisection, lean": Tuning({"num_workers": 1} | _LEAN, bisects=True),
        "bisection, lean, full LP": Tuning(
            {"num_workers": 1, "linearization_level": 2} | _LEAN, bisects=True
        ),
        "bisection, two workers": Tuning({"num_workers": 2} | _LEAN, bisects=True),
        "one model": Tuning({"num_workers": 1}),
    },
}  # the best comes first; `benchmarks.proofs cpsat-tunings` tries them all


def peer_process() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


def solve_with_cpsat(problem: Problem, seconds: float, tuning: Tuning) -> Verdict:
    """Total cost or bottleneck in whole numbers, for a fixed fleet that starts at city 1."""
    from ortools.sat.python import cp_model

    if tuning.bisects:
        return _bisect(problem, seconds, tuning)
    model = cp_model.CpModel()
    legs = _add_routes(model, problem)
    if problem.objective is Objective.BOTTLENECK:
        longest = model.new_int_var(0, max(cost for cost, _ in legs), "longest")
        for cost, taken in legs:
            model.add(longest >= cost).only_enforce_if(taken)
        model.minimize(longest)
    else:
        model.minimize(sum(cost * taken for cost, taken in legs))
    solver, status, took = run_model(model, seconds, tuning)
    value = solver.objective_value if status in ("OPTIMAL", "FEASIBLE") else None
    return Verdict(status == "OPTIMAL", value, took)


def _bisect(problem: Problem, seconds: float, tuning: Tuning) -> Verdict:
    """Between the dearest of the cities' cheapest legs and the longest leg of the last routes."""
    from ortools.sat.python import cp_model

    matrix = problem.matrix()
    np.fill_diagonal(matrix, math.inf)
    levels = np.unique(matrix[matrix < math.inf])
    low = int(np.searchsorted(levels, max(matrix.min(axis=0).max(), matrix.min(axis=1).max())))
    high, spent = len(levels), 0.0
    while low < high and spent < seconds:
        middle, model = (low + high) // 2, cp_model.CpModel()
        legs = _add_routes(model, problem, levels[middle])
        solver, status, took = run_model(model, seconds - spent, tuning)
        spent += took
        if status == "OPTIMAL":
            high = int(np.searchsorted(levels, max(c for c, taken in legs if solver.value(taken))))
        elif status == "INFEASIBLE":
            low = middle + 1
    return Verdict(low >= high, float(levels[high]) if high < len(levels) else None, spent)


def run_model(model: Any, seconds: float, tuning: Tuning) -> tuple[Any, str, float]:
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    for name, value in (tuning.parameters | {"max_time_in_seconds": seconds}).items():
        setattr(solver.parameters, name, value)
    if tuning.subsolver:
        solver.parameters.subsolvers.append(tuning.subsolver)
    start = time.perf_counter()
    status = solver.solve(model)
    return solver, solver.status_name(status), time.perf_counter() - start


def _add_routes(
    model: Any, problem: Problem, longest: float = sys.float_info.max
) -> list[tuple[int, Any]]:
    """The cost and the variable of each leg. An open route goes home by a second, free arc."""
    matrix, cities, (fleet,) = problem.matrix(), range(problem.size), problem.fleet_sizes
    pairs = [(a, b) for a in cities for b in cities if a != b and matrix[a, b] <= longest]
    arcs = [(a, b, model.new_bool_var("")) for a, b in pairs]
    legs = [(int(matrix[a, b]), taken) for a, b, taken in arcs]
    if open_routes := problem.open_among(fleet):
        free = [(a, 0, model.new_bool_var("")) for a in cities[1:]]
        model.add(sum(taken for _, _, taken in free) == open_routes)
        arcs += free
    if fleet == 1:
        model.add_circuit(arcs)
    else:
        model.add_multiple_circuit(arcs)
        model.add(sum(taken for a, _, taken in arcs if a == 0) == fleet)
    return legs
