"""The one thread that drives the workers, and carries their events into signals."""

import contextlib
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from queue import SimpleQueue

from PySide6.QtCore import QObject, QThread, QTimer, Signal

from core.arrays import Cities
from core.model.checker import check
from core.model.problem import Problem
from core.model.solution import Routes, Solution
from core.model.warm_start import carry_over
from core.runs.insight import Relaxation
from core.runs.options import Options
from gui.model.steady import Shown, Steadier
from gui.model.tasks import EXPECTED, explain
from workers.crew import CrewError
from workers.events import Compiling, Event, Finished, Improved, Progress, Started
from workers.pool import Pool
from workers.run import Run

Earlier = tuple[Routes, Cities | None]  # routes, and the numbers that their cities have now

_BEAT = 25  # milliseconds between two deliveries of events
_SUPERSEDING = (Improved, Progress, Relaxation)  # of these, a watcher needs only the newest


@dataclass
class _Job:
    """A run on its way. Orders that come before the workers have it are kept until they do."""

    problem: Problem
    options: Options
    stepping: bool
    earlier: Sequence[Earlier]
    shown: Shown | None
    mail: SimpleQueue[Event | Exception] = field(default_factory=SimpleQueue)
    _run: Run | None = None
    _orders: list[Callable[[Run], None]] = field(default_factory=list)
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def order(self, order: Callable[[Run], None]) -> None:
        with self._lock:
            if self._run is None:
                self._orders.append(order)
            else:
                order(self._run)

    def carry_out(self, pool: Pool) -> None:
        if start := self._best_start():
            self.options = replace(self.options, start=start.routes)
        steadier = Steadier(self.problem, self.shown)
        run = pool.start(self.problem, self.options, stepping=self.stepping)
        with self._lock:
            self._run = run
            for order in self._orders:
                order(run)
        for event in run.events():
            # A search table must keep the order in which its method found the routes.
            self.mail.put(event if self.stepping else steadier.event(event))

    def _best_start(self) -> Solution | None:
        carried = (carry_over(routes, self.problem, places) for routes, places in self.earlier)
        serving = (check(self.problem, routes) for routes in carried if routes)
        return min(serving, key=lambda solution: (solution.value, solution.total), default=None)


class _Carrier(QThread):
    warming = Signal(object)

    def __init__(self, pool: Pool, parent: QObject) -> None:
        super().__init__(parent)
        self.pool = pool
        self.jobs: SimpleQueue[_Job | None] = SimpleQueue()

    def run(self) -> None:
        self._warm_up()
        while job := self.jobs.get():
            try:
                job.carry_out(self.pool)
            except Exception as error:  # raised again on the GUI thread
                job.mail.put(error)

    def _warm_up(self) -> None:
        """Until the first job comes: it then waits for the same workers, and reports the same."""
        if self.jobs.empty():
            self.pool.warm_up()
            with contextlib.suppress(CrewError):  # the first run will say what is wrong
                for compiling in self.pool.prepare(Options().method, lambda: not self.jobs.empty()):
                    self.warming.emit(compiling)
        if self.jobs.empty():
            self.warming.emit(None)


class Solver(QObject):
    """One run at a time. However fast the events come, the window gets them at a steady beat."""

    began = Signal(object, object)  # the problem and the options
    delivered = Signal(object)  # a list of all the events since the last beat
    reported = Signal(object)  # each of them that no later one supersedes
    ended = Signal(object)  # the result, or None if the run failed
    failed = Signal(str)
    state_changed = Signal()
    compiling = Signal(object)  # how far first-time compiling has come, or None once it is over

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.pool = Pool(polite=True)
        self.paused = False
        self._job: _Job | None = None
        self._carrier = _Carrier(self.pool, self)
        self._carrier.warming.connect(self.compiling)
        self._beat = QTimer(self, interval=_BEAT)
        self._beat.timeout.connect(self._deliver)

    @property
    def running(self) -> bool:
        return self._job is not None

    @property
    def went_on(self) -> bool:
        """Whether the present run began from earlier routes."""
        return self._job is not None and self._job.options.start is not None

    def warm_up(self) -> None:
        """Start the workers now, so that the first run need not wait for them."""
        self._carrier.start()

    def start(
        self,
        problem: Problem,
        options: Options,
        stepping: bool = False,
        earlier: Sequence[Earlier] = (),
        shown: Shown | None = None,
    ) -> None:
        """Begin a run, from the best of the `earlier` routes that fit the problem, if any do.

        Its salesmen keep to the ground that they have in the routes `shown`.
        """
        if self.running:
            return
        self._job, self.paused = _Job(problem, options, stepping, earlier, shown), False
        self._carrier.jobs.put(self._job)
        self._carrier.start()
        self._beat.start()
        self.began.emit(problem, options)
        self.state_changed.emit()

    def stop(self) -> None:
        self._order(Run.stop, paused=False)

    def pause(self) -> None:
        self._order(Run.pause, paused=True)

    def resume(self) -> None:
        self._order(Run.resume, paused=False)

    def allow_steps(self, count: int, leap: bool = False) -> None:
        if self._job:
            self._job.order(lambda run: run.allow_steps(count, leap))

    def close(self) -> None:
        """End the run, the thread and the workers."""
        self.stop()
        self._beat.stop()
        self._carrier.jobs.put(None)
        self._carrier.wait()
        self.pool.close()
        self._job = None

    def _order(self, order: Callable[[Run], None], *, paused: bool) -> None:
        if self._job:
            self._job.order(order)
            self.paused = paused
            self.state_changed.emit()

    def _deliver(self) -> None:
        if self._job is None or self._job.mail.empty():
            return
        mail = [self._job.mail.get() for _ in range(self._job.mail.qsize())]
        events = [letter for letter in mail if not isinstance(letter, Exception)]
        last = mail[-1]
        try:
            self.delivered.emit(events)
            newest = {type(event): event for event in events}
            for event in events:
                if isinstance(event, Compiling | Started):
                    self.compiling.emit(event if isinstance(event, Compiling) else None)
                if not isinstance(event, _SUPERSEDING) or event is newest[type(event)]:
                    self.reported.emit(event)
        finally:
            if isinstance(last, Finished | Exception):
                self._end(last)

    def _end(self, last: Finished | Exception) -> None:
        self._job, self.paused = None, False
        self._beat.stop()
        self.compiling.emit(None)
        self.ended.emit(last.result if isinstance(last, Finished) else None)
        self.state_changed.emit()
        if isinstance(last, EXPECTED):
            self.failed.emit(explain(last))
        elif isinstance(last, Exception):
            raise last
