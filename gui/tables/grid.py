"""What the Distances, Cities and Fleet tabs share: a table that behaves like a spreadsheet."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, QModelIndex, Qt
from PySide6.QtGui import QAction, QGuiApplication, QShortcut, QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QToolBar, QWidget

from core.errors import InputError
from core.formats.tables.block import join_block
from core.model.problem import Problem
from gui.dialogs.questions import ask_name
from gui.model import edits
from gui.panels.fields import Index
from gui.session import Session
from gui.tables.sheet import Sheet
from gui.theme import watch
from gui.widgets import column, row

# As plain numbers, because a view asks for every role of every cell that it paints.
DISPLAY, EDIT, TOOL_TIP, FONT, ALIGNMENT, BACKGROUND, FOREGROUND = (
    int(getattr(Qt.ItemDataRole, f"{name}Role"))
    for name in ("Display", "Edit", "ToolTip", "Font", "TextAlignment", "Background", "Foreground")
)
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
EDITABLE = FIXED | Qt.ItemFlag.ItemIsEditable

_MOST_COPIED = 4_000_000  # cells


def spread(cells: list[list[str]], rows: range, columns: range) -> list[list[str]]:
    """One cell fills the selection, and any other block is as it is."""
    return (
        [cells[0] * len(columns)] * len(rows)
        if rows and len(cells) == len(cells[0]) == 1
        else cells
    )


class ProblemRows(QAbstractTableModel):
    """A table of the document's problem."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self.session = session
        self.problem: Problem | None = None
        self._shape = (0, 0)

    def shape_of(self, problem: Problem) -> tuple[int, int]:
        raise NotImplementedError

    def follow(self, problem: Problem | None) -> None:
        """The selection stays where it is, unless the table's shape has changed."""
        shape = self.shape_of(problem) if problem else (0, 0)
        if shape != self._shape:
            self.beginResetModel()
            self.problem, self._shape = problem, shape
            self.endResetModel()
        self.problem = problem

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return self._shape[0]

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return self._shape[1]


class Grid(QWidget):
    """A subclass says what Copy, Paste and Delete mean in it."""

    why_fixed = "This cell cannot be changed."

    def __init__(
        self, session: Session, name: str, rows: Callable[[Session, QWidget], Any]
    ) -> None:
        super().__init__()
        self.session = session
        self.rows: ProblemRows = rows(session, self)
        self.table = Sheet()
        self.table.setAccessibleName(name)
        self.table.setModel(self.rows)
        self.table.setWordWrap(False)
        self.table.setTabKeyNavigation(False)  # it has its own
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for header in (self.table.horizontalHeader(), self.table.verticalHeader()):
            # A header that sees the selection asks about every selected cell as it paints.
            header.setSelectionModel(QItemSelectionModel(self.rows, header))
        self.table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.table.verticalHeader().setMaximumWidth(170)
        self.table.verticalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self._bar = row(spacing=2)
        self.body = column(self._bar, self.table, spacing=3)
        self.setLayout(self.body)
        self.setFocusProxy(self.table)
        for key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            shortcut = QShortcut(key, self.table, context=Qt.ShortcutContext.WidgetShortcut)
            shortcut.activated.connect(self.clear)
        self.table.block_pasted.connect(self.paste)
        self.table.typed_in_vain.connect(lambda: session.warned.emit(self.why_fixed))
        session.document.refused.connect(self.table.hold)
        session.document.replaced.connect(self.start_afresh)
        session.changed.connect(self.follow)
        watch(self.repaint_cells)

    def offer(
        self, buttons: Sequence[QAction], menu: Sequence[QAction], *switches: QWidget
    ) -> None:
        strip = QToolBar()  # which folds its last buttons into a menu when the tab is narrow
        strip.setProperty("role", "strip")
        strip.addActions(list(buttons))
        self._bar.addWidget(strip, 1)
        for switch in switches:
            self._bar.addWidget(switch)
        self.table.addActions(list(menu))

    def selection(self) -> tuple[range, range]:
        """The rows and the columns of the selected block."""
        chosen = self.table.selectionModel().selection()
        parts = [chosen.at(k) for k in range(chosen.count())]
        if not parts:
            return range(0), range(0)
        return (
            range(min(p.top() for p in parts), max(p.bottom() for p in parts) + 1),
            range(min(p.left() for p in parts), max(p.right() for p in parts) + 1),
        )

    def copy(self) -> None:
        rows, columns = self.selection()
        if (problem := self.session.problem) is None or not rows:
            return

        def text() -> str:
            if len(rows) * len(columns) > _MOST_COPIED:
                raise InputError(
                    "That is too much for the clipboard. Export the distances instead."
                )
            return join_block(self.cells(problem, rows, columns))

        self.session.tasks.run(text, QGuiApplication.clipboard().setText)

    def cells(
        self, problem: Problem, rows: range, columns: range
    ) -> Iterable[Sequence[str | float]]:
        """A block for the clipboard. It runs on another thread."""
        raise NotImplementedError

    def paste(self, text: str) -> None:
        raise NotImplementedError

    def clear(self) -> None:
        raise NotImplementedError

    def repaint_cells(self) -> None:
        self.table.viewport().update()

    def showEvent(self, event: QShowEvent) -> None:
        self.follow()

    def start_afresh(self) -> None:
        self.rows.follow(None)
        self.table.reset()
        self.table.scrollToTop()

    def follow(self) -> None:
        """After a row is added the cursor goes to it, and after a removal it stays in place."""
        if not self.isVisible():  # laying out 200,000 rows can wait until they are wanted
            self.rows.follow(None)
            return
        current, count = self.table.currentIndex(), self.rows.rowCount()
        city, field = current.row(), current.column()
        self.rows.follow(self.session.problem)
        size, fields = self.rows.rowCount(), self.rows.columnCount()
        if (count or size == 1) and size == count + 1:
            self.table.setCurrentIndex(self.rows.index(size - 1, 0))
        elif city >= 0 and not self.table.currentIndex().isValid():
            self.table.setCurrentIndex(self.rows.index(min(city, size - 1), min(field, fields - 1)))
        for orientation in Qt.Orientation:
            self.rows.headerDataChanged.emit(orientation, 0, 0)
        for view in (self.table, self.table.horizontalHeader(), self.table.verticalHeader()):
            view.viewport().update()


class CityGrid(Grid):
    """A row for each city."""

    by_columns = False  # whether a column stands for a city too

    def selected_cities(self) -> range:
        rows, columns = self.selection()
        whole_columns = len(rows) == self.rows.rowCount() == self.rows.columnCount()
        return columns if whole_columns and self.by_columns else rows

    def rename(self, city: int) -> None:
        ask_name(self, self.session.document, city)

    def rename_city(self) -> None:
        for city in self.selected_cities()[:1]:
            self.rename(city)

    def make_depot(self) -> None:
        for city in self.selected_cities()[:1]:
            edits.set_depot(self.session.document, city)

    def remove_cities(self) -> None:
        edits.remove_cities(self.session.document, self.selected_cities())
