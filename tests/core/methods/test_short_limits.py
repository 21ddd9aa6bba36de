"""Every method must cope with a budget that ends before it has begun."""

import contextlib

import pytest

from core.errors import InputError
from core.methods.table import METHODS
from core.model.checker import check
from tests.support.problems import random_problem, record, scattered

PROBLEMS = [
    *(random_problem(seed, most_cities=20) for seed in range(12)),
    scattered(40),
    scattered(40, salesmen=3),
    scattered(40, objective="bottleneck"),
    scattered(40, objective="longest-route", salesmen=3),
]


@pytest.mark.parametrize("limit", [{"time_limit": 1e-6}, {"time_limit": 0.02}, {"iterations": 1}])
@pytest.mark.parametrize("method", METHODS)
def test_a_tiny_budget_ends_in_valid_routes_or_a_reason(method, limit):
    results = []
    for problem in PROBLEMS:
        with contextlib.suppress(InputError):
            results.append((problem, record(problem, method, **limit).ledger.result()))
    assert results
    for problem, result in results:
        assert check(problem, result.routes).feasible if result.routes else result.reason
