"""Small parts that every panel uses. They show users' text as it is, never as markup."""

import html
import re
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QEvent, QLocale, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QAbstractItemView,
    QBoxLayout,
    QDialog,
    QFileDialog,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QTableView,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from core.model.text import plain
from gui import preferences

Part = QWidget | QBoxLayout | None  # None stretches


def label(text: str = "", role: str = "", *, wrap: bool = True) -> QLabel:
    """Plain text. The theme's style sheet gives each role its look."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    widget.setProperty("role", role)
    return widget


def set_role(widget: QWidget, role: str) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        QCoreApplication.sendEvent(widget, QEvent(QEvent.Type.StyleChange))  # for its padding


def tip(text: str) -> str:
    """A tooltip that shows the text as it is. Qt would guess whether it is markup."""
    style = "pre" if len(text) < 60 else "pre-wrap"
    return f"<p style='white-space:{style}'>{html.escape(text)}</p>" if text else ""


def literal(text: str) -> str:
    """Text for a menu or a button, where an ampersand would mark a shortcut."""
    return text.replace("&", "&&")


def decimal_mark() -> str:
    """The user's own, which decides how 1,234 is read."""
    return "," if QLocale.system().decimalPoint() == "," else "."


def typed(number: float) -> str:
    """A number as the user would type it, so that it reads back the same."""
    return str(plain(number)).replace(".", decimal_mark())


def row(*parts: Part, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QHBoxLayout(), parts, margin, spacing)


def column(*parts: Part, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, margin, spacing)


def _filled(layout: QBoxLayout, parts: Sequence[Part], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QWidget):
            layout.addWidget(part)
        else:
            layout.addLayout(part)
    return layout


def holding(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def flat_button(action: QAction) -> QToolButton:
    button = QToolButton()
    button.setProperty("role", "flat")
    button.setDefaultAction(action)
    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return button


def flat_tabs() -> QTabWidget:
    tabs = QTabWidget(documentMode=True)
    tabs.tabBar().setProperty("role", "tabs")
    tabs.tabBar().setDrawBase(False)
    tabs.tabBar().setExpanding(False)
    return tabs


def tidy_table(view: QTableView) -> None:
    """The look of a list of rows to choose from."""
    view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
    view.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
    view.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
    view.setShowGrid(False)
    view.setWordWrap(False)
    view.setTabKeyNavigation(False)
    view.verticalHeader().hide()
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 9)
    view.horizontalHeader().setHighlightSections(False)


def accepted(dialog: QDialog) -> bool:
    """Run a dialog. It can be read until the event loop goes on, and is then destroyed."""
    outcome = dialog.exec()
    dialog.deleteLater()
    return outcome == QDialog.DialogCode.Accepted


def message(parent: QWidget | None, title: str, text: str) -> QMessageBox:
    """A message box of plain text, not yet shown."""
    box = QMessageBox(QMessageBox.Icon.Warning, title, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def choose(parent: QWidget, title: str, text: str, *choices: str) -> int | None:
    """Ask a question. The first choice is the default, and the last one is also Escape's."""
    box = message(parent, title, text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
    box.setIcon(QMessageBox.Icon.Question)
    buttons = [box.addButton(choice, QMessageBox.ButtonRole.ActionRole) for choice in choices]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    accepted(box)
    return next((k for k, button in enumerate(buttons) if button is box.clickedButton()), None)


def ask_open_path(parent: QWidget, title: str, filters: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(preferences.last_folder()), filters)
    return Path(name) if name else None


def ask_save_path(
    parent: QWidget, title: str, name: str, filters: str | Sequence[str]
) -> Path | None:
    """A name that is typed without a suffix gets that of the chosen filter."""
    filters = filters.split(";;") if isinstance(filters, str) else filters
    name += "" if name.endswith(suffix := f".{_suffix_of(filters[0])}") else suffix
    start = preferences.last_folder() / re.sub(r'[\\/:*?"<>|]', "-", name)
    dialog = QFileDialog(parent, title, str(start), ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(_suffix_of(chosen)))
    if not accepted(dialog):
        return None
    path = Path(dialog.selectedFiles()[0])
    preferences.remember_folder(path)
    return path


def _suffix_of(name_filter: str) -> str:
    return "".join(re.findall(r"\*\.(\w+)", name_filter)[:1])
