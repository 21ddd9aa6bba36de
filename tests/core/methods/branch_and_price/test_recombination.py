import pytest

from core.methods.branch_and_price.columns import columns_of
from core.methods.branch_and_price.recombination import choose_best
from core.methods.branch_and_price.route_pool import RoutePool
from core.methods.local_search.engine import search
from core.model.checker import check
from core.runs.options import Options
from tests.support.problems import Recorder, record
from tests.support.rounds import deliveries

OPTIONS = Options(time_limit=None)


def alone(problem):
    return [(0, stop, 0) for stop in problem.stops.tolist()]


@pytest.mark.parametrize("settings", [{}, {"objective": "longest-route", "salesmen": (1, 12)}])
def test_good_routes_of_several_plans_make_a_better_one(settings):
    problem = deliveries(12, capacity=20, **settings)
    best = record(problem, "auto").incumbent
    recorder = Recorder(problem, OPTIONS)
    pool = RoutePool(recorder)
    for route in best.routes:
        others = [single for single in alone(problem) if single[1] not in route]
        pool.add_routes(check(problem, [route, *others]).routes)
    recorder.drive(choose_best(problem, OPTIONS, recorder, pool))
    assert recorder.incumbent.feasible
    assert settings or recorder.cutoff == best.value
    assert recorder.bounds == []


def test_a_route_that_breaks_a_rule_or_repeats_a_stop_is_never_chosen():
    problem = deliveries(12, capacity=20)
    recorder = Recorder(problem, OPTIONS)
    pool = RoutePool(recorder)
    pool.add_routes(check(problem, alone(problem)).routes)
    pool.add(columns_of([(0, (0, *range(1, 13), 0)), (0, (0, 1, 2, 1, 0))]))
    recorder.drive(choose_best(problem, OPTIONS, recorder, pool))
    assert [len(solution.routes) for solution in recorder.offered] == [12]


def test_the_search_passes_on_more_routes_than_its_best():
    problem, options = deliveries(40, capacity=30), Options(iterations=100_000)
    recorder = Recorder(problem, options)
    pool = RoutePool(recorder)
    recorder.drive(search(problem, options, recorder, pool.add_routes))
    assert pool.columns().size > len(recorder.incumbent.routes)
