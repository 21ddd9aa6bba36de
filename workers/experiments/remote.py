"""What a Dask worker does with a case."""

import importlib
import threading

from core.errors import InputError
from core.experiments.outcome import Ending, Outcome, outcome_of
from core.methods.run import TIME_LIMIT_REACHED, admit, prepare, work
from core.model.problem import Problem
from core.runs.monitor import Monitor
from core.runs.options import Options

_PREPARING = threading.Lock()  # a worker may have several threads


class _TaskMonitor(Monitor):
    """Dask cannot interrupt a task, so the run itself looks whether anyone still waits for it."""

    def __init__(self, problem: Problem, options: Options) -> None:
        super().__init__(problem, options)
        worker = importlib.import_module("distributed").get_worker()
        self._task = worker.state.tasks[worker.get_current_task()]
        self.abandoned = False

    def should_stop(self) -> bool:
        self.abandoned = self.abandoned or self._task.state == "cancelled"
        return self.abandoned or super().should_stop()


def attempt(problem: Problem, options: Options) -> Outcome:
    try:
        method = admit(problem, options)
    except InputError as refusal:
        return Outcome(Ending.REFUSED, reason=str(refusal))
    with _PREPARING:
        prepare(method)
    monitor = _TaskMonitor(problem, options)
    work(problem, options, monitor)
    if monitor.abandoned:  # the scheduler may yet revive the task, and take this for its answer
        return Outcome(Ending.FAILED, reason="The scheduler withdrew the run.")
    ledger = monitor.ledger
    return outcome_of(ledger.result(TIME_LIMIT_REACHED if ledger.out_of_time else None))
