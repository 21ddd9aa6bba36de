"""The thread that fills an experiment's table."""

from threading import Event

from PySide6.QtCore import QObject, QThread, Signal

from core.experiments.table import Table
from gui.model.tasks import EXPECTED, explain
from workers.experiments.runner import Ended, Runner, fill


class Filler(QThread):
    """An experiment has workers of its own, so the window stays free to solve."""

    advanced = Signal()
    said = Signal(str)
    failed = Signal(str)

    def __init__(self, parent: QObject, table: Table, runner: Runner) -> None:
        super().__init__(parent)
        self._table, self._runner = table, runner
        self._stop = Event()

    def stop(self) -> None:
        self._stop.set()

    def run(self) -> None:
        try:
            if not self._table.pending():
                self._table.clear()
                self.advanced.emit()
            for news in fill(self._table, self._runner, self._stop):
                if isinstance(news, Ended):
                    self.advanced.emit()
                else:
                    self.said.emit(news)
        except EXPECTED as error:
            self.failed.emit(explain(error))
