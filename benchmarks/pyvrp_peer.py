"""PyVRP as a peer, with its default settings, on one core in a process of its own."""

import math
import multiprocessing
from pathlib import Path
from typing import Any

import numpy as np

from core.model.problem import Problem

_ROUNDINGS = {"nearest": ("round", 1), "tenths": ("dimacs", 10), "none": ("exact", 1000)}
_GRACE = 60  # seconds past its limit, after which it is ended


def solve_with_pyvrp(
    path: Path, problem: Problem, rounding: str, seconds: float, seed: int
) -> float:
    """Its own value, or infinity. Reading the file and building its matrix are not timed."""
    with multiprocessing.get_context("spawn").Pool(1) as process:
        answer = process.apply_async(_solve, (path, problem, rounding, seconds, seed))
        answer.wait(seconds + _GRACE)
        return answer.get() if answer.ready() else math.inf


def _solve(path: Path, problem: Problem, rounding: str, seconds: float, seed: int) -> float:
    import pyvrp

    name, scale = _ROUNDINGS[rounding]
    data = pyvrp.read(path, name) if path.suffix == ".vrp" else _with_depots(problem, scale)
    result = pyvrp.solve(data, pyvrp.stop.MaxRuntime(seconds), seed, collect_stats=False)
    return float(result.cost() / scale)


def _with_depots(problem: Problem, scale: int) -> Any:
    """A problem in Cordeau's layout, which PyVRP does not read: depots, loads and durations."""
    import pyvrp

    depots, stops = sorted(problem.depots), problem.stops.tolist()
    matrix = np.rint(scale * problem.matrix()).astype(np.int64)
    clients = [
        pyvrp.Client(
            stop,
            delivery=[round(scale * problem.demands[stop])],
            service_duration=round(scale * problem.services[stop]),
        )
        for stop in stops
    ]
    kinds = [
        pyvrp.VehicleType(
            kind.count,
            [round(scale * kind.capacity)],
            start_depot=depots.index(kind.start),
            end_depot=depots.index(kind.start),
            shift_duration=round(min(scale * kind.max_duration, 2**50)),
        )
        for kind in problem.kinds
    ]
    places = [pyvrp.Location(x, y) for x, y in problem.instance.distances.values.tolist()]
    homes = [pyvrp.Depot(depot) for depot in depots]
    return pyvrp.ProblemData(places, clients, homes, kinds, [matrix], [matrix])
