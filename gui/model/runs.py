"""The runs made on a document, and which of them is on show."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal

from core.arrays import Cities
from core.methods.table import METHODS
from core.model.checker import check
from core.model.details import detailed
from core.model.problem import Objective, Problem
from core.model.result import History, Moment, Result, Status
from core.model.schedule import time_taken
from core.model.solution import Routes
from core.model.text import counted, figure
from core.runs.options import Options
from gui.model.wording import left_out
from workers.events import Event, Finished, Improved, Progress, Started

_KEPT_STOPS = 500_000  # how much of its earlier routes a run keeps, to show them again
_MOST_REPLAYED = 20  # an older run keeps only its best routes
_MOST_TICKED = 6  # unless the user ticks more
_WORTH_ASKING = 5.0  # seconds; a shorter run is quicker to repeat than to save


def same_problem(one: Problem, other: Problem | None) -> bool:
    if other is None or other is one:
        return other is one
    return all(getattr(one, each.name) == getattr(other, each.name) for each in fields(Problem))


class Snapshot(NamedTuple):
    """The best routes at some time of a run."""

    seconds: float
    routes: Routes
    lengths: tuple[float, ...]


@dataclass(eq=False)
class Run:
    """While it is `live`, its result is the answer so far."""

    problem: Problem
    options: Options
    result: Result
    title: str
    number: int = 0
    live: bool = False
    started: bool = True
    went_on: bool = False  # it began from earlier routes
    ticked: bool = True  # its curves are overlaid on those of the run on show
    kept: bool = False  # it is in the project file
    exported: bool = False
    snapshots: list[Snapshot] = field(default_factory=list)
    # The problem that could not be done, if `problem` is that of serving most of its stops.
    asked: Problem | None = None

    @property
    def for_most_stops(self) -> bool:
        """Its value and its bound then hold artificial skip costs, and are shown to nobody."""
        return self.asked is not None

    def answers(self, problem: Problem | None) -> bool:
        return same_problem(self.asked or self.problem, problem)

    @property
    def best(self) -> str:
        if self.result.value is None:
            return "–"
        if self.for_most_stops:
            return counted(self._served, "stop")
        return self.worded(self.result.value)

    def worded(self, value: float) -> str:
        in_time = self.problem.objective is Objective.LONGEST_DAY
        return time_taken(self.problem, value) if in_time else figure(value)

    @property
    def verdict(self) -> str:
        if not (self.asked and self.result.routes):
            proven = self.result.status is Status.OPTIMAL and self.result.value is not None
            return f"Proven optimal: {self.best}" if proven else self.result.verdict
        served = f"{self._served} of {counted(self.problem.stop_count, 'stop')}"
        if self.result.status is not Status.OPTIMAL:
            return f"Planned {served}; more may be possible"
        more = "more compulsory ones" if self.asked.has_optional_stops else "more"
        return f"Planned {served}; no {more} are possible"

    def answer(self) -> Result:
        """The result for an export, with all its details and no artificial cost. It is slow."""
        solution = check(self.problem, self.result.routes)
        result = detailed(self.result, self.problem, solution)
        if not (self.asked and result.routes):
            return result
        prices = self.asked.skip_costs[list(result.skipped)]
        wages = (self.problem.rows[route.row or 0].cost or 0.0 for route in solution.routes)
        total = math.fsum((*result.lengths, *wages, *prices[np.isfinite(prices)]))
        return replace(
            result,
            status=Status.FEASIBLE,
            value=total,
            bound=None,
            history=(),
            reason=f"{self.verdict}.",
        )

    @property
    def _served(self) -> int:
        return sum(len(self.problem.stops_on(route)) for route in self.result.routes)

    @property
    def caption(self) -> str:
        return f"{self.number + 1}. {self.title}"

    def take(self, event: Event) -> None:
        match event:
            case Started():
                self.started = True
            case Improved(moment, solution, history):
                self._pass(moment, history)
                found = Snapshot(moment.seconds, solution.routes, solution.lengths)
                self._keep(found)
                self.result = replace(
                    self.result,
                    status=Status.FEASIBLE,
                    routes=found.routes,
                    lengths=found.lengths,
                    seconds_to_best=found.seconds,
                )
            case Progress(moment, nodes, cuts, history):
                self._pass(moment, history)
                self.result = replace(self.result, nodes=nodes, cuts=cuts)
            case Finished(result):
                self.result, self.live = result, False

    def _pass(self, now: Moment, history: History) -> None:
        self.result = replace(
            self.result, seconds=now.seconds, value=now.value, bound=now.bound, history=history
        )

    def _keep(self, snapshot: Snapshot) -> None:
        self.snapshots.append(snapshot)
        if len(self.snapshots) > max(8, _KEPT_STOPS // self.problem.size):
            del self.snapshots[1:-1:2]


def in_column(problem: Problem, lengths: Sequence[float], cost: float) -> str:
    """A cost of some routes, with as many decimals as the others in its column."""
    leg = sum(map(abs, lengths)) / problem.size
    if problem.instance.distances.whole or not 1e-6 < leg < 1e15:
        return figure(cost)
    return f"{cost:.{max(1, 3 - math.floor(math.log10(leg)))}f}"


def method_title(name: str) -> str:
    return METHODS[name].title if name in METHODS else name


class Runs(QObject):
    """The list of runs, and the choice among them that the map, the plot and the tables follow."""

    listed = Signal()  # a run came, went, ended or was ticked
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
        return (
            left_out(self.current.problem, self.routes) if self.current else np.empty(0, np.int32)
        )

    @property
    def overlaid(self) -> list[Run]:
        """The runs for the plot."""
        ticked = [run for run in self.all if run.ticked and run is not self.current]
        shown = [self.current, *ticked[::-1]] if self.current else []
        return [run for run in shown if not run.for_most_stops]

    @property
    def worth_saving(self) -> bool:
        return any(
            run.result.routes
            and not (run.kept or run.exported)
            and run.result.seconds >= _WORTH_ASKING
            for run in self.all
        )

    def reset(self, runs: list[Run]) -> None:
        self.all, self.live = runs, None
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
        self.select(run)

    def begin(self, problem: Problem, options: Options, asked: Problem | None = None) -> None:
        nothing_yet = Result(
            status=Status.UNKNOWN,
            value=None,
            bound=None,
            objective=problem.objective,
            method=options.method,
            seed=options.seed,
        )
        title = "Most stops" if asked else method_title(options.method)
        self.live = Run(problem, options, nothing_yet, title, live=True, started=False, asked=asked)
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
            self.select(self.all[-1] if self.all else None, pinned=False)

    def tick(self, run: Run, ticked: bool) -> None:
        run.ticked = ticked
        self.listed.emit()

    def select(self, run: Run | None, *, pinned: bool = True) -> None:
        self.current, self.pinned, self.snapshot, self.route = run, pinned, None, None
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
