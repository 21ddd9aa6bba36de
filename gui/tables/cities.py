"""The Cities tab: names, coordinates, what each stop asks for, and the user's own columns."""

from collections.abc import Iterator
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QCheckBox, QWidget

from core.formats.itinerary import coordinates
from core.formats.tables.block import split_block
from core.model.problem import Problem
from gui.model import city_cells, edits
from gui.model.cells import Field, cell_text
from gui.model.city_cells import NAME, ROLE, STOP_FIELDS, write_cells
from gui.model.city_pasting import paste_cities
from gui.model.edits import Revision
from gui.model.wording import role_of
from gui.panels.fields import Index
from gui.session import Session
from gui.tables import grid
from gui.theme import theme
from gui.widgets import decimal_mark, tip, typed

_SAMPLE = 30  # rows that the columns are fitted to


def _coordinate(problem: Problem, city: int, field: Field) -> float | None:
    axes, values = coordinates(problem.instance)
    if values is None or field.role not in axes:
        return None
    return float(values[city, axes.index(field.role)])


def _cell(problem: Problem, city: int, field: Field) -> str:
    instance = problem.instance
    if field == NAME:
        return instance.names[city] if instance.names else ""
    if field == ROLE:
        return role_of(problem, city)
    if field.role == "note":
        return instance.notes[field.title][city]
    if (coordinate := _coordinate(problem, city, field)) is not None:
        return typed(float(f"{coordinate:.12g}"))
    if (cells := getattr(problem.stop_data, field.role, None)) is None:
        return ""
    if field.role == "salesman":
        return " | ".join(cells[city])
    return cell_text(problem, field.role, float(cells[city]))


def _default(problem: Problem, city: int, field: Field) -> str:
    """The form's setting that a blank cell stands for."""
    if field.role not in ("service", "skip_cost") or city in problem.depots:
        return ""
    setting = problem.skip_cost if field.role == "skip_cost" else problem.service or None
    return cell_text(problem, field.role, setting)


def _asks(field: Field) -> bool:
    """Whether its cells may be blank without the city being gone."""
    return field in STOP_FIELDS or field.role == "note"


class _Rows(grid.ProblemRows):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent)
        self.fields: list[Field] = []
        self.unfolded: set[Field] = set()  # so that a column does not vanish with its last cell
        self._bold = QFont()
        self._bold.setBold(True)

    def shape_of(self, problem: Problem) -> tuple[int, int]:
        self.unfolded |= city_cells.fields_in_use(problem)
        self.fields = city_cells.fields_of(problem, self.unfolded)
        return problem.size, len(self.fields)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1) if role == grid.DISPLAY else None
        if self.problem is None or section >= len(self.fields):
            return None
        field = self.fields[section]
        return {grid.DISPLAY: field.title, grid.TOOL_TIP: tip(field.hint)}.get(role)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return grid.FIXED if self.fields[index.column()].role in ("z", "role") else grid.EDITABLE

    def data(self, index: Index, role: int = grid.DISPLAY) -> Any:
        if (problem := self.problem) is None:
            return None
        city, field = index.row(), self.fields[index.column()]
        if role == grid.EDIT:
            return _cell(problem, city, field)
        if role == grid.DISPLAY:
            return _cell(problem, city, field) or _default(problem, city, field)
        if role == grid.ALIGNMENT and field.role not in ("name", "note", "salesman"):
            return Qt.AlignmentFlag.AlignCenter if field == ROLE else grid.RIGHT
        if role == grid.FONT:
            return self._bold if field == NAME and city in problem.depots else None
        if role == grid.FOREGROUND and field == ROLE:
            return theme().muted
        return (
            theme().faint if role == grid.FOREGROUND and not _cell(problem, city, field) else None
        )

    def setData(self, index: Index, value: Any, role: int = grid.EDIT) -> bool:
        city, field = index.row(), self.fields[index.column()]
        if value != self.data(index, grid.EDIT):
            name = "Rename City" if field == NAME else "Move City"
            edits.revise(
                self.session.document,
                "Change of Stop" if _asks(field) else name,
                lambda old: write_cells(old, [city], [field], [[value]], decimal_mark()),
            )
        return True


class CitiesTab(grid.CityGrid):
    rows: _Rows

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Cities", _Rows)
        self.all_columns = QCheckBox("More columns")
        self.all_columns.setToolTip(
            tip("Show every column that a stop may have: demand, service, hours, and more")
        )
        self.all_columns.toggled.connect(self._unfold)
        self._fitted: list[Field] = []

    def cells(self, problem: Problem, rows: range, columns: range) -> Iterator[list[str | float]]:
        fields = [
            field for field in self.rows.fields[columns.start : columns.stop] if field != ROLE
        ]

        def exact(city: int, field: Field) -> str | float:
            coordinate = _coordinate(problem, city, field)
            return _cell(problem, city, field) if coordinate is None else coordinate

        return ([exact(city, field) for field in fields] for city in rows)

    def paste(self, text: str) -> None:
        rows, columns = self.selection()
        fields = self.rows.fields[columns.start :]

        def revision(old: Problem) -> Revision:
            cells = split_block(text)
            if all(map(_asks, fields[: len(columns)])):
                cells = grid.spread(cells, rows, columns)
            return paste_cities(old, rows.start, fields, cells, decimal_mark())

        edits.revise(self.session.document, "Paste", revision, slow=len(text) > 20_000)

    def clear(self) -> None:
        """A stop's cells become blank. With a name or a coordinate, the whole city goes."""
        rows, columns = self.selection()
        fields = [
            field for field in self.rows.fields[columns.start : columns.stop] if field != ROLE
        ]
        if not (fields and all(map(_asks, fields))):
            self.remove_cities()
            return
        blank = [[""] * len(fields)] * len(rows)
        edits.revise(
            self.session.document,
            "Clear Cells",
            lambda old: write_cells(old, rows, fields, blank, "."),
        )

    def follow(self) -> None:
        super().follow()
        if self.rows.problem and self.rows.fields != self._fitted:
            self._fitted = self.rows.fields
            self._fit_columns()

    def start_afresh(self) -> None:
        super().start_afresh()
        self.rows.unfolded, self._fitted = set(), []
        self.all_columns.setChecked(False)

    def _unfold(self, unfolded: bool) -> None:
        self.rows.unfolded = set(STOP_FIELDS) if unfolded else set()
        self.follow()

    def _fit_columns(self) -> None:
        fields, advance = self.rows.fields, self.fontMetrics().horizontalAdvance
        roomy = not any(map(_asks, fields))
        for place, field in enumerate(fields):
            cities = range(min(_SAMPLE, self.rows.rowCount()))
            texts = (field.title, *(self.rows.index(city, place).data() for city in cities))
            least = (120 if roomy else 60) * (2 if field == NAME else 1)
            self.table.setColumnWidth(place, max(least, min(240, max(map(advance, texts)) + 18)))
