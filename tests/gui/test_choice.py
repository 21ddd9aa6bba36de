"""One chosen stop, in every view."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from gui.model import edits
from tests.support.town import DAY, ROUTES, TOWN
from tests.support.window import answer_for, click_cell, shown


@pytest.fixture
def planned(user):
    user.load(TOWN, **DAY)
    user.session.runs.add(answer_for(user.problem, ROUTES))
    user.settle()
    return user


def selected(listing):
    names = next(iter(shown(listing).values()))
    return [names[index.row()] for index in listing.selectionModel().selectedRows()]


def test_a_click_on_the_map_marks_the_stop_in_the_lists_and_tables(planned):
    workspace = planned.workspace
    planned.click_map(planned.pixel_of(3))
    assert planned.map.scene.marked == 3
    assert selected(workspace.results.routes) == ["bike"]
    assert selected(workspace.results.stops) == [TOWN.names[3]]
    for tab, grid in ((1, workspace.distances), (2, workspace.cities)):
        workspace.tabs.setCurrentIndex(tab)
        planned.settle()
        assert list(grid.selected_cities()) == [3]


def test_a_stop_is_chosen_in_the_list_and_in_a_table(planned):
    click_cell(planned.workspace.results.stops, 2)
    assert planned.map.scene.marked == 2
    planned.workspace.tabs.setCurrentIndex(2)
    planned.settle()
    click_cell(planned.workspace.cities.table, 3)
    assert selected(planned.workspace.results.stops) == [TOWN.names[3]]
    QTest.keyClick(planned.workspace.cities.table, Qt.Key.Key_Up)
    assert selected(planned.workspace.results.routes) == ["van 2"]


def test_the_chosen_route_and_the_chosen_stop_agree(planned):
    click_cell(planned.workspace.results.routes, 0)
    planned.click_map(planned.pixel_of(3))
    assert planned.session.runs.route == 1
    click_cell(planned.workspace.results.routes, 0)
    assert planned.map.scene.marked is None


def test_the_choice_follows_its_city_through_edits(planned):
    planned.click_map(planned.pixel_of(3))
    edits.remove_cities(planned.session.document, [1])
    assert planned.map.scene.marked == 2
    planned.do("undo")
    assert planned.map.scene.marked == 3
    edits.remove_cities(planned.session.document, [3])
    assert planned.map.scene.marked is None
