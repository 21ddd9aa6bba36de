"""The main job, with real worker processes."""

import csv
import gc
import multiprocessing
import threading

import psutil
from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtTest import QTest

import resources
from core.model.checker import check
from gui.workspace import CITIES
from tests.support.brute_force import brute_force
from tests.support.problems import scattered
from tests.support.window import button, file_named

LABELLED = """\
\tDepot\tMill\t<b>Farm</b>\t=Quay\tInn
Depot\t0\t4\t9\t7\t3
Mill\t4\t0\t5\t8\t6
<b>Farm</b>\t9\t5\t0\t2\t9
=Quay\t7\t8\t2\t0\t6
Inn\t3\t6\t9\t6\t0
"""


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_open_solve_and_export(user, tmp_path):
    user.do("open", file_named(resources.EXAMPLES / "path7.atsp"))
    user.type_into(user.form.salesmen, "2")
    result = user.solve()

    live = user.workspace.live
    assert live.verdict.text() == "Proven optimal: 225"
    assert [live.figures[name].text() for name in ("Best", "Bound")] == ["225", "225"]
    assert user.map.scene.routes == result.routes
    user.do("export-routes", file_named(tmp_path / "routes"))
    assert sum(float(row["leg"]) for row in rows_of(tmp_path / "routes.csv")) == 225


def test_stop_keeps_the_best_routes_and_solve_goes_on_from_them(user):
    user.load(scattered(3000).instance, salesmen=2)
    user.set_options(time_limit=None, workers=1)
    runs, live = user.session.runs, user.workspace.live
    user.do("solve")
    user.wait(lambda: runs.routes)
    user.do("pause")
    assert live.verdict.text() == "Paused"
    user.do("stop")
    user.wait(lambda: not runs.live)
    first = runs.current.result
    assert first.status == "feasible"
    assert live.verdict.text().startswith("Stopped")
    assert check(user.problem, first.routes).value == first.value

    user.do("solve")
    user.wait(lambda: runs.routes)
    assert runs.live.snapshots[0].routes == first.routes

    running = runs.live
    user.enter(user.form.salesmen, "3")
    assert running.problem.salesmen == 2
    assert user.session.outdated(running)
    assert user.map.scene.faded
    # The fixture now closes the window in mid-run, and finds no worker left.


def test_paste_edit_undo_solve_save_reopen_and_export(user, tmp_path):
    def two_cities(dialog):
        dialog.cities.setValue(2)
        dialog.accept()

    user.do("new", two_cities)
    user.paste(LABELLED)
    table = user.workspace.distances.table
    assert user.problem.instance.names == ("Depot", "Mill", "<b>Farm</b>", "=Quay", "Inn")
    user.edit_cell(table, 0, 1, "40")
    assert user.problem.instance.distances.between(1, 0) == 40
    user.do("undo")
    assert table.model().index(1, 0).data() == "4"
    user.set_options(workers=1)
    assert user.solve().value == brute_force(user.problem) == 20

    user.do("save", file_named(tmp_path / "plan"))
    assert not user.window.isWindowModified()
    table.selectRow(2)
    user.do("remove-cities")
    assert user.solve().value == brute_force(user.problem)
    assert user.session.runs.current.went_on

    user.do("open", file_named(tmp_path / "plan.toursmith"), button("Don't Save"))
    assert user.workspace.live.verdict.text() == "Proven optimal: 20"
    user.do("export-routes", file_named(tmp_path / "routes.csv"))
    names = {row["name"] for row in rows_of(tmp_path / "routes.csv")}
    assert names == {"Depot", "Mill", "<b>Farm</b>", "'=Quay", "Inn"}


def test_an_impossible_problem_is_flagged_and_its_run_gives_the_reason(user):
    user.load(scattered(21).instance, salesmen=3, max_stops=4)
    user.set_options(method="savings", workers=1)
    assert "cannot take limits" in user.workspace.settings.flag.text()
    user.do("solve")
    assert not user.session.runs.all

    user.set_options(method="auto")
    reason = "3 salesmen with at most 4 stops each cannot visit 20 cities."
    assert reason in user.workspace.settings.flag.text()
    assert user.solve().status == "infeasible"
    assert user.workspace.live.reason.text() == reason


def test_a_killed_worker_ends_the_run_with_its_routes_and_the_next_solve_works(user):
    user.load(scattered(60).instance)
    user.set_options(method="path-lexisearch", time_limit=None, workers=1)
    assert "seldom finishes" in user.workspace.settings.flag.text()
    others = set(multiprocessing.active_children())
    user.do("solve")
    user.wait(lambda: user.session.runs.routes)
    user.wait(lambda: user.session.runs.live.result.nodes)
    for worker in set(multiprocessing.active_children()) - others:
        worker.kill()
    user.wait(lambda: not user.session.solver.running)
    assert user.session.runs.current.result.status == "feasible"
    assert "worker" in user.workspace.live.reason.text()

    user.set_options(iterations=1000)
    assert user.solve().routes

    plot = user.workspace.live.plot.view.viewport()
    user.session.runs.select(run := user.session.runs.all[0])
    QTest.mouseClick(plot, Qt.MouseButton.LeftButton, pos=QPoint(2, 20))
    assert user.map.scene.routes == run.snapshots[0].routes != run.result.routes


def test_two_hundred_solves_and_stops_leak_nothing(user):
    user.load(scattered(40).instance)
    user.set_options(method="path-lexisearch", time_limit=None, workers=1)
    session, process = user.session, psutil.Process()

    user.workspace.tabs.setCurrentIndex(CITIES)  # which is quicker to paint than the map

    def cycles(count):
        for _ in range(count):
            session.solve()
            user.wait(lambda: session.runs.live.started)
            session.solver.stop()
            user.wait(lambda: not session.solver.running)
        user.settle()
        gc.collect()
        return {
            "processes": len(process.children()),
            "threads": threading.active_count(),
            "handles": process.num_fds() if psutil.POSIX else process.num_handles(),
            "objects": len(user.window.findChildren(QObject)),
            "megabytes": process.memory_info().rss / 1e6,
        }

    before, after = cycles(10), cycles(200)
    # A worker that is slow to stop is replaced, and helper threads start on demand, so the counts
    # waver. A leak of one in each cycle would still be far past these margins.
    margins = {"processes": 1, "threads": 5, "handles": 20, "objects": 20, "megabytes": 50}
    for name, margin in margins.items():
        assert after[name] - before[name] <= margin, name
    assert len(session.runs.all) == 210
