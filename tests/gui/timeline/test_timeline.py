"""The Timeline, on a day that can be reckoned by hand."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QHelpEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from core.model.checker import check
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.solution import Route
from gui.theme import DARK, LIGHT
from gui.timeline.blocks import Blocks, Part, View
from gui.timeline.days import Days, Spot
from gui.workspace import MAP, TIMELINE
from tests.support.town import BIKE, DAY, ROUTES, TOWN, VAN
from tests.support.window import answer_for, click_cell

pytestmark = pytest.mark.usefixtures("qapp")  # labels need fonts
Key, Modifier = Qt.Key, Qt.KeyboardModifier


def drawn(days, part, pixel=1.0):
    """The times that a part's blocks span, from the top down."""
    tables = Blocks(days, View(0, 1440, 0, days.height, pixel), LIGHT, None).tables
    blocks = [block for key in tables if key[0] is part for block in tables[key].tolist()]
    return [(left, right) for left, _, right, _ in sorted(blocks, key=lambda b: (b[1], b[0]))]


def days_of(routes, **changes):
    problem = Problem(TOWN, **DAY | changes)
    return Days(problem, check(problem, routes).routes)


def test_a_day_is_driving_waiting_and_visits_over_their_windows():
    days = days_of(ROUTES)
    assert drawn(days, Part.DRIVING) == [(510, 540), (550, 590), (610, 660), (540, 600)]
    assert drawn(days, Part.WAITING) == [(590, 600)]
    assert drawn(days, Part.VISIT)[:2] == [(540, 549), (600, 609)]
    assert drawn(days, Part.WINDOW) == [(510, 540), (600, 660)]
    assert drawn(days, Part.LATE) == []
    assert days.describe(Spot(0)).splitlines() == [
        "van 2: 08:30–11:00, 2 h 30",
        *("Driving 2 h 00", "Waiting 10 min", "Visits 20 min"),
    ]
    assert days.describe(Spot(0, 2, driving=True)) == "Mill → Quay\nDriving 09:10–09:50, 40 min"


def test_a_late_visit_and_a_late_finish_are_marked():
    # Quay opens at 10:00, so he is at the Mill at 10:50, and home at 11:30.
    days = days_of([Route((0, 2, 1, 0), 0), ROUTES[1]], fleet=(replace(VAN, latest=680), BIKE))
    assert drawn(days, Part.LATE) == [(650, 660), (680, 690), (540, 650)]
    assert "Late by 1 h 50" in days.describe(Spot(0, 2))
    assert "Late" not in days.describe(Spot(0, 1))
    assert "Finishes late by 10 min" in days.describe(Spot(0))


def test_a_crowd_of_stops_is_thinned_to_the_pixel():
    points = np.random.default_rng(0).random((20_001, 2)) / 20
    problem = Problem(Instance(Distances.from_points(points)), salesmen=2, speed=60)
    routes = [(0, *range(1, 10_001), 0), (0, *range(10_001, 20_001), 0)]
    days = Days(problem, check(problem, routes).routes)
    assert 400 < len(drawn(days, Part.VISIT)) <= 2 * (days.span[1] + 2)


@pytest.fixture
def planned(user):
    user.load(TOWN, **DAY)
    user.session.runs.add(answer_for(user.problem, ROUTES))
    QTest.keyClick(user.window, Key.Key_6, Modifier.ControlModifier)
    user.settle()
    return user


def pixel_of(chart, lane, time):
    at = chart.box.mapViewToScene(QPointF(time, chart.days.lanes[lane].middle))
    return chart.plot.mapFromScene(at)


def click(user, at):
    viewport = user.workspace.timeline.chart.plot.viewport()
    QTest.mouseClick(viewport, Qt.MouseButton.LeftButton, pos=at)
    user.settle()


def test_only_a_problem_with_times_has_the_tab(planned):
    tabs = planned.workspace.tabs
    assert tabs.currentIndex() == TIMELINE
    planned.load(TOWN)
    assert not tabs.isTabVisible(TIMELINE)
    planned.session.document.configure("Speed", speed=60)
    planned.do("timeline")
    planned.do("undo")
    assert (tabs.currentIndex(), tabs.isTabVisible(TIMELINE)) == (MAP, False)
    assert not planned.window.commands["timeline"].isEnabled()


def test_clicks_and_keys_choose_stops_for_every_view(planned):
    tab = planned.workspace.timeline
    click(planned, pixel_of(tab.chart, 0, 545))
    marked = [planned.map.scene.marked]
    for key in (Key.Key_Right, Key.Key_Right, Key.Key_Down, Key.Key_Up, Key.Key_Escape):
        QTest.keyClick(QApplication.focusWidget(), key)
        marked.append(planned.map.scene.marked)
    assert marked == [1, 2, 2, 3, 2, None]
    click_cell(planned.workspace.results.stops, 2)
    assert tab.chart.chosen == Spot(0, 2)


def test_a_click_on_a_salesman_unfolds_his_stops_and_folds_them(planned):
    chart = planned.workspace.timeline.chart
    name = QPoint(20, pixel_of(chart, 0, 545).y())
    click(planned, name)
    assert [lane.unfolded for lane in chart.days.lanes] == [True, False]
    click(planned, name + QPoint(0, 42))
    assert planned.session.choice.stop == 2
    click(planned, name)
    assert planned.session.runs.route is None


def test_the_pointer_tells_of_a_visit(planned):
    chart = planned.workspace.timeline.chart
    at, viewport = pixel_of(chart, 0, 595), chart.plot.viewport()
    QApplication.sendEvent(viewport, QHelpEvent(QEvent.Type.ToolTip, at, viewport.mapToGlobal(at)))
    told = QToolTip.text()
    QToolTip.hideText()
    planned.wait(lambda: not QToolTip.isVisible(), 30)
    assert "Quay, stop 2 of van 2\nArrives at 09:50, and waits 10 min\nVisit 10:00–10:10" in told


def test_the_wheel_zooms_the_clock_alone_and_fit_undoes_it(planned):
    chart = planned.workspace.timeline.chart
    before, at = chart.view, pixel_of(chart, 0, 600)
    viewport, turn = chart.plot.viewport(), (QPoint(), QPoint(0, 360))
    how = Qt.MouseButton.NoButton, Modifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False
    QApplication.sendEvent(viewport, QWheelEvent(at, viewport.mapToGlobal(at), *turn, *how))
    assert before.left < chart.view.left < 600 < chart.view.right < before.right
    assert chart.view[2:4] == before[2:4]
    QTest.keyClick(planned.window, Key.Key_0, Modifier.ControlModifier)
    assert chart.view == pytest.approx(before)


@pytest.mark.parametrize(("appearance", "colours"), [("dark", DARK), ("light", LIGHT)])
def test_a_visit_has_its_salesmans_colour(planned, appearance, colours):
    planned.do(appearance)
    chart = planned.workspace.timeline.chart
    picture = chart.plot.grab().toImage()
    assert picture.pixelColor(pixel_of(chart, 1, 601) - QPoint(0, 8)) == colours.series(1)
    planned.do("system")
