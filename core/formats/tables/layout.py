"""Where a table's data lies and what it is, worked out from its first rows.

The surest signs are tried first: names that run along both edges of a matrix, then headings
that name the columns, then positions or addresses in the cells, and only then the shape of
the numbers.
"""

from contextlib import suppress
from dataclasses import replace

from core.formats.options import ROLES, Kind, ReadOptions, Row, TableError
from core.formats.tables.addresses import address_columns
from core.formats.tables.cells import Duration, as_duration, is_number, is_void, is_word
from core.formats.tables.columns import assign_columns, chosen_columns
from core.formats.tables.evidence import kind_by_shape
from core.formats.tables.kinds import kind_by_headings
from core.formats.tables.places import list_of_addresses, list_of_pairs
from core.formats.tables.shapes import TITLE_ROWS, Body, Layout, below, counts_up, labelled_matrix
from core.formats.tables.sheet import Sheet


def layout_of(sheet: Sheet, options: ReadOptions) -> Layout:
    rows, complete = sheet.head(options.first_row or 1)
    if not rows:
        raise TableError("The table is empty.")
    timed = [Row(row.number, [as_duration(cell) or cell for cell in row.cells]) for row in rows]
    if timed != rows:  # "1 h 5 min" is a number only where it is a cost
        with suppress(TableError):
            if _costs_are_times(layout := _layout(timed, complete, options)):
                return layout
    return _layout(rows, complete, options)


def _costs_are_times(layout: Layout) -> bool:
    body = layout.body
    if layout.kind is Kind.ROADS:
        costs = [at for role, at in layout.columns.items() if role not in ("from", "to")]
    else:
        costs = body.number_columns if layout.kind is Kind.MATRIX else []
    cells = [cell for at in costs for cell in body.column(at) if not is_void(cell)]
    return sum(isinstance(cell, Duration) for cell in cells) > len(cells) / 2


def _layout(rows: list[Row], complete: bool, options: ReadOptions) -> Layout:
    kind = options.kind or _kind_by_roles(options)
    tops = range(1 if options.first_row else min(TITLE_ROWS, len(rows) - 1))
    if options.header is not False and _is_array_of_pandas(rows):
        axes, body = Row(rows[0].number, ["id", *rows[0].cells[1:]]), Body(rows[1:], complete)
        return _with_columns(kind or kind_by_shape(axes, body, options), axes, body, options)
    if options.header is not False and len(rows) > 1:
        for top in tops:
            body = below(rows, top, complete)
            may_be_matrix = kind in (None, Kind.MATRIX) and None not in options.columns.values()
            if may_be_matrix and (found := labelled_matrix(rows[top], body.rows, options)):
                header, names = found
                columns = {"name": names} | chosen_columns(options, header, Kind.MATRIX)
                return Layout(Kind.MATRIX, header, body, columns)
            if named := kind_by_headings(rows[top], body, kind, options):
                return _with_columns(named, rows[top], body, options)
    head = Body(rows, complete)
    if kind in (None, Kind.GEOGRAPHIC, Kind.POINTS) and (
        listed := list_of_pairs(head, kind, options)
    ):
        return listed
    top, has_header = _start(rows, complete, options)
    above, body = rows[top] if has_header else None, Body(rows[top + has_header :], complete)
    may_be_addresses = kind is Kind.GEOGRAPHIC or (kind is None and not body.is_matrix)
    if may_be_addresses and (listed := list_of_addresses(head, options)):
        return listed
    if not body.rows or not any(map(is_number, (c for row in body.rows for c in row.cells))):
        raise TableError(
            "The table holds no numbers. It needs distances, or coordinates for each city."
        )
    layout = _with_columns(kind or kind_by_shape(above, body, options), above, body, options)
    skipped = [row.number for row in rows[:top] if any(map(is_number, row.cells))]
    notes = [f"Row {number} is taken for a title, and left out." for number in skipped]
    return replace(layout, warnings=(*notes, *layout.warnings))


def _is_array_of_pandas(rows: list[Row]) -> bool:
    """Two columns under their numbers, beside more numbered rows than a matrix would have."""
    numbered = counts_up([row.cells[0] for row in rows[1:]])
    return rows[0].cells == ["", "0", "1"] and len(rows) > 3 and numbered


def _with_columns(kind: Kind, header: Row | None, body: Body, options: ReadOptions) -> Layout:
    addresses = address_columns(header, body, options) if kind is Kind.GEOGRAPHIC else {}
    return Layout(kind, header, body, *assign_columns(kind, header, body, options), addresses)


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
    """A title, a header, a line such as "Cities: 6", or the bare numbers of cities and roads."""
    filled = [cell for cell in rows[index].cells if cell]
    numbers = sum(map(is_number, filled))
    if not numbers:
        has_distances = len(filled) > 2 and not any(map(is_word, filled[1:]))  # all "no road"
        return any(map(is_word, filled)) and not has_distances
    here, below = Body(rows[index:], complete), Body(rows[index + 1 :], complete)
    if len(filled) == 2 and all(map(str.isdecimal, filled)):
        roads, listed = int(filled[1]), len(below.rows)
        counts_them = roads == listed if complete else roads >= listed
        if counts_them and listed > 2 and all(len(row.cells) == 3 for row in below.rows):
            return True
    if numbers > 1 or here.is_triangle or here.is_square:
        return False
    if len(filled) == 1:
        return float(filled[0].isdecimal() and filled[0]) >= len(below.rows) - 1 > 0
    header_follows = any(
        len(row.cells) >= below.width and not any(map(is_number, row.cells))
        for row in below.rows[: min(5, len(below.rows) - 1)]
    )
    return is_word(filled[0]) and (header_follows or filled[0].endswith(":"))
