"""Lets the window's shortcuts through while a field has the focus.

A field claims keys for editing before any shortcut sees them: on Linux, Ctrl+E goes to the end
of the line and Ctrl+K deletes the rest of it.
"""

from collections.abc import Iterable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

Key = QKeySequence.StandardKey

_CHORDS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier


class ShortcutsFirst(QObject):
    """A field keeps Copy and Paste, and Undo and Redo for as long as it has typing to undo."""

    def __init__(self, window: QWidget, actions: Iterable[QAction]) -> None:
        super().__init__(window)
        self._window = window
        self._keys = [key for action in actions for key in action.shortcuts()]
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._watch)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride):
            return False
        line = watched if isinstance(watched, QLineEdit) else watched.findChild(QLineEdit)
        if line is None or not event.modifiers() & _CHORDS:
            return False
        return QKeySequence(event.keyCombination()) in self._keys and not _keeps(line, event)

    def _watch(self, old: QWidget | None, new: QWidget | None) -> None:
        if new and new.window() is self._window:
            new.installEventFilter(self)  # which Qt does once, however often it is asked


def _keeps(line: QLineEdit, key: QKeyEvent) -> bool:
    if key.matches(Key.Undo):
        return line.isUndoAvailable()
    if key.matches(Key.Redo):
        return line.isRedoAvailable()
    return key.matches(Key.Copy) or key.matches(Key.Paste)
