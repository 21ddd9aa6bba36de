"""The models of a published method's tables."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QFont

from core.model.text import counted
from core.runs.insight import Exhibit, Step
from gui.steps.headings import MEANINGS, spelled_out
from gui.theme import theme
from gui.widgets import tip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

EXPLANATION = "Explanation"
MOST_ROWS = 50_000
MOST_LEGS = 500_000  # in all the rows kept, since each carries its partial routes
_ROOT = QModelIndex()


class TextTable(QAbstractTableModel):
    """Cells of plain text under headings."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.title = self.note = ""
        self.columns: Sequence[str] = ()
        self.rows: list[Sequence[str]] = []

    def fill(self, exhibit: Exhibit) -> None:
        self.beginResetModel()
        self.title, self.note = exhibit.title, exhibit.note
        self.columns, self.rows = exhibit.columns, list(exhibit.rows)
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
        if role == Role.TextAlignmentRole and self.columns[section : section + 1] == (EXPLANATION,):
            return Qt.AlignmentFlag.AlignVCenter
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return self.rows[index.row()][index.column()]
        if role == Role.ToolTipRole:
            return tip(self.rows[index.row()][index.column()])
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if role == Role.BackgroundRole and index.column() == 0:  # which heads its row
            return theme().panel
        return None


class SearchTable(TextTable):
    """The latest rows of a search, with those that found an incumbent marked."""

    extended = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.steps: list[Step] = []
        self._legs = 0
        self.begin(())

    def begin(self, columns: Sequence[str]) -> None:
        self.steps, self._legs = [], 0
        headings = (*columns, EXPLANATION) if columns else ()
        self.fill(Exhibit("Search table", headings, (), ""))

    def extend(self, steps: Sequence[Step]) -> None:
        self.beginInsertRows(_ROOT, len(self.rows), len(self.rows) + len(steps) - 1)
        self.steps += steps
        self.rows += [(*step.cells, step.explanation) for step in steps]
        self._legs += sum(len(step.legs) for step in steps)
        self.endInsertRows()
        self._drop_oldest()
        self.note = self._extent()
        self.extended.emit()

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation is Qt.Orientation.Horizontal and role == Role.ToolTipRole:
            return tip(MEANINGS.get(self.columns[section], ""))
        return super().headerData(section, orientation, role)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.BackgroundRole and self.steps[index.row()].found_incumbent:
            return theme().tint(theme().good, 0.2)
        if role == Role.FontRole and self.steps[index.row()].found_incumbent:
            font = QFont()
            font.setBold(True)
            return font
        if role == Role.ToolTipRole and self.columns[index.column()] == "Verdict":
            step = self.steps[index.row()]
            return tip(spelled_out(step.cells[index.column()]) + step.explanation)
        if role == Role.TextAlignmentRole and self.columns[index.column()] == EXPLANATION:
            return Qt.AlignmentFlag.AlignVCenter
        return super().data(index, role)

    def _extent(self) -> str:
        kept, made = len(self.steps), int(self.steps[-1].cells[0])
        if kept >= made:
            return f"The table has {counted(kept, 'row')}, and none is left out."
        return (
            f"The table has {kept:,} of {made:,} rows: To Next Best skips some, and only the "
            "latest are kept. The command line’s trace has them all."
        )

    def _drop_oldest(self) -> None:
        count, last = 0, len(self.steps) - 1
        while count < last and (last - count >= MOST_ROWS or self._legs > MOST_LEGS):
            self._legs -= len(self.steps[count].legs)
            count += 1
        if count:
            self.beginRemoveRows(_ROOT, 0, count - 1)
            del self.steps[:count], self.rows[:count]
            self.endRemoveRows()
