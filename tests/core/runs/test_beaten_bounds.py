"""Routes that beat a bound are a fault, after which a run keeps its routes and proves nothing."""

import math
from itertools import islice

import numpy as np
import pytest

from core.methods.bottleneck import search_thresholds
from core.methods.bottleneck.trial import Trial
from core.methods.branch_and_cut import ties
from core.model.checker import check
from core.runs.ledger import FAULT, Ledger
from core.runs.monitor import Monitor
from core.runs.options import Options
from tests.support.problems import matrix_problem

SQUARE = np.array([[0, 1, 5, 1], [1, 0, 1, 5], [5, 1, 0, 1], [1, 5, 1, 0]])
AROUND, ACROSS = [(0, 1, 2, 3, 0)], [(0, 2, 1, 3, 0)]  # 4 and 12


def assert_caught(ledger, beaten_bounds, value):
    result = ledger.result()
    assert (result.status, result.value, result.bound) == ("feasible", value, None)
    assert result.reason == FAULT
    assert {moment.bound for moment in result.history} == {None}
    assert len(beaten_bounds) == 1
    beaten_bounds.clear()


@pytest.mark.parametrize("bound", [5, 12, math.inf])
@pytest.mark.parametrize("crossed", [False, True])
def test_a_beaten_bound_is_dropped_whichever_came_first(bound, crossed, beaten_bounds):
    ledger = Ledger(matrix_problem(SQUARE), Options())
    ledger.reason = "There are no routes."
    ledger.enter_bound(4 if crossed else bound)
    ledger.enter_solution(check(ledger.problem, AROUND))
    ledger.enter_bound(bound)
    assert not ledger.enter_bound(4)
    assert_caught(ledger, beaten_bounds, 4)


def test_a_false_proof_is_withdrawn_and_the_values_stay_in_the_history(beaten_bounds):
    monitor = Monitor(matrix_problem(SQUARE), Options())
    monitor.report_bound(2)
    monitor.report_routes(ACROSS)
    monitor.report_bound(math.inf)
    assert monitor.proved
    monitor.report_routes(AROUND)
    assert [moment.value for moment in monitor.ledger.history] == [12, 4]
    assert_caught(monitor.ledger, beaten_bounds, 4)


def test_only_the_least_share_must_lie_below_the_routes(beaten_bounds):
    ledger = Ledger(matrix_problem(SQUARE), Options(), workers=2)
    ledger.enter_bound(12, share=0)
    ledger.enter_solution(check(ledger.problem, AROUND))
    ledger.enter_bound(3, share=1)
    assert ledger.result().bound == 3
    ledger.enter_bound(5, share=1)
    assert_caught(ledger, beaten_bounds, 4)


@pytest.mark.parametrize(
    ("matrix", "excess", "sound"),
    [
        (SQUARE / 10, 1e-11, True),
        (SQUARE / 10, 1e-7, False),
        (SQUARE / 1e15, 1e-16, False),
        (SQUARE * 10**13, 1, False),
        ([[0, 0.1, 9, 0.3], [0.1, 0, 0.2, 9], [9, 0.2, 0, -0.6], [0.3, 9, -0.6, 0]], 1e-12, True),
    ],
)
def test_rounding_noise_is_no_fault(matrix, excess, sound, beaten_bounds):
    ledger = Ledger(matrix_problem(matrix), Options())
    solution = check(ledger.problem, AROUND)
    ledger.enter_bound(solution.value + excess)
    ledger.enter_solution(solution)
    assert ledger.proved == sound == (not beaten_bounds)
    beaten_bounds.clear()


def test_a_fault_in_a_threshold_trial_is_the_runs(beaten_bounds):
    monitor = Monitor(matrix_problem(SQUARE, objective="bottleneck"), Options())
    monitor.report_bound(1)
    trial = Trial(monitor, 1)
    trial.report_bound(math.inf)
    trial.report_routes(AROUND)
    assert_caught(monitor.ledger, beaten_bounds, 1)


def test_a_fault_in_breaking_ties_is_the_runs(beaten_bounds, monkeypatch):
    def false_proof(problem, options, monitor):
        monitor.report_bound(math.inf)
        monitor.report_routes([(0, 1, 0), (0, 2, 3, 0)])
        yield 0.0

    monkeypatch.setattr(ties, "prove", false_proof)
    monkeypatch.setattr(ties, "suits_subsets", lambda problem: False)
    matrix = [[0, 10, 1, 1], [10, 0, 9, 30], [1, 9, 0, -1], [1, 30, -1, 0]]
    problem = matrix_problem(matrix, objective="longest-route", salesmen=2)
    monitor = Monitor(problem, Options())
    monitor.report_bound(monitor.report_routes([(0, 1, 2, 0), (0, 3, 0)]).value)
    monitor.drive(ties.shorten_total(problem, Options(), monitor))
    assert_caught(monitor.ledger, beaten_bounds, 20)


def test_the_search_over_thresholds_ends_although_its_bounds_are_refused(beaten_bounds):
    def refute(problem, options, monitor):
        monitor.report_bound(math.inf)
        yield 0.0

    problem = matrix_problem(SQUARE, objective="bottleneck")
    monitor = Monitor(problem, Options())
    monitor.report_bound(math.inf)
    monitor.report_routes(ACROSS)
    assert len(list(islice(search_thresholds(problem, monitor, refute, refute), 1000))) < 1000
    assert_caught(monitor.ledger, beaten_bounds, 5)
