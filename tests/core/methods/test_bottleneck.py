import pytest
from hypothesis import given

from core.methods import bottleneck
from core.model.checker import check
from tests.support.brute_force import best_value_and_total
from tests.support.problems import assert_proved, record, scattered, small_problems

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
