"""Moves by hand, against a rulebook that shares no code with the checker."""

import pickle
from itertools import pairwise
from random import Random

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from core.errors import InputError
from core.model.checker import check
from core.model.draft import Draft, Move, Salesman
from core.model.fleet import Lock, Pin
from core.model.pinning import keeps_pins_of, with_lock, with_pin
from core.model.problem import Problem
from core.model.stop_data import StopData
from tests.support.problems import matrix_problem, scattered
from tests.support.rulebook import Rulebook
from tests.support.town import DAY, ROUTES, TOWN
from tests.support.workdays import small_workdays

FIRST_VAN, SECOND_VAN, BIKE = Salesman(0, 0), Salesman(0, 1), Salesman(1, 0)
MILL, QUAY, INN = 1, 2, 3


def plan_of(draft):
    return {salesman: draft.stops_of(salesman) for salesman in draft.salesmen}


def town(**settings):
    return Draft.checked(Problem(TOWN, **DAY | settings), ROUTES)


@given(small_workdays(least_stops=2), st.integers(0, 2**32))
def test_moves_change_one_stop_and_are_judged_as_the_rulebook_does(problem, seed):
    random, book = Random(seed), Rulebook(problem)
    try:
        draft = Draft.checked(problem, [problem.route(0, problem.stops.tolist())])
    except InputError:
        assume(False)
    for _ in range(12):
        city, before = random.choice(book.stops), plan_of(draft)
        salesman = random.choice([*draft.salesmen, *draft.idle, None])
        try:
            draft = draft.moved(Move(city, salesman))
        except InputError:
            continue
        plan = plan_of(draft)
        assert draft.salesman_of(city) == salesman
        for who in {*plan, *before}:
            then, now = ([c for c in each.get(who, ()) if c != city] for each in (before, plan))
            assert then == now
        value = book.value(plan)
        assert (value is None) == bool(draft.violations)
        assert value is None or draft.solution.value == pytest.approx(value)


@pytest.mark.parametrize("open_routes", [0, "all"])
def test_a_stop_takes_the_shortest_place(open_routes):
    problem = scattered(9, salesmen=2, open_routes=open_routes)
    costs, home = problem.matrix(), () if open_routes else (0,)
    draft = Draft.checked(problem, [(0, 1, 2, 3, 4, *home), (0, 5, 6, 7, 8, *home)])
    for city in range(5, 9):
        ways = ((0, *range(1, k), city, *range(k, 5), *home) for k in range(1, 6))
        shortest = min(ways, key=lambda way: sum(costs[leg] for leg in pairwise(way)))
        assert draft.moved(Move(city, draft.salesmen[0])).routes[0] == shortest


def test_a_longer_place_is_taken_where_the_shortest_breaks_a_rule():
    early_inn = StopData(earliest=[None, 510, 600, None, None], latest=[None, 600, 700, 520, None])
    assert town().moved(Move(INN, SECOND_VAN)).stops_of(SECOND_VAN) == (MILL, QUAY, INN)
    for draft in (town(stop_data=early_inn), town(stop_data=None, forbidden=((QUAY, INN),))):
        moved = draft.moved(Move(INN, SECOND_VAN))
        assert moved.stops_of(SECOND_VAN) == (INN, MILL, QUAY)
        assert not moved.violations


def test_each_broken_rule_is_found_at_its_stop_or_route():
    draft = town().moved(Move(MILL, BIKE, after=(INN,)))
    overload, lateness = "carries 14, over 9.", "reaches Mill at 11:00, after it closes at 09:00."
    assert draft.broken_on == {1: [f"Route 2 {overload}", f"Route 2 {lateness}"]}
    assert draft.broken_at == {MILL: [f"Route 2 {lateness}"]}
    assert town().moved(Move(QUAY, None)).broken_on == {None: ["Quay is not visited."]}
    assert town(forbidden=((0, MILL),)).broken_at.keys() == {MILL}


def test_every_stop_that_breaks_a_rule_is_named():
    problem = scattered(12, stop_data=StopData(latest=[None] + [0.0] * 11))
    draft = Draft.checked(problem, [(*range(12), 0)])
    assert draft.broken_at.keys() == set(range(1, 12))
    assert len(check(problem, draft.routes).violations) == 5


def test_a_violation_keeps_its_place_on_the_way_to_another_process():
    late = pickle.loads(pickle.dumps(town().moved(Move(MILL, BIKE, (INN,))).violations[1]))
    assert (late.route, late.cities) == (1, (MILL,))


def test_routes_that_cannot_be_driven_are_refused():
    one_way = matrix_problem([[0, 1, float("inf")], [5, 0, 1], [1, 5, 0]])
    draft = Draft.checked(one_way, [(0, 1, 2, 0)])
    with pytest.raises(InputError, match="no road from city 1 to city 3"):
        draft.moved(draft.shifted(1, 1))
    with pytest.raises(InputError, match="At least one stop"):
        Draft.checked(scattered(2), [(0, 1, 0)]).moved(Move(1, None))


def test_a_stop_is_shifted_within_its_route_only():
    draft = town()
    assert [draft.shifted(MILL, -1), draft.shifted(QUAY, 1), draft.shifted(INN, 1)] == [None] * 3
    for move in (draft.shifted(MILL, 1), draft.shifted(QUAY, -1)):
        assert draft.moved(move).stops_of(SECOND_VAN) == (QUAY, MILL)


def test_an_emptied_route_leaves_the_others_their_salesmen():
    draft = Draft.checked(scattered(5, salesmen="any"), [(0, k, 0) for k in range(1, 5)])
    moved = draft.moved(Move(1, Salesman(0, 1), after=(2,)))
    assert plan_of(moved) == {(0, 3): (4,), (0, 1): (2, 1), (0, 2): (3,)}
    assert moved.salesmen[1:] == draft.salesmen[1:3]
    assert moved.idle == [(0, 0)]


def test_a_lock_displaces_pins_and_refuses_new_ones():
    pinned = with_pin(with_pin(town().problem, MILL, FIRST_VAN), QUAY, SECOND_VAN)
    locked = with_lock(pinned, SECOND_VAN, (MILL, QUAY))
    assert (locked.pins, locked.locks) == ((Pin(QUAY, 0, 1),), (Lock((MILL, QUAY), 0, 1),))
    with pytest.raises(InputError, match="Mill belongs to a locked route"):
        with_pin(locked, MILL, BIKE)
    with pytest.raises(InputError, match="takes no further stop"):
        with_pin(locked, INN, SECOND_VAN)
    assert with_lock(locked, SECOND_VAN, ()).locks == ()


def test_a_lock_keeps_the_pins_on_its_stops_and_not_the_other_way_round():
    free = town().problem
    pinned, locked = with_pin(free, MILL, SECOND_VAN), with_lock(free, SECOND_VAN, (MILL, QUAY))
    ever_tighter = [free, pinned, locked]
    for k, problem in enumerate(ever_tighter):
        assert [keeps_pins_of(problem, each) for each in ever_tighter] == [True, k > 0, k > 1]
    assert not keeps_pins_of(with_pin(free, MILL, FIRST_VAN), pinned)
