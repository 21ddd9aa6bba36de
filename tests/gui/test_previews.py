"""The previews of a file of cities and of the tables beside it, by keys alone."""

import time

import pytest
from openpyxl import Workbook
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from core.files import source
from gui.dialogs.preview import PreviewDialog
from gui.model.road_edits import RoadChoice
from tests.support.window import accept, button, file_named

POINTS = "name,x,y\nMill,0,0\nMain warehouse,3,4\nQuay,6,8\n"
MATRIX = ",A,B,C\nA,0,5,7\nB,5,0,3\nC,7,3,0\n"


def enter(user, dialog, field=None, text=""):
    if text:
        QTest.keyClick(field, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
        QTest.keyClicks(field, text)
    QTest.keyClick(field or dialog.focusWidget(), Qt.Key.Key_Return)
    user.wait(lambda: user.session.tasks.idle, 30)


def choose(user, pick, title):
    pick.setCurrentIndex(pick.findText(title))
    pick.edited.emit()
    user.wait(lambda: user.session.tasks.idle, 30)


def test_enter_opens_the_table_with_the_depot_that_its_name_proposes(user):
    user.paste(POINTS, lambda dialog: enter(user, dialog))
    assert (user.problem.size, user.problem.depot) == (3, 1)


def test_the_depot_can_be_typed_and_outlasts_a_correction(user):
    def answer(dialog):
        enter(user, dialog, dialog.depot, "Nowhere")
        assert dialog.isVisible() and "Nowhere" in dialog.summary.text()
        choose(user, dialog.depot, "3 · Quay")
        choose(user, dialog.form.picks["decimal"], "Comma: 1,5")
        enter(user, dialog, dialog.form.picks["decimal"])

    user.paste(POINTS, answer)
    assert user.problem.depot == 2


def test_enter_in_a_field_waits_for_the_reading_that_it_starts(user):
    user.paste(MATRIX, lambda dialog: enter(user, dialog, dialog.form.no_road, "7"))
    assert user.problem.instance.distances.between(0, 2) == float("inf")


def test_enter_keeps_the_preview_open_on_a_fault(user):
    def answer(dialog):
        enter(user, dialog, dialog.form.no_road, "seven")
        assert dialog.isVisible() and "not a number" in dialog.summary.text()
        dialog.reject()

    user.paste(MATRIX, answer)
    assert user.problem is None


def test_a_folder_of_a_kml_file_can_be_chosen(user):
    def folder(name, *easts):
        point = "<Placemark><Point><coordinates>{},50</coordinates></Point></Placemark>"
        return f"<Folder><name>{name}</name>{''.join(map(point.format, easts))}</Folder>"

    def answer(dialog):
        assert dialog.summary.text().endswith("(see “Folder”).")
        choose(user, dialog.form.picks["folder"], "Tuesday")
        enter(user, dialog)

    user.paste(f"<kml>{folder('Monday', 8, 9)}{folder('Tuesday', 10, 11, 12)}</kml>", answer)
    assert user.problem.instance.positions[:, 0].tolist() == [10, 11, 12]


def test_no_preview_is_left_behind_when_the_user_keeps_unsaved_work(user, monkeypatch):
    def on_roads(dialog):
        dialog.roads.choice = RoadChoice(None)
        accept(dialog)

    monkeypatch.setattr(user.session.roads, "allow", lambda source: None)
    user.paste(POINTS, accept)
    user.do("add-city")
    user.paste(MATRIX, on_roads, button("Cancel"))
    user.wait(lambda: not user.window.findChildren(PreviewDialog), 5)
    assert user.problem.size == 4


def test_a_table_of_stops_is_shown_and_corrected_before_it_is_imported(user, tmp_path):
    def answer(dialog):
        assert "Rows for 2 cities" in dialog.summary.text()
        choose(user, dialog.picks["demand"], "crates full")
        assert dialog.table.horizontalHeaderItem(2).text() == "Demand"
        enter(user, dialog)

    (path := tmp_path / "loads.csv").write_text("name,demand,crates full\nMill,1,4\nQuay,2,6\n")
    user.paste(POINTS, accept)
    before = user.problem
    user.do("import-stop_data", file_named(path), lambda dialog: dialog.reject())
    assert user.problem is before
    user.do("import-stop_data", file_named(path), answer)
    assert user.problem.demands.tolist() == [4, 0, 6]


def test_the_sheet_of_travel_times_can_be_chosen(user, tmp_path):
    book = Workbook()
    for title, minutes in (("Day", 9), ("Night", 4)):
        sheet = book.create_sheet(title)
        for city in range(3):
            sheet.append([0 if other == city else minutes for other in range(3)])
    book.save(path := tmp_path / "times.xlsx")

    def answer(dialog):
        assert not dialog.open_button.isEnabled()
        choose(user, dialog.form.picks["sheet"], "Night")
        enter(user, dialog)

    user.paste(POINTS, accept)
    user.do("import-durations", file_named(path), answer)
    assert user.problem.durations.between(0, 1) == 4


@pytest.mark.parametrize("command", ["open", "import-durations"])
def test_a_project_and_an_import_show_progress_and_can_be_cancelled(
    user, tmp_path, monkeypatch, command
):
    def endless(file, size, progress):
        while True:
            progress(0.5)
            time.sleep(0.01)

    user.paste(POINTS, accept)
    user.do("save", file_named(path := tmp_path / "plan.toursmith"))
    before, cancel = user.problem, user.window.notices.cancel
    monkeypatch.setattr(source, "watched", endless)
    user.expect(file_named(path))
    user.window.commands[command].trigger()
    user.wait(cancel.isVisible, 30)
    cancel.click()
    user.settle()
    assert user.problem is before and user.notice.startswith("Cancelled")
