"""A worker process as its parent sees it."""

import contextlib
import logging
import signal
import sys
import threading
from collections.abc import Iterable
from multiprocessing.connection import wait
from queue import SimpleQueue

import psutil

from workers.interrupts import resumed
from workers.messages import Failed, collect, transmit
from workers.spawning import spawn

_LOW_PRIORITY = psutil.BELOW_NORMAL_PRIORITY_CLASS if sys.platform == "win32" else 8
# Windows waits for at most 63 handles at once, and a worker has two.
_WATCHED_AT_ONCE = 30

_log = logging.getLogger(__name__)


class Worker:
    """Each has a pipe of its own, so that killing one can harm no other."""

    def __init__(self, polite: bool) -> None:
        self._child = spawn()
        self._process, self.pipe = self._child
        self.pid = self._process.pid
        # On Windows the pipe stays open if the process dies before it has taken its end over.
        self.handles = (self.pipe, self._process.sentinel)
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
        """The news that `with_news` announced. A worker that is gone gives `Failed`."""
        try:
            if not resumed(self.pipe.poll):
                raise EOFError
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
        self._child.kill()
        self._outbox.put(None)
        self._sender.join()
        self._child.release()

    def _send_all(self) -> None:
        with contextlib.suppress(OSError):
            while (message := self._outbox.get()) is not None:
                transmit(self.pipe, message)
                del message  # it may hold a large matrix


def with_news(workers: Iterable[Worker], timeout: float) -> list[Worker]:
    """The workers that have something to read or have ended, once any has or the time is up."""
    watched = list(workers)
    starts = range(0, len(watched), _WATCHED_AT_ONCE)
    found: list[Worker] = []
    for start in starts:
        batch = watched[start : start + _WATCHED_AT_ONCE]
        handles = [handle for worker in batch for handle in worker.handles]
        ready = set(resumed(wait, handles, 0 if found else timeout / len(starts)))
        found += [worker for worker in batch if not ready.isdisjoint(worker.handles)]
    return found


def _cause_of_death(exit_code: int | None) -> str:
    if sys.platform != "win32" and exit_code == -signal.SIGKILL:
        return "was killed, perhaps for lack of memory"
    if exit_code is not None and exit_code < 0:
        return f"was ended by a signal ({signal.strsignal(-exit_code)})"
    return "ended unexpectedly"
