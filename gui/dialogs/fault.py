"""What happens on an exception that nothing expected: it is logged and shown, and work goes on."""

import logging
import platform
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QFontDatabase, QGuiApplication
from PySide6.QtWidgets import QDialogButtonBox, QPlainTextEdit, QWidget

from core.log import start_log
from core.version import VERSION
from gui.dialogs.base import Dialog
from gui.widgets import column, label

_log = logging.getLogger(__name__)


class FaultDialog(Dialog):
    def __init__(self, parent: QWidget, details: str, log: Path) -> None:
        super().__init__(parent)
        self.setWindowTitle("Unexpected Error")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.details = QPlainTextEdit(readOnly=True)
        self.details.setAccessibleName("Details")
        self.details.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.details.setPlainText(f"Toursmith {VERSION} on {platform.platform()}\n\n{details}")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.copy_button = buttons.addButton("Copy Details", QDialogButtonBox.ButtonRole.ActionRole)
        self.copy_button.clicked.connect(self._copy)
        buttons.rejected.connect(self.reject)
        advice = (
            "Your work is still here, and you can go on. If you report this, please include "
            f"the details below. They are also in {log}."
        )
        heading = label("Toursmith met an error that it did not expect.", "heading")
        self.setLayout(column(heading, label(advice), self.details, buttons, margin=14, spacing=10))
        self.resize(720, 400)

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(self.details.toPlainText())


class Faults(QObject):
    """A fault that repeats, as one in painting would, is logged and shown once."""

    occurred = Signal(str)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window, self._log_file, self._last = window, start_log(), ""
        self.occurred.connect(self._show, Qt.ConnectionType.QueuedConnection)

    @contextmanager
    def caught(self) -> Iterator[None]:
        before = sys.excepthook, threading.excepthook
        sys.excepthook = self._report
        threading.excepthook = lambda fault: self._report(*fault[:3])
        try:
            yield
        finally:
            sys.excepthook, threading.excepthook = before

    def _report(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        if details != self._last:
            self._last = details
            _log.error("Unexpected error\n%s", details)
            self.occurred.emit(details)

    def _show(self, details: str) -> None:
        shown = [each for each in self._window.findChildren(FaultDialog) if each.isVisible()]
        if shown:
            shown[0].details.appendPlainText(details)
        else:
            dialog = FaultDialog(self._window, details, self._log_file)
            dialog.finished.connect(self._forget)
            dialog.show()

    def _forget(self) -> None:
        self._last = ""
