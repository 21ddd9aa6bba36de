"""The checker on loads, times, fleets and pins, on cases that are small enough to follow."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

from core.errors import InputError
from core.model.checker import check
from core.model.distances import Distances
from core.model.fleet import FleetRow, Lock, Pin
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.problem import Problem
from core.model.solution import Route
from core.model.stop_data import StopData

NAMES = ("Depot", "Mill", "Quay", "Kiln", "Yard")
LINE = Instance(Distances.from_points([(x, 0) for x in (0, 10, 20, 30, 40)]), names=NAMES)
TOUR = [[0, 1, 2, 3, 4, 0]]
VAN_AND_BIKE = (
    FleetRow("van", count=2, capacity=10, cost=7),
    FleetRow("bike", start=4, end="anywhere", capacity=3),
)


def windows(**by_name):
    earliest, latest = zip(*(by_name.get(name, (None, None)) for name in NAMES), strict=True)
    return StopData(earliest=earliest, latest=latest)


def test_a_salesman_leaves_later_while_that_only_saves_waiting():
    problem = Problem(LINE, service=5, stop_data=windows(Mill=(50, 70), Kiln=(120, None)))
    solution = check(problem, TOUR)
    arrive, begin, leave = solution.routes[0].schedule
    assert arrive.tolist() == [60, 70, 85, 100, 135, 180]
    assert begin.tolist() == [60, 70, 85, 120, 135, 180]
    assert leave.tolist() == [60, 75, 90, 125, 140, 180]
    assert (solution.durations, solution.violations) == ((120,), ())


def test_the_schedule_is_the_earliest_of_the_shortest():
    problem = Problem(LINE, stop_data=windows(Quay=(100, 500)), objective="longest-day")
    solution = check(problem, TOUR)
    assert (solution.routes[0].schedule.leave[0], solution.value) == (80, 80)


def test_a_route_that_ends_anywhere_is_finished_with_its_last_visit():
    problem = Problem(LINE, open_routes=1, service=5, shift=(0, 59))
    assert check(problem, [[0, 1, 2, 3, 4]]).violations == ("Route 1 finishes at 60, after 59.",)


def test_broken_times_are_told_by_the_clock():
    data = windows(Depot=(420, 500), Mill=(None, 435))
    problem = Problem(LINE, speed=30, stop_data=data, max_duration=150)
    assert check(problem, TOUR).violations == (
        "Route 1 reaches Mill at 07:20, after it closes at 07:15.",
        "Route 1 finishes at 09:40, after 08:20.",
        "Route 1 takes 2 h 40, over 2 h 30.",
    )


def test_loads_and_skipped_stops():
    data = StopData(demand=[99, 4, 4, 4, None], skip_cost=[None, None, None, None, 2.5])
    solution = check(Problem(LINE, capacity=11, stop_data=data), [[0, 1, 2, 3, 0]])
    assert (solution.value, solution.loads, solution.skipped) == (62.5, (12,), (4,))
    assert solution.violations == ("Route 1 carries 12, over 11.",)


def test_a_required_leg_makes_its_stops_compulsory():
    problem = Problem(LINE, skip_cost=1, required=((3, 4),))
    assert problem.skip_costs.tolist() == [math.inf, 1, 1, math.inf, math.inf]


def test_a_fleet_has_its_depots_its_costs_and_its_counts():
    problem = Problem(LINE, fleet=VAN_AND_BIKE)
    assert (problem.stops.tolist(), problem.salesmen) == ([1, 2, 3], "any")
    solution = check(problem, [[4, 3], [0, 1, 2, 0]])
    assert (solution.value, solution.violations) == (57, ())
    assert [(route.row, route.number) for route in solution.routes] == [(1, 0), (0, 0)]
    assert check(problem, [[4, 3], [4, 2, 1]]).violations == (
        "There are 2 routes for 'bike', and only 1 such salesman.",
    )


def test_routes_without_salesmen_get_those_who_suit_them():
    fleet = FleetRow("small", capacity=5), FleetRow("large", capacity=9, cost=1)
    problem = Problem(LINE, fleet=fleet, stop_data=StopData(demand=[0, 1, 4, 4, 4]))
    solution = check(problem, [[0, 3, 4, 0], [0, 1, 2, 0]])
    assert ([route.row for route in solution.routes], solution.feasible) == ([1, 0], True)
    named = check(problem, [Route([0, 3, 4, 0], 0), Route([0, 1, 2, 0], 1)])
    assert named.violations == ("Route 1 carries 8, over 5.",)
    assert pickle.loads(pickle.dumps(solution)).routes[0].row == 1


def test_a_stop_may_ask_for_certain_salesmen():
    data = StopData(salesman=[None, None, None, "VAN", None])
    assert check(Problem(LINE, fleet=VAN_AND_BIKE, stop_data=data), [[4, 3, 2, 1]]).violations == (
        "Route 1 visits Kiln, which is for another salesman.",
    )


def test_pins_and_locks_tell_alike_salesmen_apart():
    problem = Problem(LINE, salesmen=3, pins=(Pin(1, 0, 2),), locks=(Lock((4, 3), 0, 0),))
    solution = check(problem, [[0, 1, 0], [0, 2, 0], [0, 4, 3, 0]])
    assert ([route.number for route in solution.routes], solution.feasible) == ([2, 1, 0], True)
    assert not check(problem, [[0, 1, 0], [0, 2, 0], [0, 3, 4, 0]]).feasible
    swapped = [Route([0, 1, 0], 0, 1), Route([0, 2, 0], 0, 2), solution.routes[2]]
    assert check(problem, swapped).violations == (
        "Route 1 visits Mill, which is for another salesman.",
    )


def test_a_leg_through_other_cities_takes_the_time_of_its_way():
    cities = np.arange(5)
    ways = np.where(cities > cities[:, None], cities - 1, cities + 1).astype(np.int32)
    np.fill_diagonal(ways, -1)
    roads = np.where(abs(cities - cities[:, None]) == 1, 2.0 ** cities[:, None], math.inf)
    problem = Problem(replace(LINE, predecessors=ways), durations=Distances.from_matrix(roads))
    assert problem.travel.between([0, 4, 1], [4, 0, 2]).tolist() == [15, 30, 2]


def test_tenths_add_up_exactly():
    points = [(0, 0), (1, 1), (3, 2), (4, 5)]
    problem = Problem(Instance(Distances.from_points(points, Metric.TENTHS_EUCLIDEAN)))
    assert (problem.step, check(problem, [[0, 1, 2, 3, 0]]).value) == (0.1, 13.1)


def test_windows_part_reversible_from_symmetric():
    assert Problem(LINE, max_duration=90).reversible
    problem = Problem(LINE, stop_data=windows(Mill=(0, 10)))
    assert (problem.symmetric, problem.reversible) == (True, False)


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ({"stop_data": windows(Quay=(9, 8))}, "Quay has a window that ends before it begins"),
        ({"stop_data": StopData(demand=[0, -1, 0, 0, 0])}, "Mill has a negative"),
        ({"stop_data": StopData(demand=[1])}, "1 rows, and there are 5 cities"),
        ({"stop_data": StopData(salesman=["", "lorry", "", "", ""])}, "Mill asks for .*'lorry'"),
        ({"fleet": VAN_AND_BIKE, "open_routes": 1}, "table says where routes end"),
        ({"fleet": VAN_AND_BIKE, "objective": "longest-day"}, "cost for each salesman"),
        ({"fleet": (FleetRow("van", min_stops=3),), "max_stops": 2}, "'van': The fewest stops"),
        ({"skip_cost": 5, "objective": "bottleneck"}, "left out"),
        ({"shift": (480, 600), "clock": True}, "speed"),
        ({"speed": 30, "durations": LINE.distances}, "either a speed or"),
        ({"durations": Distances.from_matrix(np.full((5, 5), math.inf))}, "Mill is missing"),
        ({"pins": (Pin(1, 0, 1),)}, "not in the fleet"),
    ],
)
def test_what_can_never_be_right_is_refused(settings, complaint):
    with pytest.raises(InputError, match=complaint):
        Problem(LINE, **settings)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"shift": "8:00-12:00"}, "'shift' must be a pair of numbers"),
        ({"service": "5 min"}, "'service' must be a number, not '5 min'"),
        ({"durations": np.ones((3, 3))}, "'durations' must be a Distances"),
        ({"fleet": [FleetRow(start="Mill")]}, "'start' must be a city's number"),
        ({"fleet": [FleetRow(count=1.5)]}, "'count' must be a whole number"),
    ],
)
def test_a_script_is_told_of_a_wrong_type(settings, cause):
    with pytest.raises(InputError, match=cause):
        Problem(Instance(Distances.from_matrix(np.ones((3, 3)))), **settings)
