import math
from dataclasses import replace

import numpy as np
import pytest

from core.model.diagnosis import conflicting_rules, obvious_obstacle
from core.model.instance import Instance
from tests.support.brute_force import brute_force
from tests.support.problems import matrix_problem, random_problem, scattered

NAMES = ("Depot", "Mill", "Farm", "Quay", "Inn")


def on_roads(roads, two_way=True, **settings):
    matrix = np.full((5, 5), math.inf)
    for a, b in roads.split():
        matrix[int(a), int(b)] = 1
        if two_way:
            matrix[int(b), int(a)] = 1
    return matrix_problem(matrix, NAMES, **settings)


@pytest.mark.parametrize("roads_kept", [1.0, 0.65])
def test_an_obstacle_is_named_only_where_brute_force_finds_no_routes(roads_kept):
    named = 0
    for seed in range(600):
        problem = random_problem(seed)
        distances = problem.instance.distances
        ceiling = np.quantile(distances.values[distances.values < math.inf], roads_kept)
        problem = replace(problem, instance=Instance(distances.capped(ceiling)))
        if obvious_obstacle(problem):
            named += 1
            assert brute_force(problem) is None, seed
    assert named > 100


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (on_roads("02 23 34 40 10", two_way=False), "Mill has no road in."),
        (on_roads("02 23 34 40 01", two_way=False), "Mill has no road out."),
        (on_roads("01 12 20 34"), "Quay cannot be reached from the depot."),
        (on_roads("01 12 20 03 34 40"), "at least 2 salesmen"),
        (on_roads("01 12 20 23 34 42"), "leads through Farm"),
        (on_roads("01 12 23 34 40", salesmen=3), "Depot has 2 roads out, too few for 3 routes."),
        (on_roads("02 03 04 12 13 14"), "too few roads between them"),
        (
            scattered(21, salesmen=3, max_stops=4),
            "3 salesmen with at most 4 stops each cannot visit 20 cities.",
        ),
        (scattered(4, salesmen=4), "more than the 3 cities"),
        (scattered(6, required=((1, 2), (2, 3), (3, 1))), "loop that misses the depot"),
        (scattered(6, required=((1, 2), (1, 3), (1, 4))), "3 required legs meet at city 2"),
        (on_roads("01 12 23 34 40", salesmen="any", max_length=3), "Farm is too far"),
    ],
)
def test_the_reason_names_the_cause(problem, words):
    assert words in obvious_obstacle(problem)


@pytest.mark.parametrize(
    "problem",
    [
        on_roads("01 12 20 03 34 40", salesmen=2),  # the depot may cut the network
        on_roads("01 12 23 34", two_way=False, open_routes=1),  # no way back is needed
        matrix_problem([[0, 1, 50], [50, 0, 1], [1, 50, 0]], max_length=3),  # a detour is shorter
        matrix_problem([[0, 9, 9], [9, 0, -20], [9, -20, 0]], max_length=0),
    ],
)
def test_textbook_tests_are_not_applied_outside_their_conditions(problem):
    assert obvious_obstacle(problem) is None


def test_the_general_reason_lists_the_rules_in_play():
    reason = conflicting_rules(scattered(6, max_length=90, forbidden=((1, 2),)))
    assert reason.startswith("Given the forbidden legs and the greatest length of 90, ")
