"""LKH-3 (K. Helsgaun) as a peer, through elkai, on one core in a process of its own."""

import math
import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

import numpy as np

from core.model.checker import check
from core.model.metrics import Metric
from core.model.problem import Objective, Problem

_TSPLIB_NAMES = {Metric.ROUNDED_EUCLIDEAN: "EUC_2D", Metric.ATT: "ATT", Metric.EUCLIDEAN: "EUC_2D"}
_SCALE = 100  # LKH rounds, so unrounded distances are given to it in hundredths


class Finding(NamedTuple):
    value: float  # as Toursmith's checker finds it; infinity for routes that break a rule
    seconds: float  # with the preprocessing, which LKH's own limit leaves out


def solve_with_lkh(problem: Problem, seconds: float, optimum: float | None = None) -> Finding:
    """One tour, or the longest of several closed routes from the first city."""
    parameters = ["RUNS = 1", "MAX_TRIALS = 100000000", f"TIME_LIMIT = {seconds}"]
    if optimum is not None:
        parameters += [f"OPTIMUM = {optimum:.0f}", "STOP_AT_OPTIMUM = YES"]
    if problem.size > 2000:
        parameters += ["CANDIDATE_SET_TYPE = POPMUSIC", "INITIAL_PERIOD = 100"]
    if problem.objective is Objective.LONGEST_ROUTE:
        parameters = ["SPECIAL", *parameters]
        parameters += [f"SALESMEN = {problem.salesmen}", "MTSP_OBJECTIVE = MINMAX"]
    text = "\n".join([*parameters, "PROBLEM_FILE = :stdin:", ""])
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        tour, took = process.submit(_call, text, _as_tsplib(problem)).result()
    cities = np.array(tour) - 1
    cities[cities >= problem.size] = 0  # copies of the depot
    cities = np.roll(cities, -int(np.argmin(cities)))
    routes = [[*route, 0] for route in np.split(cities, np.flatnonzero(cities == 0)[1:])]
    solution = check(problem, routes)
    if not solution.feasible:
        print(f"LKH-3's routes are not valid: {' '.join(solution.violations)}", file=sys.stderr)
    return Finding(solution.value if solution.feasible else math.inf, took)


def _call(parameters: str, instance: str) -> tuple[list[int], float]:
    from elkai import _elkai

    start = time.perf_counter()
    return _elkai.solve_problem(parameters, instance), time.perf_counter() - start


def _as_tsplib(problem: Problem) -> str:
    distances = problem.instance.distances
    lines = [f"TYPE : {'TSP' if problem.symmetric else 'ATSP'}", f"DIMENSION : {problem.size}"]
    if distances.points is None:
        lines += ["EDGE_WEIGHT_TYPE : EXPLICIT", "EDGE_WEIGHT_FORMAT : FULL_MATRIX"]
        lines += ["EDGE_WEIGHT_SECTION"]
        lines += [" ".join(f"{cost:.0f}" for cost in row) for row in distances.values]
    else:
        points = distances.points * (1 if distances.whole else _SCALE)
        lines += [f"EDGE_WEIGHT_TYPE : {_TSPLIB_NAMES[distances.metric]}", "NODE_COORD_SECTION"]
        lines += [f"{city} {x} {y}" for city, (x, y) in enumerate(points.tolist(), 1)]
    return "\n".join([*lines, "EOF", ""])
