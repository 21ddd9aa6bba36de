import math

import pytest

from core.model.checker import check
from core.model.result import gap
from core.runs.ledger import MOST_MOMENTS, Ledger
from core.runs.options import Options
from tests.support.problems import matrix_problem


def ledger_with_routes(leg=50, workers=1):
    problem = matrix_problem([[0, leg], [leg, 0]])
    ledger = Ledger(problem, Options(), workers)
    ledger.enter_solution(check(problem, [(0, 1, 0)]))
    return ledger


def test_a_proof_needs_every_workers_share():
    ledger = ledger_with_routes(workers=2)
    ledger.enter_bound(100, share=0)
    ledger.enter_bound(80, share=1)
    assert ledger.result("Time is up.").verdict == "Stopped: at most 25.0 % above the optimum"
    ledger.enter_bound(100, share=1)
    assert ledger.result().verdict == "Proven optimal: 100"


def test_whole_numbers_get_no_tolerance_however_large():
    ledger = ledger_with_routes(leg=10**14)
    ledger.enter_bound(2 * 10**14 - 1)
    assert ledger.result().status == "feasible"


def test_routes_that_break_a_rule_never_become_the_incumbent():
    ledger = ledger_with_routes()
    assert not ledger.enter_solution(check(ledger.problem, [(0, 1)]))
    assert ledger.result().value == 100


def test_only_an_infinite_bound_makes_a_problem_infeasible():
    ledger = Ledger(matrix_problem([[0, 1], [1, 0]]), Options())
    ledger.enter_bound(1e300)
    assert ledger.result().status == "unknown"
    ledger.enter_bound(math.inf)
    assert (ledger.result().status, ledger.result().bound) == ("infeasible", None)


def test_a_long_history_is_thinned_but_keeps_its_ends():
    ledger = ledger_with_routes(leg=10**6)
    for bound in range(9000):
        ledger.enter_bound(bound)
    history = ledger.result().history
    assert len(history) <= MOST_MOMENTS
    assert (history[0].bound, history[-1].bound) == (None, 8999)


@pytest.mark.parametrize(
    ("value", "bound", "share"), [(110, 100, 0.1), (-100, -110, 0.1), (5, -5, None), (0, 0, 0)]
)
def test_the_gap_holds_wherever_the_optimum_lies(value, bound, share):
    assert gap(value, bound) == pytest.approx(share)
