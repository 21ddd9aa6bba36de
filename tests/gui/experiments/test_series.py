import csv

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from core.model.generate import random_instance
from gui.experiments.compare import CompareDialog
from gui.experiments.sweep import SweepDialog
from tests.support.brute_force import brute_force
from tests.support.window import file_named


def compare(user, *methods):
    user.set_options(workers=1)
    user.do("compare")
    dialog = user.window.findChild(CompareDialog)
    for name, box in dialog.boxes.items():
        box.setChecked(name in methods)
    return dialog


def finish(user, dialog):
    dialog.run_button.click()
    user.wait(lambda: not dialog.running)
    return dialog.rows()


def test_compare_begins_with_the_chosen_method_ticked_and_explains_its_columns(user):
    user.load(random_instance(5))
    user.set_options(method="path-lexisearch")
    user.do("compare")
    dialog = user.window.findChild(CompareDialog)
    assert dialog.boxes["path-lexisearch"].isChecked()
    assert not dialog.boxes["pattern-lexisearch"].isChecked()
    dialog.view.set_records([], ("nodes",))
    hint = dialog.view.lines.headerData(0, Qt.Orientation.Horizontal, Qt.ItemDataRole.ToolTipRole)
    assert "How many cases" in hint


def test_compare_overlays_the_methods_that_can_take_the_problem(user, tmp_path):
    user.load(random_instance(8), salesmen=2)
    dialog = compare(user, "path-lexisearch", "adjacency-lexisearch", "savings")
    assert "cannot take" in dialog.boxes["adjacency-lexisearch"].toolTip()
    exact, heuristic = finish(user, dialog)
    assert (exact.value, exact.seconds_to_proof) == (brute_force(user.problem), exact.seconds)
    assert (heuristic.status, heuristic.seconds_to_proof) == ("feasible", None)
    assert [curve.title for curve in dialog.plot.curves] == ["Path lexisearch", "Savings"]

    dialog.view.sortByColumn(dialog.COLUMNS.index("value"), Qt.SortOrder.DescendingOrder)
    dialog.view.selectRow(1)
    assert user.session.runs.current.result.method == "path-lexisearch"

    user.expect(file_named(tmp_path / "methods.csv"))
    dialog.export_button.click()
    user.settle()
    with (tmp_path / "methods.csv").open(encoding="utf-8-sig") as file:
        assert [line["method"] for line in csv.DictReader(file)] == ["path-lexisearch", "savings"]


def test_the_windows_stop_ends_the_whole_series(user):
    user.load(random_instance(90, "uniform"))
    dialog = compare(user, "path-lexisearch", "savings")
    dialog.time_limit.setValue(600)
    dialog.run_button.click()
    user.wait(lambda: dialog.plot.curves)
    user.do("stop")
    user.wait(lambda: not dialog.running)
    assert [row.ending for row in dialog.rows()] == ["limit", None]
    assert dialog.run_button.isEnabled()


def test_a_sweep_plots_each_fleet_and_a_click_shows_its_routes(user):
    user.load(random_instance(7, "uniform"), open_routes=2, salesmen=2)
    user.set_options(method="pattern-lexisearch", workers=1)
    user.do("sweep")
    dialog = user.window.findChild(SweepDialog)
    dialog.most.setValue(4)
    assert [row.salesmen for row in finish(user, dialog)] == [2, 3, 4]
    salesmen, totals = dialog.plot.dots["total"].getData()
    assert list(totals) == pytest.approx([brute_force(case.problem) for case in dialog.cases])
    longest = [max(outcome.result.lengths) for outcome in dialog.outcomes]
    assert list(dialog.plot.dots["longest_route"].getData()[1]) == longest

    view = dialog.plot.view
    view.grab()  # a plot finds its range when it is painted
    at = dialog.plot.panels["total"].getViewBox().mapViewToScene(QPointF(salesmen[1], totals[1]))
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.mapFromScene(at))
    assert len(user.session.runs.current.result.routes) == 3
    assert user.session.shown_problem.salesmen == 3


def test_a_sweep_says_why_its_method_will_not_do(user):
    user.load(random_instance(7), objective="bottleneck")
    user.set_options(method="adjacency-lexisearch")
    user.do("sweep")
    dialog = user.window.findChild(SweepDialog)
    assert not dialog.run_button.isEnabled()
    assert "more than one salesman" in dialog.status.text()


def test_a_stepped_run_makes_way_for_compare_and_keeps_its_table(user):
    user.load(random_instance(8))
    user.set_options(method="path-lexisearch")
    steps = user.workspace.steps
    steps.player.step()
    user.wait(lambda: steps.search.steps)
    dialog = compare(user, "path-lexisearch")
    dialog.run_button.click()
    user.wait(lambda: dialog.outcomes)
    assert dialog.rows()[0].value == brute_force(user.problem)
    assert len(steps.search.steps) == 1


@pytest.mark.parametrize(("asked", "used"), [(None, 1), (2, 2)])
def test_a_published_method_takes_one_worker_unless_asked(user, asked, used):
    user.load(random_instance(8))
    user.set_options(method="path-lexisearch", workers=asked)
    user.do("compare")
    dialog = user.window.findChild(CompareDialog)
    assert dialog.case(user.problem, "path-lexisearch").options.workers == used
    assert dialog.case(user.problem, "auto").options.workers == asked
