"""What every dialog does: it fits the screen, begins in its first field, and Enter confirms it."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QDialog, QLabel, QPushButton, QWidget

from gui.screens import resize_within_screen


class Dialog(QDialog):
    """A subclass may give the focus to a widget of its choice before it is shown."""

    def present(self) -> None:
        """Bring it to the front, to stay open beside the main window."""
        self.show()
        self.raise_()
        self.activateWindow()

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            resize_within_screen(self, self.size())
            # Left to Qt, the focus may fall on Cancel, which then takes Enter for itself.
            if self.focusWidget() is None and (first := next(self._fields(), None)):
                first.setFocus(Qt.FocusReason.TabFocusReason)
        super().showEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """In a dialog that stays open, Enter in a list opens that row and starts nothing."""
        entered = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        in_list = isinstance(self.focusWidget(), QAbstractItemView)
        if self.isModal() or not (entered and in_list):
            super().keyPressEvent(event)

    def _fields(self) -> Iterator[QWidget]:
        """In the order of the Tab key."""
        widget: QWidget | None = self
        while widget and (widget := widget.nextInFocusChain()) is not self:
            if (
                widget
                and widget.focusPolicy() & Qt.FocusPolicy.TabFocus
                and widget.isEnabled()
                and widget.isVisibleTo(self)
                and not isinstance(widget, QPushButton | QLabel)
            ):
                yield widget
