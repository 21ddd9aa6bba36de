"""Where a table's data lies and what it is, worked out from its first rows.

The surest signs are tried first: names that run along both edges of a matrix, then headings
that name the columns, and only then the shape of the numbers.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from core.formats.options import ROLES, Kind, ReadOptions, Row, TableError
from core.formats.tables.cells import is_number, is_word
from core.formats.tables.columns import assign_columns, chosen_columns, kind_by_headings
from core.formats.tables.shapes import Body, kind_by_shape, labelled_matrix
from core.formats.tables.sheet import Sheet

_TITLE_ROWS = 30
_UNIT = re.compile(r"-?|[(\[]\D*[)\]]|km|m|mi|miles|deg|degrees|min|h|kg|[°$€£]")


@dataclass(frozen=True)
class Layout:
    kind: Kind
    header: Row | None  # its cells stand over their columns, even where the file's do not
    body: Body  # the first rows of data
    columns: Mapping[str, int] = field(default_factory=dict)  # by role
    warnings: tuple[str, ...] = ()

    @property
    def first_row(self) -> int:
        """The number of the first row of data."""
        return self.body.rows[0].number


def layout_of(sheet: Sheet, options: ReadOptions) -> Layout:
    rows, complete = sheet.head(options.first_row or 1)
    if not rows:
        raise TableError("The table is empty.")
    kind = options.kind or _kind_by_roles(options)
    tops = range(1 if options.first_row else min(_TITLE_ROWS, len(rows) - 1))
    if options.header is not False and len(rows) > 1:
        for top in tops:
            body = _below(rows, top, complete)
            may_be_matrix = kind in (None, Kind.MATRIX) and None not in options.columns.values()
            if may_be_matrix and (found := labelled_matrix(rows[top], body.rows, options)):
                header, names = found
                columns = {"name": names} | chosen_columns(options, header, Kind.MATRIX)
                return Layout(Kind.MATRIX, header, body, columns)
            if named := kind_by_headings(rows[top], body, kind, options):
                return _with_columns(named, rows[top], body, options)
    top, has_header = _start(rows, complete, options)
    above, body = rows[top] if has_header else None, Body(rows[top + has_header :], complete)
    if not body.rows or not any(map(is_number, (c for row in body.rows for c in row.cells))):
        raise TableError(
            "The table holds no numbers. It needs distances, or coordinates for each city."
        )
    layout = _with_columns(kind or kind_by_shape(body, options), above, body, options)
    skipped = [row.number for row in rows[:top] if any(map(is_number, row.cells))]
    notes = [f"Row {number} is taken for a title, and left out." for number in skipped]
    return replace(layout, warnings=(*notes, *layout.warnings))


def is_row_of_units(cells: list[str]) -> bool:
    return all(map(_UNIT.fullmatch, cells))


def _with_columns(kind: Kind, header: Row | None, body: Body, options: ReadOptions) -> Layout:
    return Layout(kind, header, body, *assign_columns(kind, header, body, options))


def _below(rows: list[Row], header: int, complete: bool) -> Body:
    """The rows under a header, but for a line of units such as "-, km, km"."""
    units = len(rows) > header + 2 and is_row_of_units(rows[header + 1].cells)
    return Body(rows[header + 1 + units :], complete)


def _kind_by_roles(options: ReadOptions) -> Kind | None:
    roles = {role for role, column in options.columns.items() if column is not None} - {"name"}
    return next((kind for kind in Kind if roles & set(ROLES[kind])), None)


def _start(rows: list[Row], complete: bool, options: ReadOptions) -> tuple[int, bool]:
    """The index of the table's first row, and whether that is a header."""
    first = 0
    while not options.first_row and first < len(rows) - 1 and _is_above_data(rows, first, complete):
        first += 1
    body = Body(rows[first:], complete)
    if first and body.has_nameless_first_step(rows[first - 1]):
        return first - 1, False
    if options.header is False:
        return first, False
    if first and sum(map(bool, rows[first - 1].cells)) >= max(2, len(body.number_columns)):
        return first - 1, True
    wordy = all(is_word(cell) or not cell for cell in rows[first].cells) and len(rows) > first + 1
    numbered = body.has_numbered_header and options.kind in (None, Kind.MATRIX)
    return first, bool(options.header or (wordy and not body.is_triangle) or numbered)


def _is_above_data(rows: list[Row], index: int, complete: bool) -> bool:
    """A title, a header, a line such as "Cities: 6", or the bare number of cities."""
    filled = [cell for cell in rows[index].cells if cell]
    numbers = sum(map(is_number, filled))
    if not numbers:
        has_distances = len(filled) > 2 and not any(map(is_word, filled[1:]))  # all "no road"
        return any(map(is_word, filled)) and not has_distances
    here, below = Body(rows[index:], complete), Body(rows[index + 1 :], complete)
    if numbers > 1 or here.is_triangle or here.is_square:
        return False
    if len(filled) == 1:
        return float(filled[0].isdecimal() and filled[0]) >= len(below.rows) - 1 > 0
    header_follows = any(
        len(row.cells) >= below.width and not any(map(is_number, row.cells))
        for row in below.rows[: min(5, len(below.rows) - 1)]
    )
    return is_word(filled[0]) and (header_follows or filled[0].endswith(":"))
