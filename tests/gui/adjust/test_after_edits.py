"""Routes made by hand outlast edits of the problem, Undo and a project's file."""

from dataclasses import replace

import pytest

from core.model import editing
from core.model.distances import Distances
from core.model.draft import Move, Salesman
from core.model.fleet import Lock, Pin
from core.model.instance import Instance
from gui.model import edits
from gui.model.matching import matched
from tests.support.window import answer_for, button, click_cell, file_named

LINE = Instance(
    Distances.from_points([(0, 0), (10, 0), (20, 0), (-10, 0), (-20, 0)]), names=tuple("OABCD")
)
EACH_A_SIDE = (0, 1, 2, 0), (0, 3, 4, 0)


def named(user):
    return ["".join(map(user.problem.instance.label, route)) for route in user.session.runs.routes]


def test_routes_are_taken_over_after_a_city_was_removed_and_the_project_reopened(
    hand, user, tmp_path
):
    hand.plan(LINE, EACH_A_SIDE, salesmen=2)
    edits.remove_cities(user.session.document, [1])
    user.do("save", file_named(path := tmp_path / "day.toursmith"))
    user.window.files.open(path)
    user.settle()
    assert "Take Over" in hand.live.reason.text()
    user.do("take-over")
    assert named(user) == ["OBO", "OCDO"]
    assert not hand.live.plot_tools.isVisible()  # routes made by hand have no curve


def test_routes_keep_their_stops_when_the_removal_of_a_city_is_undone(hand, user):
    user.load(LINE, salesmen=2)
    edits.remove_cities(user.session.document, [1])
    hand.runs.add(answer_for(user.problem, ((0, 1, 0), (0, 2, 3, 0))))
    user.do("undo")
    assert user.notice == "Undone: Remove Cities."
    assert not user.map.scene.routes  # their numbers would join other cities
    user.do("take-over")
    assert (named(user), hand.runs.skipped.tolist()) == (["OBO", "OCDO"], [1])


def test_cities_are_found_again_by_name_or_by_position():
    fewer = editing.remove_cities(LINE, [1]).instance
    moved = editing.move_cities(fewer, [1], [(5, 5)]).instance
    renamed = editing.rename_cities(moved, {2: "E"}).instance
    assert matched(LINE, renamed).tolist() == [0, -1, 1, 2, 3]
    assert matched(replace(fewer, names=None), LINE).tolist() == [0, 2, 3, 4]
    assert matched(fewer, editing.add_cities(renamed).instance) is None


def test_customers_at_one_address_are_told_apart():
    house = Instance(Distances.from_points([(0, 0), (1, 1), (1, 1), (1, 1)]), names=tuple("OABB"))
    assert matched(house, editing.remove_cities(house, [1]).instance).tolist() == [0, -1, 1, 2]


def test_an_edit_leaves_the_routes_on_show_though_later_ones_are_listed(hand, user):
    hand.plan(LINE, EACH_A_SIDE, salesmen=2)
    chosen = hand.runs.current
    hand.runs.add(answer_for(user.problem, ((0, 1, 0), (0, 2, 3, 4, 0))))
    hand.runs.select(chosen)
    edits.rename_city(user.session.document, 1, "E")
    assert hand.runs.current is chosen
    edits.add_city(user.session.document, (5, 5))
    user.do("take-over")
    assert named(user) == ["OEBO", "OCDO"]


@pytest.mark.parametrize("in_form", [False, True])
def test_a_pinned_or_locked_stop_can_become_the_depot(user, in_form):
    user.load(LINE, salesmen=2, pins=[Pin(1, 0, 0)], locks=[Lock((3, 4), 0, 1)])
    for city in (1, 3):
        if in_form:
            user.enter(user.form.depot.lineEdit(), LINE.label(city))
        else:
            edits.set_depot(user.session.document, city)
    problem = user.problem
    assert (problem.depot, problem.pins, problem.locks) == (3, (), (Lock((4,), 0, 1),))


def test_routes_made_by_hand_are_removed_only_after_a_question(hand, user):
    hand.plan(LINE, EACH_A_SIDE, salesmen=2)
    user.session.adjuster.move(Move(1, Salesman(0, 1)))
    for answer, left in (("Cancel", 2), ("Remove", 1)):
        click_cell(hand.results.runs, 0, 1)
        user.expect(button(answer))
        hand.press("Del")
        assert len(hand.runs.all) == left
