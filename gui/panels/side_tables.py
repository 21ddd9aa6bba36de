"""A row of the form that imports a table, or tells of it and removes it."""

from PySide6.QtWidgets import QSizePolicy, QToolButton, QWidget

from core.model.problem import Problem
from gui.model import edits
from gui.model.side_tables import SideTable
from gui.session import Session
from gui.widgets import label, row


class TableRow(QWidget):
    def __init__(self, session: Session, table: SideTable) -> None:
        super().__init__()
        self._table = table
        self.summary, self.add, self.remove = label(wrap=False), QToolButton(), QToolButton()
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        for button, verb in ((self.add, "Import…"), (self.remove, "Remove")):
            button.setText(verb)
            button.setAccessibleName(f"{verb} {table.title}")
        self.add.clicked.connect(lambda: session.import_wanted.emit(table))
        self.remove.clicked.connect(
            lambda: edits.revise(session.document, "Removal of Table", table.remove)
        )
        layout = row(self.summary, self.add, self.remove, spacing=4)
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def put(self, problem: Problem) -> None:
        present = getattr(problem, self._table.name) is not None
        self.summary.setText(self._table.summary(problem) if present else "None")
        self.summary.setEnabled(present)
        self.add.setVisible(not present)
        self.remove.setVisible(present)
