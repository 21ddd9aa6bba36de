"""A table beside the cities, such as the stops' or the fleet's, found by its headings."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from core.files.source import Source
from core.formats.options import Row, TableError
from core.formats.tables import delimited, workbook
from core.formats.tables.extras import Extras
from core.formats.tables.shapes import is_row_of_units
from core.formats.tables.sheet import Sheet, filled_width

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
