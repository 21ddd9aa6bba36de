"""Runs on this computer: several lanes, each a warm pool that takes one case after another."""

import logging
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Event, Thread

import psutil

from core.errors import InputError
from core.experiments.case import Case
from core.experiments.outcome import Ending, Outcome, failure, outcome_of
from core.methods.table import method_named
from workers.crew import TICK, usable_cores
from workers.events import Compiling, Finished
from workers.experiments.runner import Ended, News
from workers.pool import Pool

_COMPILING = "Compiling for this computer. It happens once, and is outside the time limit."
_IDLE_WORKER_BYTES = 250_000_000

_log = logging.getLogger(__name__)


def run_locally(
    cases: Sequence[Case], stop: Event, jobs: int | None = None
) -> Generator[News, None, None]:
    """`jobs` runs go at once: by default, as many as the cores and the memory allow."""
    waiting = deque(cases)
    reports: SimpleQueue[News] = SimpleQueue()
    lanes = [_Lane(waiting, reports) for _ in range(min(jobs or _room_for(cases), len(cases)))]
    left, said = len(cases), set()
    try:
        for lane in lanes:
            lane.start()
        while left and not stop.is_set():
            with suppress(Empty):
                news = reports.get(timeout=TICK)
                if isinstance(news, Ended):
                    left -= 1
                    yield news
                elif news not in said:
                    said.add(news)
                    yield news
    finally:
        waiting.clear()
        for lane in lanes:
            lane.pool.close()
        for lane in filter(Thread.is_alive, lanes):
            lane.join()


def _room_for(cases: Sequence[Case]) -> int:
    workers = max(case.options.workers or usable_cores() for case in cases)
    fitting = (method_named(case.options.method).workers_that_fit(case.problem) for case in cases)
    idle = int(psutil.virtual_memory().available) // _IDLE_WORKER_BYTES
    return max(1, min(usable_cores(), idle, *fitting) // workers)


class _Lane(Thread):
    def __init__(self, waiting: deque[Case], reports: SimpleQueue[News]) -> None:
        super().__init__(name="experiment-lane", daemon=True)
        self.pool = Pool()
        self._waiting, self._reports = waiting, reports

    def run(self) -> None:
        with suppress(IndexError):  # no case is left
            while True:
                case = self._waiting.popleft()
                self._reports.put(Ended(case, self._attempt(case)))

    def _attempt(self, case: Case) -> Outcome:
        try:
            return self._solve(case)
        except InputError as refusal:
            return Outcome(Ending.REFUSED, reason=str(refusal))
        except Exception as error:  # one run's fault must not end the rest
            _log.exception("The run of %s on %s failed", case.options.method, case.name)
            return failure(error)

    def _solve(self, case: Case) -> Outcome:
        run = self.pool.start(case.problem, case.options)
        for event in run.events():
            if isinstance(event, Compiling):
                self._reports.put(_COMPILING)
            elif isinstance(event, Finished):
                result = event.result
        if run.mishaps:
            return Outcome(Ending.FAILED, reason=" ".join(run.mishaps))
        return outcome_of(result)
