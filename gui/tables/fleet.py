"""The Fleet tab: a row for each kind of salesman."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from PySide6.QtCore import Qt

from core.files.source import Source
from core.formats.options import ReadOptions
from core.formats.tables.block import split_block
from core.model.problem import Problem
from gui.model import edits, fleet_edits, importing
from gui.model.edits import Revision
from gui.model.fleet_cells import (
    FLEET_FIELDS,
    default_text,
    fleet_text,
    has_headings,
    paste_fleet,
    write_fleet,
)
from gui.panels.fields import Index
from gui.session import Session
from gui.tables import grid
from gui.theme import theme
from gui.widgets import decimal_mark, label, tip

_ALIKE = (
    "The salesmen are alike, as the form on the left describes them.\n\n"
    "If they differ in their depots, capacities or hours, press Add Row, "
    "or paste a table from a spreadsheet."
)
_BLANKS = "A grey value is the default that a blank cell stands for. Delete makes a cell blank."


class _Rows(grid.ProblemRows):
    def shape_of(self, problem: Problem) -> tuple[int, int]:
        return len(problem.fleet or ()), len(FLEET_FIELDS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1) if role == grid.DISPLAY else None
        field = FLEET_FIELDS[section]
        return {grid.DISPLAY: field.title, grid.TOOL_TIP: tip(field.hint)}.get(role)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return grid.EDITABLE

    def data(self, index: Index, role: int = grid.DISPLAY) -> Any:
        if not (self.problem and self.problem.fleet):
            return None
        place, key = index.row(), FLEET_FIELDS[index.column()].role
        if role == grid.ALIGNMENT:
            return None if key in ("name", "start", "end") else grid.RIGHT
        if role not in (grid.DISPLAY, grid.EDIT, grid.FOREGROUND):
            return None
        text = fleet_text(self.problem, self.problem.fleet[place], key)
        if role == grid.FOREGROUND:
            return None if text else theme().faint
        return text if role == grid.EDIT else text or default_text(self.problem, place, key)

    def setData(self, index: Index, value: Any, role: int = grid.EDIT) -> bool:
        place, fields = index.row(), [FLEET_FIELDS[index.column()]]
        if value != self.data(index, grid.EDIT):
            edits.revise(
                self.session.document,
                "Change of Fleet",
                lambda old: write_fleet(old, place, fields, [[value]], decimal_mark()),
            )
        return True


class FleetTab(grid.Grid):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Fleet", _Rows)
        header = self.table.horizontalHeader()
        header.setMinimumSectionSize(64)
        header.setResizeContentsPrecision(30)
        self.alike, self._blanks = label(_ALIKE, "muted"), label(_BLANKS, "muted")
        self.alike.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.alike.setMargin(24)
        self.body.addWidget(self.alike, 1)
        self.body.addWidget(self._blanks)

    def add_row(self) -> None:
        self._revise("Add Row", fleet_edits.add_row)

    def remove_rows(self) -> None:
        if gone := self.selection()[0]:
            self._revise("Remove Rows", partial(fleet_edits.remove_rows, gone=gone))
        else:
            self.session.warned.emit("Select the rows to remove first.")

    def cells(self, problem: Problem, rows: range, columns: range) -> Iterator[list[str]]:
        """The whole table comes with its headings."""
        fields = FLEET_FIELDS[columns.start : columns.stop]
        table = problem.fleet or ()
        if (len(rows), len(columns)) == (len(table), len(FLEET_FIELDS)) and len(rows) > 1:
            yield [field.role for field in fields]
        for row in table[rows.start : rows.stop]:
            yield [fleet_text(problem, row, field.role) for field in fields]

    def paste(self, text: str) -> None:
        rows, columns = self.selection()

        def revision(old: Problem) -> Revision:
            if has_headings(cells := split_block(text)):
                source = Source.of_text(text, "The pasted cells")
                return importing.fleet(old, source, ReadOptions(decimal=decimal_mark())).revision
            cells = grid.spread(cells, rows, columns)
            return paste_fleet(old, rows.start, columns.start, cells, decimal_mark())

        self._revise("Paste", revision)

    def clear(self) -> None:
        """Whole rows go, and other cells become blank."""
        rows, columns = self.selection()
        if len(columns) == len(FLEET_FIELDS):
            self.remove_rows()
        elif rows:
            fields, blank = FLEET_FIELDS[columns.start :], grid.spread([[""]], rows, columns)
            self._revise(
                "Clear Cells", lambda old: write_fleet(old, rows.start, fields, blank, ".")
            )

    def follow(self) -> None:
        super().follow()
        filled = self.rows.rowCount() > 0
        for part, shown in ((self.table, filled), (self._blanks, filled), (self.alike, not filled)):
            part.setVisible(shown)
        self.table.resizeColumnsToContents()

    def _revise(self, name: str, revision: Callable[[Problem], Revision]) -> None:
        edits.revise(self.session.document, name, revision)
        self.table.setFocus()
