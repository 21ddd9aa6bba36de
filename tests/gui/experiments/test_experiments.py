import openpyxl
import pytest

from gui.experiments.experiments import ExperimentsDialog
from resources import EXAMPLES
from tests.support.alderford import MAP
from tests.support.streets import needs_osrm
from tests.support.suites import ENDLESS, suite_file
from tests.support.window import file_named


@pytest.fixture
def dialog(user, tmp_path, monkeypatch):
    monkeypatch.setenv("TSPLIB_DIR", str(tmp_path))
    user.do("experiments")
    return user.window.findChild(ExperimentsDialog)


def test_a_suite_is_built_run_shown_and_exported(user, dialog, tmp_path, monkeypatch):
    def build(builder):
        builder.count.setValue(2)
        builder.cities.setValue(6)
        builder.add_random()
        builder.methods["auto"].setChecked(False)
        builder.methods["path-lexisearch"].setChecked(True)
        builder.save_button.click()
        user.wait(builder.isHidden)

    monkeypatch.setattr("gui.experiments.builder.ask_save_path", lambda *_: tmp_path / "own.toml")
    user.expect(build)
    dialog.picker.new_button.click()
    user.settle()
    dialog.start_button.click()
    user.wait(lambda: not dialog.filler)
    user.settle()
    assert (dialog.progress.value(), dialog.progress.maximum()) == (6, 6)
    assert [line.finished for line in dialog.statistics.lines.records] == [2, 2, 2]

    for place in (5, 1):  # first with no problem open, then with another one
        dialog.runs.select(place)
        dialog.map_button.click()
        user.settle()
        assert user.map.isVisible()
        assert user.session.shown_problem is dialog.table.suite.cases[place].problem
        assert user.session.runs.current.result.value == dialog.shown.rows[place].value

    user.expect(file_named(tmp_path / "own.xlsx"))
    dialog.export_button.click()
    user.settle()
    assert openpyxl.load_workbook(tmp_path / "own.xlsx")["Runs"].max_row == 1 + 6


def test_a_stopped_suite_offers_to_resume_and_closing_the_window_ends_it(user, dialog, tmp_path):
    dialog.picker.choose_file(suite_file(tmp_path, ENDLESS))
    user.settle()
    dialog.start_button.click()
    user.wait(lambda: dialog.shown.filled)
    dialog.stop_button.click()
    user.wait(lambda: not dialog.filler)
    dialog.picker.choose_file(tmp_path / "suite.toml")
    user.settle()
    assert dialog.shown.rows[0].status == "optimal"
    assert dialog.start_button.text() == "Re&sume"
    dialog.start_button.click()
    assert dialog.filler.isRunning()  # the `window` fixture checks that nothing outlives it


def test_mistakes_and_missing_files_are_named_in_place(user, dialog, tmp_path):
    assert len(dialog.shown.rows) == 128  # without TSPLIB, it opens on a suite that needs none
    dialog.picker.suites.setCurrentIndex(dialog.picker.suites.findData("published"))
    user.settle()
    assert "br17" in dialog.banner.text()
    dialog.picker.choose_file(suite_file(tmp_path, "instance = '<b>'"))
    user.settle()
    assert "Did you mean 'instances'?" in dialog.banner.text()
    assert not dialog.start_button.isEnabled()


@needs_osrm
def test_a_suite_may_put_its_addresses_on_a_map(user, dialog, tmp_path):
    text = f"instances = '{EXAMPLES / 'alderford.csv'}'\nroads = '{MAP}'\ntravel = 'bicycle'"
    dialog.picker.choose_file(suite_file(tmp_path, text))
    user.settle()
    assert "travel=bicycle" in dialog.shown.rows[0].rules
    assert dialog.start_button.isEnabled()
