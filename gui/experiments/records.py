"""Rows of runs, or of their statistics, as a table to sort and choose from."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QTableView, QWidget

from core.experiments import display
from core.experiments.export import export
from core.experiments.printed import Standing
from core.experiments.statistics import Statistic
from core.experiments.table import Row
from core.methods.table import METHODS
from gui.glossary import meaning
from gui.saving import Say, export_tables
from gui.session import Session
from gui.theme import theme
from gui.widgets import tidy_table, tip

Record = Row | Statistic
Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_TOP = QModelIndex()
_ROWS_MEASURED = 200  # for the width of a column
_CENTRED = ("cities", "salesmen", "open", "seed", "status", "printed_is")  # short, and beside text
_PRINTED = ("printed", "printed_is")
_STATUS_WORDS = {"feasible": "Not proven", "unknown": "None found"}
_TERMS = {"value": "Best", "bound": "Bound", "nodes": "Nodes", "seed": "Seed"}  # in the glossary
_HINTS = {
    "open": "How many routes do not come back to the depot",
    "reference": "The known optimum, or else one that a run of this table has proved",
    "printed": "The figure in the paper",
    "printed_is": "Too high: better routes exist. Impossible: it lies below the optimum",
    "excess": "How far the value lies above the optimum",
    "first_excess": "How far the first routes that were found lie above the optimum",
    "seconds": "Without start-up and compiling",
    "seconds_to_best": "When the best routes were found",
    "seconds_to_proof": "When the bound met the best routes",
    "at_limit": "How many runs were ended by their limit",
}


class RecordModel(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.records: Sequence[Record] = ()
        self.columns: Sequence[str] = ()
        self.order: list[int] = []  # the place among the records of each line on screen
        self.swatch: Callable[[int], QColor | None] = lambda place: None
        self._sorting = (-1, Qt.SortOrder.AscendingOrder)

    def set_records(self, records: Sequence[Record], columns: Sequence[str]) -> None:
        """Lines keep their places while a table fills, so that none moves under the pointer."""
        if len(records) == len(self.records) > 0 and columns == self.columns:
            self.records = records
            self.dataChanged.emit(self.index(0, 0), self.index(len(records) - 1, len(columns) - 1))
        else:
            self.beginResetModel()
            self.records, self.columns = records, columns
            self.order = self._sorted(*self._sorting)
            self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.beginResetModel()
        self._sorting, self.order = (column, order), self._sorted(column, order)
        self.endResetModel()

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.records)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation is Qt.Orientation.Horizontal and role == Role.DisplayRole:
            return display.heading(self.columns[section])
        if orientation is Qt.Orientation.Horizontal and role == Role.TextAlignmentRole:
            return _alignment(self.columns[section])
        if orientation is Qt.Orientation.Horizontal and role == Role.ToolTipRole:
            column = self.columns[section]
            return tip(meaning(_TERMS[column]) if column in _TERMS else _HINTS.get(column, ""))
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        place, column = self.order[index.row()], self.columns[index.column()]
        record = self.records[place]
        if role == Role.DisplayRole:
            return _text(record, column)
        if role == Role.TextAlignmentRole:
            return _alignment(column)
        if role == Role.DecorationRole and index.column() == 0:
            return self.swatch(place)
        if role == Role.ToolTipRole and isinstance(record, Row):
            printed = display.evidence(record)
            return tip(printed if column in _PRINTED else record.reason or printed)
        if role == Role.BackgroundRole and isinstance(record, Row) and column in _PRINTED:
            return _mark(record)
        if role == Role.ForegroundRole and isinstance(record, Row):
            return _ink(record, column)
        return None

    def _sorted(self, column: int, order: Qt.SortOrder) -> list[int]:
        """Empty cells come last either way."""
        places = range(len(self.records))
        if not 0 <= column < len(self.columns):
            return list(places)
        cells = [getattr(record, self.columns[column]) for record in self.records]
        filled = sorted(
            (place for place in places if cells[place] is not None),
            key=lambda place: (isinstance(cells[place], str), cells[place]),
            reverse=order is Qt.SortOrder.DescendingOrder,
        )
        return filled + [place for place in places if cells[place] is None]


class RecordView(QTableView):
    """Its signals give a record's place in the list that was set, however the lines are sorted."""

    chosen = Signal(int)  # by a click or the arrow keys
    opened = Signal(int)  # by a double click or Enter

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.lines = RecordModel(self)
        self.setModel(self.lines)
        tidy_table(self)
        header = self.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.selectionModel().selectionChanged.connect(self._follow_selection)
        self.activated.connect(lambda index: self.opened.emit(self.lines.order[index.row()]))

    @property
    def place(self) -> int | None:
        selected = self.selectionModel().selectedRows()
        return self.lines.order[selected[0].row()] if selected else None

    def select(self, place: int) -> None:
        self.selectRow(self.lines.order.index(place))

    def set_records(self, records: Sequence[Record], columns: Sequence[str]) -> None:
        self.lines.set_records(records, columns)
        self._fit_columns()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _fit_columns(self) -> None:
        """Each column gets room for its longest text, and an equal share of what is left."""
        lines, metrics = self.lines, self.fontMetrics()
        sample = lines.records[:: max(1, len(lines.records) // _ROWS_MEASURED)]
        widths = []
        for column in lines.columns:
            texts = {display.heading(column), *(_text(record, column) for record in sample)}
            widths.append(max(map(metrics.horizontalAdvance, texts)) + metrics.height())
        if widths and lines.swatch(0):
            widths[0] += 2 * metrics.height()
        spare = max(0, self.viewport().width() - sum(widths)) // max(1, len(widths))
        for number, width in enumerate(widths):
            self.setColumnWidth(number, width + spare)

    def _follow_selection(self) -> None:
        if (place := self.place) is not None:
            self.chosen.emit(place)


def export_rows(
    parent: QWidget, session: Session, name: str, rows: Sequence[Row], say: Say
) -> None:
    export_tables(parent, session.tasks, name, lambda path: export(path, rows), say)


def _text(record: Record, column: str) -> str:
    text = display.cell(record, column)
    if column == "method":
        return METHODS[text].title
    if column == "status":
        return _STATUS_WORDS.get(text, text.capitalize())
    return text


def _alignment(column: str) -> Qt.AlignmentFlag:
    flags = Qt.AlignmentFlag
    side = flags.AlignLeft if column in display.TEXT_COLUMNS else flags.AlignRight
    return (flags.AlignHCenter if column in _CENTRED else side) | flags.AlignVCenter


def _mark(row: Row) -> QColor | None:
    """Behind a printed figure that is not the optimum."""
    if row.printed_is not in display.OFF_THE_OPTIMUM:
        return None
    return theme().tint(theme().bad if row.printed_is == Standing.BELOW else theme().caution, 0.25)


def _ink(row: Row, column: str) -> QColor | None:
    if column in _PRINTED and row.printed_is in display.OFF_THE_OPTIMUM:
        return None
    if row.status is None or column == "printed_is":
        return theme().muted
    if column == "status":
        return {"optimal": theme().good, "failed": theme().bad}.get(row.status)
    return None
