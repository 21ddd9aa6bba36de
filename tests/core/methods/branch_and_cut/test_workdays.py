"""The tree under the rules of a working day, with no help from the subsets or the search."""

import math

import numpy as np
import pytest

from core.methods.branch_and_cut import branching, engine
from core.methods.branch_and_cut.engine import prove, search_tree, tree_bounds, tree_takes
from core.methods.table import METHODS
from core.model.distances import Distances
from core.model.fleet import FleetRow
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.problem import Problem
from core.model.stop_data import StopData
from core.runs.options import Options
from tests.support.brute_force import brute_force
from tests.support.problems import Recorder, assert_proved, matrix_problem, scattered
from tests.support.workdays import random_workday


def run(work, problem, start=None):
    options = Options(time_limit=None)
    recorder = Recorder(problem, options)
    if start:
        recorder.report_routes(start)
    recorder.drive(work(problem, options, recorder))
    return recorder


def workdays(seeds):
    problems = (
        random_workday(seed, 4, ("total", "longest-route"), least_stops=2) for seed in seeds
    )
    return [problem for problem in problems if problem.fleet_sizes]


def deliveries(seed, metric=Metric.ROUNDED_EUCLIDEAN, **settings):
    random = np.random.default_rng(seed)
    distances = Distances.from_points(random.integers(0, 100, (13, 2)), metric)
    data = StopData(demand=random.integers(0, 10, 13))
    return Problem(Instance(distances), stop_data=data, capacity=17, **settings)


def test_the_tree_proves_every_mix_that_it_takes():
    problems = list(filter(tree_takes, workdays(range(300))))
    assert len(problems) > 50
    for problem in problems:
        recorder = run(search_tree, problem)
        assert_proved(problem, recorder.ledger.result(), recorder.bounds)


def test_its_relaxation_bounds_the_mixes_that_it_does_not_take(monkeypatch):
    monkeypatch.setattr(engine, "suits_subsets", lambda problem: False)
    met = 0
    for problem in workdays(range(100)):
        if tree_bounds(problem) and not tree_takes(problem):
            optimum, bounds = brute_force(problem), run(prove, problem).bounds
            assert optimum is None or max(bounds) <= optimum + 1e-9
            met += max(bounds) == pytest.approx(optimum)
    assert met > 10


def test_a_relaxation_in_steps_of_ten_proves_nothing_of_routes_between_them(monkeypatch):
    monkeypatch.setattr(engine, "suits_subsets", lambda problem: False)
    fleet = FleetRow(cost=0), FleetRow(cost=5)
    problem = matrix_problem(np.full((4, 4), 10), fleet=fleet, salesmen=1)
    recorder = run(prove, problem, [problem.route(1, [1, 2, 3])])
    assert (recorder.cutoff, recorder.bound) == (45, 40)


@pytest.mark.parametrize("metric", [Metric.ROUNDED_EUCLIDEAN, Metric.TENTHS_EUCLIDEAN])
def test_branching_on_sets_agrees_with_subsets(monkeypatch, metric):
    candidates, found = branching.set_candidates, []
    monkeypatch.setattr(
        branching, "set_candidates", lambda *args: found.append(candidates(*args)) or found[-1]
    )
    for seed in range(5):
        problem = deliveries(seed, metric, open_routes="all" if seed == 4 else 0)
        by_tree, by_subsets = run(search_tree, problem), run(prove, problem)
        assert by_subsets.ledger.nodes == [0]
        assert by_tree.bound == by_tree.cutoff == by_subsets.cutoff < math.inf
        assert all(bound == round(bound, 1) for bound in by_tree.bounds)
    assert any(found)


def test_with_windows_a_required_leg_may_still_be_taken_either_way():
    hours = StopData(latest=[None, None, 10, None, None], earliest=[None, 50, None, None, None])
    problem = matrix_problem(np.full((5, 5), 10), stop_data=hours, required=((1, 2),))
    assert run(search_tree, problem).incumbent.routes[0][:3] == (0, 2, 1)


def test_the_method_names_the_rules_that_it_does_not_take():
    problem = scattered(30, skip_cost=5, fleet=(FleetRow(),))
    assert METHODS["branch-and-cut"].refusal(problem) == (
        "Branch and cut cannot take optional stops or a table of salesmen."
    )
