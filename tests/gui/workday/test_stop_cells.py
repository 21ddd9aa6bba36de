"""The stops' columns in the Cities tab."""

import math
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from core.model.distances import Distances
from core.model.stop_data import StopData
from tests.support.town import DAY, ROUTES, STOPS, TOWN
from tests.support.window import answer_for, select, shown

DEMAND, EARLIEST, LATEST = 3, 4, 5


@pytest.fixture
def table(user):
    user.load(TOWN, **DAY)
    user.do("cities")
    return user.workspace.cities.table


def test_a_plain_problem_keeps_its_columns_until_more_are_asked_for(user, table):
    user.load(TOWN)
    user.do("cities")
    assert list(shown(table)) == ["Name", "x", "y", "Role"]
    assert not user.form.day.head.isChecked()
    assert list(shown(user.workspace.results.routes)) == ["Route", "Stops", "Length"]
    user.workspace.cities.all_columns.click()
    user.edit_cell(table, 1, DEMAND, "4")
    assert user.problem.demands.tolist() == [0, 4, 0, 0, 0]


def test_times_are_typed_and_shown_as_a_clock_shows_them(user, table):
    user.edit_cell(table, 3, EARLIEST, "2.15 pm")
    user.edit_cell(table, 1, LATEST, "7:00-7:45")
    assert shown(table)["Earliest"] == ["", "07:00", "10:00", "14:15", ""]
    assert (user.problem.opens[3], user.problem.closes[1]) == (855, 465)
    user.do("undo")
    user.do("undo")
    assert user.problem.stop_data is STOPS


def test_a_bad_cell_names_its_cause_and_changes_nothing(user, table):
    before = user.problem
    for column, text, cause in (
        (DEMAND, "heavy", "Mill, Demand: 'heavy' is not a number"),
        (DEMAND, "-2", "Mill has a negative"),
        (LATEST, "8:00", "Mill has a window that ends before it begins"),
        (LATEST, "9:75", "'9:75' is not a time"),
    ):
        user.edit_cell(table, 1, column, text)
        assert cause in user.notice
        assert user.problem is before


def test_the_first_clock_time_asks_for_a_speed_and_is_then_taken(user):
    def answer(dialog):
        QTest.keyClicks(dialog.day.speed, "30")
        QTest.keyClicks(dialog.day.start, "7:30")
        QTest.keyClick(dialog.day.start, Qt.Key.Key_Return)

    user.load(TOWN)
    user.do("cities")
    user.expect(answer)
    user.paste("name\topen until\nQuay\t9:00\n")
    assert (user.problem.closes[2], user.problem.speed) == (540, 30)
    assert user.problem.shift == (450, math.inf)
    user.do("undo")
    assert (user.problem.stop_data, user.problem.speed) == (None, None)


def test_headings_and_names_place_pasted_cells(user, table):
    user.paste("Phone\tname\tService (h)\tparcels\n007\tInn\t0.5\t3\n\tmill\t\t8\n")
    assert user.problem.demands.tolist() == [0, 8, 7, 3, 0]
    assert shown(table)["Service"] == ["", "10 min", "10 min", "30 min", ""]
    assert shown(table)["Phone"] == ["", "", "", "007", ""]
    assert user.problem.instance.names == TOWN.names


def test_a_pasted_stranger_needs_a_place(user, table):
    user.paste("name\tdemand\nMill\t1\nForge\t2\n")
    assert user.notice == "There is no city named 'Forge'."
    user.paste("name\tx\ty\tdemand\nMill\t30\t0\t1\nForge\t5\t6\t2\n")
    assert user.problem.demands.tolist() == [0, 1, 7, 9, 0, 2]


def test_copied_cells_paste_back_one_cell_fills_and_delete_blanks(user, table):
    select(table, 1, DEMAND, 1, LATEST)
    user.do("copy")
    assert QGuiApplication.clipboard().text() == "5\t08:30\t09:00\n"
    select(table, 3, DEMAND, 3, DEMAND)
    user.do("paste")
    assert (user.problem.demands[3], user.problem.closes[3]) == (5, 540)
    select(table, 1, DEMAND, 3, DEMAND)
    user.paste("2")
    assert user.problem.demands.tolist() == [0, 2, 2, 2, 0]
    table.setFocus()
    QTest.keyClick(table, Qt.Key.Key_Delete)
    assert (user.problem.size, user.problem.stop_data.demand) == (5, None)
    assert shown(table)["Demand"] == [""] * 5


def test_the_tables_follow_their_cities(user, table):
    user.load(replace(TOWN, notes={"Phone": tuple("abcde")}), **DAY)
    user.do("cities")
    table.selectRow(1)
    user.do("remove-cities")
    user.do("add-city")
    assert shown(table)["Demand"] == ["", "7", "9", "", ""]
    assert shown(table)["Phone"] == ["a", "c", "d", "e", ""]
    assert shown(table)["Role"] == ["Depot", "", "", "Depot", ""]
    table.selectRow(3)
    user.do("remove-cities")
    assert user.notice == "Removed Dock. 'bike' now starts at the depot."


def test_a_city_cannot_be_added_to_a_matrix_of_times(user):
    user.load(TOWN, durations=Distances.from_matrix(TOWN.distances.matrix()))
    user.do("add-city")
    assert "no travel times" in user.notice
    assert user.problem.size == 5


def test_a_changed_demand_outdates_the_run_and_is_worth_saving(user, table):
    user.session.runs.add(run := answer_for(user.problem, ROUTES))
    user.edit_cell(table, 1, DEMAND, "6")
    assert user.session.outdated(run)
    assert user.session.unsaved
    user.edit_cell(table, 1, DEMAND, "5")
    assert not user.session.outdated(run)


def test_a_stop_may_be_kept_from_the_cost_that_skips_the_others(user):
    user.load(TOWN, skip_cost=7, stop_data=StopData(skip_cost=[None, 3, None, None, None]))
    user.do("cities")
    user.edit_cell(table := user.workspace.cities.table, 2, 3, "Never")
    assert shown(table)["Skip cost"] == ["", "3", "never", "7", "7"]
    assert user.problem.skip_costs[2] == math.inf
