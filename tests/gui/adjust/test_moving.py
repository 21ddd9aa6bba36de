"""Moving stops by dragging, by keys and from menus."""

import json

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from gui.model import edits
from gui.theme import theme
from tests.support.problems import matrix_problem, scattered
from tests.support.town import DAY, ROUTES, TOWN
from tests.support.window import file_named, reading, shown

YARD, MILL, QUAY, INN, DOCK = range(5)
LATE = "bike reaches Mill at 11:00, after it closes at 09:00."


def cell(listing, row, role):
    return listing.model().index(row, 0).data(role)


def test_a_drag_on_the_map_tells_its_price_and_is_undone_and_redone(planned, user):
    planned.take(planned.on_map(QUAY))
    planned.carry(planned.on_map(DOCK, DOCK, DOCK, INN))
    assert planned.tag == ["Quay to bike, as the first stop", "−60", "bike carries 16, over 9."]
    assert planned.adjusting.on_map.legs.xData.tolist() == [60, 30, 30, 0]
    assert planned.runs.routes == ROUTES
    planned.drop()
    assert planned.runs.routes == ((YARD, MILL, YARD), (DOCK, QUAY, INN))
    assert not planned.tag
    assert shown(planned.results.runs)["Best"] == ["120", "180"]
    planned.press("Ctrl+Z")
    assert (planned.runs.routes, len(planned.runs.all)) == (ROUTES, 1)
    planned.press("Ctrl+Y")
    assert planned.runs.routes[1] == (DOCK, QUAY, INN)


def test_escape_and_an_empty_place_move_nothing(planned, user):
    planned.take(planned.on_map(QUAY))
    planned.carry(planned.on_map(DOCK, DOCK, DOCK, INN))
    planned.press("Esc")
    planned.drop()
    planned.drag(planned.on_map(INN), planned.on_map(MILL) + QPoint(90, 0))
    assert planned.runs.routes == ROUTES
    assert not user.window.commands["undo"].isEnabled()


def test_broken_rules_show_where_they_occur(planned, user):
    planned.drag(planned.on_map(MILL), planned.on_row(planned.results.routes, 1))
    planned.press("Alt+Shift+Down")
    assert planned.runs.routes[1] == (DOCK, INN, MILL)
    assert planned.live.verdict.text() == "By hand: these routes break the rules"
    assert planned.live.reason.text() == f"bike carries 14, over 9. {LATE}"
    routes, stops, roles = planned.results.routes, planned.results.stops, Qt.ItemDataRole
    assert [cell(routes, row, roles.ForegroundRole) for row in range(2)] == [None, theme().bad]
    assert [bool(cell(stops, row, roles.DecorationRole)) for row in range(3)] == [0, 0, 1]
    assert LATE in cell(stops, 2, roles.ToolTipRole)
    assert planned.signs["broken"] == [[30, 0]]
    assert len(planned.signs["broken route"]) == 1
    assert LATE in user.map.describe(*user.pixel_of(MILL).toTuple())


def test_the_list_reorders_and_hands_over(hand):
    hand.plan(scattered(7).instance, [(0, 1, 2, 3, 4, 0), (0, 5, 6, 0)], salesmen=2)
    stops = hand.results.stops
    hand.drag(hand.on_row(stops, 1), hand.on_row(stops, 3, down=6))
    assert hand.runs.routes[0] == (0, 2, 3, 1, 4, 0)
    hand.drag(hand.on_row(stops, 4), hand.on_row(stops, 0, down=-6))
    assert hand.runs.routes[0] == (0, 4, 2, 3, 1, 0)
    hand.drag(hand.on_row(stops, 2), hand.on_row(stops, 5, down=6))
    assert hand.runs.routes[0] == (0, 4, 3, 1, 2, 0)
    hand.drag(hand.on_row(stops, 2), hand.on_map(0, 5, 5))
    assert hand.runs.routes == ((0, 4, 1, 2, 0), (0, 3, 5, 6, 0))
    assert len(hand.runs.all) == 2


def test_a_stop_goes_to_an_idle_salesman_is_left_out_and_comes_back(hand):
    hand.plan(TOWN, ROUTES, **DAY, skip_cost=500)
    hand.take(hand.on_map(INN))
    hand.carry(hand.on_shelf("To van 1, who is idle"))
    assert hand.tag == ["Inn to van 1, as the first stop", "+20", "Breaks no rule."]
    hand.drop()
    assert shown(hand.results.routes)["Salesman"] == ["van 2", "van 1"]
    hand.take(hand.on_row(hand.results.stops, 1))
    hand.carry(hand.on_shelf("Leave out"))
    hand.drop()
    assert (hand.runs.current.result.value, hand.runs.skipped.tolist()) == (620, [INN])
    hand.drag(hand.on_row(hand.results.stops, 0), hand.on_row(hand.results.routes, 0))
    assert hand.runs.routes == ((YARD, MILL, QUAY, INN, YARD),)


def test_the_menu_prices_each_salesman(planned):
    planned.right_click(planned.on_map(INN))
    planned.pick("Move to")
    titles = [action.text() for action in QApplication.activePopupWidget().actions()]
    assert titles == ["van 2\t−40, breaks a rule", "bike\tas it is", "van 1, who is idle\t+20"]
    planned.pick("van 1")
    assert planned.runs.routes[1] == (YARD, INN, YARD)
    planned.press("Ctrl+Shift+M")
    planned.press("Down", "Down", "Return")
    assert shown(planned.results.routes)["Salesman"] == ["van 2", "bike"]


def test_moves_and_edits_share_one_undo(planned, user):
    planned.click(planned.on_map(MILL))
    planned.press("Alt+Shift+Down")
    edits.rule_leg(user.session.document, (MILL, INN), "forbidden")
    user.set_options(seed=3)
    planned.press("Ctrl+Z", "Ctrl+Z")
    assert (user.problem.forbidden, planned.runs.routes[0]) == ((), (YARD, QUAY, MILL, YARD))
    assert user.window.commands["undo"].text() == "&Undo Move Stop"
    planned.press("Ctrl+Z")
    assert planned.runs.routes == ROUTES


def test_a_crowded_map_pans_until_a_stop_is_chosen_and_keys_wait_their_turn(hand, user):
    hand.plan(scattered(1200).instance, [(*range(1200), 0)])
    start = hand.on_map(5)
    hand.drag(start, start + QPoint(30, 0))
    assert (hand.on_map(5) - start).x() >= 29
    assert len(hand.runs.all) == 1
    hand.click(hand.on_row(hand.results.stops, 1))
    hand.press(*["Alt+Shift+Down"] * 3)
    assert hand.runs.routes[0][:6] == (0, 2, 3, 4, 1, 5)


def test_a_missing_road_refuses_the_move(hand, user):
    one_way = matrix_problem([[0, 1, float("inf")], [5, 0, 1], [1, 5, 0]])
    hand.plan(one_way.instance, [(0, 1, 2, 0)])
    hand.click(hand.on_row(hand.results.stops, 1))
    hand.press("Alt+Shift+Down")
    assert user.notice == "Nothing was moved. There is no road from city 1 to city 3."
    assert len(hand.runs.all) == 1


def test_a_late_order_joins_outdated_routes(planned, user):
    edits.add_city(user.session.document, (15, 0))
    assert not user.window.commands["move-to"].isEnabled()
    planned.right_click(planned.on_row(planned.results.routes, 0))
    planned.pick("Take Over")
    assert "is not visited" in planned.live.reason.text()
    planned.take(planned.on_map(5))
    planned.carry(planned.on_row(planned.results.routes, 0))
    assert planned.tag[1:] == ["+0", "Every rule is kept again."]
    planned.drop()
    assert planned.runs.routes[0] == (YARD, 5, MILL, QUAY, YARD)
    assert planned.live.verdict.text() == "By hand: not proven optimal"


def test_broken_routes_are_saved_and_exported_as_such(planned, user, tmp_path):
    planned.click(planned.on_map(MILL))
    planned.press("Alt+Shift+Down")
    reason = planned.live.reason.text()
    assert user.session.unsaved
    user.do("export-routes", file_named(tmp_path / "routes.json"), reading(warnings := []))
    assert "These routes break rules" in warnings[0]
    answer = json.loads((tmp_path / "routes.json").read_text())
    assert (answer["status"], answer["method"], answer["reason"]) == ("unknown", "by-hand", reason)
    assert answer["routes"] == [[1, 3, 2, 1], [5, 4]]
    user.do("save", file_named(tmp_path / "day.toursmith"))
    user.window.files.open(tmp_path / "day.toursmith")
    user.settle()
    assert planned.signs == {"broken": [[30, 0]]}
    planned.click(planned.on_map(MILL))
    planned.press("Alt+Shift+Up")
    assert planned.runs.routes == ROUTES
    assert planned.live.verdict.text() == "By hand: at most 25.0 % above the optimum"
