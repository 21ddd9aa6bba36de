"""The proof alone and without first routes, so that no incumbent can hide a wrong bound."""

import math

import numpy as np
import pytest

from core.methods.bottleneck import search_thresholds
from core.methods.branch_and_cut.engine import search_tree
from core.methods.branch_and_price import nodes, reduction, strengthening
from core.methods.branch_and_price.engine import prove
from core.methods.branch_and_price.pricing import pricer
from core.methods.subset_dp import prove_by_subsets
from core.model.problem import Objective
from core.runs.options import Options
from tests.support.problems import Recorder, assert_proved, random_problem, record
from tests.support.rounds import deliveries
from tests.support.workdays import random_workday

SUMS = (Objective.TOTAL, Objective.LONGEST_ROUTE, Objective.LONGEST_DAY)
OPTIONS = Options(time_limit=None)


def run(problem, engine=prove):
    recorder = Recorder(problem, OPTIONS)
    if problem.objective is Objective.BOTTLENECK:
        recorder.drive(search_thresholds(problem, recorder, engine, engine))
    else:
        recorder.drive(engine(problem, OPTIONS, recorder))
    if not recorder.incumbent:
        recorder.report_reason("There are no routes.")
    return recorder


def by_subsets(problem, options, monitor):
    return prove_by_subsets(problem, monitor)


def assert_agree(ours, theirs):
    assert ours.proved
    assert theirs.proved
    assert ours.cutoff == pytest.approx(theirs.cutoff, rel=1e-9)
    assert max(ours.bounds) <= theirs.cutoff + 1e-9 * abs(theirs.cutoff)


@pytest.fixture(params=["as it is", "without lists", "by branching alone"])
def way(request, monkeypatch):
    """Small problems are otherwise soon listed, which leaves most of the pricing untried."""
    if request.param != "as it is":
        monkeypatch.setattr(reduction, "MOST_LISTED", -1)
    if request.param == "by branching alone":
        monkeypatch.setattr(strengthening, "PATIENCE", 0)


@pytest.mark.parametrize("objective", Objective)
def test_every_working_day_is_proved(objective):
    for seed in range(40):
        problem = random_workday(seed, 5, (objective,))
        recorder = run(problem)
        assert_proved(problem, recorder.ledger.result(), recorder.bounds)


def test_ties_zeros_negative_costs_and_missing_roads_are_proved(way):
    for seed in range(40):
        problem = random_problem(seed, 7, SUMS[:2])
        recorder = run(problem)
        assert_proved(problem, recorder.ledger.result(), recorder.bounds)


def test_it_agrees_with_the_subsets_past_the_reach_of_brute_force(way):
    for seed in range(10):
        problem = random_workday(seed, 10, SUMS, least_stops=9)
        assert_agree(run(problem), run(problem, by_subsets))


@pytest.mark.parametrize(
    ("stops", "settings"),
    [
        (15, {"salesmen": 3, "objective": "longest-route"}),
        (17, {"max_stops": 5, "min_stops": 3}),
        (18, {"capacity": 30, "open_routes": "all"}),
        (20, {"capacity": 28}),
        (22, {"max_length": 260}),
        (25, {"capacity": 50, "windows": 60}),
    ],
)
def test_it_agrees_with_branch_and_cut(stops, settings):
    problem = deliveries(stops, **settings)
    ours = run(problem)
    assert ours.cutoff < math.inf
    assert_agree(ours, run(problem, search_tree))


def test_every_kind_of_cut_and_branch_leaves_the_optimum(way):
    problem = deliveries(14, seed=10, capacity=20)
    assert_agree(run(problem), run(problem, by_subsets))


def test_at_its_cap_on_memory_it_claims_nothing(monkeypatch):
    problem = deliveries(20, capacity=28)
    optimum = run(problem).cutoff
    monkeypatch.setattr(pricer, "LABEL_BYTES", 0)
    recorder = Recorder(problem, OPTIONS)
    recorder.report_bound(optimum / 2)
    recorder.drive(prove(problem, OPTIONS, recorder))
    assert not recorder.proved
    assert optimum / 2 <= recorder.bound <= optimum
    assert recorder.ledger.reason == nodes.OUT_OF_ROOM


def test_bounds_come_before_the_proof_and_the_slices_are_short():
    problem = deliveries(40, capacity=40)
    recorder = Recorder(problem, OPTIONS)
    slices = list(prove(problem, OPTIONS, recorder))
    assert len(np.unique(recorder.bounds)) > 3
    assert max(slices) < 0.1


def test_the_method_repeats_a_run():
    problem = deliveries(20, capacity=28)
    first, second = (record(problem, "branch-and-price", iterations=10**6) for _ in "ab")
    assert first.proved
    assert (first.incumbents, first.bounds) == (second.incumbents, second.bounds)
