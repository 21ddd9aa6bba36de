"""Salesmen keep their names, numbers and colours."""

import csv

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from core.model.checker import check
from core.model.distances import Distances
from core.model.fleet import FleetRow, Lock, Pin
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.solution import Route
from core.model.stop_data import StopData
from gui.model.steady import Shown, Steadier
from gui.model.wording import salesman_of
from gui.model.work import read_work
from tests.support.window import answer_for, file_named
from tests.support.workdays import small_workdays

# Three stops each to the east, the north and the west of the depot.
EAST, NORTH, WEST = (0, 1, 2, 3, 0), (0, 4, 5, 6, 0), (0, 7, 8, 9, 0)
ARMS = [(50, -9), (60, 0), (50, 9), (9, 50), (0, 60), (-9, 50), (-50, 9), (-60, 0), (-50, -9)]
STAR = Instance(Distances.from_points([(0, 0), *ARMS]))


def steadied(problem, before, *incumbents, then=None):
    then = then or problem
    steadier = Steadier(problem, before and Shown(then, check(then, before).routes))
    return [steadier.solution(check(problem, routes)).routes for routes in incumbents][-1]


def names(problem, routes):
    return [salesman_of(problem, routes, place) for place in range(len(routes))]


def test_shuffled_and_turned_routes_come_back_as_they_were():
    problem = Problem(STAR, salesmen=3)
    routes = steadied(problem, None, [EAST, NORTH, WEST], [WEST[::-1], EAST, NORTH[::-1]])
    assert routes == (EAST, NORTH, WEST)
    assert [route.number for route in routes] == [0, 1, 2]


def test_the_largest_overlap_decides():
    moved = [(0, 6, 7, 8, 9, 0), (0, 1, 2, 0), (0, 3, 4, 5, 0)]
    routes = steadied(Problem(STAR, salesmen=3), [EAST, NORTH, WEST], moved)
    assert routes == (moved[1], moved[2], moved[0])


def test_a_run_that_strays_and_finds_the_earlier_routes_again_shows_them_alike():
    stops = list(range(1, 10))
    turns = [stops[k:] + stops[:k] for k in range(1, 4)]
    incumbents = [[(0, *turn[k : k + 3], 0) for k in (0, 3, 6)] for turn in turns]
    before = (EAST, NORTH, WEST)
    assert steadied(Problem(STAR, salesmen=3), before, *incumbents) == before


def test_a_further_salesman_gets_the_next_number():
    two, three = Problem(STAR, salesmen=2), Problem(STAR, salesmen=3)
    before = [WEST, (0, 1, 2, 3, 4, 5, 0)]
    routes = steadied(three, before, [(0, 5, 6, 0), (0, 1, 2, 3, 4, 0), WEST], then=two)
    assert routes == (WEST, (0, 1, 2, 3, 4, 0), (0, 5, 6, 0))


def test_rows_that_differ_only_in_name_swap_and_others_do_not():
    problem = Problem(STAR, fleet=(FleetRow("Ann"), FleetRow("Bob"), FleetRow("Cy", cost=5)))
    before = [Route(EAST, 0), Route(NORTH, 1), Route(WEST, 2)]
    routes = steadied(problem, before, [Route(WEST, 2), Route(NORTH, 0), Route(EAST, 1)])
    assert (routes, names(problem, routes)) == ((EAST, NORTH, WEST), ["Ann", "Bob", "Cy"])
    routes = steadied(problem, before, [Route(EAST, 2), Route(NORTH, 0), Route(WEST, 1)])
    assert (routes, names(problem, routes)) == ((WEST, NORTH, EAST), ["Ann", "Bob", "Cy"])


def test_a_van_keeps_its_number_when_another_stays_at_home_and_a_row_goes():
    vans = FleetRow("van", count=3)
    then, now = Problem(STAR, fleet=(FleetRow("bike", cost=1), vans)), Problem(STAR, fleet=(vans,))
    before = [Route(cities, 1, number) for number, cities in enumerate((EAST, NORTH, WEST))]
    routes = steadied(now, before, [(0, 6, 7, 8, 9, 0), (0, 1, 2, 3, 4, 5, 0)], then=then)
    assert names(now, routes) == ["van 1", "van 3"]


def test_pins_and_locks_come_before_habit():
    problem = Problem(STAR, salesmen=3, pins=(Pin(1, 0, 2),), locks=(Lock((6, 5, 4), 0, 0),))
    before, then = [EAST, NORTH, WEST], Problem(STAR, salesmen=3)
    routes = steadied(problem, before, [WEST[::-1], EAST, NORTH[::-1]], then=then)
    assert routes == (NORTH[::-1], WEST, EAST)


def test_a_route_with_windows_is_never_turned():
    problem = Problem(STAR, salesmen=3, stop_data=StopData(latest=[None] * 3 + [52] + [None] * 6))
    assert steadied(problem, [EAST, NORTH, WEST], [EAST[::-1], NORTH, WEST])[0] == EAST[::-1]


def test_removed_cities_are_followed():
    fewer = Problem(Instance(Distances.from_points(STAR.positions[[0, *range(4, 10)]])), salesmen=2)
    places = np.array([0, -1, -1, -1, 1, 2, 3, 4, 5, 6], np.int32)
    steadier = Steadier(fewer, Shown(Problem(STAR, salesmen=3), (WEST, NORTH, EAST), places))
    found = steadier.solution(check(fewer, [(0, 1, 2, 3, 0), (0, 6, 5, 4, 0)]))
    assert found.routes == ((0, 4, 5, 6, 0), (0, 1, 2, 3, 0))


def any_routes(problem, rng):
    """Each salesman's route is his own kind's, though it may break any limit."""
    kinds = [k for k, kind in enumerate(problem.kinds) for _ in range(min(kind.count, 3))]
    shares = np.array_split(rng.permutation(problem.stops), len(kinds))
    pairs = zip(rng.permutation(kinds).tolist(), shares, strict=True)
    return check(problem, [problem.route(k, stops.tolist()) for k, stops in pairs if len(stops)])


@given(small_workdays(), st.integers(0, 999))
def test_the_checker_finds_steadied_routes_as_good_and_in_the_same_hands(problem, seed):
    rng = np.random.default_rng(seed)
    steadier = Steadier(problem, Shown(problem, any_routes(problem, rng).routes))
    for found in (any_routes(problem, rng) for _ in range(3)):
        assume(not any("such salesm" in violation for violation in found.violations))
        steady = steadier.solution(found)
        again = check(problem, steady.routes)
        assert (again.value, again.feasible) == (pytest.approx(found.value), found.feasible)
        assert steady.lengths == pytest.approx(again.lengths)
        assert steady.durations == pytest.approx(again.durations)
        for route, checked in zip(steady.routes, again.routes, strict=True):
            assert (route.row, route.number) == (checked.row, checked.number)
            assert np.array(route.schedule or 0) == pytest.approx(np.array(checked.schedule or 0))


@pytest.mark.parametrize("before", [(WEST, EAST[::-1], NORTH), (NORTH[::-1], WEST[::-1], EAST)])
def test_a_fresh_solve_its_export_and_its_project_keep_the_numbers(user, tmp_path, before):
    user.load(STAR, salesmen=3, max_stops=3)
    user.session.runs.add(answer_for(user.problem, before))
    user.session.go_on = False
    assert user.solve().routes == before
    user.do("export-routes", file_named(tmp_path / "routes.csv"))
    with (tmp_path / "routes.csv").open(encoding="utf-8-sig") as file:
        rows = [(int(row["route"]), int(row["city"]) - 1) for row in csv.DictReader(file)]
    assert rows == [(number, city) for number, route in enumerate(before, 1) for city in route]
    user.do("save", file_named(tmp_path / "day.toursmith"))
    assert read_work(tmp_path / "day.toursmith").runs[-1].result.routes == before
