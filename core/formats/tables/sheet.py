"""Rows of text cells, which is all that the table readers know of a text or a workbook."""

import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import dropwhile, islice
from typing import Any

from core.errors import Advice
from core.files.source import Source, quoted
from core.formats.options import (
    PREVIEW_COLUMNS,
    PREVIEW_ROWS,
    AmbiguityError,
    Choice,
    Preview,
    ReadOptions,
    Row,
    TableError,
)
from core.formats.tables.cells import Exact, column_letter, restored
from core.model.text import name_key

_HEAD_ROWS = 100
_HEAD_CELLS = 40_000
_FEWEST_HEAD_ROWS = 12


@dataclass(frozen=True)
class Sheet:
    rows: Callable[[], Iterator[Row]]  # those that are not empty, afresh at each call
    separator: str | None = None  # None in a workbook
    name: str | None = None  # None in a text

    def rows_from(self, number: int) -> Iterator[Row]:
        return dropwhile(lambda row: row.number < number, self.rows())

    def head(self, first: int = 1) -> tuple[list[Row], bool]:
        """Enough rows to see the layout in, stripped and trimmed, and whether they are all."""
        rows: list[Row] = []
        cells = 0
        for row in self.rows_from(first):
            if len(rows) == _HEAD_ROWS or (len(rows) >= _FEWEST_HEAD_ROWS and cells > _HEAD_CELLS):
                return rows, False
            kept = row.cells[: filled_width(row.cells)]
            rows.append(Row(row.number, [c if isinstance(c, Exact) else c.strip() for c in kept]))
            cells += len(kept)
        return rows, True

    def preview(
        self, source: Source, header: Row | None, options: ReadOptions, sheets: Sequence["Sheet"]
    ) -> Preview:
        """Its first rows, as one of these `sheets` of the source."""
        rows = []
        with suppress(TableError):  # the rows before a fault are worth showing
            for number, cells in islice(self.rows(), PREVIEW_ROWS):
                rows.append(Row(number, [str(cell) for cell in cells[:PREVIEW_COLUMNS]]))
        columns = range(max((filled_width(row.cells) for row in rows), default=0))
        encoding = source.encoding if self.separator else None
        return Preview(
            options=replace(options, sheet=self.name, separator=self.separator, encoding=encoding),
            rows=tuple(rows),
            headings=tuple((header and cell_at(header, at)) or column_letter(at) for at in columns),
            sheets=tuple(each.name or "" for each in sheets if not each.separator),
        )

    def name_in(self, cell: str) -> str:
        """A city's name. Only CSV guards names against being taken for formulas."""
        name = unicodedata.normalize("NFC", str(cell).strip())
        return restored(name) if self.separator and name[:1] == "'" else name


def sheet_named(sheets: Sequence[Sheet], asked: str) -> Sheet:
    """By its name, or by its number from 1."""
    by_number = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    known = by_number | {name_key(sheet.name or ""): sheet for sheet in sheets}
    if name_key(asked) not in known:
        names = ", ".join(quoted(sheet.name) for sheet in sheets)
        raise TableError(f"There is no sheet {quoted(asked)}. The sheets are {names}.")
    return known[name_key(asked)]


def ambiguous_sheet(
    sheets: Sequence[Sheet], holding: str, option: str, options: ReadOptions
) -> AmbiguityError:
    """The question which of these sheets to give that option."""
    names = [sheet.name for sheet in sheets]
    answers: list[dict[str, Any]] = [{option: name} for name in names]
    listing = ", ".join(map(quoted, names))
    return AmbiguityError(
        Advice(f"Several sheets hold {holding}: {listing}. Choose one.", option),
        *(Choice(f"The sheet {each[option]}", replace(options, **each)) for each in answers),
    )


def cell_at(row: Row, column: int) -> str:
    return row.cells[column] if 0 <= column < len(row.cells) else ""


def cells_at(rows: Sequence[Row], column: int) -> list[str]:
    return [cells[column] if 0 <= column < len(cells) else "" for _, cells in rows]


def filled_width(cells: list[str]) -> int:
    width = len(cells)
    while width and not cells[width - 1].strip():
        width -= 1
    return width


def place(row_number: int, column: int) -> str:
    return f"Row {row_number}, column {column_letter(column)}"
