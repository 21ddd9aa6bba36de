"""The life of a worker process: prepare methods and run jobs until the parent is gone."""

import gc
import os
import threading
import traceback
from collections import deque
from collections.abc import Callable
from queue import SimpleQueue

from core.methods.run import preparing, preview, work
from core.methods.table import method_named
from workers.events import Compiling
from workers.messages import (
    Done,
    Failed,
    Job,
    Load,
    Pipe,
    Prepare,
    Preview,
    Ready,
    collect,
    transmit,
)
from workers.monitor import WorkerMonitor

_PREVIEW_SECONDS = 0.5


def serve(pipe: Pipe, likely_method: str | None) -> None:
    inbox: SimpleQueue[object] = SimpleQueue()
    if likely_method:
        inbox.put(Load(likely_method))
    tickets: deque[int] = deque(maxlen=1)  # of the last `Prepare` to come in
    threading.Thread(target=_listen, args=(pipe, inbox, tickets), daemon=True).start()

    def post(message: object) -> None:
        try:
            transmit(pipe, message)
        except OSError:
            os._exit(0)

    try:
        while True:
            order = inbox.get()  # anything but an order is news of a run that has ended
            if isinstance(order, Load):
                method_named(order.method).load()
            elif isinstance(order, Prepare):
                _prepare(order, tickets, post)
            elif isinstance(order, Job):
                _take_part(order, inbox, post)
            del order  # it may hold a large matrix
    except Exception as error:
        # After an error of unknown reach, a fresh process is the only state to trust.
        post(Failed(_summary(error), traceback.format_exc()))
        os._exit(1)


def _prepare(order: Prepare, tickets: deque[int], post: Callable[[object], None]) -> None:
    if order.ticket not in tickets:
        return
    unseen, told = order.problem if order.previews else None, None
    for done, total, can_search in preparing(method_named(order.method), order.problem):
        if order.ticket not in tickets:
            return
        if told != done:
            gc.collect()
            gc.freeze()  # the compiler keeps much, which each collection would walk again
            post(Compiling(told := done, total))
        if unseen and can_search and done < total:
            if solution := preview(unseen, _PREVIEW_SECONDS):
                post(Preview(order.ticket, solution))
            unseen = None
    if not gc.isenabled():
        gc.freeze()
        gc.enable()
    post(Ready(order.ticket))


def _take_part(job: Job, inbox: SimpleQueue[object], post: Callable[[object], None]) -> None:
    monitor = WorkerMonitor(job, inbox, post)
    work(job.problem, job.options, monitor)
    monitor.post_tally()
    post(Done())


def _listen(pipe: Pipe, inbox: SimpleQueue[object], tickets: deque[int]) -> None:
    """Keep the pipe drained, and end the process with its parent, even in mid-kernel."""
    try:
        while True:
            message = collect(pipe)
            if isinstance(message, Prepare):
                tickets.append(message.ticket)
            inbox.put(message)
            del message
    except (EOFError, OSError):
        os._exit(0)
    except MemoryError:
        os._exit(1)


def _summary(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "ran out of memory"
    first_line = str(error).strip().partition("\n")[0]
    return f"failed ({type(error).__name__}: {first_line})"
