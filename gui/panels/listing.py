"""A list to choose from, whose cells are worked out as they come into view."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QTableView

from gui.panels.fields import Index
from gui.widgets import tidy_table, tip

Role = Qt.ItemDataRole
Look = Callable[[int, int, int], Any]  # what a row and a column have for a role, other than text

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LEAST_FOR_NAMES = 80  # pixels
_FOR_NAMES, _AROUND = 115, 62  # pixels: the least for the first column; its dot and the margins


class Column(NamedTuple):
    heading: str
    text: Callable[[int], str]  # of a row
    sample: str = ""  # as wide as its cells
    hint: str = ""
    idle: bool = False  # it lends its room to the first column, and the list stays as wide


class _Rows(QAbstractTableModel):
    def __init__(self, parent: QObject, look: Look) -> None:
        super().__init__(parent)
        self.columns: Sequence[Column] = ()
        self.on_tick: Callable[[int, bool], None] | None = None
        self._look, self._count = look, 0

    def refresh(self, count: int, columns: Sequence[Column]) -> None:
        headings = [column.heading for column in columns]
        if count != self._count or headings != [column.heading for column in self.columns]:
            self.beginResetModel()
            self._count, self.columns = count, columns
            self.endResetModel()
        elif count:
            self.columns = columns
            self.dataChanged.emit(self.index(0, 0), self.index(count - 1, len(columns) - 1))

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return self._count

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role == Role.TextAlignmentRole:
            return _RIGHT if section else Qt.AlignmentFlag.AlignVCenter
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        if role == Role.ToolTipRole:
            return tip(self.columns[section].hint)
        return self.columns[section].heading if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return _RIGHT if index.column() else None
        if role == Role.DisplayRole:
            return self.columns[index.column()].text(index.row())
        return self._look(index.row(), index.column(), role)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsUserCheckable if self.on_tick else flags

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if self.on_tick and role == Role.CheckStateRole:
            self.on_tick(index.row(), Qt.CheckState(value) == Qt.CheckState.Checked)
        return True


class Listing(QTableView):
    """The first column is a text and stretches. The others are figures."""

    def __init__(self, name: str, look: Look) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.rows = _Rows(self, look)
        self.setModel(self.rows)
        tidy_table(self)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.wanted_width = 0

    def fill(self, count: int, columns: Sequence[Column]) -> None:
        self.rows.refresh(count, columns)
        advance = self.fontMetrics().horizontalAdvance
        widths = [max(advance(each.sample), advance(each.heading)) + 12 for each in columns[1:]]
        for place, width in enumerate(widths, 1):
            self.setColumnHidden(place, columns[place].idle)
            self.setColumnWidth(place, width)
        self.wanted_width = sum(widths) + max(_FOR_NAMES, advance(columns[0].sample) + _AROUND)
        self._stretch()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._stretch()

    def _stretch(self) -> None:
        """In a narrow window the figures scroll, and do not squeeze out the names."""
        figures = self.horizontalHeader().length() - self.columnWidth(0)
        self.setColumnWidth(0, max(_LEAST_FOR_NAMES, self.viewport().width() - figures))


class WrappedListing(Listing):
    """For a few rows with long texts, which take up to three lines."""

    def __init__(self, name: str, look: Look) -> None:
        super().__init__(name, look)
        self.setWordWrap(True)
        self.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        heights = self.verticalHeader()
        heights.setMinimumSectionSize(one_line := heights.defaultSectionSize())
        heights.setMaximumSectionSize(one_line + 2 * self.fontMetrics().height())
        self.horizontalHeader().sectionResized.connect(self.resizeRowsToContents)
        self._texts: list[str] = []

    def fill(self, count: int, columns: Sequence[Column]) -> None:
        super().fill(count, columns)
        if (texts := list(map(columns[0].text, range(count)))) != self._texts:
            self._texts = texts
            self.resizeRowsToContents()
