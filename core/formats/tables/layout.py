"""Where a table's data lies and what it is, worked out from its first rows.

The surest signs are tried first: names that run along both edges of a matrix, then headings
that name the columns, and only then the shape of the numbers.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from core.formats.options import ADDRESS_ROLES, ROLES, Kind, ReadOptions, Row, TableError
from core.formats.tables.addresses import headed_addresses, unheaded_addresses
from core.formats.tables.cells import is_fine_fraction, is_number, is_word
from core.formats.tables.columns import (
    assign_columns,
    chosen_columns,
    column_named,
    kind_by_headings,
)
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
    addresses: Mapping[str, int] = field(default_factory=dict)  # by role; they stay notes too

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
    is_matrix = body.is_square or body.is_triangle or body.has_numbered_rows
    may_be_addresses = kind is Kind.GEOGRAPHIC or (kind is None and not is_matrix)
    if may_be_addresses and (listed := _address_list(rows, complete, above, body, options)):
        return listed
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
    addresses = _addresses(header, body, options) if kind is Kind.GEOGRAPHIC else {}
    return Layout(kind, header, body, *assign_columns(kind, header, body, options), addresses)


def _address_list(
    rows: list[Row], complete: bool, header: Row | None, body: Body, options: ReadOptions
) -> Layout | None:
    """A table that says where its cities are by their addresses alone."""
    tops = range(min(1 if options.first_row else _TITLE_ROWS, len(rows) - 1))
    headed = [at for at in tops if not any(map(is_number, rows[at].cells[:2]))]
    top = max(headed, key=lambda at: len(headed_addresses(rows[at])), default=None)
    if top is not None and options.header is not False and headed_addresses(rows[top]):
        header, body = rows[top], _below(rows, top, complete)
    elif header and not options.header and unheaded_addresses(Body([header], True)):
        body = Body([header, *body.rows], complete)
        header = None
    if not (addresses := _addresses(header, body, options)):
        return None
    fine = [at for at in body.number_columns if body.mostly(at, is_fine_fraction)]
    if len(fine) > 1 and options.columns.keys().isdisjoint(ADDRESS_ROLES):
        return None  # these may well be coordinates
    columns, warnings = assign_columns(Kind.GEOGRAPHIC, header, body, options, addresses)
    return Layout(Kind.GEOGRAPHIC, header, body, columns, warnings, addresses)


def _addresses(header: Row | None, body: Body, options: ReadOptions) -> dict[str, int]:
    asked = {role: at for role, at in options.columns.items() if role in ADDRESS_ROLES}
    chosen = {role: column_named(at, header) for role, at in asked.items() if at is not None}
    found = (header and headed_addresses(header)) or unheaded_addresses(body)
    return {
        r: at for r, at in found.items() if r not in asked and at not in chosen.values()
    } | chosen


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
