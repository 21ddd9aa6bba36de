"""The fleet search on days that are too large for brute force, but have a planted answer."""

import numpy as np
import pytest

from core.methods.local_search.fleet import population
from core.methods.local_search.fleet.search import FleetSearch
from core.methods.local_search.tour.chained_lk import constructed
from core.model.distances import Distances
from core.model.fleet import FleetRow, Lock, Pin
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.stop_data import StopData
from tests.support.problems import record
from tests.support.searches import checked, context_of, finished


def searched(problem, iterations, **settings):
    run = record(problem, "local-search", iterations=iterations, **settings)
    assert all(solution.feasible for solution in run.offered)
    return run


def on_points(points, **settings):
    return Problem(Instance(Distances.from_points(points)), **settings)


def barely_enough(routes, stops, width):
    """Windows of that width around random routes, and loads that fill each van to the brim."""
    random = np.random.default_rng(0)
    points = random.uniform(0, 100, (1 + routes * stops, 2))
    ways = np.insert(points[1:].reshape(routes, stops, 2), 0, points[0], axis=1)
    arrivals = np.append(0, np.cumsum(np.linalg.norm(np.diff(ways, axis=1), axis=2) + 5, axis=1))
    data = StopData(
        demand=np.append(0, 1 + random.multinomial(50 - stops, [1 / stops] * stops, routes)),
        earliest=np.append(0, arrivals[1:] - 5 - width / 2),
        latest=np.append(1e4, arrivals[1:] - 5 + width / 2),
    )
    return on_points(points, stop_data=data, service=5, capacity=50, salesmen=(1, routes))


def petals(count, stops):
    """A depot, and rays of stops at distances 1, 2, ..., so that each ray is 2 * stops long."""
    rays = np.exp(2j * np.pi * np.arange(count) / count)[:, None] * np.arange(1, stops + 1)
    return np.append(0, rays).view(np.float64).reshape(-1, 2)


@pytest.mark.parametrize("width", [10, 80])
def test_a_fleet_that_is_barely_enough_gets_routes(width):
    assert searched(barely_enough(6, 10, width), 60_000).incumbent is not None


def test_each_depot_serves_its_own_town_with_the_van_that_fits():
    town = petals(3, 6)
    fleet = [
        FleetRow("small", start=0, count=9, capacity=2, cost=50),
        FleetRow("west", start=0, count=3, capacity=6),
        FleetRow("east", start=len(town), count=3, capacity=6),
    ]
    data = StopData(demand=np.ones(2 * len(town)))
    run = searched(on_points([*town, *town + 500], fleet=fleet, stop_data=data), 20_000)
    assert run.cutoff == pytest.approx(6 * 12)


def test_a_far_cluster_is_served_if_it_pays_as_a_whole():
    def cluster(x):
        return [(x, 0)] * 12

    points = [(0, 0), (1, 0), *cluster(50), *cluster(-200)]
    run = searched(on_points(points, skip_cost=15), 20_000)
    assert run.cutoff == pytest.approx(100 + 12 * 15)
    assert run.incumbent.skipped == tuple(range(14, 26))


def test_days_are_evened_out_by_their_service_times():
    data = StopData(service=[0] + [30] * 4 + [1] * 40)
    problem = on_points(np.zeros((45, 2)), objective="longest-day", salesmen=4, stop_data=data)
    assert searched(problem, 10_000).incumbent.durations == (40,) * 4


def test_pins_and_locks_hold_in_a_large_plan():
    lock, pins = Lock((30, 1, 20), 0, 1), (Pin(5, 0, 0), Pin(35, 0, 0))
    problem = on_points(petals(4, 10), salesmen=4, max_stops=14, locks=(lock,), pins=pins)
    routes = {route.number: route for route in searched(problem, 5000).incumbent.routes}
    assert routes[1] == (0, 30, 1, 20, 0)
    assert {5, 35} <= set(routes[0])


def test_a_population_breeds_better_plans_than_its_founders(monkeypatch):
    monkeypatch.setattr(population, "_FOUNDING", 1)
    monkeypatch.setattr(population, "_PATIENCE", 1)
    random = np.random.default_rng(1)
    data = StopData(demand=random.integers(1, 20, 61))
    context = context_of(on_points(random.random((61, 2)), stop_data=data, capacity=70))
    bred = population.Population(FleetSearch(context, finished(constructed(context, 1))).setting)
    finished(bred.found())
    founder = min(member.score for member in bred.members)
    finished(bred.evolve())
    assert context.score == pytest.approx(min(member.score for member in bred.members))
    assert context.score < founder
    assert len({member.score for member in bred.members}) > 5
    assert checked(context, context.best).value == pytest.approx(context.score[1])


def test_a_seed_repeats_a_working_day():
    problem = barely_enough(4, 10, 200)
    assert searched(problem, 8000, seed=3).offered == searched(problem, 8000, seed=3).offered
