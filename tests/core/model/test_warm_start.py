from dataclasses import replace

from core.model.distances import Distances
from core.model.fleet import ANYWHERE, FleetRow
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.solution import Route
from core.model.stop_data import StopData
from core.model.warm_start import carry_over
from tests.support.brute_force import best_plan
from tests.support.rulebook import Rulebook
from tests.support.workdays import random_workday

LINE = Instance(Distances.from_points([(0, 0), (100, 0), (10, 0), (90, 0), (20, 1)]))
FLEET = (FleetRow(start=0, capacity=10), FleetRow(start=1, end=ANYWHERE, capacity=10))
ROUTES = (Route((0, 2, 0), 0, 0), Route((1, 3), 1, 0))


def test_the_routes_of_an_unchanged_problem_stay_as_they_are():
    for seed in range(100):
        problem = random_workday(seed, 4, risk=0)
        rows = Rulebook(problem).rows
        routes = [
            Route([c for c in (rows[r].start, *stops, rows[r].end) if c is not None], r, number)
            for (r, number), stops in (best_plan(problem) or {}).items()
        ]
        carried = carry_over(routes, problem) or ()
        assert [(r, r.row, r.number) for r in carried] == [(r, r.row, r.number) for r in routes]


def test_a_new_stop_goes_where_there_is_room_and_time():
    heavy = Problem(LINE, fleet=FLEET, stop_data=StopData(demand=[0, 0, 8, 1, 5]))
    assert carry_over(ROUTES, heavy) == ((0, 2, 0), (1, 3, 4))
    early = Problem(LINE, fleet=FLEET, stop_data=StopData(latest=[None, None, 10, None, None]))
    assert carry_over(ROUTES, early) == ((0, 2, 4, 0), (1, 3))


def test_a_stop_that_may_be_left_out_stays_out():
    assert carry_over(ROUTES, Problem(LINE, fleet=FLEET, skip_cost=1)) == ROUTES


def test_a_route_follows_its_salesman_to_a_new_end():
    fleet = (FLEET[0], replace(FLEET[1], end=0))
    assert carry_over(ROUTES, Problem(LINE, fleet=fleet, skip_cost=1)) == ((0, 2, 0), (1, 3, 0))
