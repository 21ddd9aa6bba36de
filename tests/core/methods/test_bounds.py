import math

import numpy as np
import pytest
from scipy.sparse.csgraph import minimum_spanning_tree

from core.compiled.costs import costs_of
from core.methods.bounds import raise_bound, rounded_up
from core.methods.bounds.boxes import boxes_of, with_heights
from core.methods.bounds.counting import fewest_routes
from core.methods.bounds.forest import forest_of_all
from core.methods.bounds.usable_legs import usable_legs
from core.model.distances import Distances
from core.model.fleet import FleetRow
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.problem import Objective, Problem
from core.model.stop_data import StopData
from core.runs.options import Options
from tests.support.brute_force import best_plan, brute_force
from tests.support.problems import Recorder, random_problem, scattered
from tests.support.workdays import random_workday


def bound_of(problem):
    recorder = Recorder(problem, Options(time_limit=None))
    recorder.drive(raise_bound(problem, Options(), recorder))
    return recorder.bound


@pytest.mark.parametrize("objective", Objective)
def test_no_bound_passes_the_optimum_and_many_meet_it(objective):
    met = 0
    for seed in range(70):
        problem = random_workday(seed, 5, (objective,))
        if seed % 5 == 0 and objective is not Objective.LONGEST_DAY:
            problem = random_problem(seed, 6, (objective,))
        bound, optimum = bound_of(problem), brute_force(problem)
        if optimum is not None:
            assert -math.inf < bound <= optimum + 1e-9, seed
            met += bound == pytest.approx(optimum)
    assert met > 10


def test_legs_that_are_ruled_out_are_in_no_feasible_route():
    ruled_out = 0
    for seed in range(100):
        problem = random_workday(seed, 4, least_stops=3)
        if problem.fleet_sizes and (plan := best_plan(problem)):
            usable = usable_legs(problem)
            ruled_out += np.triu(~usable, 1).sum()
            assert fewest_routes(problem) <= len(plan)
            for stops in plan.values():
                places = np.searchsorted(problem.stops, stops)
                assert usable[places[:-1], places[1:]].all(), seed
    assert ruled_out > 50


def far_cluster(size, **settings):
    """Stops that want 1 each, within 1 of a point 1,000 from the depot."""
    points = np.random.default_rng(0).uniform(0, 0.7, (size + 1, 2)) + np.array([1000, 0])
    points[0] = 0
    data = StopData(demand=np.ones(size + 1))
    return Problem(Instance(Distances.from_points(points)), stop_data=data, **settings)


@pytest.mark.parametrize(
    ("settings", "least"),
    [
        ({"capacity": 7}, 5 * 2000),
        ({"capacity": 7, "open_routes": "all"}, 5 * 1000),
        ({"capacity": 7, "salesman_cost": 500}, 5 * 2500),
        ({"capacity": 10, "skip_cost": 1000}, 3 * 2000),
        ({"capacity": 10, "skip_cost": 150}, 2000 + 20 * 150),
        ({"salesmen": "any", "service": 1000, "max_duration": 10_000}, 4 * 2000),
        ({"salesmen": 3, "service": 100, "objective": "longest-day"}, 2000 + 10 * 100),
        ({"fleet": (FleetRow(capacity=20), FleetRow(count=9, capacity=4))}, 4 * 2000),
    ],
)
def test_the_bound_knows_the_trips_that_loads_and_times_need(settings, least):
    assert 0.97 * least < bound_of(far_cluster(30, **settings)) < least + 30


def test_loads_near_a_depot_do_not_hide_the_trips_to_far_ones():
    points = [(0, 0), *[(1, 0)] * 10, *[(1000, 0)] * 10]
    data = StopData(demand=np.ones(21))
    problem = Problem(Instance(Distances.from_points(points)), stop_data=data, capacity=5)
    assert 0.97 * 4004 < bound_of(problem) <= 4004


def test_a_bound_in_tenths_is_a_number_of_tenths():
    points = np.random.default_rng(0).integers(0, 50, (40, 2))
    bound = bound_of(Problem(Instance(Distances.from_points(points, Metric.TENTHS_EUCLIDEAN))))
    assert bound == round(bound, 1) > 0


def test_too_little_time_for_the_driving_is_a_reason():
    problem = scattered(60, salesmen=2, max_duration=2500)
    recorder = Recorder(problem, Options())
    recorder.drive(raise_bound(problem, Options(), recorder))
    result = recorder.ledger.result()
    assert result.status == "infeasible"
    assert result.reason.endswith("more than 2 salesmen can work.")


@pytest.mark.parametrize("metric", list(Metric)[1:], ids=lambda metric: metric.name)
@pytest.mark.parametrize("slope", [0, 0.9])
def test_the_forest_is_least_over_all_legs(metric, slope):
    random = np.random.default_rng(3)
    points = random.uniform(-60, 60, (6, 2)).repeat(50, axis=0) + random.normal(0, 4, (300, 2))
    if metric is Metric.TENTHS_EUCLIDEAN:
        points /= 30  # so that the cut-off matters
    problem = Problem(Instance(Distances.from_points(points, metric)))
    boxes, matrix = boxes_of(problem.instance.distances, problem.stops), problem.matrix()
    boxes = with_heights(boxes, slope * matrix[0, boxes.cities])
    penalty = random.uniform(0.3, 0.33, 299) * matrix.mean()
    search = forest_of_all(costs_of(problem), True, boxes, penalty)
    with pytest.raises(StopIteration) as end:
        [next(search) for _ in range(100)]
    weights = matrix[np.ix_(boxes.cities, boxes.cities)] + penalty + penalty[:, None]
    weights -= np.abs(boxes.height - boxes.height[:, None])
    assert end.value.value[1].sum() == pytest.approx(minimum_spanning_tree(weights).sum())


def test_the_bound_on_points_along_a_circle_nears_its_perimeter():
    angles = np.sort(np.random.default_rng(0).uniform(0, math.tau, 200))
    points = np.stack([np.cos(angles), np.sin(angles)], 1)
    perimeter = np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1).sum()
    assert (
        0.99 * perimeter < bound_of(Problem(Instance(Distances.from_points(points)))) <= perimeter
    )


def test_in_tenths_only_the_value_itself_is_a_proof():
    distances = Distances.from_points([(0, 0), (1, 1), (0, 2)], Metric.TENTHS_EUCLIDEAN)
    recorder = Recorder(Problem(Instance(distances)), Options())
    recorder.report_routes([(0, 1, 2, 0)])
    recorder.report_bound(math.nextafter(4.8, 0))
    assert not recorder.proved
    recorder.report_bound(rounded_up(4.71, 0.1))
    assert recorder.proved
    assert rounded_up(0.1 + 0.2, 0.1) == 0.3
