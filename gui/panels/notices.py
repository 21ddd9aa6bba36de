"""The status bar: what was just done, and what is going on in the background."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QPushButton, QSizePolicy, QStatusBar

from gui.session import Session
from gui.widgets import label, set_role, tip
from workers.events import Compiling

_SHOWN_FOR = 15_000  # milliseconds


class Notices(QStatusBar):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setSizeGripEnabled(False)
        self.setContentsMargins(0, 0, 8, 0)
        self.text, self.activity = label(wrap=False), label(role="muted", wrap=False)
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.text.setIndent(8)
        self._progress = QProgressBar(textVisible=False)
        self._progress.setFixedSize(130, 10)
        self._progress.setAccessibleName("Progress of the work in the background")
        self.addWidget(self.text, 1)
        self.addPermanentWidget(self.activity)
        self.addPermanentWidget(self._progress)
        self.cancel = QPushButton("Cancel")
        self.cancel.setShortcut("Esc")
        self.addPermanentWidget(self.cancel)
        self._expiry = QTimer(self, interval=_SHOWN_FOR, singleShot=True)
        self._expiry.timeout.connect(self.text.clear)
        self._compiling: Compiling | None = None
        self._doing = ""
        self._cancellable: tuple[str, float | None] = ("", None)
        for slow in (session.roads, session.readings):
            slow.progressed.connect(self._set_cancellable)
            self.cancel.clicked.connect(slow.cancel)
        session.notified.connect(self.say)
        session.warned.connect(self.warn)
        session.document.replaced.connect(self.text.clear)
        session.solver.compiling.connect(self._set_compiling)
        self._refresh()

    def say(self, text: str, role: str = "") -> None:
        set_role(self.text, role)
        self.text.setText(" ".join(text.split()))
        self.text.setToolTip(tip(text))
        self._expiry.start()

    def warn(self, text: str) -> None:
        self.say(text, "bad")

    def set_busy(self, doing: str) -> None:
        self._doing = doing
        self._refresh()

    def _set_compiling(self, compiling: Compiling | None) -> None:
        self._compiling = compiling
        self._refresh()

    def _set_cancellable(self, doing: str, share: float | None) -> None:
        self._cancellable = doing, share
        self._refresh()

    def _refresh(self) -> None:
        doing, share = self._cancellable
        self.cancel.setVisible(bool(doing))
        if doing:
            self.activity.setText(doing)
            self._progress.setRange(0, 0 if share is None else 100)
            self._progress.setValue(round(100 * (share or 0)))
            self._progress.show()
            return
        compiling = None if self._doing else self._compiling
        first_time = "Compiling the solver for this computer. This happens only once."
        self.activity.setText(first_time if compiling else self._doing)
        self._progress.setVisible(bool(compiling or self._doing))
        self._progress.setRange(0, compiling.count if compiling else 0 if self._doing else 1)
        self._progress.setValue(compiling.done if compiling else 0)
