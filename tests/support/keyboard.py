"""Keys that go wherever the focus is, by way of the shortcuts, as a keyboard's do."""

from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

_NAMES = {"\t": "Tab", "\n": "Return", " ": "Space"}


def press(*keys):
    """Each is written as in a menu, such as "Shift+Tab"."""
    for key in keys:
        chord = QKeySequence(key)[0]
        QTest.keyClick(QApplication.focusWindow(), chord.key(), chord.keyboardModifiers())


def write(text):
    """A tab is the Tab key, and a new line is Enter."""
    for letter in text:
        if letter in _NAMES:
            press(_NAMES[letter])
        else:
            QTest.keyClick(QApplication.focusWidget(), letter)
