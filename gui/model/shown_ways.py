"""Fetches the ways of the routes on show, so that the map can follow the streets."""

from PySide6.QtCore import QObject, Signal

from core.streets.connection import is_address, is_on_this_computer
from core.streets.findings import DRAWN_STRAIGHT
from gui.model.roads import Cancelled, Roads
from gui.model.run import Run
from gui.model.runs import Runs
from gui.model.tasks import Latest, Tasks, explain


def why_straight(error: Exception) -> str:
    return DRAWN_STRAIGHT if isinstance(error, Cancelled) else f"{DRAWN_STRAIGHT} {explain(error)}"


class ShownWays(QObject):
    """`Runs.shown` is emitted again when the same routes have gained their ways."""

    failed = Signal(str)

    def __init__(self, roads: Roads, runs: Runs, tasks: Tasks, parent: QObject) -> None:
        super().__init__(parent)
        self._roads, self._runs = roads, runs
        self._fetching = Latest(tasks, deliver_stale=True)
        self._given_up: Run | None = None  # so that a live run does not fail at every incumbent
        runs.shown.connect(self._fetch)
        runs.listed.connect(self._fetch)

    def try_again(self) -> None:
        self._given_up = None
        self._fetch()

    def _fetch(self) -> None:
        run, routes = self._runs.current, self._runs.routes
        if not (run and routes and run.problem.instance.streets) or run is self._given_up:
            return
        instance, source = run.problem.instance, run.problem.instance.streets.source
        if run.live and is_address(source) and not is_on_this_computer(source):
            return  # passing incumbents are not worth another computer's time

        def give_up(error: Exception) -> None:
            self._given_up = run
            self._fetching.cancel()
            self.failed.emit(why_straight(error))

        self._fetching.run(lambda: self._roads.draw(instance, routes), self._show, give_up)

    def _show(self, gained: bool) -> None:
        if gained:
            self._runs.shown.emit()
