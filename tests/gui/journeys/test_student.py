"""A student types a paper's example, follows the search, and hands in its tables."""

import numpy as np
import openpyxl
from PySide6.QtGui import QGuiApplication

from tests.support.brute_force import brute_force
from tests.support.keyboard import press, write
from tests.support.mouse import click, click_button, click_row, click_tab, pick
from tests.support.published import example

PAPER = example("path7", salesmen=2)
MATRIX = PAPER.instance.distances.matrix()


def reduced_by_hand():
    """The matrix with a copy of the depot, less its row and column minima; and their sum."""
    cities = [*range(7), 0]
    costs = np.where(np.equal.outer(cities, cities), np.inf, MATRIX[np.ix_(cities, cities)])
    rows = costs.min(axis=1, keepdims=True)
    columns = (costs - rows).min(axis=0)
    return costs - rows - columns, rows.sum() + columns.sum()


def copied(user):
    user.settle()
    return [line.split("\t") for line in QGuiApplication.clipboard().text().splitlines()]


def test_a_student_types_a_matrix_steps_a_method_and_copies_its_tables(
    user, turn_to, name_file, tmp_path
):
    window, steps, runs = user.window, user.workspace.steps, user.session.runs
    reduced, bias = reduced_by_hand()

    # The matrix, straight through.
    user.expect(lambda dialog: (turn_to(dialog), write("\t7\n")))
    press("Ctrl+N")
    user.settle()
    turn_to(window)
    write("\t".join(f"{cost:g}" for cost in MATRIX[~np.eye(7, dtype=bool)]) + "\n")
    user.settle()
    assert np.array_equal(user.problem.instance.distances.matrix(), MATRIX)

    click(user.form.salesmen)
    press("Ctrl+A")
    write("2\t")
    pick(user.workspace.settings.run.method, "Path lexisearch")
    turn_to(window)

    # Three rows, and then on to the paper's first routes.
    click_tab(user.workspace.tabs, "Steps")
    for _ in range(3):
        click_button(steps, "Step")
    user.wait(lambda: len(steps.search.rows) == 3)
    click_row(steps.search_view, 1)
    assert steps.explanation.text().startswith("Row 2. With 5→4")
    click_button(steps, "To Next Best")
    user.wait(lambda: runs.current.result.routes)
    assert runs.current.result.value == 244

    # The rest of the search, and its tables, in the large window.
    click_button(steps, "Enlarge")
    whole = turn_to(steps.whole)
    click_button(whole, "To the End")
    user.wait(lambda: "search is complete" in whole.explanation.text())
    stepped = runs.current.result
    assert (stepped.status, stepped.value) == ("optimal", brute_force(PAPER))

    click_button(whole, "Copy Table")
    headings, *rows = copied(user)
    assert [int(row[0]) for row in rows] == list(range(1, stepped.nodes + 1))
    assert float(rows[-1][headings.index("Best")]) + bias == stepped.value
    click_row(whole.view, 2)
    press("Shift+Down", "Ctrl+C")
    assert copied(user) == [headings, *rows[2:4]]

    click_tab(whole.tabs.tabBar(), "Reduced matrix")
    click_button(whole, "Copy Table")
    cells = [[float(cell.replace("∞", "inf")) for cell in row[1:]] for row in copied(user)[1:-1]]
    assert np.array_equal(np.array(cells)[:, :-1], reduced)

    click_tab(whole.tabs.tabBar(), "Alphabet table")
    click_button(whole, "Copy Table")
    cheapest_first = reduced[0].argsort()[:6]
    assert copied(user)[1][1:7] == [f"{k + 1} ({reduced[0, k]:g})" for k in cheapest_first]

    path = name_file(tmp_path / "homework.xlsx")
    click_button(whole, "Export…")
    user.settle()
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["Search table", "Alphabet table", "Reduced matrix"]
    assert book["Search table"].max_row == 1 + stepped.nodes
    assert book["Reduced matrix"]["J10"].value == bias

    # Solve counts the table's rows, up to the one at which the bound meets the best.
    turn_to(whole)
    press("Esc")
    turn_to(window)
    press("F5")
    user.wait(lambda: len(runs.all) == 2 and not user.session.solver.running)
    solved = runs.current
    last_best = max(int(row[0]) for row in rows if "BS" in row[headings.index("Verdict")])
    assert (solved.options.workers, solved.result.value) == (1, stepped.value)
    assert last_best <= solved.result.nodes <= stepped.nodes
