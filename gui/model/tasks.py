"""Slow work on other threads, with its outcome handed back on the GUI thread."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from core.errors import InputError

T = TypeVar("T")
OnError = Callable[[Exception], None]

EXPECTED = (InputError, OSError, MemoryError)  # the user's to mend; anything else is a bug


def explain(error: Exception) -> str:
    """One of the expected errors as a sentence."""
    if isinstance(error, MemoryError):
        return "There is not enough free memory for this. Close other programs and try again."
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."
    return str(error)


class Tasks(QObject):
    """Runs functions off the GUI thread. They get plain data, and touch no widget."""

    failed = Signal(str)
    _finished = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._threads = ThreadPoolExecutor(4, thread_name_prefix="task")
        self._waiting: dict[Future[Any], Callable[[Future[Any]], None]] = {}
        self._closed = False
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def idle(self) -> bool:
        return not self._waiting

    def run(
        self,
        function: Callable[[], T],
        on_done: Callable[[T], object] = lambda value: None,
        on_error: OnError | None = None,
    ) -> None:
        """Without `on_error`, an expected error goes to `failed`. A bug is raised again."""
        self.submit(function, lambda future: self.settle(future.result, on_done, on_error))

    def submit(self, function: Callable[[], T], on_end: Callable[[Future[T]], None]) -> None:
        """Call `on_end` however the function ends."""
        if not self._closed:
            future = self._threads.submit(function)
            self._waiting[future] = on_end
            future.add_done_callback(self._finished.emit)

    def settle(
        self,
        outcome: Callable[[], T],
        on_done: Callable[[T], object],
        on_error: OnError | None = None,
    ) -> None:
        """Hand what `outcome` returns, or the expected error that it raises, to its taker."""
        try:
            value = outcome()
        except EXPECTED as error:
            if on_error:
                on_error(error)
            else:
                self.failed.emit(explain(error))
        else:
            on_done(value)

    def close(self) -> None:
        """Let the work in hand end, since it may be writing a file, and deliver nothing more."""
        self._closed = True
        self._waiting.clear()
        self._threads.shutdown()

    def _deliver(self, future: Future[Any]) -> None:
        if on_end := self._waiting.pop(future, None):
            on_end(future)


class Latest:
    """Requests of which only the newest matters. One runs at a time, and the rest are dropped."""

    def __init__(self, tasks: Tasks, *, deliver_stale: bool = False) -> None:
        self._tasks = tasks
        self._deliver_stale = deliver_stale
        self._next: tuple[Callable[[], Any], Callable[[Any], object], OnError | None] | None = None
        self._wanted = False
        self.busy = False

    def run(
        self,
        function: Callable[[], T],
        on_done: Callable[[T], object],
        on_error: OnError | None = None,
    ) -> None:
        self._next = (function, on_done, on_error)
        self._wanted = self._deliver_stale
        self._go_on()

    def cancel(self) -> None:
        self._next, self._wanted = None, False

    def _go_on(self) -> None:
        if self.busy or self._next is None:
            return
        (function, on_done, on_error), self._next = self._next, None
        self.busy = self._wanted = True

        def end(future: Future[Any]) -> None:
            wanted, self.busy = self._wanted, False
            self._go_on()
            if wanted:
                self._tasks.settle(future.result, on_done, on_error)

        self._tasks.submit(function, end)
