import math

import numpy as np
import pytest
from scipy.sparse.csgraph import minimum_spanning_tree

from core.compiled.costs import costs_of
from core.methods.bounds import raise_bound
from core.methods.bounds.boxes import boxes_of
from core.methods.bounds.forest import forest_of_all
from core.model.diagnosis import obvious_obstacle
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.problem import Problem
from core.runs.options import Options
from tests.support.brute_force import brute_force
from tests.support.problems import Recorder, random_problem


def bound_of(problem):
    recorder = Recorder(problem, Options(time_limit=None))
    recorder.drive(raise_bound(problem, Options(), recorder))
    return recorder.bound


def test_no_bound_passes_the_optimum_and_many_meet_it():
    met = 0
    for seed in range(200):
        problem = random_problem(seed, most_cities=6, objectives=("total", "longest-route"))
        if not obvious_obstacle(problem) and (optimum := brute_force(problem)) is not None:
            bound = bound_of(problem)
            assert bound <= optimum + 1e-12, seed
            met += bound == pytest.approx(optimum)
    assert met > 30


@pytest.mark.parametrize("metric", list(Metric)[1:], ids=lambda metric: metric.name)
def test_the_forest_is_least_over_all_legs(metric):
    random = np.random.default_rng(3)
    points = random.uniform(-60, 60, (6, 2)).repeat(50, axis=0) + random.normal(0, 4, (300, 2))
    problem = Problem(Instance(Distances.from_points(points, metric)))
    boxes, matrix = boxes_of(problem), problem.matrix()
    penalty = random.uniform(0.01, 0.1, 299) * matrix.mean()
    search = forest_of_all(costs_of(problem), True, boxes, penalty)
    with pytest.raises(StopIteration) as end:
        [next(search) for _ in range(100)]
    weights = matrix[np.ix_(boxes.cities, boxes.cities)] + penalty + penalty[:, None]
    assert end.value.value[1].sum() == pytest.approx(minimum_spanning_tree(weights).sum())


def test_the_bound_on_points_along_a_circle_nears_its_perimeter():
    angles = np.sort(np.random.default_rng(0).uniform(0, math.tau, 200))
    points = np.stack([np.cos(angles), np.sin(angles)], 1)
    perimeter = np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1).sum()
    assert (
        0.99 * perimeter < bound_of(Problem(Instance(Distances.from_points(points)))) <= perimeter
    )
