"""A matrix of distances: labelled or not, full or one triangle."""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Matrix
from core.errors import Advice
from core.files import limits
from core.files.source import quoted
from core.formats.options import STOP_ROLES, Row, TableError
from core.formats.tables import triangles
from core.formats.tables.cells import is_number, is_word
from core.formats.tables.day_headings import stop_heading
from core.formats.tables.extras import Extras
from core.formats.tables.headings import NOTE_MARK, meaning
from core.formats.tables.numbers import Numbers
from core.formats.tables.sheet import cell_at, filled_width, place
from core.formats.tables.table import Table, Understood, city_names
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.text import counted, name_key

ONE_WAY_CORNER = "one-way"  # in the corner cell, it says that an empty triangle is meant


class _Line(NamedTuple):
    """One row of the matrix."""

    number: int
    label: str
    written: int  # its cells, the empty ones included


def read(table: Table) -> Understood:
    columns, header = _columns(table), table.layout.header
    numbers = table.numbers(columns)
    extras = table.extras(used=columns)
    grid, lines = _grid(table, columns, numbers, extras)
    labels = [line.label for line in lines] if "name" in table.layout.columns else []
    headings = [table.sheet.name_in(cell_at(header, at)) for at in columns] if header else []
    in_order = [*map(name_key, labels)] == [*map(name_key, headings[: len(labels)])]
    if labels and headings and not (in_order and triangles.is_left_aligned_upper(grid)):
        matrix, names = _matched(table, grid, labels, headings)
    else:
        matrix, names = _squared(grid, headings or labels)
    two_way = table.options.two_way
    if two_way is None and header and header.cells[0] == ONE_WAY_CORNER:
        two_way = False
    if table.sheet.separator and not triangles.has_blank_half(matrix):
        _check_whole_rows(lines, grid.shape[1], matrix)
    mirrored = triangles.complete(matrix, two_way, table.source.warn)
    _check_diagonal_and_zeros(table, matrix)
    for row in matrix:
        row[np.isnan(row) | (row == table.options.no_road)] = math.inf
    distances = Distances.from_matrix(matrix, copy=False)
    used, cities = columns, {*map(name_key, names)}
    if labels and len(headings) > len(matrix):
        used = [at for at, name in zip(columns, headings, strict=True) if name_key(name) in cities]
    how = "The same both ways" if distances.symmetric else "A row holds the legs from its city"
    return Understood(
        Instance(distances, names=city_names(names)),
        f"A matrix of {counted(len(matrix), 'city', 'cities')}. "
        + ("One triangle is filled, and serves both ways." if mirrored else f"{how}.")
        + numbers.remark,
        numbers.decimal,
        mirrored,
        extras if header and names == labels else None,
        used,
    )


def _columns(table: Table) -> list[int]:
    """The columns that may hold distances."""
    header, body = table.layout.header, table.layout.body
    names = table.layout.columns.get("name")
    words = set(body.word_columns)
    if header:
        labels = set() if names is None else set(map(name_key, body.column(names)))
        first = -1 if names is None or names >= len(header.cells) - 1 else names
        columns = [
            at
            for at, heading in enumerate(header.cells)
            if heading and at != names and (at > first or name_key(heading) in labels)
            if at not in words or name_key(heading) in labels
        ]
        if names is not None:
            columns = _without_rules(table, header, columns, names)
    else:
        first = min(body.number_columns, default=0) if names is None else names + 1
        last = max(body.number_columns, default=0)
        if not body.complete and last < len(body.rows) + first:  # a lower triangle keeps growing
            last = max(filled_width(row.cells) for row in table.rows()) - 1
        columns = [at for at in range(first, last + 1) if at not in words]
    limits.check_matrix(len(columns))
    if not columns:
        raise TableError("No column holds distances.")
    return columns


def _without_rules(table: Table, header: Row, columns: list[int], names: int) -> list[int]:
    """A column of demands or notes may stand beside the distances, unless a city has its name."""
    headings = {at: header.cells[at] for at in columns}
    named = {
        name_key(str(table.options.columns.get(role)))
        for role in STOP_ROLES
        if role in table.options.columns
    }
    rules = {
        at
        for at, heading in headings.items()
        if heading.endswith(NOTE_MARK)
        or stop_heading(heading).role
        or (is_word(heading) and name_key(heading) in named)
    }
    labels = {name_key(cell_at(row, names)) for row in table.rows()} if rules else ()
    return [at for at in columns if at not in rules or name_key(headings[at]) in labels]


def _grid(
    table: Table, columns: list[int], numbers: Numbers, extras: Extras
) -> tuple[Matrix, list[_Line]]:
    """The numbers as they stand, with NaN for an empty cell."""
    width, end, names = len(columns), columns[-1] + 1, table.layout.columns.get("name", -1)
    beyond = max(end, names + 1, len(table.layout.header.cells) if table.layout.header else 0)
    grid, lines = np.empty((width + 1, width)), list[_Line]()
    for row in table.rows():
        if len(lines) > width:
            raise TableError(
                f"Row {row.number}: there are {counted(width, 'column')} of distances, "
                "but more rows. A matrix has one of each for every city."
            )
        if stray := [cell for cell in row.cells[beyond:] if is_number(cell.strip())]:
            raise TableError(
                f"Row {row.number} has more than {width} distances: "
                f"{quoted(stray[0])} belongs to no city."
            )
        padded = row.cells + [""] * (end - len(row.cells))
        cells = (
            padded[end - width : end] if columns[0] == end - width else [padded[c] for c in columns]
        )

        def where(index: int, number: int = row.number) -> str:
            return place(number, columns[index])

        grid[len(lines)] = numbers.read(cells, where)
        extras.add([row])
        written = width - max(0, end - len(row.cells))
        lines.append(_Line(row.number, table.sheet.name_in(cell_at(row, names)), written))
    return grid[: len(lines)], lines


def _squared(grid: Matrix, names: list[str]) -> tuple[Matrix, list[str]]:
    """A matrix whose columns are in the order of its rows."""
    matrix = triangles.squared(grid, len(names) or None)
    if matrix is None:
        raise TableError(
            f"There are {counted(len(grid), 'row')} and {counted(grid.shape[1], 'column')} "
            "of distances. A matrix has one of each for every city."
        )
    return matrix, names


def _matched(
    table: Table, grid: Matrix, labels: list[str], headings: list[str]
) -> tuple[Matrix, list[str]]:
    """A matrix whose columns are found by the names of its rows."""
    rows, columns = [name_key(name) for name in labels], [name_key(name) for name in headings]
    if rows == columns:
        return grid, labels
    if chart := _chart(grid, labels, headings):
        return chart
    places, known = {key: at for at, key in enumerate(columns)}, set(rows)
    lost = [at for at, key in enumerate(rows) if key not in places]
    spare = [at for at, key in enumerate(columns) if key not in known]
    if lost and lost == spare and len(rows) == len(columns):
        table.source.warn(
            f"Row {quoted(labels[lost[0]])} and column {quoted(headings[lost[0]])} are taken for "
            "one city, since they stand in the same place."
        )
        places |= {rows[at]: at for at in lost}
    elif lost and not labels[lost[0]]:
        raise TableError("A row of distances has no name, though the others have.")
    elif lost:
        raise TableError(f"The row {quoted(labels[lost[0]])} has no column of that name.")
    else:
        for at in spare:
            if meaning(headings[at]) is None and not np.isnan(grid[:, at]).all():
                raise TableError(f"The column {quoted(headings[at])} has no row of that name.")
            table.source.warn(f"The column {quoted(headings[at])} is no city, and is left out.")
    for keys, names in ((rows, labels), (columns, headings)):
        if len(set(keys)) < len(keys):
            twice = next(name for key, name in zip(keys, names, strict=True) if keys.count(key) > 1)
            raise TableError(f"Two cities are named {quoted(twice)}, so columns cannot be matched.")
    return grid.take([places[key] for key in rows], axis=1), labels


def _chart(grid: Matrix, labels: list[str], headings: list[str]) -> tuple[Matrix, list[str]] | None:
    """A triangle that leaves out its empty row, its empty column or both, as road atlases do."""
    rows, columns = [name_key(name) for name in labels], [name_key(name) for name in headings]
    if rows in (columns[:-1], columns[1:]):
        names = headings
    elif columns in (rows[:-1], rows[1:]):
        names = labels
    elif rows[:-1] == columns[1:] and columns[0] != rows[-1]:
        names = [headings[0], *labels]
    elif rows[1:] == columns[:-1] and rows[0] != columns[-1]:
        names = [labels[0], *headings]
    else:
        return None
    matrix = triangles.squared(grid, len(names))
    if matrix is None or (np.isnan(matrix[-1, :-1]).all() and np.isnan(matrix[:-1, -1]).all()):
        return None  # a last city without a single distance is no city
    return matrix, names


def _check_whole_rows(lines: list[_Line], width: int, matrix: Matrix) -> None:
    """A row that stops early may have lost any of its cells, or the file its end."""
    for city, line in enumerate(lines):
        if line.written < width and not (line.written == city == len(matrix) - 1):
            raise TableError(
                f"Row {line.number} has {counted(line.written, 'distance')}, not {width}. "
                "Write - where there is no road."
            )


def _check_diagonal_and_zeros(table: Table, matrix: Matrix) -> None:
    diagonal = matrix.diagonal()
    if len(np.unique(diagonal[np.isfinite(diagonal)])) > 1:
        table.source.warn(
            "The diagonal is not all zeros, and is ignored. "
            "Check that the columns are in the order of the rows."
        )
    zeros = sum(int((row == 0).sum()) for row in matrix) - int((diagonal == 0).sum())
    if table.options.no_road is None and zeros > max(2, matrix.size / 10):
        table.source.warn(
            Advice(
                f"{zeros:,} distances are 0, and count as roads that cost nothing. "
                "If 0 means no road, say so.",
                no_road=0,
            )
        )
