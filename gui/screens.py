"""Keeps windows within their screen, clear of the task bar and with room for a title bar."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QWidget

_FRAME = QSize(8, 36)  # a title bar and borders, whose true size is unknown until they are shown


def room_for(window: QWidget) -> QSize:
    return window.screen().availableSize() - _FRAME


def resize_within_screen(window: QWidget, wanted: QSize) -> None:
    window.resize(wanted.boundedTo(room_for(window)))
