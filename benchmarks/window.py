"""The longest stall of the GUI thread while the window opens, scrolls and shows large problems.

A timer on that thread asks to run every millisecond, and a stall is the time between two of its
turns. Run it on a screen, real or virtual (`xvfb-run -a`), on a machine that is otherwise idle.
The last columns are the most CPU time spent between two turns, by the window's whole process and by
its GUI thread. They tell the window's own share of a stall from that of other programs.
"""

import argparse
import os
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, Qt, QTimer

from benchmarks.harness import Table, run_parts, tsplib_path
from core.formats.writing import write_instance
from core.model.generate import Shape, random_instance
from gui.app import Application, favour_gui_thread
from gui.dialogs.preview import PreviewDialog
from gui.tables.grid import Grid
from gui.window import MainWindow
from gui.workspace import CITIES, DISTANCES
from resources import EXAMPLES

_PACE = 40  # milliseconds between two of the user's actions


class Watch:
    """Acts in a window, and prints a row for each kind of action."""

    def __init__(self, window: MainWindow, title: str) -> None:
        self.window, self.session, self.workspace = window, window.session, window.workspace
        self._table = Table(
            title,
            "While",
            "Seconds",
            "Longest stall, ms",
            "Most CPU in one, ms",
            "On the GUI thread, ms",
        )

    def open(self, path: Path) -> None:
        scene = partial(getattr, self.workspace.map.view, "scene")
        self._measure("opening", [partial(self.window.files.open, path)], lambda: bool(scene()))

    def scroll(self, tab: int, grid: Grid) -> None:
        bars = grid.table.verticalScrollBar(), grid.table.horizontalScrollBar()

        def go_to(share: float) -> None:
            for bar in bars:
                bar.setValue(round(share * bar.maximum()))

        show = partial(self.workspace.tabs.setCurrentIndex, tab)
        jumps = [partial(go_to, share) for share in np.linspace(0, 1, 60)]
        doing = f"scrolling {grid.table.accessibleName()}"
        self._measure(doing, [show, *jumps, grid.table.selectAll, partial(go_to, 0.5)])

    def edit_distance(self) -> None:
        rows = self.workspace.distances.rows
        self._measure("editing a distance", [partial(rows.setData, rows.index(0, 1), "7")])

    def zoom(self) -> None:
        zooms = [partial(self.workspace.map.view.zoom, factor) for factor in (1.2, 1 / 1.2)]
        self._measure(
            "zooming the map", [self.workspace.show_map, *zooms[:1] * 20, *zooms[1:] * 20]
        )

    def pan(self) -> None:
        view = self.workspace.map.view
        steps = [partial(view.pan, right, 0) for right in [15] * 20 + [-15] * 20]
        self._measure("panning the map", [partial(view.zoom, 2), *steps, view.fit])

    def solve(self, seconds: float) -> None:
        options = replace(self.session.options, method="local-search", time_limit=seconds)
        self.session.document.set_options(options)
        self._measure("improving", [self.session.solve], lambda: not self.session.solver.running)

    def _measure(
        self,
        doing: str,
        actions: list[Callable[[], object]],
        done: Callable[[], bool] = lambda: True,
    ) -> None:
        turns = [_clocks()]
        pulse = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
        pulse.timeout.connect(lambda: turns.append(_clocks()))
        loop, pace = QEventLoop(), QTimer(interval=_PACE)

        def act() -> None:
            if isinstance(dialog := Application.activeModalWidget(), PreviewDialog):
                dialog.accept()
            elif actions:
                actions.pop(0)()
            elif done() and self.session.tasks.idle:
                loop.quit()

        pace.timeout.connect(act)
        for timer in (pulse, pace):
            timer.start()
        loop.exec()
        for timer in (pulse, pace):
            timer.stop()
        worst = np.rint(1000 * np.diff(turns, axis=0).max(axis=0)).astype(int).tolist()
        self._table.row(doing, f"{turns[-1][0] - turns[0][0]:.1f}", *worst)


def _clocks() -> tuple[float, float, float]:
    return time.perf_counter(), time.process_time(), time.thread_time()


@contextmanager
def _watched(title: str) -> Iterator[tuple[Watch, Path]]:
    """A new window, with a folder that stands in for the user's own."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TOURSMITH_STATE"] = folder
        window = MainWindow()
        favour_gui_thread(window)
        window.resize(1280, 720)
        window.show()
        Application.processEvents()
        try:
            yield Watch(window, title), Path(folder)
        finally:
            window.shut_down()


def matrix(arguments: argparse.Namespace) -> None:
    with _watched("A CSV matrix of 5,000 rows") as (watch, folder):
        path, random = folder / "matrix.csv", np.random.default_rng(0)
        numbers = np.array([str(number) for number in range(1, 10_000)], dtype=object)
        with path.open("w") as file:
            for city in range(5000):
                row = random.choice(numbers, 5000)
                row[city] = "0"
                print(",".join(row.tolist()), file=file)
        watch.open(path)
        watch.scroll(DISTANCES, watch.workspace.distances)
        watch.edit_distance()
        watch.zoom()


def points(arguments: argparse.Namespace) -> None:
    with _watched("A CSV of 200,000 points") as (watch, folder):
        write_instance(path := folder / "points.csv", random_instance(200_000, Shape.UNIFORM))
        watch.open(path)
        watch.zoom()
        watch.pan()
        watch.scroll(CITIES, watch.workspace.cities)
        watch.scroll(DISTANCES, watch.workspace.distances)


def improving(arguments: argparse.Namespace) -> None:
    with _watched("pla85900 under local search") as (watch, _):
        watch.open(tsplib_path("pla85900"))
        watch.solve(arguments.seconds or 30)
        watch.zoom()
        watch.pan()


def world(arguments: argparse.Namespace) -> None:
    with _watched("The cities of the world") as (watch, _):
        watch.open(EXAMPLES / "world-cities.csv")
        watch.solve(arguments.seconds or 30)
        watch.zoom()
        watch.pan()


if __name__ == "__main__":
    application = Application([])
    application.setQuitOnLastWindowClosed(False)
    run_parts(__doc__, [matrix, points, improving, world])
