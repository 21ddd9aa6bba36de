"""Starts the application."""

import gc
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from core.version import VERSION
from gui.window import MainWindow

_SWITCH_INTERVAL = (
    0.0005  # seconds that Python lets a background thread keep the GUI thread waiting
)
_SWEEP = 500  # milliseconds between two looks for garbage


class Application(QApplication):
    file_opened = Signal(object)  # macOS sends a file as an event, not as an argument

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self.file_opened.emit(Path(event.file()))
            return True
        return super().event(event)


def run_window(path: Path | None) -> int:
    application = Application(["toursmith"])
    application.setApplicationName("Toursmith")
    application.setApplicationVersion(VERSION)
    application.setDesktopFileName("toursmith")
    window = MainWindow()
    application.file_opened.connect(window.files.open)
    window.closed.connect(application.exit)
    favour_gui_thread(window)
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window, window.close))
    window.show()
    window.session.solver.warm_up()
    QTimer.singleShot(0, window, lambda: window.files.start_with(path))
    with window.faults.caught():
        status = application.exec()
    window.session.close()
    return status


def favour_gui_thread(window: MainWindow) -> None:
    """Keep the GUI thread's waits short, and collect garbage only there.

    A collection runs on whichever thread happens to set it off, and Qt crashes if that destroys a
    widget or a plot's item on another thread than its own.
    """
    sys.setswitchinterval(_SWITCH_INTERVAL)
    gc.collect()
    gc.freeze()  # the libraries' objects stay for good, and need never be looked at again
    gc.disable()
    sweeper = QTimer(window, interval=_SWEEP)
    sweeper.timeout.connect(_collect_garbage)
    sweeper.start()


def _collect_garbage() -> None:
    due = [count > most for count, most in zip(gc.get_count(), gc.get_threshold(), strict=True)]
    if due[0]:
        gc.collect(2 if due[2] else 1 if due[1] else 0)
