import pytest
from hypothesis import given

from core.methods import bottleneck
from core.methods.branch_and_cut.engine import prove
from core.methods.local_search.engine import search
from core.model.checker import check
from core.model.diagnosis import obvious_obstacle
from core.runs.options import Options
from tests.support.brute_force import best_value_and_total
from tests.support.problems import Recorder, assert_proved, record, scattered, small_problems
from tests.support.workdays import random_workday

PROBLEMS = small_problems(objectives=("bottleneck",))


@given(PROBLEMS)
def test_the_least_bottleneck_is_proved_and_has_the_least_total(problem):
    recorder = record(problem, "branch-and-cut")
    assert_proved(problem, recorder.ledger.result(), recorder.bounds)
    if best := best_value_and_total(problem):
        assert recorder.incumbent.total == pytest.approx(best[1])


@pytest.mark.parametrize("settings", [{}, {"salesmen": 3, "open_routes": 1}, {"salesmen": "any"}])
def test_without_a_table_of_costs_the_bound_stays_valid(settings, monkeypatch):
    problem = scattered(40, objective="bottleneck", **settings)
    optimum = record(problem, "auto").ledger.result()
    monkeypatch.setattr(bottleneck, "MOST_TABULATED", 10)
    result = record(problem, "auto", time_limit=0.5).ledger.result()
    assert optimum.status == "optimal"
    assert 0 < result.bound <= optimum.value <= result.value == check(problem, result.routes).value


def days(count):
    problems = (random_workday(seed, 5, ("bottleneck",)) for seed in range(count))
    return [problem for problem in problems if not obvious_obstacle(problem)]


def test_thresholds_prove_a_working_day():
    for problem in days(25):
        recorder = Recorder(problem, Options(time_limit=None))
        recorder.drive(bottleneck.search_thresholds(problem, recorder, search, prove))
        assert_proved(problem, recorder.ledger.result(), recorder.bounds)
