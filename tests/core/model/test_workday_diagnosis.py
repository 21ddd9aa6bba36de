"""Reasons for which a working day cannot be done."""

import math
from dataclasses import replace

import numpy as np
import pytest

from core.model.diagnosis import conflicting_rules, obvious_obstacle
from core.model.distances import Distances
from core.model.fleet import FleetRow, Lock, Pin
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.problem import Problem
from core.model.stop_data import StopData
from tests.support.brute_force import brute_force
from tests.support.problems import matrix_problem
from tests.support.workdays import random_workday

STREET = Instance(
    Distances.from_points([(0, 0), (10, 0), (20, 0), (-15, 0)]),
    names=("Depot", "Mill", "Farm", "Quay"),
)
VAN_AND_BIKE = (FleetRow("Van", capacity=20), FleetRow("Bike", capacity=5))


def street(columns=None, **settings):
    return Problem(STREET, stop_data=StopData(**columns or {}), **settings)


@pytest.mark.parametrize("roads_kept", [1.0, 0.7])
def test_an_obstacle_is_named_only_where_brute_force_finds_no_routes(roads_kept):
    named = 0
    for seed in range(300):
        problem = random_workday(seed, 5, risk=0.15 if roads_kept == 1 else 0)
        distances = problem.instance.distances
        costs = distances.matrix()
        ceiling = max(0, np.quantile(costs[costs < math.inf], roads_kept))
        problem = replace(problem, instance=Instance(distances.capped(ceiling)))
        if obvious_obstacle(problem):
            named += 1
            assert brute_force(problem) is None, seed
    assert named > 30


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (
            street({"demand": [0, 3, 4, 21]}, fleet=VAN_AND_BIKE),
            "Quay wants 21, and the largest van holds 20.",
        ),
        (
            street({"demand": [0, 3, 4, 6], "salesman": ["", "", "", "Bike"]}, fleet=VAN_AND_BIKE),
            "Quay wants 6, and the largest van that may serve it holds 5.",
        ),
        (
            street({"latest": [None, 415, None, None]}, speed=30, shift=(420, 1000)),
            "Mill closes at 06:55, and nobody can be there before 07:20.",
        ),
        (
            street({"earliest": [None, 600, None, None]}, speed=30, service=5, shift=(420, 615)),
            "Mill cannot be served in time: a route through it finishes at 10:25 at the earliest, "
            "and the day ends at 10:15.",
        ),
        (
            street(speed=30, max_duration=70, salesmen="any"),
            "Farm takes too long: a route through it lasts at least 1 h 20, "
            "and the limit is 1 h 10.",
        ),
        (
            street({"demand": [0, 9, 9, 9]}, fleet=VAN_AND_BIKE),
            "The stops want 27 in all, and 2 salesmen can carry 25.",
        ),
        (
            street({"demand": [0, 11, 11, 11]}, capacity=20, salesmen=2),
            "The stops include 3 that want more than half of 20 and so cannot share a van, "
            "but 2 salesmen can take only 2 such.",
        ),
        (
            street(speed=600, service=60, max_duration=150),
            "The stops take 3 h 00 to serve, and 1 salesman can work 2 h 30.",
        ),
        (
            street({"demand": [0, 3, 4, 1]}, fleet=VAN_AND_BIKE, locks=(Lock((2, 1), 1, 0),)),
            "The locked route of 'Bike' carries 7, over 5.",
        ),
        (
            street(salesmen=2, forbidden=((1, 2),), locks=(Lock((2, 1), 0, 1),)),
            "The locked route of salesman 2 takes the forbidden leg from Mill to Farm.",
        ),
        (
            street({"demand": [0, 3, 4, 1]}, fleet=VAN_AND_BIKE, pins=(Pin(1, 1, 0), Pin(2, 1, 0))),
            "The stops that only 'Bike' may serve want 7 in all, and he can carry 5.",
        ),
        (
            street({"latest": [99, 12, 99, 20]}, salesmen=2, pins=(Pin(1, 0, 0), Pin(3, 0, 0))),
            "Mill and Quay are both pinned to salesman 1. They close at 12 and 20, "
            "and after either he is too late for the other.",
        ),
        (
            street(salesmen=2, required=((1, 2),), pins=(Pin(1, 0, 0), Pin(2, 0, 1))),
            "The required legs through Farm chain together stops that no one salesman may serve.",
        ),
        (
            street({"salesman": ["", "Van", "", ""]}, fleet=VAN_AND_BIKE, pins=(Pin(1, 1, 0),)),
            "Mill is pinned to one salesman, and asks for another.",
        ),
        (
            street({"latest": [600, None, None, None]}, shift=(660, math.inf), speed=60),
            "Depot closes at 10:00, before the shift begins at 11:00.",
        ),
        (
            street({"earliest": [480, None, None, None]}, shift=(0, 360), fleet=VAN_AND_BIKE),
            "The shift of 'Van' ends at 360, before Depot opens at 480. "
            "Nobody else can set out either.",
        ),
        (
            street(fleet=VAN_AND_BIKE, salesmen=3),
            "3 routes are asked for, and the fleet has only 2 salesmen.",
        ),
        (
            street(fleet=VAN_AND_BIKE, salesmen=1, pins=(Pin(1, 0, 0), Pin(2, 1, 0))),
            "Pins and locks send out 2 salesmen, and at most 1 may set out.",
        ),
    ],
)
def test_the_reason_is_in_a_planners_words(problem, reason):
    assert obvious_obstacle(problem) == reason
    assert brute_force(problem) is None


@pytest.mark.parametrize(
    "problem",
    [
        street({"demand": [0, 3, 4, 21], "skip_cost": [None, None, None, 5]}, capacity=20),
        street({"demand": [0, 0.1, 0.2, 0]}, capacity=0.3, salesmen=1),
        street(forbidden=((0, 3), (1, 3), (2, 3)), skip_cost=50),
        street(salesmen=2, locks=(Lock([2, 1], 0, 0),)),  # a list does for a tuple
        # Only a detour is in time.
        matrix_problem(
            [[0, 1, 50], [50, 0, 1], [1, 50, 0]], stop_data=StopData(latest=[None, None, 2])
        ),
        # The direct road to Farm is closed, and the way through Mill is no longer.
        Problem(Instance(STREET.distances.capped(16)), salesmen=2, open_routes=2, max_length=20),
    ],
)
def test_nothing_is_claimed_of_a_day_that_can_just_be_done(problem):
    assert obvious_obstacle(problem) is None
    assert brute_force(problem) is not None


def test_a_late_stop_is_found_among_twenty_thousand_without_a_matrix():
    points = np.random.default_rng(0).uniform(0, 1000, (20_000, 2))
    points[[0, 777]] = (0, 0), (300, 400)
    closes = np.full(len(points), 5000.0)
    closes[777] = 499
    instance = Instance(Distances.from_points(points, Metric.TENTHS_EUCLIDEAN))
    problem = Problem(instance, salesmen="any", service=10, stop_data=StopData(latest=closes))
    assert (
        obvious_obstacle(problem) == "City 778 closes at 499, and nobody can be there before 500."
    )


def test_the_general_reason_lists_loads_and_times():
    problem = street({"latest": [None, 50, 50, 50]}, capacity=5, max_duration=80)
    assert conflicting_rules(problem).startswith(
        "Given the capacities, the time windows and the working hours, "
    )


def test_the_general_reason_blames_no_compulsory_stop_where_there_is_none():
    assert conflicting_rules(street(skip_cost=1, max_length=5)).startswith(
        "Given the greatest length of 5, this fleet has no way to make up its routes, "
        "each with at least one stop."
    )
