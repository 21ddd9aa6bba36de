"""A student who has read no paper finds the steps, and can read all of them."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from gui.workspace import MAP, STEPS
from resources.catalogue import EXAMPLES
from tests.support.mouse import click_button
from tests.support.window import SMALLEST_ROOM

HINT = Qt.ItemDataRole.ToolTipRole


def open_example(user, method):
    user.window.files.open_example(next(each for each in EXAMPLES if each.method == method))
    user.settle()


@pytest.fixture
def steps(user):
    open_example(user, "path-lexisearch")
    return user.workspace.steps


def test_only_a_papers_example_opens_on_its_steps(user, steps):
    assert user.workspace.tabs.currentIndex() == STEPS
    open_example(user, "auto")
    assert user.workspace.tabs.currentIndex() == MAP


def test_no_button_is_cut_on_a_small_screen(user, steps):
    user.window.resize(SMALLEST_ROOM)
    user.settle()
    for each in filter(QPushButton.isVisible, steps.findChildren(QPushButton)):
        assert each.width() > each.fontMetrics().horizontalAdvance(each.text())


def test_headings_and_verdicts_are_explained_and_no_explanation_is_cut(user, steps):
    click_button(steps, "To the End")
    user.wait(lambda: steps.player.spent)
    table = steps.search
    last = table.columnCount() - 1
    assert all(table.headerData(k, Qt.Orientation.Horizontal, HINT) for k in range(last))
    assert "GS: go into the sub-block. With 1→5" in table.index(0, last - 1).data(HINT)

    click_button(steps, "Enlarge")
    view = steps.whole.search_view
    steps.whole.resize(800, 450)
    click_button(steps.whole, "Start Again")
    click_button(steps.whole, "To the End")
    user.wait(lambda: steps.player.spent)
    assert view.rowAt(view.viewport().height() - 8) in (-1, table.rowCount() - 1)
    view.scrollToTop()
    user.settle()
    metrics = view.fontMetrics()
    lines = metrics.horizontalAdvance(table.rows[0][last]) / view.columnWidth(last)
    assert view.rowHeight(0) >= lines * metrics.height() > metrics.height()
