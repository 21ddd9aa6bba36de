import pytest

from core.methods.first_routes import first_routes
from core.model.checker import check
from tests.support.problems import random_problem, scattered
from tests.support.rounds import deliveries
from tests.support.workdays import random_workday


@pytest.mark.parametrize(
    "problem",
    [
        scattered(1000),
        scattered(100, salesmen=7, open_routes=2),
        scattered(100, salesmen=4, objective="longest-route"),
        scattered(100, salesmen=4, min_stops=24, max_stops=25),
        deliveries(100, capacity=30),
        deliveries(100, capacity=50, windows=60, service=5),
        deliveries(100, max_length=300),
    ],
)
def test_usual_problems_get_routes(problem):
    assert check(problem, first_routes(problem).routes).feasible


def test_any_mix_of_rules_gets_valid_routes_or_none():
    problems = [draw(seed) for seed in range(150) for draw in (random_problem, random_workday)]
    found = [(problem, first_routes(problem)) for problem in problems]
    valid = [check(problem, first.routes).feasible for problem, first in found if first]
    assert all(valid)
    assert len(valid) > len(problems) / 3
