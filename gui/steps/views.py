"""Views of a published method's tables, which copy their rows."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QItemSelectionModel, Qt
from PySide6.QtGui import QAction, QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QLabel, QTableView, QTabWidget

from core.formats.tables.block import join_block
from core.model.text import counted
from gui.model.tasks import Tasks
from gui.saving import Say
from gui.steps.cells import for_spreadsheet
from gui.steps.tables import EXPLANATION, SearchTable, TextTable
from gui.widgets import flat_tabs, label, tidy_table

_TIGHT, _ROOMY = 6, 14  # pixels that a column has beyond its text
_FOR_EXPLANATIONS, _FOR_LEADERS = 360, 80  # pixels, at least


class TableView(QTableView):
    def __init__(self, table: TextTable, name: str, tasks: Tasks, say: Say) -> None:
        super().__init__()
        self.table, self._tasks, self._say = table, tasks, say
        self.padding = _ROOMY
        self.setModel(table)
        self.setAccessibleName(name)
        tidy_table(self)
        self.setShowGrid(True)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setMinimumSectionSize(0)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.horizontalHeader().setMinimumSectionSize(24)
        self.horizontalHeader().setStyleSheet("::section { padding: 3px 1px }")
        self.horizontalHeader().setResizeContentsPrecision(0)  # measure only the rows in view
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for title, act in (("Copy Rows", self.copy_rows), ("Copy Table", self.copy_table)):
            action = QAction(title, self)
            action.triggered.connect(act)
            self.addAction(action)
        table.modelReset.connect(self.fit_columns)

    @property
    def chosen(self) -> range:
        """The selected rows."""
        selection = self.selectionModel().selection()
        parts = [selection.at(place) for place in range(selection.count())]
        top = min((part.top() for part in parts), default=0)
        return range(top, max((part.bottom() + 1 for part in parts), default=0))

    def choose(self, row: int) -> None:
        """That row alone, whatever keys are held."""
        flag = QItemSelectionModel.SelectionFlag
        index = self.table.index(row, 0)
        self.selectionModel().setCurrentIndex(index, flag.ClearAndSelect | flag.Rows)

    def fit_columns(self) -> None:
        for place in range(self.table.columnCount()):
            self.setColumnWidth(place, self.width_for(place))

    def width_for(self, place: int) -> int:
        """What a column's heading and its rows in view need."""
        heading = self.fontMetrics().horizontalAdvance(self.table.columns[place])
        return max(heading, self.sizeHintForColumn(place) - 4) + self.padding

    def copy_rows(self) -> None:
        """The selected ones, or else all."""
        self._copy(self.table.rows[self.chosen.start : self.chosen.stop] or self.table.rows[:])

    def copy_table(self) -> None:
        self._copy(self.table.rows[:])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy_rows()
        else:
            super().keyPressEvent(event)

    def _copy(self, rows: Sequence[Sequence[str]]) -> None:
        def deliver(text: str) -> None:
            QGuiApplication.clipboard().setText(text)
            self._say(f"Copied {counted(len(rows), 'row')} under the headings.")

        if rows:
            columns = self.table.columns
            self._tasks.run(lambda: join_block(for_spreadsheet([columns, *rows])), deliver)


class SearchView(TableView):
    """Follows the latest row. With `explained`, it shows the column of explanations.

    One column takes what room the others leave: the explanation, or else the leader.
    """

    def __init__(self, table: SearchTable, tasks: Tasks, say: Say, *, explained: bool) -> None:
        self._explained = explained
        super().__init__(table, "Search table", tasks, say)
        self.setWordWrap(explained)
        if not explained:
            self.padding = _TIGHT
            self.setTextElideMode(Qt.TextElideMode.ElideLeft)  # the end of a leader matters most
        table.extended.connect(self._follow_rows)
        self.verticalScrollBar().valueChanged.connect(self.widen_columns)

    def fit_columns(self) -> None:
        for place, heading in enumerate(self.table.columns):
            self.setColumnHidden(place, heading == EXPLANATION and not self._explained)
        super().fit_columns()
        self.widen_columns()

    def widen_columns(self) -> None:
        """To fit the rows in view. Columns never shrink, so that the table stays still."""
        yielding, room = None, self.viewport().width()
        for place, heading in enumerate(self.table.columns):
            if heading == (EXPLANATION if self._explained else "Leader"):
                yielding = place
            elif not self.isColumnHidden(place):
                wanted = self.width_for(place)
                wanted = wanted if self._explained else min(wanted, self.width() // 3)
                self.setColumnWidth(place, max(self.columnWidth(place), wanted))
                room -= self.columnWidth(place)
        if yielding is not None:
            least = _FOR_EXPLANATIONS if self._explained else _FOR_LEADERS
            self.setColumnWidth(yielding, max(room, least))
        self._heighten(range(max(0, self.rowAt(0)), self.table.rowCount()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.widen_columns()

    def _heighten(self, rows: Iterable[int]) -> None:
        """For their whole explanations. Only as many as fill the view: there may be thousands."""
        room, least = self.height(), self.verticalHeader().defaultSectionSize()
        for place in rows if self._explained else ():
            self.setRowHeight(place, max(least, self.sizeHintForRow(place)))
            if (room := room - self.rowHeight(place)) < 0:
                break

    def _follow_rows(self) -> None:
        self.scrollToBottom()
        self.widen_columns()
        self._heighten(reversed(range(self.table.rowCount())))
        self.updateGeometries()  # or the scroll bar would not know of the new heights yet
        self.scrollToBottom()


def explanation_label() -> QLabel:
    """It has room for two lines, so that the tables do not jump from row to row."""
    text = label(role="note")
    text.setMinimumHeight(2 * text.fontMetrics().lineSpacing() + 14)
    return text


def tabs_of(*views: TableView) -> QTabWidget:
    tabs = flat_tabs()
    for view in views:
        tabs.addTab(view, "")
        view.table.modelReset.connect(lambda: _name_tabs(tabs, views))
    _name_tabs(tabs, views)
    return tabs


def _name_tabs(tabs: QTabWidget, views: Sequence[TableView]) -> None:
    """A table without a title is one that the method does not have."""
    for place, view in enumerate(views):
        tabs.setTabText(place, view.table.title)
        tabs.setTabVisible(place, bool(view.table.title))
