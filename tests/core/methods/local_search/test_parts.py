import numpy as np
import pytest

from core.methods.local_search.context import Context
from core.methods.local_search.paths import giant_tour_of, routes_along, stops_of
from core.methods.local_search.tour.chained_lk import descended, kicked, score_of
from core.methods.local_search.tour.eax.ab_cycles import room_for_alternations
from core.methods.local_search.tour.eax.crossover import breed, population_of
from core.methods.local_search.tour.eax.offspring import room_for_a_child
from core.methods.local_search.tour.segment_kicks import spliced
from core.model.checker import check
from core.runs.monitor import Monitor
from core.runs.options import Options
from tests.support.problems import matrix_problem, scattered


def context_of(problem):
    options = Options()
    context = Context(problem, options, Monitor(problem, options), problem.salesmen)
    list(context.choose_candidates(8))
    return context


def random_costs(symmetric, **settings):
    matrix = np.random.default_rng(0).integers(-20, 100, (40, 40))
    return matrix_problem(matrix + matrix.T if symmetric else matrix, **settings)


def random_tour(context):
    stops = context.random.permutation(context.problem.stops)
    return giant_tour_of(context.graph, np.array_split(stops, context.routes))


def checked(context, path):
    solution = check(context.problem, routes_along(context.problem, context.graph, path))
    assert solution.violations == ()
    return solution


@pytest.mark.parametrize("symmetric", [True, False])
def test_a_giant_tour_costs_what_its_routes_do_and_comes_back_from_them(symmetric):
    context = context_of(random_costs(symmetric, salesmen=3, open_routes=1, end=5))
    path = random_tour(context)
    solution = checked(context, path)
    assert score_of(context, path) == (0, solution.value)
    assert (giant_tour_of(context.graph, stops_of(context.problem, solution.routes)) == path).all()


@pytest.mark.parametrize("symmetric", [True, False])
def test_no_kick_leaves_a_tour_longer(symmetric):
    context = context_of(random_costs(symmetric, salesmen=2))
    path = random_tour(context)
    values = [checked(context, path).value]
    list(descended(context, path))
    for _ in range(100):
        values.append(checked(context, path).value)
        list(kicked(context, path, 1))
    assert values == sorted(values, reverse=True)
    assert values[-1] < values[1] < values[0]


@pytest.mark.parametrize("symmetric", [True, False])
def test_children_are_tours_that_cost_what_the_population_says(symmetric):
    context = context_of(random_costs(symmetric))
    paths = [random_tour(context) for _ in range(8)]
    costs = [checked(context, path).value for path in paths]
    population = population_of(paths, costs, len(context.graph.city))
    room = room_for_alternations(41), room_for_a_child(41)
    line = np.resize(np.arange(8, dtype=np.int32), 60)
    breed(context.graph, context.candidates, population, *room, context.rng, line, 10**9)
    assert population.cost.max() < min(costs)
    for order, cost in zip(population.order, population.cost, strict=True):
        assert sorted(order) == sorted(paths[0])
        assert score_of(context, np.append(order, order[0])) == (-1, cost)


def test_a_splice_keeps_the_gains_of_both_tours():
    context = context_of(scattered(200))
    base = random_tour(context)
    ours, theirs = base.copy(), base.copy()
    list(descended(context, ours[:90]))
    list(descended(context, theirs[100:]))
    before, *each = (checked(context, path).value for path in (base, ours, theirs))
    both = checked(context, spliced(context.graph, ours, theirs)).value
    assert both == pytest.approx(sum(each) - before)
