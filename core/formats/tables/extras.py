"""The columns of a table that are neither names nor distances: rules, or a user's own notes."""

from collections.abc import Collection, Iterable
from functools import cached_property

from core.formats.options import Row
from core.formats.tables.cells import Shown, column_letter
from core.formats.tables.day_cells import Cells
from core.formats.tables.day_headings import unit_in
from core.formats.tables.headings import NOTE_MARK
from core.formats.tables.sheet import Sheet, cell_at, cells_at


class Extras:
    """Gathers some columns of a sheet, a batch of rows at a time."""

    def __init__(self, sheet: Sheet, header: Row | None, columns: Iterable[int]) -> None:
        self.sheet, self.header = sheet, header
        self.added: dict[str, list[str]] = {}  # notes that the reader makes itself
        self._rows: list[int] = []
        self._texts: dict[int, list[str]] = {column: [] for column in columns}

    def add(self, rows: list[Row]) -> None:
        if self._texts:
            self._rows += [row.number for row in rows]
        for column, texts in self._texts.items():
            texts += cells_at(rows, column)

    @cached_property
    def columns(self) -> dict[int, Cells]:
        """Those in which anything is written, once all rows are added."""
        found = {}
        units = self._row_of_units()
        for column, texts in self._texts.items():
            if any(map(str.strip, texts)):
                heading = self.sheet.name_in(cell_at(self.header, column)) if self.header else ""
                unit = unit_in(cell_at(units, column)) if units else ""
                found[column] = Cells(heading, column, self._rows, texts, unit)
        return found

    def notes(self, but: Collection[int]) -> dict[str, tuple[str, ...]]:
        """The columns as text, each under a heading of its own."""
        notes: dict[str, tuple[str, ...]] = {}
        for column, cells in self.columns.items():
            if column not in but:
                letter = column_letter(column)
                heading = cells.heading.removesuffix(NOTE_MARK) or f"Column {letter}"
                shown = (t.shown if isinstance(t, Shown) else t for t in cells.texts)
                heading = f"{heading} ({letter})" if heading in notes else heading
                notes[heading] = tuple(map(self.sheet.name_in, shown))
        for heading, texts in self.added.items():  # an earlier reading's are kept for the rest
            earlier = notes.get(heading, ("",) * len(texts))
            notes[heading] = tuple(new or old for new, old in zip(texts, earlier, strict=True))
        return notes

    def _row_of_units(self) -> Row | None:
        if not self.header or not self._rows or self._rows[0] == self.header.number + 1:
            return None
        below = next(self.sheet.rows_from(self.header.number + 1))
        return below if below.number < self._rows[0] else None
