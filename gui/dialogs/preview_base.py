"""What all previews share: the first rows, what was understood, and reading again when asked."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Generic

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialogButtonBox, QPushButton, QWidget

from core.errors import Cure, InputError, cures_of, worded
from core.files.progress import Progress
from core.formats.options import AmbiguityError, ReadOptions
from gui.dialogs.base import Dialog
from gui.dialogs.preview_form import LayoutForm
from gui.dialogs.preview_table import PreviewTable
from gui.dialogs.rules import Unanswered
from gui.model.corrections import corrected
from gui.model.tasks import Latest, T, explain
from gui.session import Session
from gui.widgets import column, holding, label, literal, row, set_role


class BasePreview(Dialog, Generic[T]):
    """Only what the user changed is passed on, so that the reader works out the rest afresh."""

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        name: str,
        read: Callable[[ReadOptions, Progress], T],
        asked: ReadOptions,
        verb: str,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {name}")
        self.reading: T | None = None
        self._name, self._read, self._asked = name, read, asked
        self._readings = session.readings
        self._readings.progressed.connect(self._show_progress)
        self._rereading, self._checking = Latest(session.tasks), Latest(session.tasks)
        self._confirmed = False  # by Enter, before the outcome of the last change was known
        self.form, self.table, self.summary = LayoutForm(), PreviewTable(), label()
        self.form.corrected.connect(self._correct)
        self._answers = column()
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.open_button = self._buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        self.finished.connect(self._stop_reading)
        middle = holding(column(self.table, self.summary, self._answers))
        self._body = row(self.form, middle, spacing=14)
        self.setLayout(column(self._body, self._buttons, margin=14, spacing=10))
        self.resize(960, 500)
        self.open_button.setDefault(True)
        self.table.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a field starts a reading, so it has to wait for that before it can confirm."""
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if is_enter and (self._rereading.busy or self._checking.busy):
            self._confirmed = True
        else:
            super().keyPressEvent(event)

    def report(self, error: Exception | None) -> None:
        understood, warnings = self._messages()
        messages, role = [*understood, *warnings], "caution" if warnings else "note"
        if error:
            self._confirmed = False
            messages.append(error.message if isinstance(error, InputError) else explain(error))
            role = "caution" if isinstance(error, AmbiguityError | Unanswered) else "error"
        set_role(self.summary, role)
        self.form.advised |= {cure.setting for each in messages for cure in cures_of(each)}
        self.summary.setText("\n".join(worded(message, self._field_for) for message in messages))

    def _messages(self) -> tuple[Sequence[str], Sequence[str]]:
        """What was understood of the reading, and its warnings."""
        raise NotImplementedError

    def _show(self, outcome: T | Exception) -> None:
        self.reading = None if isinstance(outcome, Exception) else outcome
        self.open_button.setEnabled(False)
        self.report(outcome if isinstance(outcome, Exception) else None)
        while (item := self._answers.takeAt(0)) and (button := item.widget()):
            button.deleteLater()
        for choice in outcome.choices if isinstance(outcome, AmbiguityError) else ():
            button = QPushButton(literal(choice.title))
            button.clicked.connect(lambda _, options=choice.options: self._answer(options))
            self._answers.addWidget(button)

    def _allow(self) -> None:
        self.open_button.setEnabled(True)
        if self._confirmed:
            self._confirmed = False
            self.accept()

    def _answer(self, options: ReadOptions) -> None:
        self.table.setFocus()  # the answer's button is about to go
        self._reread(options)

    def _correct(self, name: str, value: Callable[[], Any]) -> None:
        try:
            asked = corrected(self._asked, name, value())
        except InputError as error:
            self._show(error)
        else:
            if asked != self._asked or self.reading is None:
                self._reread(asked)

    def _reread(self, options: ReadOptions) -> None:
        self._asked, self.reading, self._confirmed = options, None, False
        self._checking.cancel()
        self.open_button.setEnabled(False)
        self.summary.setText("Reading…")
        task = self._readings.task(self._name, partial(self._read, options))
        self._rereading.run(task, self._show, self._show)

    def _show_progress(self, doing: str, share: float | None) -> None:
        if doing and self._rereading.busy:
            self.summary.setText(f"Reading… {share:.0%}")

    def _stop_reading(self) -> None:
        self._rereading.cancel()
        self._readings.cancel()
        self._checking.cancel()

    def _field_for(self, cure: Cure) -> str | None:
        title = self.form.titles.get(cure.setting)
        return title and f"see “{title}”"
