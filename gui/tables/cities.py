"""The Cities tab: names and coordinates."""

from collections.abc import Iterator
from typing import Any

from PySide6.QtCore import Qt

from core.formats.itinerary import coordinates
from core.formats.tables.block import split_block
from core.model.problem import Problem
from gui.model import edits
from gui.model.pasting import paste_cities
from gui.panels.fields import Index
from gui.session import Session
from gui.tables import grid
from gui.theme import theme
from gui.widgets import decimal_mark, typed


def _cell(problem: Problem, city: int, field: int) -> str:
    """The columns are the name, the coordinates and the city's role."""
    headings, values = coordinates(problem.instance)
    if field == 0:
        return problem.instance.names[city] if problem.instance.names else ""
    if values is not None and field <= len(headings):
        return typed(float(f"{values[city, field - 1]:.12g}"))
    return "Depot" if city == problem.depot else "End" if city == problem.end else ""


class _Rows(grid.CityRows):
    def columns_of(self, problem: Problem) -> int:
        return len(coordinates(problem.instance)[0]) + 2

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if self.problem is None or role != grid.DISPLAY:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1)
        axes = coordinates(self.problem.instance)[0]
        return ("Name", *(axis.title() if len(axis) > 1 else axis for axis in axes), "Role")[
            section
        ]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return grid.EDITABLE if index.column() < min(3, self.columnCount() - 1) else grid.FIXED

    def data(self, index: Index, role: int = grid.DISPLAY) -> Any:
        if self.problem and role in (grid.DISPLAY, grid.EDIT):
            return _cell(self.problem, index.row(), index.column())
        last = index.column() == self.columnCount() - 1
        if role == grid.ALIGNMENT and index.column():
            return Qt.AlignmentFlag.AlignCenter if last else grid.RIGHT
        return theme().muted if role == grid.FOREGROUND and last else None

    def setData(self, index: Index, value: Any, role: int = grid.EDIT) -> bool:
        city, field = index.row(), index.column()
        if value != self.data(index):
            edits.edit_instance(
                self.session.document,
                "Move City" if field else "Rename City",
                lambda old: paste_cities(old, city, field, [[value]], decimal_mark()),
            )
        return True


class CitiesTab(grid.Grid):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Cities", _Rows)
        self.table.horizontalHeader().setDefaultSectionSize(120)
        self.rows.modelReset.connect(self._widen_names)

    def cells(self, problem: Problem, rows: range, columns: range) -> Iterator[list[str | float]]:
        values = coordinates(problem.instance)[1]
        for city in rows:
            line = [_cell(problem, city, 0), *([] if values is None else values[city].tolist())]
            yield line[columns.start : columns.stop]

    def paste(self, text: str) -> None:
        rows, columns = self.selection()
        edits.edit_instance(
            self.session.document,
            "Paste",
            lambda old: paste_cities(
                old, rows.start, columns.start, split_block(text), decimal_mark()
            ),
            slow=len(text) > 20_000,
        )

    def clear(self) -> None:
        self.remove_cities()

    def _widen_names(self) -> None:
        self.table.setColumnWidth(0, 240)
