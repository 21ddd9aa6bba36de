"""Pins and locks, and which bounds hold for routes made by hand."""

from dataclasses import replace

from PySide6.QtWidgets import QApplication

from core.model.distances import Distances
from core.model.fleet import Lock, Pin
from core.model.instance import Instance
from core.model.result import Status
from gui.model import edits
from tests.support.town import DAY, ROUTES, TOWN
from tests.support.window import answer_for

YARD, MILL, QUAY, INN, DOCK = range(5)
LINE = Instance(Distances.from_points([(0, 0), (10, 0), (20, 0), (-10, 0), (-20, 0)]))
EACH_A_SIDE = (0, 1, 2, 0), (0, 3, 4, 0)  # 80, the optimum for two


def test_pinning_keeps_the_routes_in_hand_and_is_undone(planned, user):
    planned.click(planned.on_map(MILL))
    planned.press("Ctrl+Shift+I")
    planned.right_click(planned.on_row(planned.results.routes, 1))
    planned.pick("Lock Route")
    assert (user.problem.pins, user.problem.locks) == ((Pin(MILL, 0, 1),), (Lock((INN,), 1, 0),))
    assert planned.signs == {"pin": [[30, 0]], "lock": [[15, 40]]}
    assert not user.map.scene.faded
    assert planned.runs.current.label == "By hand, 1 pin and 1 lock"
    planned.take(planned.on_map(MILL))
    planned.carry(planned.on_shelf("To van 1, who is idle"))
    assert planned.tag[2] == "van 1 visits Mill, which is for another salesman."
    planned.press("Esc")
    planned.drop()
    planned.press("Ctrl+Shift+I")
    assert planned.signs.keys() == {"lock"}
    planned.press(*["Ctrl+Z"] * 3)
    assert (planned.runs.routes, len(planned.runs.all), planned.signs) == (ROUTES, 1, {})


def test_a_route_stays_chosen_so_that_its_key_locks_and_unlocks_it(planned, user):
    planned.click(planned.on_row(planned.results.routes, 1))
    planned.press("Ctrl+Shift+L")
    assert (len(user.problem.locks), planned.runs.route) == (1, 1)
    planned.press("Ctrl+Shift+L")
    assert not user.problem.locks
    planned.press("Ctrl+Z", "Ctrl+Z")
    assert (len(planned.runs.all), planned.runs.route) == (1, 1)


def test_solve_arranges_the_rest_and_its_proof_goes_with_the_pins(hand, user):
    user.load(LINE, salesmen=2)
    user.set_options(workers=1)
    for city, route in ((1, "Route 1"), (2, "Route 2")):
        hand.right_click(hand.on_map(city))
        hand.pick("Pin to", route)
    assert user.solve().value == 100
    assert hand.live.verdict.text() == "Proven optimal for these pins: 100"
    assert [1 in hand.runs.routes[0], 2 in hand.runs.routes[1]] == [True, True]
    user.do("clear-pins")
    assert hand.live.verdict.text() == "By hand: not proven optimal"
    assert hand.live.figures["Bound"].text() == "–"
    by_hand = hand.runs.current
    assert user.solve().value == 80
    user.settle()
    assert by_hand.verdict == "By hand: at most 25.0 % above the optimum"


def test_routes_are_optimal_only_where_they_meet_a_bound_of_their_problem(hand, user):
    hand.plan(LINE, EACH_A_SIDE, salesmen=2)
    hand.runs.current.result = replace(hand.runs.current.result, bound=80.0)
    hand.drag(hand.on_map(1), hand.on_row(hand.results.routes, 1))
    assert hand.live.verdict.text() == "By hand: at most 25.0 % above the optimum"
    hand.press("Ctrl+Shift+I")
    assert hand.live.verdict.text() == "By hand: at most 25.0 % above the optimum for these pins"
    hand.right_click(hand.on_map(1))
    hand.pick("Pin to", "Route 1")
    assert hand.live.verdict.text() == "Proven optimal for these pins: 80"
    edits.move_city(user.session.document, 4, (-15, 0))
    user.do("take-over")
    assert (hand.runs.current.result.value, hand.runs.current.result.bound) == (70, None)


def test_routes_that_undercut_the_bound_by_breaking_a_rule_show_no_gap(planned):
    planned.drag(planned.on_map(QUAY), planned.on_row(planned.results.routes, 1))
    figures = {name: each.text() for name, each in planned.live.figures.items()}
    assert (figures["Best"], figures["Bound"], figures["Gap"]) == ("120", "–", "–")


def test_solve_starts_from_the_routes_made_by_hand_though_better_ones_are_listed(hand, user):
    user.load(LINE, salesmen=2)
    user.set_options(workers=1)
    hand.runs.add(replace(answer_for(user.problem, EACH_A_SIDE), options=user.session.options))
    user.settle()
    hand.drag(hand.on_map(1), hand.on_row(hand.results.routes, 1))
    result = user.solve()
    assert next(moment.value for moment in result.history if moment.value) == 100
    assert result.value == 80


def test_the_depots_row_offers_nothing_for_the_stop_that_was_chosen_before(planned):
    planned.click(planned.on_map(MILL))
    planned.right_click(planned.on_row(planned.results.stops, 0))
    menu = QApplication.activePopupWidget()
    assert [action.text() for action in menu.actions() if action.text()] == ["Loc&k Route"]
    planned.press("Esc")


def test_no_line_of_the_verdict_ends_inside_a_figure(hand, user):
    hand.plan(TOWN, ROUTES, **DAY, objective="longest-day")
    run = hand.runs.current
    run.result = replace(run.result, status=Status.OPTIMAL, bound=run.result.value)
    hand.runs.select(run)
    assert hand.live.verdict.text().split(" ")[-1].split() == ["2", "h", "30"]  # 8:30 to 11:00
