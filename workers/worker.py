"""A worker process as its parent sees it."""

import contextlib
import logging
import multiprocessing
import signal
import sys
import threading
from collections.abc import Iterable, Iterator
from multiprocessing import resource_tracker
from multiprocessing.connection import wait
from queue import SimpleQueue

import psutil

from workers.messages import Failed, collect, transmit
from workers.serve import serve

_LOW_PRIORITY = psutil.BELOW_NORMAL_PRIORITY_CLASS if sys.platform == "win32" else 8

_log = logging.getLogger(__name__)


class Worker:
    """Each has a pipe of its own, so that killing one can harm no other."""

    def __init__(self, polite: bool) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, their_end = context.Pipe()
        self._process = context.Process(
            target=serve, args=(their_end,), name="toursmith-worker", daemon=True
        )
        with their_end, _interrupts_blocked():
            self._process.start()
        self.pid = self._process.pid
        if polite:
            with contextlib.suppress(psutil.Error):
                psutil.Process(self.pid).nice(_LOW_PRIORITY)
        self._outbox: SimpleQueue[object] = SimpleQueue()
        self._sender = threading.Thread(target=self._send_all, name="worker-pipe", daemon=True)
        self._sender.start()

    @property
    def alive(self) -> bool:
        return not self.pipe.closed and self._process.is_alive()

    def post(self, message: object) -> None:
        """Returns at once, however large the message and however busy the worker."""
        self._outbox.put(message)

    def read(self) -> object:
        """The next message. A worker that is gone, whatever the cause, gives `Failed`."""
        try:
            message = collect(self.pipe)
        except (EOFError, OSError):
            self._process.join(0.1)
            message = Failed(_cause_of_death(self._process.exitcode), "")
        if isinstance(message, Failed):
            _log.error("Worker %s %s\n%s", self.pid, message.summary, message.traceback)
            self.close()
        return message

    def close(self) -> None:
        """End the process at once. It holds nothing that needs saving."""
        if self.pipe.closed:
            return
        self._process.kill()
        self._process.join()
        self._outbox.put(None)
        self._sender.join()
        self.pipe.close()
        self._process.close()

    def _send_all(self) -> None:
        with contextlib.suppress(OSError):
            while (message := self._outbox.get()) is not None:
                transmit(self.pipe, message)
                del message  # it may hold a large matrix


def with_news(workers: Iterable[Worker], timeout: float) -> list[Worker]:
    """The workers that have something to read, once any has or the time is up."""
    by_pipe = {worker.pipe: worker for worker in workers}
    ready = wait(list(by_pipe), timeout)
    return [worker for pipe, worker in by_pipe.items() if pipe in ready]


def _cause_of_death(exit_code: int | None) -> str:
    if sys.platform != "win32" and exit_code == -signal.SIGKILL:
        return "was killed, perhaps for lack of memory"
    if exit_code is not None and exit_code < 0:
        return f"was ended by a signal ({signal.strsignal(-exit_code)})"
    return "ended unexpectedly"


@contextlib.contextmanager
def _interrupts_blocked() -> Iterator[None]:
    """A child inherits the mask, so Ctrl-C cannot reach it even while it is still importing."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # which resets the mask when it starts
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
