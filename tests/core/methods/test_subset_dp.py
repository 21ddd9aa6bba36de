import math
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from core.methods.subset_dp import (
    labels,
    proof,
    prove_by_subsets,
    shorten_by_subsets,
    suits_subsets,
)
from core.model.distances import Distances
from core.model.fleet import FleetRow
from core.model.instance import Instance
from core.model.problem import Objective, Problem
from core.model.rules import Rule, rules_of
from core.model.stop_data import StopData
from core.runs.options import Options
from tests.support.brute_force import best_value_and_total
from tests.support.problems import Recorder, assert_proved, matrix_problem, scattered
from tests.support.rulebook import Rulebook
from tests.support.workdays import random_workday


def by_subsets(problem, start=None):
    recorder = Recorder(problem, Options(time_limit=None))
    if start:
        recorder.report_routes(start)
    list(prove_by_subsets(problem, recorder))
    return recorder


def mixes(seeds, stops=5, **scope):
    problems = (random_workday(seed, stops, **scope) for seed in seeds)
    return [problem for problem in problems if problem.fleet_sizes]


@pytest.mark.parametrize("rivals", [labels.MOST_RIVALS, 0], ids=["labels", "depth first"])
def test_every_mix_of_rules_is_proved_without_an_incumbent(monkeypatch, rivals):
    monkeypatch.setattr(labels, "MOST_RIVALS", rivals)
    monkeypatch.setattr(proof, "HEAD_START", 0)
    for problem in mixes(range(rivals, rivals + 120), risk=0.06):
        recorder = by_subsets(problem)
        assert_proved(problem, recorder.ledger.result(), recorder.bounds)
        assert all(solution.feasible for solution in recorder.offered)


def test_meeting_in_the_middle_agrees_with_brute_force(monkeypatch):
    """With no room for labels and every band counted as narrow, it finds all padded routes."""
    monkeypatch.setattr(labels, "MOST_RIVALS", 0)
    monkeypatch.setattr(proof, "HEAD_START", 0)
    monkeypatch.setattr(proof, "NARROW", math.inf)
    padded = [p for p in mixes(range(400)) if Rule.MIN_LENGTH in rules_of(p)]
    assert len(padded) > 40
    for problem in padded:
        recorder = by_subsets(problem)
        assert_proved(problem, recorder.ledger.result(), recorder.bounds)


def test_the_length_just_above_a_fractional_limit_is_the_one_that_enumeration_finds(monkeypatch):
    monkeypatch.setattr(labels, "MOST_RIVALS", 0)
    monkeypatch.setattr(proof, "HEAD_START", 0)
    monkeypatch.setattr(proof, "NARROW", math.inf)
    matrix = np.random.default_rng(0).uniform(1, 100, (9, 9))
    tours = np.array([(0, *order, 0) for order in permutations(range(1, 9))])
    lengths = matrix[tours[:, :-1], tours[:, 1:]].sum(axis=1)
    for least in (300.5, 450.5, 600.5):
        recorder = by_subsets(matrix_problem(matrix, min_length=least))
        assert recorder.proved
        assert recorder.cutoff == pytest.approx(lengths[lengths >= least].min(), rel=1e-13)


def test_ties_go_to_the_least_total():
    for problem in mixes(range(60), objectives=tuple(Objective)[1:]):
        if best := best_value_and_total(problem):
            recorder = by_subsets(problem)
            list(shorten_by_subsets(problem, recorder))
            assert (recorder.cutoff, recorder.incumbent.total) == pytest.approx(best)


def test_a_poor_incumbent_hides_no_better_routes():
    for problem in mixes(range(60), objectives=(Objective.BOTTLENECK,), risk=0):
        if other := by_subsets(problem).incumbent:
            for objective in (Objective.TOTAL, Objective.LONGEST_ROUTE):
                changed = replace(problem, objective=objective)
                recorder = by_subsets(changed, other.routes)
                assert_proved(changed, recorder.ledger.result(), recorder.bounds)


def test_labels_agree_with_plain_enumeration_past_the_reach_of_brute_force(monkeypatch):
    """Windows are wide and times unlike the costs, so that many labels compete."""
    random = np.random.default_rng(0)
    for seed in range(12):
        opens = np.append(0, random.uniform(0, 300, 9))
        problem = scattered(
            10,
            seed,
            objective=("total", "longest-day")[seed % 2],
            durations=Distances.from_matrix(random.uniform(5, 60, (10, 10))),
            stop_data=StopData(earliest=opens, latest=np.append(999, opens[1:] + 170)),
            max_duration=230,
        )
        labelled = by_subsets(problem)
        with monkeypatch.context() as patch:
            patch.setattr(labels, "MOST_LABELS", 3)
            assert by_subsets(problem).cutoff == pytest.approx(labelled.cutoff)
        assert labelled.proved


def test_a_path_that_may_leave_later_is_not_dominated():
    """Through 1, 2, 3 is cheaper and quicker, but must start sooner and so waits longer at 4."""
    far = math.inf
    matrix = [
        [0, 5, 1, far, far],
        [far, 0, 1, 9, far],
        [far, 9, 0, 1, far],
        [far, far, far, 0, 1],
        [1, far, far, far, 0],
    ]
    times = Distances.from_matrix(np.where(np.isinf(matrix), 0, matrix))
    windows = StopData(earliest=[None] * 4 + [100], latest=[None, None, 20, None, None])
    problem = matrix_problem(matrix, durations=times, stop_data=windows, max_duration=83)
    assert by_subsets(problem).incumbent.routes == ((0, 2, 1, 3, 4, 0),)
    assert by_subsets(replace(problem, max_duration=87)).incumbent.routes == ((0, 1, 2, 3, 4, 0),)


@pytest.mark.parametrize("seed", range(6))
def test_fifteen_stops_are_proved(seed):
    problem = random_workday(seed, 15, least_stops=15, risk=0)
    recorder = by_subsets(problem)
    book = Rulebook(problem)
    routes = recorder.incumbent.routes
    plan = {(r.row, r.number): [city for city in r if city in book.stops] for r in routes}
    assert recorder.proved
    assert book.value(plan) == pytest.approx(recorder.cutoff)


def test_fifteen_unlike_salesmen_are_not_too_many_but_nineteen_stops_are():
    fleet = tuple(FleetRow(capacity=10 + k) for k in range(15))
    points = Instance(Distances.from_points(np.arange(32).reshape(16, 2)))
    assert suits_subsets(Problem(points, fleet=fleet, salesmen=(2, 9)))
    assert not suits_subsets(scattered(20, fleet=fleet[:2]))
