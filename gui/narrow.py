"""Widgets that give way in a narrow place, and never cut a letter in two."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy, QWidget

from gui.widgets import row, set_role, tip

_SPACING = 12


class Hint(QLabel):
    """One line, which ends in an ellipsis where it is too long. Its tooltip has the whole."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        set_role(self, "muted")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def setText(self, text: str) -> None:
        super().setText(text)
        self.setToolTip(tip(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        box = self.contentsRect().adjusted(max(0, self.indent()), 0, 0, 0)
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, box.width())
        with QPainter(self) as painter:
            painter.drawText(box, self.alignment(), text)


class Shelf(QWidget):
    """A row of widgets, of which the last ones hide while there is no room for them."""

    def __init__(self, *widgets: QWidget) -> None:
        super().__init__()
        self._widgets = widgets
        self._wanted: Sequence[QWidget] = widgets
        self.setLayout(row(*widgets, None, spacing=_SPACING))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def put(self, wanted: Sequence[QWidget]) -> None:
        """Call this whenever their sizes have changed, too."""
        self._wanted, room = wanted, self.width() + _SPACING
        for widget in self._widgets:
            room -= widget.sizeHint().width() + _SPACING if widget in wanted else 0
            widget.setVisible(widget in wanted and room >= 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.put(self._wanted)
