"""The controls that the three dialogs share."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtWidgets import QDoubleSpinBox, QPushButton, QSpinBox, QWidget

_W = TypeVar("_W", bound=QWidget)


def named(widget: _W, name: str) -> _W:
    """For screen readers."""
    widget.setAccessibleName(name)
    return widget


def button(text: str, act: Callable[[], object]) -> QPushButton:
    widget = QPushButton(text, autoDefault=False)
    widget.clicked.connect(lambda: act())
    return widget


def seconds_box(name: str, seconds: float, least: float = 0.1) -> QDoubleSpinBox:
    box = QDoubleSpinBox(decimals=1, minimum=least, maximum=86_400, suffix=" s", value=seconds)
    box.setKeyboardTracking(False)
    return named(box, name)


def count_box(name: str, count: int, least: int = 1, most: int = 100_000) -> QSpinBox:
    return named(QSpinBox(minimum=least, maximum=most, value=count), name)
