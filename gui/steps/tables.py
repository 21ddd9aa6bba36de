"""The models of the alphabet table and the search table."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont

from core.runs.insight import Step
from gui.theme import theme
from gui.widgets import tip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

MOST_ROWS = 5000
MOST_LEGS = 500_000  # in all the rows kept, since each carries its partial routes
_ROOT = QModelIndex()


class TextTable(QAbstractTableModel):
    """Cells of plain text under headings."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.columns: Sequence[str] = ()
        self.rows: list[Sequence[str]] = []

    def fill(self, columns: Sequence[str], rows: Sequence[Sequence[str]] = ()) -> None:
        self.beginResetModel()
        self.columns, self.rows = columns, list(rows)
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation is Qt.Orientation.Horizontal and role == Role.DisplayRole:
            return self.columns[section]
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return self.rows[index.row()][index.column()]
        if role == Role.ToolTipRole:
            return tip(self.rows[index.row()][index.column()])
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        return None


class SearchTable(TextTable):
    """The latest rows of a search, with those that found an incumbent marked."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.steps: list[Step] = []
        self._legs = 0

    def begin(self, columns: Sequence[str]) -> None:
        self.steps, self._legs = [], 0
        self.fill(columns)

    def extend(self, steps: Sequence[Step]) -> None:
        self.beginInsertRows(_ROOT, len(self.rows), len(self.rows) + len(steps) - 1)
        self.steps += steps
        self.rows += [step.cells for step in steps]
        self._legs += sum(len(step.legs) for step in steps)
        self.endInsertRows()
        self._drop_oldest()

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.BackgroundRole and self.steps[index.row()].found_incumbent:
            return theme().tint(theme().good, 0.2)
        if role == Role.FontRole and self.steps[index.row()].found_incumbent:
            font = QFont()
            font.setBold(True)
            return font
        return super().data(index, role)

    def _drop_oldest(self) -> None:
        count, last = 0, len(self.steps) - 1
        while count < last and (last - count >= MOST_ROWS or self._legs > MOST_LEGS):
            self._legs -= len(self.steps[count].legs)
            count += 1
        if count:
            self.beginRemoveRows(_ROOT, 0, count - 1)
            del self.steps[:count], self.rows[:count]
            self.endRemoveRows()
