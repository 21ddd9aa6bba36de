"""A table that takes keys as a spreadsheet does.

Tab goes right and Enter down, Shift turns them round, and both wrap at the edge and skip the cells
that cannot be changed. After a run of Tabs, Enter goes to the next row, below where the run began.
Each key is dealt with at once, so that none is lost however fast they come.
"""

from collections.abc import Callable, Iterator

from PySide6.QtCore import QEvent, QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from gui.panels.fields import Index

_TABS, _ENTERS = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab), (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_UP_AND_DOWN, _SIDEWAYS = (Qt.Key.Key_Up, Qt.Key.Key_Down), (Qt.Key.Key_Left, Qt.Key.Key_Right)
_NO_HINT = QAbstractItemDelegate.EndEditHint.NoHint


class _Editors(QStyledItemDelegate):
    """Shows the table each key of an open cell first."""

    def __init__(self, parent: QWidget, takes: Callable[[QLineEdit, QKeyEvent], bool]) -> None:
        super().__init__(parent)
        self._takes = takes

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent, frame=False)
        editor.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)  # the table's serves
        editor.setAcceptDrops(False)
        return editor

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        pressed = event.type() == QEvent.Type.KeyPress
        if pressed and isinstance(editor, QLineEdit) and isinstance(event, QKeyEvent):
            return self._takes(editor, event) or super().eventFilter(editor, event)
        return super().eventFilter(editor, event)


class Sheet(QTableView):
    block_pasted = Signal(str)  # into an open cell
    typed_in_vain = Signal()  # on a cell that cannot be changed

    def __init__(self) -> None:
        super().__init__()
        self.setItemDelegate(_Editors(self, self._takes))
        self._refused = False
        self._opened_by_typing = False  # then Left and Right leave the cell, as Up and Down do
        self._tabbed_from: int | None = None  # the column where a run of Tabs began
        self._just_wrapped = False  # Tab has gone on to the next row, and nothing was typed since

    def hold(self) -> None:
        """What was just typed is refused, so its cell stays open for a correction."""
        self._refused = True

    def event(self, event: QEvent) -> bool:
        """Qt would take Tab to the next widget. Ctrl+Tab does that here."""
        pressed = event.type() == QEvent.Type.KeyPress
        if not (pressed and isinstance(event, QKeyEvent) and event.key() in _TABS):
            return super().event(event)
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            QWidget.focusNextPrevChild(self, not _backwards(event))
        else:
            self._tab(_backwards(event))
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ENTERS:
            self._enter(_backwards(event))
            return
        was_open = self._is_open
        super().keyPressEvent(event)
        typed = bool(event.text().strip()) and event.text().isprintable()
        if self._is_open and not was_open:
            self._opened_by_typing, self._just_wrapped = typed, False
        elif typed and not was_open and not _changeable(self.currentIndex()):
            self.typed_in_vain.emit()

    def keyboardSearch(self, search: str) -> None:
        """Typing never moves the cursor."""

    def currentChanged(self, current: Index, previous: Index) -> None:
        self._tabbed_from, self._just_wrapped = None, False
        super().currentChanged(current, previous)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        self._opened_by_typing = False
        if self._is_open:  # an edit that changes the table's shape has closed it already
            super().closeEditor(editor, hint)
        if self.window().focusWidget() is None:  # a command took it from the open cell
            self.setFocus()

    def go_to_first_cell(self) -> None:
        self._go_to_any(self._cells_after(0, -1))

    @property
    def _is_open(self) -> bool:
        return self.state() == QAbstractItemView.State.EditingState

    def _takes(self, editor: QLineEdit, key: QKeyEvent) -> bool:
        if key.matches(QKeySequence.StandardKey.Paste):
            self._paste_into(editor, QGuiApplication.clipboard().text())
            return True
        plain = not key.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        arrows = _UP_AND_DOWN + _SIDEWAYS * self._opened_by_typing if plain else ()
        if key.key() not in (*_TABS, *_ENTERS, *arrows):
            return False
        self._refused = self._just_wrapped = False
        self.commitData(editor)
        if self._refused:
            self._opened_by_typing = False
        else:
            self.closeEditor(editor, _NO_HINT)
            self.event(key)
        return True

    def _paste_into(self, editor: QLineEdit, text: str) -> None:
        cell = text.rstrip("\r\n")  # a spreadsheet ends even a single cell with a new line
        if any(mark in cell for mark in "\t\r\n"):
            self.closeEditor(editor, _NO_HINT)
            self.block_pasted.emit(text)
        else:
            editor.insert(cell)

    def _tab(self, backwards: bool) -> None:
        here, began = self.currentIndex(), self._tabbed_from
        row, column = (here.row(), here.column()) if here.isValid() else (0, -1)
        self._go_to_any(self._cells_after(row, column, -1 if backwards else 1))
        wrapped = self.currentIndex().row() != row
        if began is None:
            before = (self.model().index(row, left) for left in range(column))
            began = column if any(map(_changeable, before)) else 0
        self._tabbed_from = 0 if wrapped else began
        self._just_wrapped = wrapped and not backwards

    def _enter(self, backwards: bool) -> None:
        row, column = self.currentIndex().row(), max(0, self.currentIndex().column())
        if self._just_wrapped:
            self._just_wrapped = False
        elif self._tabbed_from is not None and not backwards:
            self._go_to_any(self._cells_after(row + 1, self._tabbed_from - 1))
        else:
            self._go_to_any(self._cells_after(row, column, -1 if backwards else 1, down=True))

    def _cells_after(
        self, row: int, column: int, step: int = 1, *, down: bool = False
    ) -> Iterator[QModelIndex]:
        """Row by row, or with `down` column by column, to the table's end or its beginning."""
        model = self.model()
        height, width = model.rowCount(), model.columnCount()
        start = column * height + row if down else row * width + column
        for place in range(start + step, height * width if step > 0 else -1, step):
            yield model.index(*(divmod(place, height)[::-1] if down else divmod(place, width)))

    def _go_to_any(self, cells: Iterator[QModelIndex]) -> None:
        if (cell := next(filter(_changeable, cells), None)) is not None:
            selection = self.selectionModel()  # Shift is down, and must not extend the selection
            selection.setCurrentIndex(cell, selection.SelectionFlag.ClearAndSelect)


def _changeable(cell: QModelIndex) -> bool:
    return cell.isValid() and bool(cell.flags() & Qt.ItemFlag.ItemIsEditable)


def _backwards(key: QKeyEvent) -> bool:
    shifted = key.modifiers() & Qt.KeyboardModifier.ShiftModifier
    return key.key() == Qt.Key.Key_Backtab or bool(shifted)
