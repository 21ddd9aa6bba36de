"""Views of a published method's tables, which copy their rows."""

from collections.abc import Sequence

from PySide6.QtCore import QItemSelectionModel, Qt
from PySide6.QtGui import QAction, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableView, QTabWidget

from core.formats.tables.block import join_block
from core.model.text import counted
from gui.model.tasks import Tasks
from gui.saving import Say
from gui.steps.cells import for_spreadsheet
from gui.steps.tables import SearchTable, TextTable
from gui.widgets import flat_tabs, tidy_table


class TableView(QTableView):
    def __init__(self, table: TextTable, name: str, tasks: Tasks, say: Say) -> None:
        super().__init__()
        self.table, self._tasks, self._say = table, tasks, say
        self.setModel(table)
        self.setAccessibleName(name)
        tidy_table(self)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setMinimumSectionSize(0)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.horizontalHeader().setMinimumSectionSize(24)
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
        self.resizeColumnsToContents()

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
    """Follows the latest row. With `explained`, it shows the column of explanations."""

    def __init__(self, table: SearchTable, tasks: Tasks, say: Say, *, explained: bool) -> None:
        self._explained = explained
        super().__init__(table, "Search table", tasks, say)
        self.horizontalHeader().setStretchLastSection(explained)
        if not explained:
            self.setTextElideMode(Qt.TextElideMode.ElideLeft)  # the end of a leader matters most
        table.extended.connect(self._follow_rows)
        self.verticalScrollBar().valueChanged.connect(self.widen_columns)

    def fit_columns(self) -> None:
        columns, header = self.table.columns, self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        for place in range(len(columns)):
            self.setColumnHidden(place, place == len(columns) - 1 and not self._explained)
        super().fit_columns()
        if "Leader" in columns and not self._explained:  # it yields, so the verdict stays in view
            header.setSectionResizeMode(columns.index("Leader"), QHeaderView.ResizeMode.Stretch)

    def widen_columns(self) -> None:
        """To fit the rows in view. Columns never shrink, so that the table stays still."""
        for place in range(self.table.columnCount() - (not self._explained)):
            wanted = self.sizeHintForColumn(place) + 2
            wanted = wanted if self._explained else min(wanted, self.width() // 3)
            self.setColumnWidth(place, max(self.columnWidth(place), wanted))

    def _follow_rows(self) -> None:
        self.scrollToBottom()
        self.widen_columns()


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
