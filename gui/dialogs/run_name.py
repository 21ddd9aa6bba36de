"""Lets the user give a run a name of his own."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLineEdit, QTableView

from gui.dialogs.questions import FormDialog
from gui.model.runs import Runs
from gui.widgets import accepted


def offer_renaming(listing: QTableView, runs: Runs) -> None:
    """By F2, a double click or the list's menu."""

    def ask() -> None:
        if (run := runs.current) is None or run not in runs.all:
            return
        dialog = FormDialog(listing, f"Rename Run {run.number + 1}", "Rename")
        name = QLineEdit(run.label, placeholderText=run.traits or run.title)
        dialog.form.add("Name", "Without a name, the run goes by what sets it apart", name)
        name.selectAll()
        name.setFocus()
        if accepted(dialog) and name.text() != run.label:
            runs.rename(run, name.text())

    action = QAction("Rename Run…", listing)
    action.setShortcut(Qt.Key.Key_F2)
    action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    action.triggered.connect(ask)
    listing.addAction(action)
    listing.doubleClicked.connect(ask)
