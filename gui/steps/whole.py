"""A window that gives all its room to one of a search's tables, and copies and exports them."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QWidget

from core.formats.tables.export import write_tables
from gui.dialogs.base import Dialog
from gui.saving import export_tables
from gui.session import Session
from gui.steps.cells import for_spreadsheet
from gui.steps.controls import Controls
from gui.steps.player import Player
from gui.steps.tables import SearchTable, TextTable
from gui.steps.views import SearchView, TableView, explanation_label, tabs_of
from gui.widgets import column, label, row


class WholeTables(Dialog):
    """It shares the tab's tables and player, so a search can go on in either."""

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        player: Player,
        search: SearchTable,
        *others: TextTable,
    ) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Tables of the Search")
        self._session = session
        self.controls, self.note = Controls(player), label(role="muted")
        self.explanation = explanation_label()
        self.search_view = SearchView(search, session.tasks, self.note.setText, explained=True)
        self.views = (
            self.search_view,
            *(TableView(table, "Table", session.tasks, self.note.setText) for table in others),
        )
        self.tabs = tabs_of(*self.views)
        self.copy_button = QPushButton("&Copy Table", autoDefault=False)
        self.export_button = QPushButton("&Export…", autoDefault=False)
        self.export_button.setToolTip("Write all the tables: a sheet or a CSV file for each")
        head = row(self.controls, None, self.copy_button, self.export_button)
        layout = column(head, self.explanation, self.tabs, self.note, margin=10)
        layout.setStretchFactor(self.tabs, 1)
        self.setLayout(layout)
        self.resize(1200, 700)
        self.copy_button.clicked.connect(lambda: self.view.copy_table())
        self.export_button.clicked.connect(self._export)
        for signal in (self.tabs.currentChanged, search.extended, search.modelReset):
            signal.connect(self._refresh)

    @property
    def view(self) -> TableView:
        return self.views[self.tabs.currentIndex()]

    def present(self) -> None:
        super().present()
        for view in self.views:
            view.fit_columns()
        self.view.setFocus()
        self._refresh()

    def _refresh(self) -> None:
        self.note.setText(self.view.table.note)
        self.copy_button.setEnabled(bool(self.view.table.rows))
        self.export_button.setEnabled(bool(self.search_view.table.columns))

    def _export(self) -> None:
        tables = (view.table for view in self.views if view.table.columns)
        texts = {table.title: [table.columns, *table.rows] for table in tables}

        def write(path: Path) -> list[Path]:
            sheets = {title: for_spreadsheet(rows) for title, rows in texts.items()}
            return write_tables(path, sheets)

        name = f"{Path(self._session.document.name).stem}-search"
        export_tables(self, self._session.tasks, name, write, self.note.setText)
