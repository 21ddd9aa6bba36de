"""A working day from a file, and through a project."""

import math

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from core.model.distances import Distances
from core.model.fleet import Lock, Pin
from gui.model.run import same_problem
from gui.model.work import read_work
from gui.recovery import _folder
from tests.support.town import DAY, ROUTES, TOWN
from tests.support.window import answer_for, file_named, shown

TABLE = "name,x,y,boxes,size,open until\nMill,3,4,5,50,9:15\nDepot,0,0,,,\nQuay,6,8,7,70,12:00\n"
CVRP = """NAME: tiny
TYPE: CVRP
DIMENSION: 3
EDGE_WEIGHT_TYPE: EUC_2D
CAPACITY: 10
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
DEMAND_SECTION
1 0
2 6
3 7
DEPOT_SECTION
1
-1
EOF
"""


def pick(user, dialog, role, title):
    field = dialog.rules.picks[role]
    field.setCurrentIndex(field.findText(title))
    field.edited.emit()
    user.wait(lambda: user.session.tasks.idle)


def test_the_preview_shows_the_rules_and_asks_what_times_need(user):
    def answer(dialog):
        day = dialog.rules.day
        assert dialog.rules.switch.isChecked()
        assert dialog.rules.picks["latest"].currentText() == "open until"
        assert not dialog.open_button.isEnabled()
        assert "need a speed" in dialog.summary.text()
        for field, text in ((day.speed, "30"), (day.start, "8:00"), (day.capacity, "100")):
            QTest.keyClicks(field, text)
        pick(user, dialog, "demand", "size")
        user.wait(dialog.open_button.isEnabled, 30)
        QTest.keyClick(day.speed, Qt.Key.Key_Return)

    user.paste(TABLE, answer)
    problem = user.problem
    assert (problem.depot, problem.speed, problem.shift) == (1, 30, (480, math.inf))
    assert (problem.demands.tolist(), problem.closes[0]) == ([50, 0, 70], 555)
    assert (problem.capacity, problem.salesmen) == (100, "any")
    assert problem.instance.notes == {"boxes": ("5", "", "7")}


def test_the_rules_can_be_switched_off(user):
    def answer(dialog):
        dialog.rules.switch.click()
        user.wait(dialog.open_button.isEnabled, 30)
        dialog.accept()

    user.paste(TABLE, answer)
    assert (user.problem.stop_data, user.problem.speed, user.problem.depot) == (None, None, 1)


def test_rules_that_make_no_problem_keep_the_preview_open(user):
    def answer(dialog):
        user.wait(lambda: user.session.tasks.idle)
        assert not dialog.open_button.isEnabled()
        assert "Ann" in dialog.summary.text()
        pick(user, dialog, "salesman", "None")
        user.wait(dialog.open_button.isEnabled, 30)
        dialog.accept()

    user.paste("name,x,y,driver\nYard,0,0,\nMill,3,4,Ann\n", answer)
    assert user.problem.instance.notes == {"driver": ("", "Ann")}


def test_a_cvrp_file_opens_with_its_rules_and_exports_them(user, tmp_path):
    (path := tmp_path / "tiny.vrp").write_text(CVRP)
    user.do("open", file_named(path))
    user.do("export-instance", file_named(again := tmp_path / "again.vrp"))
    user.do("open", file_named(again))
    assert (user.problem.capacity, user.problem.salesmen) == (10, "any")
    assert user.problem.demands.tolist() == [0, 6, 7]


def test_distances_can_be_cut_to_tenths(user):
    user.load(TOWN)
    user.do("tenths")
    assert user.problem.instance.distances.between(0, 4) == 72.1


def test_a_project_and_the_spare_copy_keep_the_whole_day(user, tmp_path):
    times = Distances.from_matrix(TOWN.distances.matrix())
    ties = {"pins": (Pin(1, 0, 1),), "locks": (Lock((3,), 1, 0),)}
    user.load(TOWN, **DAY | ties | {"speed": None, "durations": times})
    user.session.runs.add(answer_for(before := user.problem, ROUTES))
    routes = shown(user.workspace.results.routes)
    user.window.files.recovery.keep()
    user.settle()
    spare = read_work(next(_folder().glob("*.toursmith")))
    assert (spare.problem.pins, spare.problem.stop_data) == (before.pins, before.stop_data)
    assert same_problem(spare.runs[0].problem, spare.problem)
    user.do("save", file_named(path := tmp_path / "day.toursmith"))
    user.do("open", file_named(path))
    assert user.problem is not before
    assert (user.problem.fleet, user.problem.locks) == (before.fleet, before.locks)
    assert not user.session.outdated(user.session.runs.current)
    assert shown(user.workspace.results.routes) == routes
