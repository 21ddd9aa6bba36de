"""The readings of files that other threads are at: their progress, and the way to end them."""

import time
from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from core.files import progress
from core.formats.options import AmbiguityError, ReadOptions, TableError
from gui.model.roads import Cancelled
from gui.model.tasks import T

_UNANNOUNCED = 0.25  # seconds; a quicker reading would only make the status bar flicker
_BETWEEN_REPORTS = 0.1


def previewed(
    read: Callable[[ReadOptions, progress.Progress], T],
    options: ReadOptions,
    report: progress.Progress,
) -> T | TableError:
    """What is read, or a fault that the user may cure in a preview. Any other is raised."""
    try:
        return read(options, report)
    except TableError as error:
        if error.preview is None and not isinstance(error, AmbiguityError):
            raise
        return error


class Readings(QObject):
    progressed = Signal(str, object)  # what is being read, or "" once it is over, and its share

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._cancellations = 0

    def cancel(self) -> None:
        """End those that have been asked for."""
        self._cancellations += 1

    def task(self, name: str, read: Callable[[progress.Progress], T]) -> Callable[[], T]:
        """A function for another thread. It takes the place of any earlier reading."""
        self.cancel()
        cancellations, due = self._cancellations, time.monotonic() + _UNANNOUNCED

        def report(share: float) -> None:
            nonlocal due
            if self._cancellations != cancellations:
                raise progress.Cancelled
            if time.monotonic() > due:
                due = time.monotonic() + _BETWEEN_REPORTS
                self.progressed.emit(f"Reading {name}…", share)

        def run() -> T:
            try:
                outcome = read(report)
                report(1.0)  # Cancel counts even where the last step made no report
            except progress.Cancelled:
                raise Cancelled("Cancelled. Nothing was changed.") from None
            finally:
                self.progressed.emit("", None)
            return outcome

        return run
