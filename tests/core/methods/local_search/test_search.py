import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given

from core.methods.local_search.engine import search
from core.model.checker import check
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.problem import Objective, Problem
from core.runs.options import Options
from tests.support.brute_force import best_value_and_total
from tests.support.problems import (
    Recorder,
    matrix_problem,
    random_problem,
    record,
    scattered,
    small_problems,
)
from tests.support.workdays import small_workdays

LONGEST = Objective.LONGEST_ROUTE
SEARCHED = (Objective.TOTAL, LONGEST, Objective.LONGEST_DAY)
VARIANTS = [
    {},
    {"salesmen": 4, "depot": 7},
    {"open_routes": 1},
    {"open_routes": 1, "end": 3, "salesmen": 3},
    {"open_routes": "all", "salesmen": 3},
    {"salesmen": "any", "max_stops": 17, "salesman_cost": 100},
    {"salesmen": (2, 9), "max_length": 2600},
    {"salesmen": 3, "min_stops": 19, "max_stops": 20},
    {"salesmen": 2, "required": ((0, 9), (9, 30), (5, 6)), "forbidden": ((0, 1), (2, 3))},
    {"required": ((0, 9), (9, 30), (5, 6)), "forbidden": ((0, 1), (2, 3))},
    {"objective": LONGEST, "salesmen": (2, 5), "open_routes": 2, "end": 11},
]


def searched(problem, iterations=3000, **settings):
    return record(problem, "local-search", iterations=iterations, **settings)


def on_points(points, metric=Metric.EUCLIDEAN, **settings):
    return Problem(Instance(Distances.from_points(points, metric)), **settings)


def grid(side):
    return np.random.default_rng(0).permutation(np.indices((side, side)).reshape(2, -1).T)


def planted_cycle(size, symmetric, others):
    """Legs that cost 1 along one hidden cycle, and `others` elsewhere."""
    cycle = np.random.default_rng(1).permutation(size)
    matrix = others.copy()
    matrix[cycle, np.roll(cycle, 1)] = 1
    return np.minimum(matrix, matrix.T) if symmetric else matrix


@given(small_problems(objectives=(Objective.TOTAL, LONGEST)) | small_workdays(objectives=SEARCHED))
@example(random_problem(25, objectives=(Objective.TOTAL, LONGEST)))  # shorter with a missing road
def test_small_problems_end_by_themselves_with_what_brute_force_finds(problem):
    run, best = record(problem, "local-search", time_limit=None), best_value_and_total(problem)
    assert all(solution.feasible for solution in run.offered)
    assert run.cutoff == pytest.approx(math.inf if best is None else best[0])
    if best is not None and problem.objective is not Objective.TOTAL:
        assert run.incumbent.total == pytest.approx(best[1])


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("settings", VARIANTS, ids=str)
def test_every_variant_gets_routes_that_pass_and_that_a_seed_repeats(settings, symmetric):
    matrix = scattered(60).matrix()
    if not symmetric:
        matrix += np.random.default_rng(0).uniform(-30, 30, matrix.shape)
    problem = matrix_problem(matrix, **settings)
    first, second = searched(problem, 1200, seed=5), searched(problem, 1200, seed=5)
    assert first.offered
    assert all(solution.feasible for solution in first.offered)
    assert first.offered == second.offered


@pytest.mark.parametrize("metric", [Metric.EUCLIDEAN, Metric.MANHATTAN, Metric.ROUNDED_MAXIMUM])
def test_a_grid_is_toured_in_unit_steps(metric):
    assert searched(on_points(grid(16), metric)).cutoff == pytest.approx(256)


@pytest.mark.parametrize("size", [13, 100, 1100])
def test_cities_on_a_line_or_on_one_spot(size):
    line = np.column_stack([np.arange(size) // 2, np.zeros(size)])
    assert searched(on_points(line), 300).cutoff == 2 * line.max()
    assert searched(on_points(line, open_routes=1), 300).cutoff == line.max()
    assert searched(on_points(0 * line, objective=LONGEST, salesmen=3), 300).cutoff == 0


def test_each_salesman_takes_one_ray_of_a_star():
    rays = np.exp(2j * np.pi * np.arange(5) / 5)[:, None] * np.arange(1, 21)
    points = np.append(0, rays).view(np.float64).reshape(-1, 2)
    run = searched(on_points(points, objective=LONGEST, salesmen=5), 40_000)
    assert run.cutoff == pytest.approx(40)


@pytest.mark.parametrize("symmetric", [True, False])
def test_a_hidden_cycle_is_found_among_missing_roads(symmetric):
    others = np.where(np.random.default_rng(2).random((200, 200)) < 0.01, 1.0, math.inf)
    assert searched(matrix_problem(planted_cycle(200, symmetric, others)), 3000).cutoff == 200


def test_a_start_that_uses_missing_roads_is_mended():
    instance = on_points(grid(12)).instance
    problem = Problem(replace(instance, distances=instance.distances.capped(1.0)))
    options = Options(start=((*range(144), 0),), iterations=5000)
    assert not check(problem, options.start).feasible
    monitor = Recorder(problem, options)
    monitor.drive(search(problem, options, monitor))
    assert monitor.cutoff == 144


@pytest.mark.parametrize("settings", [{"salesmen": 3}, {"salesmen": 3, "objective": LONGEST}])
def test_the_better_routes_of_another_search_are_taken_up(settings):
    problem = scattered(400, **settings)
    theirs, options = searched(problem, 1000 if len(settings) == 1 else 60_000), Options(seed=1)
    monitor = Recorder(problem, options)
    slices = search(problem, options, monitor)
    next(slices)
    monitor.report_solution(theirs.incumbent)
    for _ in zip(range(12), slices, strict=False):
        pass
    assert monitor.offered[-1].value <= theirs.cutoff


def test_the_best_routes_are_reported_when_the_search_is_closed():
    problem, options = scattered(9000), Options()
    monitor = Recorder(problem, options)
    slices = search(problem, options, monitor)
    while monitor.incumbent is None:
        next(slices)
    first = monitor.cutoff
    next(slices)
    assert monitor.cutoff == first
    slices.close()
    assert monitor.cutoff < first


def test_two_workers_add_up_their_gains_on_a_huge_tour(monkeypatch):
    monkeypatch.setattr("core.methods.local_search.tour.search._MOST_TO_BREED", 100)
    monkeypatch.setattr("core.methods.local_search.tour.segment_kicks._SEGMENT", 300)
    problem, options = scattered(1900), Options(iterations=10**6)

    def value_with(workers):
        monitors = [Recorder(problem, options, worker, workers) for worker in range(workers)]
        for monitor in monitors:
            monitor.ledger = monitors[0].ledger
        searches = [search(problem, options, monitor) for monitor in monitors]
        while monitors[0].iterations < 300:
            for slices in searches:
                next(slices)
        assert all(solution.feasible for monitor in monitors for solution in monitor.offered)
        return monitors[0].cutoff

    assert value_with(2) < value_with(1)
