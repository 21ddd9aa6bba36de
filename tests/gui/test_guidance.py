"""What the window says and offers around a run: advice, names, and the buttons."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from core.model.distances import Distances
from core.model.fleet import Lock, Pin
from core.model.instance import Instance
from core.model.problem import Objective, Problem
from core.model.stop_data import StopData
from core.runs.ledger import Ledger
from core.runs.options import Options
from gui.model.balance import imbalance_of
from gui.model.run import Run
from gui.model.run_names import name_apart
from resources.catalogue import EXAMPLES
from tests.support.town import DAY, ROUTES, TOWN
from tests.support.window import answer_for, click_cell, file_named, shown

# Two stops beside the depot, and a row of four far out on each side.
SIDES = [(x, y) for x in (-100, 100) for y in (0, 1, 2, 3)]
YARD = Instance(Distances.from_points([(0, 0), *SIDES, (0, 1), (0, -1)]))
UNEVEN = [(0, 1, 2, 3, 4, 8, 7, 6, 5, 0), (0, 9, 0), (0, 10, 0)]
LEFT = Qt.MouseButton.LeftButton


def test_uneven_work_is_explained_and_balanced_in_one_click_that_can_be_undone(user):
    user.load(YARD, salesmen=3)
    user.session.runs.add(answer_for(user.problem, UNEVEN))
    note = user.workspace.live.balance
    assert note.text.text().startswith("The work is uneven: 8, 1 and 1 stops. Only the total")
    QTest.mouseClick(note.button, LEFT)
    user.wait(lambda: len(user.session.runs.all) == 2 and not user.session.solver.running)
    assert max(user.session.runs.lengths) < 205
    assert not note.isVisible()
    assert shown(user.workspace.results.runs)["Run"] == ["2. Longest route", "1. Total length"]
    QTest.keyClick(user.window, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert user.problem.objective is Objective.TOTAL
    assert note.isVisible()


@pytest.mark.parametrize(
    ("settings", "cure"),
    [
        ({"salesmen": "any"}, {"objective": "longest-route", "salesmen": 3}),
        ({"salesmen": 3, "service": 5}, {"objective": "longest-day", "salesmen": 3}),
        ({"salesmen": 3, "salesman_cost": 5}, {"max_stops": 4}),
    ],
)
def test_the_cure_suits_the_problem(settings, cure):
    assert imbalance_of(answer_for(Problem(YARD, **settings), UNEVEN)).cure == cure


def test_fair_shares_and_a_balanced_objective_get_no_advice():
    fair = [(0, 1, 2, 3, 4, 0), (0, 5, 6, 7, 8, 0), (0, 9, 10, 0)]
    assert imbalance_of(answer_for(Problem(YARD, salesmen=3), fair)) is None
    balanced = Problem(YARD, salesmen=3, objective="longest-route")
    assert imbalance_of(answer_for(balanced, UNEVEN)) is None


@pytest.mark.parametrize(("capacity", "helps"), [(4, False), (6, True)])
def test_the_most_stops_are_offered_only_if_some_stop_can_be_served(user, capacity, helps):
    user.load(TOWN, capacity=capacity, stop_data=StopData(demand=[None, 5, 7, 9, 8]))
    assert user.session.flag.text.startswith("No routes are possible")
    no_routes = Ledger(user.problem, Options()).result()
    user.session.runs.add(Run(user.problem, Options(), no_routes, "Automatic"))
    assert user.workspace.settings.most_stops.isVisible() == helps
    assert user.window.commands["most-stops"].isEnabled() == helps
    assert not user.workspace.live.most_stops.isVisible()


def test_runs_are_named_by_what_sets_them_apart():
    first = answer_for(Problem(TOWN), [(0, 1, 2, 4, 3, 0)])

    def after(title="Automatic", options=first.options, **settings):
        return replace(first, problem=Problem(TOWN, **settings), title=title, options=options)

    runs = [first]
    name_apart(runs)
    assert first.label == "Automatic"
    runs += [
        after(salesmen=3),
        after(salesmen=3),
        after(salesmen=3, options=Options(seed=7)),
        after(salesmen=3, max_stops=2),
        after("mine.csv", salesmen=3),
    ]
    name_apart(runs)
    assert [run.label for run in runs] == [
        *("One salesman", "Three salesmen", "Three salesmen", "Seed 7, 3 salesmen"),
        *("At most 2 stops, 3 salesmen", "mine.csv, any number of stops, 3 salesmen"),
    ]


def test_no_name_begins_with_a_figure_that_would_run_into_the_runs_number():
    first = answer_for(Problem(TOWN), [(0, 1, 2, 3, 4, 0)])
    name_apart(runs := [first, replace(first, problem=Problem(TOWN, salesmen=12), number=1)])
    assert runs[1].caption == "2. With 12 salesmen"


def test_a_name_tells_a_limit_from_an_objective_and_holds_both_pins_and_locks():
    first = answer_for(Problem(TOWN, **DAY), ROUTES)
    ties = {"pins": (Pin(1, 0, 1),), "locks": (Lock((3,), 1, 0),)}
    other = replace(first.problem, objective=Objective.LONGEST_DAY, max_duration=200, **ties)
    name_apart(runs := [first, replace(first, problem=other)])
    assert runs[1].label == "Longest day, days up to 3 h 20, 1 pin and 1 lock"


def typing(text):
    def answer(dialog):
        field = dialog.findChild(QLineEdit)
        QTest.keyClick(field, Qt.Key.Key_Delete)
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Qt.Key.Key_Return)

    return answer


def test_a_run_is_renamed_and_a_project_keeps_the_name(user, tmp_path):
    def rename(text):
        user.window.activateWindow()
        click_cell(listing, 0, 1)
        user.wait(listing.hasFocus, 30)
        user.expect(typing(text))
        QTest.keyClick(listing, Qt.Key.Key_F2)
        user.settle()

    listing = user.workspace.results.runs
    user.load(YARD, salesmen=3)
    user.session.runs.add(answer_for(user.problem, UNEVEN))
    user.do("save", file_named(tmp_path / "day.toursmith"))
    rename("<b>Monday")
    assert user.window.isWindowModified()
    user.do("save")
    user.window.files.open(tmp_path / "day.toursmith")
    user.settle()
    assert shown(listing)["Run"] == ["1. <b>Monday"]
    one_line = listing.rowHeight(0)
    rename("Monday, with the van from the other yard")
    assert listing.rowHeight(0) > one_line
    rename("")
    assert shown(listing)["Run"] == ["1. Automatic"]


def test_the_time_limit_survives_opening_a_file_and_a_project_has_its_own(user, tmp_path):
    field = user.workspace.settings.run.time_limit
    user.load(TOWN)
    user.do("save", file_named(tmp_path / "town.toursmith"))
    user.load(TOWN)
    user.enter(field, "7")
    user.window.files.open(EXAMPLES[1].path)
    user.settle()
    assert (user.problem.size > 999, field.value()) == (True, 7)
    user.window.files.open(tmp_path / "town.toursmith")
    user.settle()
    assert field.value() == 60


def test_pause_becomes_resume(user):
    user.window.files.open_example(EXAMPLES[1])
    user.settle()
    user.do("solve")
    pause, words = user.window.commands["pause"], []
    for _ in range(3):
        QTest.keyClick(user.window, Qt.Key.Key_F6)
        words.append(pause.iconText())
    user.do("stop")
    assert [*words, pause.iconText()] == ["Resume", "Pause", "Resume", "Pause"]
