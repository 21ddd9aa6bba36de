"""A table beside the cities, such as the stops' or the fleet's, found by its headings."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from core.files.source import Source
from core.formats.options import FoundRules, Preview, ReadOptions, Row, TableError
from core.formats.tables import delimited, workbook
from core.formats.tables.extras import Extras
from core.formats.tables.shapes import is_row_of_units
from core.formats.tables.sheet import Sheet, filled_width, sheet_named

Knows = Callable[[str], object]  # whether a heading is one of this kind of table
_TITLE_ROWS = 30


class Headed(NamedTuple):
    sheet: Sheet
    header: Row
    known: int  # how many of its headings are

    def rows(self) -> list[Row]:
        """The rows of data. A number beyond the last heading was pushed out by a separator."""
        rows, width = list[Row](), len(self.header.cells)
        for row in self.sheet.rows_from(self.header.number + 1):
            cells = [cell.strip() for cell in row.cells[: filled_width(row.cells)]]
            if self.sheet.separator and any(cell[:1].isdigit() for cell in cells[width:]):
                raise TableError(
                    f"Row {row.number} has {len(cells)} cells, not {width}. "
                    "Put quotation marks around a name or a number that holds the separator."
                )
            if cells != self.header.cells and (rows or not is_row_of_units(cells)):
                rows.append(row)
        return rows

    def gathered(self, rows: list[Row], but: tuple[int, ...] = ()) -> Extras:
        columns = (at for at in range(len(self.header.cells)) if at not in but)
        extras = Extras(self.sheet, self.header, columns)
        extras.add(rows)
        return extras


@dataclass
class SideReading:
    """The sheets of a side table, and as much of it as is understood so far."""

    source: Source
    options: ReadOptions
    sheets: list[Sheet]
    table: Headed | None = None
    roles: Mapping[str, int] = field(default_factory=dict)
    keeps_notes: bool = False

    def candidates(self, is_likely: Callable[[Sheet], object]) -> list[Sheet]:
        """The sheet that the user chose, else the likely ones, else all."""
        if self.options.sheet:
            return [sheet_named(self.sheets, self.options.sheet)]
        return [*filter(is_likely, self.sheets)] or self.sheets

    def preview(self) -> Preview | None:
        if self.table is None:
            first = self.sheets[:1]
            return first[0].preview(self.source, None, self.options, self.sheets) if first else None
        sheet, header, _ = self.table
        settled = replace(self.options, first_row=header.number, header=True)
        preview = sheet.preview(self.source, header, settled, self.sheets)
        return replace(preview, rules=FoundRules(columns=self.roles), keeps_notes=self.keeps_notes)


@contextmanager
def side_reading(source: Source, options: ReadOptions) -> Iterator[SideReading]:
    """A fault inside names the file, and carries the preview."""
    with source.blamed(), sheets_in(source) as sheets:
        reading = SideReading(source, options, sheets)
        try:
            yield reading
        except TableError as error:
            error.preview = reading.preview()
            raise


def side_source(path: Path | str, encoding: str | None) -> Source:
    """The cities' encoding serves this file too, unless it is plainly Unicode."""
    source = Source.of_file(path)
    if encoding and not is_workbook(source):
        with source.blamed():
            if not source.encoding.startswith("utf") and not encoding.lower().startswith("utf"):
                return Source.of_file(path, encoding)
    return source


def is_workbook(source: Source) -> bool:
    return source.head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


@contextmanager
def sheets_in(source: Source) -> Iterator[list[Sheet]]:
    """A workbook's visible sheets, or a text under each separator, the likeliest first."""
    if is_workbook(source):
        with workbook.sheets_of(source) as (_, visible):
            yield visible
    else:
        yield [delimited.sheet_of(source, mark) for mark in (None, *"\t;,")]


def best_headed(sheets: list[Sheet], knows: Knows) -> Headed | None:
    """The row with the most known headings, among the first rows of all the sheets."""
    found = []
    for sheet in sheets:
        with suppress(TableError):  # under a wrong separator; a true fault shows again later
            for row, _ in zip(sheet.rows(), range(_TITLE_ROWS), strict=False):
                cells = [cell.strip() for cell in row.cells[: filled_width(row.cells)]]
                known = sum(bool(knows(cell)) for cell in dict.fromkeys(cells[:100]))
                found.append(Headed(sheet, Row(row.number, cells), known))
    best = max(found, key=lambda headed: headed.known, default=None)
    return best if best and best.known else None


def skip_remarks(source: Source, rows: list[Row]) -> list[Row]:
    """Without the lines of prose, such as "Printed on: Monday", that exports end with."""
    kept = []
    for row in rows:
        filled = [cell.strip() for cell in row.cells if cell.strip()]
        prose = filled[0][0] in "#*" or ": " in filled[0] or len(filled[0].split()) > 4
        if filled[0].endswith(":") or (len(filled) == 1 and prose):
            source.warn(f"Row {row.number} is taken for a remark, and left out.")
        else:
            kept.append(row)
    return kept
