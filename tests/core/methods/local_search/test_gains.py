"""Each move's predicted gain, from the compiled code, against a recomputation of the routes."""

import math

import numpy as np
import pytest

from core.methods.local_search.fleet.penalties import PenaltyWeights, penalised_cost
from core.methods.local_search.fleet.routes import empty_fleet, lay_out, write_plan
from core.methods.local_search.fleet.search import rules_for
from core.methods.local_search.fleet.sisr import BestRoutes, sisr
from core.methods.local_search.fleet.two_opt_star import two_opt_star
from core.methods.local_search.paths import plan_of
from core.methods.local_search.tour.array_tour import REVERSALS, WAITING, path_of, tour_along
from core.methods.local_search.tour.chained_lk import score_of
from core.methods.local_search.tour.eax.ab_cycles import room_for_ab_cycles
from core.methods.local_search.tour.eax.crossover import breed, population_of
from core.methods.local_search.tour.eax.offspring import room_for_offspring
from core.methods.local_search.tour.lin_kernighan import DEPTH, STEP
from tests.support.moves import double_bridge_loss, lin_kernighan_gain
from tests.support.searches import checked, context_of, random_costs, random_routes, random_tour

pytestmark = pytest.mark.parametrize("symmetric", [True, False])

FLEETS = [
    {"salesmen": 4, "objective": "longest-route", "open_routes": 2},
    {"salesmen": (2, 6), "salesman_cost": 30, "min_stops": 4, "max_stops": 9, "max_length": 300},
    {
        "salesmen": 3,
        "open_routes": 1,
        "end": 7,
        "required": ((0, 9), (5, 6)),
        "forbidden": ((2, 3),),
    },
]


def gains_on_a_tour(context, move, times):
    """What `move` predicts, and what the checker finds, for that many moves."""
    tour = tour_along(random_tour(context), len(context.graph.city))
    predicted, values = [], [checked(context, path_of(tour)).value]
    while len(predicted) < times and tour.tally[WAITING]:
        tour.tally[REVERSALS] = 0
        predicted.append(move(tour))
        values.append(checked(context, path_of(tour)).value)
    return predicted, (-np.diff(values)).tolist()


def test_lin_kernighan(symmetric):
    context = context_of(random_costs(symmetric, salesmen=2, open_routes=1))
    trail = np.empty(STEP * DEPTH, np.int32)
    predicted, found = gains_on_a_tour(
        context,
        lambda tour: lin_kernighan_gain(context.graph, context.candidates, tour, trail),
        200,
    )
    assert predicted == found
    assert np.count_nonzero(found) > 10


def test_double_bridge(symmetric):
    context = context_of(random_costs(symmetric))
    setting, cuts = (context.graph, context.candidates), np.empty(4, np.int32)
    predicted, found = gains_on_a_tour(
        context, lambda tour: -double_bridge_loss(*setting, tour, context.rng, 5, cuts), 100
    )
    assert predicted == found
    assert np.count_nonzero(found) > 90


def test_eax(symmetric):
    context = context_of(random_costs(symmetric))
    paths = [random_tour(context) for _ in range(8)]
    costs = [checked(context, path).value for path in paths]
    population = population_of(paths, costs, len(context.graph.city))
    room = room_for_ab_cycles(41), room_for_offspring(41)
    for turn in range(60):
        pair = np.array([turn, turn + 1], np.int32) % 8
        breed(context.graph, context.candidates, population, *room, context.rng, pair, 10**9)
        order = population.order[pair[0]]
        assert sorted(order) == sorted(paths[0])
        assert score_of(context, np.append(order, order[0])) == (-1, population.cost[pair[0]])
    assert population.cost.max() < min(costs)


def one_sisr_iteration(setting, context):
    best = BestRoutes(setting[-1].after.copy(), np.full(3, math.inf))
    return sisr(*setting, best, context.rng, context.problem.stops, 300.0, 1)[1]


def two_opt_stars_at_one_stop(setting, context):
    centre = context.random.choice(context.problem.stops, 1)
    return two_opt_star(*setting, context.rng, centre, 300.0)


@pytest.mark.parametrize("settings", FLEETS, ids=str)
@pytest.mark.parametrize("move", [one_sisr_iteration, two_opt_stars_at_one_stop])
def test_moves_of_the_fleet_search(symmetric, settings, move):
    context = context_of(random_costs(symmetric, **settings))
    graph, rules = context.graph, rules_for(context, 40.0)
    weights = PenaltyWeights(25.0, 0.5, 900.0 if rules.balanced else math.inf, 200.0)
    fleet, plan = empty_fleet(graph), plan_of(graph, random_routes(context))
    lay_out(graph, fleet, plan)

    def recomputed():
        write_plan(graph, fleet.after, plan)
        assert sorted(plan[plan < context.problem.size]) == context.problem.stops.tolist()
        lay_out(graph, fresh := empty_fleet(graph), plan)
        routes = enumerate(zip(fresh.cost, fresh.stops, strict=True))
        return sum(penalised_cost(graph, rules, weights, k, *route) for k, route in routes)

    predicted, values = [], [recomputed()]
    for _ in range(150):
        predicted.append(move((graph, context.candidates, rules, weights, fleet), context))
        values.append(recomputed())
    assert predicted == pytest.approx(np.diff(values), abs=1e-6)
    assert np.count_nonzero(predicted) > 10
