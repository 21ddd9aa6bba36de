"""Every table takes keys as a spreadsheet does."""

import math

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.model.distances import Distances
from core.model.fleet import FleetRow
from core.model.instance import Instance
from gui.workspace import TABS
from tests.support.keyboard import press, write

INF = math.inf
SQUARE = Instance(
    Distances.from_points([(0, 0), (30, 0), (30, 40), (0, 40)]), names=("A", "B", "C", "D")
)


def matrix(user):
    return user.problem.instance.distances.matrix().tolist()


def cursor(table):
    return table.currentIndex().row(), table.currentIndex().column()


def click(table, row, column):
    middle = table.visualRect(table.model().index(row, column)).center()
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=middle)


def changeable(table):
    model = table.model()
    cells = [(r, c) for r in range(model.rowCount()) for c in range(model.columnCount())]
    return [cell for cell in cells if model.index(*cell).flags() & Qt.ItemFlag.ItemIsEditable]


@pytest.fixture
def tables(user):
    """Goes to each tab that has a table, by its key."""

    def visit():
        fleet = (FleetRow(name="Van"), FleetRow(name="Bike"))
        for place in range(len(TABS)):
            user.load(SQUARE, fleet=fleet)
            press(f"Ctrl+{place + 1}")
            if user.workspace.grid:
                yield user.workspace.grid.table

    assert len(list(visit())) >= 3
    return visit()


@pytest.fixture
def blank(user):
    """A new table of three cities."""

    def three_cities(dialog):
        user.wait(dialog.isActiveWindow, 30)
        write("\t3\n")

    user.do("new", three_cities)
    user.window.activateWindow()
    user.wait(user.window.isActiveWindow, 30)
    return user.workspace.distances


def test_a_new_table_has_the_focus_and_shows_no_error_until_it_is_solved(user, blank):
    assert blank.table.hasFocus() and cursor(blank.table) == (0, 1)
    write("5\t")
    user.settle()
    assert user.session.flag.role == "note"
    user.solve()
    assert "No routes are possible" in user.workspace.settings.flag.text()


@pytest.mark.parametrize(
    "keys",
    [
        "1\t2\t3\t4\t5\t6\t",
        "1\t2\n3\t4\n5\t6\n",
        "1\t2\t\n3\t4\t\n5\t6\t\n",
        "\t\t3\n5\n1\n6\n2\n4\n",
    ],
    ids=["tabs", "enter ends a row", "tab and enter end a row", "enter goes down"],
)
def test_a_whole_matrix_is_typed_straight_through(user, blank, keys):
    write(keys)
    assert matrix(user) == [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
    assert blank.table.hasFocus()


def test_a_symmetric_matrix_typed_in_full_stays_symmetric(user, blank):
    write("1\t2\t1\t4\t2\t4\t")
    assert matrix(user) == [[0, 1, 2], [1, 0, 4], [2, 4, 0]]
    assert blank.symmetric.isChecked() and not blank.clash.isVisible()


def test_another_way_back_keeps_both_and_says_so_and_one_click_makes_them_equal(user, blank):
    write("5\t2\t7\t")
    assert (matrix(user)[0][1], matrix(user)[1][0]) == (5, 7)
    assert not blank.symmetric.isChecked()
    assert blank.clash.isVisible() and "5 from city 1 to city 2, and 7 back" in blank.clash.text()
    QTest.mouseClick(blank.make_both, Qt.MouseButton.LeftButton)
    assert (matrix(user)[0][1], matrix(user)[1][0]) == (7, 7)
    assert blank.symmetric.isChecked() and not blank.clash.isVisible()


def test_a_pasted_row_or_delete_does_not_overwrite_a_given_way_back_either(user, blank):
    user.paste("5\t2\n")
    click(blank.table, 1, 0)
    press("Delete")
    assert (matrix(user)[0][1], matrix(user)[1][0]) == (5, INF)
    press("Ctrl+Z")
    assert blank.symmetric.isChecked() and not blank.clash.isVisible()
    user.paste("7\t0\t4\n")
    assert matrix(user)[:2] == [[0, 5, 2], [7, 0, 4]]


def test_a_correction_takes_its_way_back_along_and_names_what_that_was(user, blank):
    write("5\t")
    press("Shift+Tab")
    write("6\t")
    assert (matrix(user)[0][1], matrix(user)[1][0]) == (6, 6)
    assert user.notice.endswith("The way back was 5.")


def test_keep_symmetric_stays_off_once_the_user_has_unticked_it(user, blank):
    blank.symmetric.click()
    write("5\t\t5\t4\t")
    assert matrix(user) == [[0, 5, INF], [5, 0, 4], [INF, INF, 0]]


def test_a_refused_value_keeps_its_cell_open(user, blank):
    write("1o\t")
    assert "not a number" in user.notice and cursor(blank.table) == (0, 1)
    press("Backspace")
    write("0\t2\t")
    assert matrix(user)[0] == [0, 10, 2]


def test_typing_on_the_diagonal_says_why_nothing_happens(user, blank):
    click(blank.table, 1, 1)
    write("5")
    assert "no distance to itself" in user.notice and cursor(blank.table) == (1, 1)


def test_arrows_leave_a_cell_that_typing_opened_but_not_one_that_f2_did(user, blank):
    write("1")
    press("Right", "2", "Down", "4", "Up", "F2", "End", "Left", "9", "Return")
    assert matrix(user) == [[0, 1, 92], [1, 0, 4], [92, 4, 0]]


def test_tab_and_enter_visit_each_changeable_cell_and_stay_in_the_table(tables):
    for table in tables:
        across = changeable(table)
        down = sorted(across, key=lambda cell: cell[::-1])
        for key, cells in (("Tab", across), ("Return", down)):
            for chord, path in ((f"Shift+{key}", cells[::-1]), (key, cells)):
                table.setCurrentIndex(table.model().index(*path[0]))
                for step, cell in enumerate([*path[1:], path[-1]]):
                    press(*["F2"] * (step % 2), chord)  # from an open cell and from a closed one
                    assert cursor(table) == cell and table.hasFocus()
                    assert len(table.selectedIndexes()) == 1
        press("Ctrl+Tab")
        assert not table.hasFocus()


def test_a_block_pasted_into_an_open_cell_spreads_out(user, tables):
    for table in tables:
        row, column = changeable(table)[1]
        click(table, row, column)
        QGuiApplication.clipboard().setText("7\r\n8\r\n")
        press("9", "Ctrl+V")
        user.settle()
        pasted = [table.model().index(row + down, column).data() for down in (0, 1)]
        assert pasted == ["7", "8"] and table.hasFocus()
        assert user.session.document.undoable == "Paste"


def test_one_pasted_cell_stays_in_the_open_cell(user, blank):
    QGuiApplication.clipboard().setText("25\r\n")
    press("1", "Ctrl+V")
    assert QApplication.focusWidget().text() == "125"


def test_a_command_takes_what_is_in_an_open_cell_and_leaves_the_focus_in_the_table(user, blank):
    press("5", "Ctrl+Shift+A")
    assert matrix(user)[0] == [0, 5, INF, INF]
    assert blank.table.hasFocus()
