"""The Fleet tab, and the form beside it."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from core.model.fleet import FleetRow, Lock, Pin
from gui.experiments.sweep import SweepDialog
from tests.support.town import BIKE, DAY, STOPS, TOWN, VAN
from tests.support.window import file_named, select, shown

NAME, COUNT, START, END, CAPACITY = range(5)
PICKY = DAY | {
    "stop_data": replace(STOPS, salesman=[None, "van", "Van|bike", None, None]),
    "pins": (Pin(1, 0, 1),),
    "locks": (Lock((3,), 1, 0),),
}


@pytest.fixture
def table(user):
    user.load(TOWN, **PICKY)
    user.do("fleet")
    return user.workspace.fleet.table


def test_blank_cells_show_the_defaults_that_they_stand_for(user, table):
    user.enter(user.form.day.fields["max_duration"], "7h30")
    cells = shown(table)
    assert (cells["Start"], cells["End"]) == (["Yard", "Dock"], ["Yard", "anywhere"])
    assert (cells["Earliest"], cells["Longest day"]) == (["08:00", "09:00"], ["450 min"] * 2)
    assert table.model().index(0, START).data(Qt.ItemDataRole.EditRole) == ""


def test_the_first_rows_say_what_the_form_did(user):
    user.load(TOWN, salesmen=3, open_routes=1, end=4)
    user.do("add-salesmen")
    assert user.problem.fleet == (FleetRow(count=2), FleetRow(count=1, end=4))
    assert (user.problem.salesmen, user.problem.open_routes, user.problem.end) == (3, 0, None)
    assert not user.form.open_routes.isVisible()


def test_stops_follow_a_renamed_row(user, table):
    user.edit_cell(table, 0, NAME, "lorry")
    assert user.problem.stop_data.salesman[1:3] == (("lorry",), ("lorry", "bike"))
    assert user.problem.pins == PICKY["pins"]


def test_salesmen_who_are_gone_free_their_stops_and_pins(user, table):
    before = user.problem
    table.selectRow(0)
    user.do("remove-salesmen")
    assert user.problem.stop_data.salesman[1:3] == ((), ("bike",))
    assert (user.problem.pins, user.problem.locks) == ((), (Lock((3,), 0, 0),))
    assert "Mill may now be served by anyone. Lifted 1 pin" in user.notice
    user.do("undo")
    assert user.problem is before
    user.edit_cell(table, 0, COUNT, "1")
    assert (user.problem.pins, user.problem.locks) == ((), PICKY["locks"])


def test_a_bad_cell_names_its_cause_and_changes_nothing(user, table):
    before = user.problem
    for column, text, cause in (
        (START, "Dok", "row 1, Start: There is no city named 'Dok'. Did you mean 'Dock'?"),
        (COUNT, "1.5", "'1.5' is not a whole number"),
        (CAPACITY, "-1", "row 'van': The capacity cannot be negative"),
        (NAME, "a|b", "cannot hold |"),
    ):
        user.edit_cell(table, 0, column, text)
        assert cause in user.notice
        assert user.problem is before


def test_pasted_rows_are_added_and_a_table_with_headings_replaces_all(user, table):
    select(table, 1, 0, 1, 0)
    user.paste("bike\t1\nvan\t3\n")
    assert user.problem.fleet == (VAN, BIKE, FleetRow("van", count=3))
    user.paste("Vehicle\tShift\tcount\nbike\t9:00-12:00\t1\nvan\t\t2\n")
    assert user.problem.fleet[0] == FleetRow("bike", earliest=540, latest=720)
    assert (user.problem.pins, user.problem.locks) == ((Pin(1, 1, 1),), (Lock((3,), 0, 0),))


def test_the_whole_table_is_copied_with_headings_and_pastes_back(user, table):
    table.selectAll()
    user.do("copy")
    user.load(TOWN, speed=60)
    user.do("fleet")
    user.do("paste")
    assert user.problem.fleet == (VAN, BIKE)


def test_pins_show_and_can_be_cleared(user, table):
    assert user.form.pins.isVisible()
    assert user.form.pins.text() == "1 pinned stop, 1 locked route"
    user.do("cities")
    assert shown(user.workspace.cities.table)["Role"][1:4] == [
        "Pinned to van 2",
        "",
        "Locked to bike",
    ]
    user.form.unpin.click()
    assert (user.problem.pins, user.problem.locks) == ((), ())
    assert not user.form.pins.isVisible()


def test_a_sweep_refuses_fleets_too_small_for_the_pins(user):
    user.load(TOWN, salesmen=3, pins=(Pin(1, 0, 2),))
    user.do("sweep")
    sweep = user.window.findChild(SweepDialog)
    assert "pinned to a salesman who is not in the fleet" in sweep.hindrance(user.problem)
    sweep.least.setValue(3)
    assert sweep.hindrance(user.problem) is None
    sweep.close()


def test_what_the_table_decides_steps_aside(user, table):
    assert not user.form.day.fields["capacity"].isEnabled()
    assert user.form.depot.isVisible()
    user.edit_cell(table, 0, START, "1")
    assert not user.form.depot.isVisible()


def test_the_salesmen_become_any_with_a_capacity_unless_they_were_chosen(user):
    user.load(TOWN)
    user.form.day.head.click()
    capacity = user.form.day.fields["capacity"]
    user.enter(capacity, "20")
    assert user.problem.salesmen == "any"
    user.enter(capacity, "none")
    assert user.problem.salesmen == 1
    user.enter(user.form.salesmen, "2")
    user.enter(user.form.salesmen, "1")
    user.enter(capacity, "20")
    assert user.problem.salesmen == 1


def test_a_shift_waits_in_the_form_for_its_speed(user):
    user.load(TOWN)
    user.form.day.head.click()
    fields = user.form.day.fields
    user.enter(fields["shift"], "8am-4pm")
    assert user.session.flag.text.endswith("(see “Speed”).")
    user.enter(fields["speed"], "40")
    assert (user.problem.shift, user.problem.clock) == ((480, 960), True)
    assert fields["shift"].text() == "08:00-16:00"
    user.enter(fields["shift"], "none")
    user.enter(fields["speed"], "none")
    assert (user.problem.speed, user.session.flag) == (None, None)


def test_tables_are_imported_and_removed(user, tmp_path):
    (times := tmp_path / "times.csv").write_text(",Mill,Yard\nMill,0,0:07\nYard,0:09,0\n")
    (loads := tmp_path / "loads.csv").write_text("name,weight,gate\nMill,4,B\n")
    (vans := tmp_path / "vans.csv").write_text("name,capacity\nvan,5\n")
    user.paste("name,x,y\nYard,0,0\nMill,3,4\n", lambda dialog: dialog.accept())
    for name, path in (("durations", times), ("stop_data", loads), ("fleet", vans)):
        user.do(f"import-{name}", file_named(path), lambda dialog: dialog.accept())
    problem = user.problem
    assert problem.durations.matrix().tolist() == [[0, 9], [7, 0]]
    assert (problem.demands[1], problem.instance.notes) == (4, {"gate": ("", "B")})
    assert (problem.fleet, problem.salesmen) == ((FleetRow("van", capacity=5),), "any")
    for row in user.form.tables.values():
        row.remove.click()
    problem = user.problem
    assert (problem.durations, problem.stop_data, problem.fleet) == (None, None, None)
    assert (problem.salesmen, problem.clock) == (1, False)


def test_the_fields_for_a_range_of_salesmen_do_not_overlap(user):
    user.load(TOWN)
    QTest.keyClick(user.form.fleet, Qt.Key.Key_Down)
    user.settle()
    assert user.form.fleet.geometry().right() < user.form.salesmen.geometry().left()
    assert user.form.most_salesmen.isVisible()
