"""Editing in the form, the tables and the map, and undoing it."""

import math

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from core.methods.table import METHODS
from core.model import editing
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.kinds import Kind, whole_number
from core.model.problem import Objective
from core.model.settings import Setting
from gui.panels.limits import Limits
from gui.workspace import CITIES, DISTANCES
from tests.support.problems import scattered
from tests.support.window import answer_for, select

SQUARE = Instance(
    Distances.from_points([(0, 0), (30, 0), (30, 40), (0, 40)]), names=("A", "B", "C", "D")
)
INF = math.inf


def matrix(user):
    return user.problem.instance.distances.matrix().tolist()


@pytest.fixture
def table(user):
    user.load(SQUARE)
    user.workspace.tabs.setCurrentIndex(DISTANCES)
    return user.workspace.distances.table


def test_every_setting_reaches_the_problem_and_can_be_undone(user):
    user.load(SQUARE)
    form, before = user.form, user.problem
    form.limits.head.click()
    QTest.keyClick(form.fleet, Qt.Key.Key_Down)
    for field, text in (
        (form.most_salesmen, "4"),
        (form.open_routes, "1"),
        (form.end, "d"),
        (form.depot, "2"),
        (form.limits.fields["max_stops"], "3"),
        (form.limits.fields["min_stops"], "2"),
        (form.limits.fields["max_length"], "120,5"),
        (form.limits.fields["salesman_cost"], "7"),
    ):
        user.enter(field, text)
    problem = user.problem
    assert (problem.salesmen, problem.open_routes, problem.end, problem.depot) == ((1, 4), 1, 3, 1)
    assert (problem.min_stops, problem.max_stops) == (2, 3)
    assert (problem.max_length, problem.salesman_cost) == (120.5, 7)
    while user.session.document.undoable:
        user.do("undo")
    assert user.problem is before
    assert form.depot.currentText() == "1 · A"


def test_settings_that_clash_are_flagged_and_allow_no_run(user):
    user.load(SQUARE)
    user.enter(user.form.open_routes, "2")
    user.set_options(seed=5)
    assert "more open routes (2) than salesmen (1)" in user.workspace.settings.flag.text()
    user.do("solve")
    assert not user.session.solver.running
    user.enter(user.form.salesmen, "2")
    assert (user.problem.salesmen, user.problem.open_routes) == (2, 2)
    assert not user.workspace.settings.flag.isVisible()


def test_a_method_that_cannot_take_the_problem_is_disabled_and_says_why(user):
    user.load(SQUARE, objective="longest-route")
    item = user.workspace.settings.run.method.model().item(list(METHODS).index("savings"))
    assert not item.isEnabled()
    assert "cannot take the longest-route objective" in item.toolTip()


def test_the_central_depot_is_the_one_nearest_the_rest(user):
    user.load(Instance(Distances.from_points([(0, 0), (9, 0), (4, 0)])))
    user.form.central.click()
    user.settle()
    assert user.problem.depot == 2


def test_editing_a_distance_between_points_makes_a_table_and_says_so(user, table):
    user.edit_cell(table, 0, 1, "x")
    assert matrix(user)[0] == [0, INF, 50, 40]
    assert matrix(user)[1][0] == INF
    assert "now a table" in user.notice
    assert np.array_equal(user.map.scene.positions, SQUARE.positions)


def test_a_word_in_a_cell_is_refused_and_changes_nothing(user, table):
    user.edit_cell(table, 0, 1, "far")
    assert "not a number" in user.notice
    assert user.problem.instance is SQUARE


def test_a_copied_block_pastes_elsewhere_and_delete_removes_roads(user, table):
    user.workspace.distances.symmetric.setChecked(False)
    select(table, 0, 2, 1, 3)
    user.do("copy")
    assert QGuiApplication.clipboard().text() == "50\t40\n40\t50\n"
    select(table, 2, 0, 2, 0)
    user.paste("1\t2\n3\t4\n")
    assert [row[:2] for row in matrix(user)[2:]] == [[1, 2], [3, 4]]
    table.setFocus()
    QTest.keyClick(table, Qt.Key.Key_Delete)
    assert (matrix(user)[2][0], matrix(user)[0][2]) == (INF, 50)


def test_labelled_cells_go_to_the_cities_of_those_names(user, table):
    user.paste("\tD\tB\nC\t7\t8\n")
    assert matrix(user)[2] == [50, 8, 0, 7]
    assert user.problem.instance.names == SQUARE.names


def test_an_asymmetric_block_is_pasted_as_it_is_despite_keep_symmetric(user):
    user.load(editing.empty_matrix(2))
    user.workspace.tabs.setCurrentIndex(DISTANCES)
    user.paste("0\t1\t2\n3\t0\t4\n5\t6\t0\n")
    assert matrix(user) == [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
    assert not user.workspace.distances.symmetric.isChecked()


def test_routes_can_be_let_through_other_cities(user):
    user.load(Instance(Distances.from_matrix([[0, 4, INF], [4, 0, 5], [INF, 5, 0]])))
    assert "No routes are possible" in user.workspace.settings.flag.text()
    user.do("pass-through")
    assert matrix(user)[0] == [0, 4, 9]
    assert user.session.flag is None


def test_edits_of_a_large_matrix_keep_their_order(user):
    user.load(editing.empty_matrix(300))
    user.workspace.tabs.setCurrentIndex(DISTANCES)
    rows = user.workspace.distances.rows
    for cost in ("1", "2", "3"):
        rows.setData(rows.index(0, 1), cost)
    user.settle()
    assert rows.index(0, 1).data() == "3"
    user.do("undo")
    assert rows.index(0, 1).data() == "2"


def test_cities_paste_with_their_headings_and_settings_follow_a_removal(user):
    user.load(SQUARE, depot=2, forbidden=((0, 1), (1, 3)))
    user.workspace.tabs.setCurrentIndex(CITIES)
    table = user.workspace.cities.table
    select(table, 3, 0, 3, 0)
    user.paste("name\tx\ty\nDock\t1\t2\nElm\t3.5\t4\n")
    assert user.problem.instance.names[3:] == ("Dock", "Elm")
    assert user.problem.instance.positions[3:].tolist() == [[1, 2], [3.5, 4]]
    table.selectRow(0)
    user.do("remove-cities")
    assert (user.problem.depot, user.problem.forbidden) == (1, ((0, 2),))


def test_a_map_is_built_by_clicks_and_drags(user):
    def empty_map(dialog):
        dialog.kind.setCurrentIndex(1)
        dialog.accept()

    user.do("new", empty_map)
    places = [QPoint(100, 80), QPoint(500, 90), QPoint(480, 300)]
    for place in places:
        user.click_map(place)
    QTest.mousePress(user.map.graphics.viewport(), Qt.MouseButton.LeftButton, pos=places[0])
    places[0] = QPoint(140, 200)
    QTest.mouseMove(user.map.graphics.viewport(), places[0])
    QTest.mouseRelease(user.map.graphics.viewport(), Qt.MouseButton.LeftButton, pos=places[0])
    for city, place in enumerate(places, 1):
        assert (user.pixel_of(city) - place).manhattanLength() <= 2

    user.pick_from_map_menu(places[1], "Make")
    user.pick_from_map_menu(places[0], "Require")
    user.click_map(places[2])
    assert (user.problem.depot, user.problem.required) == (2, ((1, 3),))
    user.pick_from_map_menu(user.pixel_of(1, 3), "Forbid")
    assert (user.problem.required, user.problem.forbidden) == ((), ((1, 3),))
    user.pick_from_map_menu(places[2], "Delete")
    assert (user.problem.size, user.problem.forbidden) == (3, ())


def test_the_map_and_the_table_choose_a_route_for_each_other(user, table):
    user.load(SQUARE, salesmen=2)
    user.session.runs.add(answer_for(user.problem, [(0, 1, 2, 0), (0, 3, 0)]))
    routes = user.workspace.results.routes
    user.click_map(user.pixel_of(0, 3))
    assert [index.row() for index in routes.selectionModel().selectedRows()] == [1]
    routes.selectRow(0)
    assert user.map.scene.chosen == 0
    assert user.map.describe(*user.pixel_of(1, 2).toTuple()) == "B → C: 40, on route 1"
    assert user.map.describe(*user.pixel_of(0).toTuple()) == "A (city 1), the depot"
    user.do("distances")
    background = Qt.ItemDataRole.BackgroundRole
    tints = [table.model().index(*leg).data(background) for leg in ((1, 2), (0, 3), (1, 3))]
    assert tints[0] != tints[1]
    assert tints[2] is None


def test_an_edit_outdates_a_run_and_undo_brings_it_back(user):
    user.load(scattered(4).instance)
    user.session.runs.add(answer_for(user.problem, [(0, 1, 2, 3, 0)]))
    user.do("add-city")
    assert user.workspace.live.verdict.text().startswith("Outdated")
    user.do("undo")
    assert user.workspace.live.verdict.text().startswith("Finished")
    assert not user.map.scene.faded


def test_a_new_kind_of_setting_gets_a_text_field(qtbot):
    span = Kind(lambda text: tuple(map(whole_number, text.split("-"))))
    row = Setting("salesmen", span, help="", title="Span")
    qtbot.addWidget(limits := Limits("Limits", [row]))
    assert limits.values(Objective.TOTAL) == {"salesmen": 1}
    QTest.keyClicks(limits.fields["salesmen"], "2-5")
    assert limits.values(Objective.TOTAL) == {"salesmen": (2, 5)}
