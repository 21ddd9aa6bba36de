"""The runs made on a document, and which of them is on show."""

import numpy as np
from PySide6.QtCore import QObject, Signal

from core.arrays import Cities
from core.model.most_stops import MostStops
from core.model.problem import Problem
from core.model.result import Result, Status
from core.model.solution import Routes
from core.runs.options import Options
from gui.model.run import Run, Snapshot, method_title, same_problem
from gui.model.run_names import name_apart
from gui.model.wording import left_out
from workers.events import Event

_MOST_REPLAYED = 20  # an older run keeps only its best routes
_MOST_TICKED = 6  # unless the user ticks more
_WORTH_ASKING = 5.0  # seconds; a shorter run is quicker to repeat than to save


class Runs(QObject):
    """The list of runs, and the choice among them that the map, the plot and the tables follow."""

    listed = Signal()  # a run came, went, ended, or was ticked or renamed
    shown = Signal()  # other routes are on show
    progressed = Signal()  # the figures of the live run changed
    route_chosen = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.all: list[Run] = []
        self.live: Run | None = None
        self.current: Run | None = None
        self.snapshot: Snapshot | None = None  # an earlier moment of the current run
        self.pinned = False  # the current run is shown on its own problem, even if that is outdated
        self.route: int | None = None
        self._skipped: tuple[Routes, Cities] | None = None

    @property
    def routes(self) -> Routes:
        source = self.snapshot or (self.current and self.current.result)
        return source.routes if source else ()

    @property
    def lengths(self) -> tuple[float, ...]:
        source = self.snapshot or (self.current and self.current.result)
        return source.lengths if source else ()

    @property
    def skipped(self) -> Cities:
        """The stops that the routes on show leave out."""
        if self.current is None:
            return np.empty(0, np.int32)
        if self._skipped is None or self._skipped[0] is not self.routes:
            self._skipped = self.routes, left_out(self.current.problem, self.routes)
        return self._skipped[1]

    @property
    def overlaid(self) -> list[Run]:
        """The runs for the plot."""
        ticked = [run for run in self.all if run.ticked and run is not self.current]
        shown = [self.current, *ticked[::-1]] if self.current else []
        return [run for run in shown if not (run.most or run.by_hand)]

    @property
    def worth_saving(self) -> bool:
        return any(
            run.result.routes
            and not (run.kept or run.exported)
            and (run.by_hand or run.result.seconds >= _WORTH_ASKING)
            for run in self.all
        )

    def reset(self, runs: list[Run]) -> None:
        self.all, self.live = runs, None
        name_apart(runs)
        self.select(runs[-1] if runs else None, pinned=False)

    def add(self, run: Run) -> None:
        run.number = max((each.number + 1 for each in self.all), default=0)
        for earlier in self.all:  # curves of different problems make no comparison
            earlier.ticked &= same_problem(earlier.problem, run.problem)
        for earlier in [each for each in self.all if each.ticked][: 1 - _MOST_TICKED]:
            earlier.ticked = False
        for earlier in self.all[:-_MOST_REPLAYED]:
            earlier.snapshots = []
        self.all.append(run)
        name_apart(self.all)
        self.select(run)

    def begin(self, problem: Problem, options: Options, most: MostStops | None = None) -> None:
        nothing_yet = Result(
            status=Status.UNKNOWN,
            value=None,
            bound=None,
            objective=problem.objective,
            method=options.method,
            seed=options.seed,
        )
        title = "Most stops" if most else method_title(options.method)
        self.live = Run(problem, options, nothing_yet, title, live=True, started=False, most=most)
        self.add(self.live)

    def take(self, events: list[Event]) -> None:
        if (run := self.live) is None:
            return
        routes = self.routes
        for event in events:
            run.take(event)
        run.kept = False
        if self.routes is not routes:
            if self.route is not None and self.route >= len(self.routes):
                self.route = None
            self.shown.emit()
        self.progressed.emit()

    def end(self) -> None:
        """A run that failed stays only if it had found routes."""
        run, self.live = self.live, None
        if run and run.live:
            run.live = False
            if not run.result.routes:
                self.remove(run)
        self.listed.emit()

    def remove(self, run: Run) -> None:
        if run in self.all and not run.live:
            self.all.remove(run)
            name_apart(self.all)
            self.select(self.all[-1] if self.all else None, pinned=False)

    def rename(self, run: Run, name: str) -> None:
        run.name, run.kept = " ".join(name.split()), False
        self.listed.emit()

    def tick(self, run: Run, ticked: bool) -> None:
        run.ticked = ticked
        self.listed.emit()

    def select(self, run: Run | None, *, pinned: bool = True) -> None:
        """The chosen route stays chosen if the routes are the same, as they are after a lock."""
        route = self.route if run and run.result.routes == self.routes else None
        self.current, self.pinned, self.snapshot, self.route = run, pinned, None, route
        self.listed.emit()
        self.shown.emit()

    def look_back(self, seconds: float | None) -> None:
        """Show the current run's routes as they were at that time, or with None its best."""
        snapshots = self.current.snapshots if self.current else []
        self.snapshot = self.route = None
        if seconds is not None and snapshots:
            then = [each for each in snapshots if each.seconds <= seconds] or snapshots[:1]
            self.snapshot = None if then[-1] is snapshots[-1] else then[-1]
        self.shown.emit()

    def choose_route(self, route: int | None) -> None:
        if route != self.route:
            self.route = route
            self.route_chosen.emit()
