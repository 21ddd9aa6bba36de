import pytest

from core.methods.local_search.paths import giant_tour_of, stops_of
from core.methods.local_search.tour.chained_lk import descended, kicked, score_of
from core.methods.local_search.tour.segment_kicks import spliced
from tests.support.problems import scattered
from tests.support.searches import checked, context_of, random_costs, random_tour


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


def test_a_splice_keeps_the_gains_of_both_tours():
    context = context_of(scattered(200))
    base = random_tour(context)
    ours, theirs = base.copy(), base.copy()
    list(descended(context, ours[:90]))
    list(descended(context, theirs[100:]))
    before, *each = (checked(context, path).value for path in (base, ours, theirs))
    both = checked(context, spliced(context.graph, ours, theirs)).value
    assert both == pytest.approx(sum(each) - before)
