"""A researcher compares methods on a TSPLIB file, studies the plot, and runs and charts a suite."""

import csv
import math
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage

import resources
from gui.dialogs.large_plot import LargePlot
from gui.experiments.compare import CompareDialog
from gui.experiments.experiments import ExperimentsDialog
from tests.support.brute_force import brute_force
from tests.support.keyboard import press
from tests.support.mouse import click, click_button, click_tab, pick, pick_from_menu
from tests.support.published import example
from tests.support.suites import suite_file
from tests.support.window import point_at, shown, text_of

SUITE = """
instances = [{ cities = 6, count = 2 }, { cities = 8, count = 2 }]
methods = ["path-lexisearch", "pattern-lexisearch"]
"""


def lines_of(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_a_researcher_compares_methods_studies_the_plot_and_charts_a_suite(
    user, turn_to, name_file, tmp_path, monkeypatch
):
    monkeypatch.setenv("TSPLIB_DIR", str(tmp_path))
    window, runs = user.window, user.session.runs
    optimum = brute_force(example("openclose9"))

    def export(dialog, title, name):
        path = name_file(tmp_path / name)
        click_button(dialog, title)
        user.settle()
        turn_to(dialog)
        return path

    name_file(resources.FOLDER / "examples" / "openclose9.atsp")
    press("Ctrl+O")
    user.settle()
    turn_to(window)

    # An exact method against a heuristic.
    pick_from_menu(window, "Solve", "Compare Methods…")
    compare = turn_to(window.findChild(CompareDialog))
    for name, box in compare.boxes.items():
        if box.isEnabled() and box.isChecked() != (name in ("path-lexisearch", "savings")):
            click_button(compare, box.text())
    press("Return")
    user.wait(lambda: len(compare.outcomes) == 2)
    table = shown(compare.view)
    assert table["Method"] == ["Path lexisearch", "Savings"]
    assert (table["Status"][0], float(table["Value"][0])) == ("Optimal", optimum)
    press("Esc")
    turn_to(window)

    # Both runs in the large plot.
    click_button(user.workspace.live, "Enlarge")
    large = turn_to(window.findChild(LargePlot))
    plot = large.plot
    user.wait(lambda: len(plot.curves) == 2)
    assert plot.legend.geometry().bottom() < plot.view.geometry().top()
    point_at(plot, max(curve.seconds for curve in plot.curves), optimum)
    assert f"Path lexisearch {optimum:g} {optimum:g} 0.0 %" in text_of(plot.readout)
    click_button(large, "Log Gap")
    assert (plot.y_axis.labelText, plot.y_axis.logMode) == ("Gap", True)

    lines = lines_of(export(large, "Export…", "gap.csv"))
    *_, proof = (line for line in lines if "Path lexisearch" in line["run"])
    assert [float(proof[key]) for key in ("best", "bound", "gap_percent")] == [optimum, optimum, 0]
    picture = ElementTree.parse(export(large, "Export…", "gap.svg"))
    texts = {text.strip() for text in picture.getroot().itertext()}
    assert {"The gap over time – openclose9.atsp", "Time", "Gap"} <= texts
    press("Esc")
    turn_to(window)

    # A suite, and its chart of nodes against cities.
    pick_from_menu(window, "Solve", "Experiments…")
    experiments = turn_to(window.findChild(ExperimentsDialog))
    name_file(suite_file(tmp_path, SUITE))
    click_button(experiments, "Open…")
    user.settle()
    click_button(turn_to(experiments), "Start")
    click_tab(experiments.tabs.tabBar(), "Chart")
    user.wait(lambda: not experiments.filler and len(experiments.shown.filled) == 8)
    cases, rows = experiments.table.suite.cases, experiments.shown.rows
    assert [row.value for row in rows] == [brute_force(case.problem) for case in cases]

    chart = experiments.chart
    pick(chart.measure, "Nodes")
    dots = lines_of(export(experiments, "Export Chart…", "nodes.csv"))
    assert sorted((dot["series"], int(dot["Cities"]), int(dot["Nodes"])) for dot in dots) == sorted(
        (row.method, row.cities, row.nodes) for row in rows
    )
    assert not QImage(str(export(experiments, "Export Chart…", "nodes.png"))).isNull()

    # The hardest run, from its dot to its routes.
    hardest = max(rows, key=lambda row: row.nodes)
    aside = 0.1 if hardest.method == "pattern-lexisearch" else -0.1
    pixel = point_at(chart.plot, hardest.cities + aside, math.log10(hardest.nodes))
    assert f"{hardest.nodes:,} nodes" in text_of(chart.plot.readout)
    click(chart.plot.view.viewport(), pixel)
    user.settle()
    assert user.session.shown_problem is cases[rows.index(hardest)].problem
    assert runs.current.result.value == pytest.approx(hardest.value)
