"""CP-SAT as a peer. OR-Tools cannot share a process with HiGHS, so it gets one of its own."""

import math
import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from typing import Any, NamedTuple

from core.model.problem import Objective, Problem


class Verdict(NamedTuple):
    proved: bool
    value: float | None
    seconds: float  # of the solve, without building the model


def peer_process() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


def solve_with_cpsat(problem: Problem, seconds: float, workers: int) -> Verdict:
    """Total cost or bottleneck in whole numbers, for a fixed fleet that starts at city 1."""
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    legs = _add_routes(model, problem)
    if problem.objective is Objective.BOTTLENECK:
        longest = model.new_int_var(0, max(cost for cost, _ in legs), "longest")
        for cost, taken in legs:
            model.add(longest >= cost).only_enforce_if(taken)
        model.minimize(longest)
    else:
        model.minimize(sum(cost * taken for cost, taken in legs))
        solver.parameters.linearization_level = 2
    solver.parameters.num_workers = workers
    solver.parameters.max_time_in_seconds = seconds
    start = time.perf_counter()
    status = solver.solve(model)
    value = solver.objective_value if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
    return Verdict(status == cp_model.OPTIMAL, value, time.perf_counter() - start)


def _add_routes(model: Any, problem: Problem) -> list[tuple[int, Any]]:
    """The cost and the variable of each leg. An open route goes home by a second, free arc."""
    matrix, cities, (fleet,) = problem.matrix(), range(problem.size), problem.fleet_sizes
    pairs = [(a, b) for a in cities for b in cities if a != b and matrix[a, b] < math.inf]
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
