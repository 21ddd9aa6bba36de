"""The note under the verdict that says why the work is uneven, and offers to balance it."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton

from core.methods.table import method_named
from core.runs.options import Options
from gui.model.balance import Imbalance, imbalance_of
from gui.session import Session
from gui.widgets import label, row, tip


class BalanceNote(QFrame):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._imbalance: Imbalance | None = None
        self.setProperty("role", "caution")
        self.text, self.button = label(), QPushButton("Balance the Work")
        self.button.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click hides it
        layout = row(self.text, self.button)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.button.clicked.connect(self._balance)
        for signal in (session.runs.listed, session.solver.state_changed):
            signal.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        session, run = self._session, self._session.runs.current
        self._imbalance = found = imbalance_of(run) if run and not session.outdated(run) else None
        self.setVisible(found is not None)
        if found:
            self.text.setText(found.text)
            self.button.setToolTip(tip(found.effect))
            self.button.setVisible(bool(found.cure))
            self.button.setEnabled(not session.solver.running)

    def _balance(self) -> None:
        if found := self._imbalance:
            document = self._session.document
            document.configure("Balance the Work", **found.cure)
            document.after_edits(self._solve)

    def _solve(self) -> None:
        session = self._session
        if session.problem and method_named(session.options.method).refusal(session.problem):
            session.document.set_options(replace(session.options, method=Options().method))
        session.solve()
