"""The life of a worker process: prepare methods and run jobs until the parent is gone."""

import os
import signal
import threading
import traceback
from collections.abc import Callable
from queue import SimpleQueue

from core.methods.run import prepare, work
from core.methods.table import method_named
from workers.events import Compiling
from workers.messages import Done, Failed, Job, Pipe, Prepare, Ready, collect, transmit
from workers.monitor import WorkerMonitor


def serve(pipe: Pipe) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's business
    inbox: SimpleQueue[object] = SimpleQueue()
    threading.Thread(target=_listen, args=(pipe, inbox), daemon=True).start()

    def post(message: object) -> None:
        try:
            transmit(pipe, message)
        except OSError:
            os._exit(0)

    try:
        while True:
            _obey(inbox.get(), inbox, post)
    except Exception as error:
        # After an error of unknown reach, a fresh process is the only state to trust.
        post(Failed(_summary(error), traceback.format_exc()))
        os._exit(1)


def _obey(order: object, inbox: SimpleQueue[object], post: Callable[[object], None]) -> None:
    """Anything but an order is news of a run that has ended, and is dropped."""
    if isinstance(order, Prepare):
        prepare(method_named(order.method), lambda done, count: post(Compiling(done, count)))
        post(Ready(order.ticket))
    elif isinstance(order, Job):
        monitor = WorkerMonitor(order, inbox, post)
        work(order.problem, order.options, monitor)
        monitor.post_tally()
        post(Done())


def _listen(pipe: Pipe, inbox: SimpleQueue[object]) -> None:
    """Keep the pipe drained, and end the process with its parent, even in mid-kernel."""
    try:
        while True:
            inbox.put(collect(pipe))
    except (EOFError, OSError):
        os._exit(0)
    except MemoryError:
        os._exit(1)


def _summary(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "ran out of memory"
    first_line = str(error).strip().partition("\n")[0]
    return f"failed ({type(error).__name__}: {first_line})"
