"""The Steps tab on a real session, with a real worker."""

import pytest
from PySide6.QtCore import QObject, Qt

from core.runs.insight import Step
from core.runs.options import Options
from gui.model.state import State
from gui.session import Session
from gui.steps.cells import for_spreadsheet
from gui.steps.player import PACES, Mode
from gui.steps.tab import StepsTab
from gui.steps.tables import MOST_LEGS, MOST_ROWS, SearchTable
from tests.support.problems import matrix_problem, scattered
from tests.support.published import example

PATIENCE = 300_000  # milliseconds; the first run may have to compile
PATH = "path-lexisearch"


@pytest.fixture(scope="module")
def session(qapp):
    session = Session()
    yield session
    session.close()


@pytest.fixture
def sketches(session):
    drawn = []
    connection = session.sketched.connect(lambda legs: drawn.append(legs))
    yield drawn
    QObject.disconnect(connection)


@pytest.fixture
def tab(session, qtbot):
    tab = StepsTab(session)
    qtbot.addWidget(tab)
    tab.show()
    yield tab
    session.solver.stop()
    qtbot.waitUntil(lambda: not session.solver.running, timeout=PATIENCE)


def load(session, problem, method):
    session.document.load(State(problem, Options(method=method)), "test", None, on_disk=True)


def numbers(tab):
    return [int(step.cells[0]) for step in tab.search.steps]


def seek(tab, qtbot):
    tab.controls.seek.click()
    qtbot.waitUntil(lambda: tab.player.mode is Mode.RESTING, timeout=PATIENCE)


def test_each_step_adds_a_row_explains_it_and_draws_it(session, tab, sketches, qtbot):
    load(session, example("path7", salesmen=2), PATH)
    tab.controls.step.click()
    tab.controls.step.click()
    qtbot.waitUntil(lambda: len(tab.search.steps) >= 2, timeout=PATIENCE)
    assert numbers(tab) == [1, 2]
    assert tab.alphabet.rowCount() == 8
    assert tab.explanation.text().startswith("Row 2. With 5→4")
    assert list(sketches[-1]) == [(0, 4), (4, 3)]
    tab.search_view.selectRow(0)
    assert list(sketches[-1]) == [(0, 4)]
    tab.hide()
    assert sketches[-1] is None


def test_the_papers_table_is_walked_by_incumbents_without_a_gap(session, tab, sketches, qtbot):
    load(session, example("openclose9", salesmen=3, open_routes=1), "pattern-lexisearch")
    for last in (20, 22):
        seek(tab, qtbot)
        assert numbers(tab)[-1] == last
    tab.controls.step.click()
    qtbot.waitUntil(lambda: numbers(tab)[-1] == 23, timeout=PATIENCE)
    seek(tab, qtbot)
    assert numbers(tab) == list(range(1, 63))
    assert tab.explanation.text().startswith("The search is complete after row 62")
    assert sketches[-1] is None


def test_a_far_incumbent_is_reached_by_skipping_rows(session, tab, qtbot):
    load(session, scattered(13), PATH)
    while "complete after" not in tab.explanation.text():
        seek(tab, qtbot)
    assert f"of {numbers(tab)[-1]:,} rows" in tab.search.note
    assert len(tab.search.steps) < numbers(tab)[-1] / 2


def test_play_runs_to_the_end_and_another_method_clears_the_tables(session, tab, qtbot):
    load(session, example("savings6", salesmen=2), "savings-branch-and-bound")
    tab.controls.pace.setCurrentIndex(len(PACES) - 1)
    tab.controls.play.click()
    assert tab.controls.play.text() == "Pause"
    qtbot.waitUntil(lambda: "complete after row 11" in tab.explanation.text(), timeout=PATIENCE)
    assert (tab.alphabet.title, tab.controls.play.text()) == ("Savings matrix", "Play")
    session.document.set_options(Options())
    assert not tab.search.steps
    assert not tab.controls.step.isEnabled()
    assert "Path lexisearch" in tab.explanation.text()


def test_an_edit_leaves_the_run_alone_and_its_legs_off_the_map(session, tab, sketches, qtbot):
    load(session, example("path7", salesmen=2), PATH)
    seek(tab, qtbot)
    session.document.configure("Change", salesmen=3)
    qtbot.waitUntil(lambda: session.problem.salesmen == 3)
    seek(tab, qtbot)
    assert "225" in tab.explanation.text()
    assert sketches[-1] is None


def test_names_stay_plain_text(session, tab, qtbot):
    names = ("<b>Depot</b>", "A & B", "<i>C")
    load(session, matrix_problem([[0, 1, 2], [1, 0, 3], [2, 3, 0]], names), PATH)
    seek(tab, qtbot)
    assert "<b>Depot</b>" in tab.explanation.text()
    assert tab.explanation.textFormat() == Qt.TextFormat.PlainText
    assert "&lt;b&gt;Depot" in tab.alphabet.index(0, 0).data(Qt.ItemDataRole.ToolTipRole)


@pytest.mark.parametrize(("legs", "kept"), [(1, MOST_ROWS), (MOST_LEGS // 10, 10)])
def test_the_search_table_keeps_only_its_latest_rows(qapp, legs, kept):
    table, route = SearchTable(qapp), ((0, 1),) * legs
    table.begin(["Row"])
    for first in range(0, MOST_ROWS + 1000, 1000):
        table.extend([Step((str(k),), route, "") for k in range(first, first + 1000)])
    assert table.rowCount() == kept
    assert table.index(kept - 1, 0).data() == str(MOST_ROWS + 999)


def test_to_the_end_leaves_out_no_row(session, tab, qtbot):
    load(session, scattered(11), PATH)
    tab.controls.finish.click()
    qtbot.waitUntil(lambda: "complete after" in tab.explanation.text(), timeout=PATIENCE)
    nodes = session.runs.current.result.nodes
    assert numbers(tab) == list(range(1, nodes + 1))
    assert nodes > 2000  # more than are asked for at once


def test_one_step_too_many_does_not_wipe_the_table(session, tab, qtbot):
    load(session, example("savings6", salesmen=2), "savings-branch-and-bound")
    tab.controls.finish.click()
    qtbot.waitUntil(lambda: tab.controls.again.isVisible(), timeout=PATIENCE)
    tab.controls.step.click()
    assert (len(numbers(tab)), session.solver.running) == (11, False)
    tab.controls.again.click()
    qtbot.waitUntil(lambda: numbers(tab) == [1], timeout=PATIENCE)
    assert tab.controls.step.isEnabled()


def test_a_spreadsheet_gets_figures_as_numbers_and_no_dates():
    cells = ["-12", "3.5", "007", "1.50", "1-5-4", "Saint-Malo", "∞"]
    assert for_spreadsheet([cells]) == [[-12, 3.5, "007", "1.50", "1–5–4", "Saint-Malo", "∞"]]
