import math

import pytest

from core.model.checker import check
from tests.support.problems import matrix_problem

MATRIX = [[0, 1, 2, 3], [4, 0, 5, 6], [7, 8, 0, 9], [10, math.inf, 11, 0]]


@pytest.mark.parametrize(
    ("settings", "value"),
    [
        ({}, 16),
        ({"salesman_cost": 2.5}, 21),
        ({"objective": "longest-route"}, 13),
        ({"objective": "bottleneck"}, 7),
    ],
)
def test_the_value_follows_the_objective(settings, value):
    solution = check(
        matrix_problem(MATRIX, salesmen=2, open_routes=1, **settings), [(0, 1, 2, 0), (0, 3)]
    )
    assert (solution.value, solution.lengths, solution.violations) == (value, (13, 3), ())


@pytest.mark.parametrize(
    ("routes", "settings", "violation"),
    [
        ([], {}, "There are no routes."),
        ([(0, 1, 2, 7, 0)], {}, "Route 1 visits city 8, which does not exist."),
        ([(0, 1, 2, 0)], {}, "City 4 is not visited."),
        ([(0, 1, 2, 1, 3, 0)], {}, "City 2 is visited more than once."),
        ([(0, 1, 0, 2, 3, 0)], {}, "A route passes through the depot, city 1."),
        ([(0, 3, 1, 2, 0)], {}, "There is no road from city 4 to city 2."),
        ([(0, 1, 2, 3, 0), (0, 0)], {"salesmen": 2}, "Route 2 has 0 stops, fewer than 1."),
        ([(0, 1, 3, 2)], {"open_routes": 1, "end": 3}, "Route 1 ends at city 3, not at city 4."),
        (
            [(0, 1, 2, 3), (0, 3)],
            {"salesmen": 2, "open_routes": 2, "end": 3},
            "Route 2 has 0 stops, fewer than 1.",
        ),
        (
            [(0, 1, 2, 3, 0)],
            {"required": ((2, 1),)},
            "The leg from city 3 to city 2 is required, but no route takes it.",
        ),
    ],
)
def test_each_broken_rule_is_named(routes, settings, violation):
    assert violation in check(matrix_problem(MATRIX, **settings), routes).violations


def test_on_a_symmetric_instance_a_leg_counts_in_either_direction():
    matrix = [[0, 1, 2], [1, 0, 3], [2, 3, 0]]
    assert check(matrix_problem(matrix, required=((2, 1),)), [(0, 1, 2, 0)]).feasible
    assert not check(matrix_problem(matrix, forbidden=((2, 1),)), [(0, 1, 2, 0)]).feasible


def test_rounding_noise_does_not_break_a_length_limit():
    assert check(matrix_problem([[0, 0.1], [0.2, 0]], max_length=0.3), [(0, 1, 0)]).feasible
