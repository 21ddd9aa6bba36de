"""A sheet with its layout: the rows of data, without the notes and totals around them."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, takewhile, zip_longest
from typing import NamedTuple

import numpy as np

from core.files.source import Source, quoted
from core.formats.options import Kind, ReadOptions, Row, TableError
from core.formats.tables.cells import is_void, is_word, rough_number
from core.formats.tables.extras import Extras
from core.formats.tables.headings import is_total
from core.formats.tables.numbers import Numbers
from core.formats.tables.shapes import Layout
from core.formats.tables.sheet import Sheet, cell_at, filled_width
from core.model.instance import Instance

_BATCH = 2_000
_ROW_COUNT = re.compile(r"\([0-9]+ rows?( affected)?\)")  # under the table of a database
_AXES = ("x", "y", "latitude", "longitude")


class Understood(NamedTuple):
    """What a reader of one kind of table returns."""

    instance: Instance
    summary: str
    decimal: str | None
    two_way: bool | None = None
    extras: Extras | None = None
    used: Collection[int] = ()  # the columns that count, beside those with a role


@dataclass(frozen=True)
class Table:
    source: Source
    sheet: Sheet
    layout: Layout
    options: ReadOptions

    def rows(self) -> Iterator[Row]:
        header, last = self.layout.header, self.layout.first_row
        headings = set(header.cells) if header else set()
        noting = False
        totals: list[Row] = []  # if a city follows them, they are cities too
        for row in self.sheet.rows_from(last):
            first = _first_cell(row)
            if header and first in headings and _repeats(row, header):
                continue  # repeated on each page, or in each file that went into this one
            if row.number > last and first not in headings:
                noting = self._is_note(row, first, apart=noting or row.number > last + 1)
            if noting and first not in headings:
                self._leave_out(row)
            elif row.number > last and is_total(first) and self._may_be_total(row, first):
                totals.append(row)
            else:
                yield from map(self._doubted, totals)
                totals.clear()
                yield row
            last = row.number
        for total in totals:
            if self._adds_up(total, before=totals[0].number):
                self._leave_out(total)
            else:
                yield self._doubted(total)

    def batches(self) -> Iterator[list[Row]]:
        """For tables of one row a point or a road, whose cells must not have slipped sideways."""
        header, body = self.layout.header, self.layout.body
        last = max((*self.layout.columns.values(), *self.layout.addresses.values()))
        width = max(len(header.cells) if header else 0, 1 + last)
        if not header or self.sheet.separator not in (",", " "):
            width = max(width, body.width)
        if header and self.sheet.separator == " " and len(header.cells) > body.width:
            raise TableError(
                f"Row {header.number} has {len(header.cells)} headings for {body.width} columns. "
                "Put quotation marks around a heading that holds a blank."
            )
        if unwanted := ", ".join(map(str, sorted(self.options.left_out))):
            self.source.warn(f"Left out, as you asked: row {unwanted}.")
        rows = self.rows()
        if unwanted:
            rows = (row for row in rows if row.number not in self.options.left_out)
        while batch := list(islice(rows, _BATCH)):
            for row in batch if self.sheet.separator else ():
                if len(row.cells) > width and self._has_slipped(row, width):
                    raise TableError(
                        f"Row {row.number} has {filled_width(row.cells)} cells, not {width}. "
                        "Put quotation marks around a name or a number that holds the separator."
                    )
            yield batch

    def extras(self, used: Collection[int]) -> Extras:
        """For the columns that have no role, and are not `used` otherwise."""
        header, taken = self.layout.header, {*used, *self.layout.columns.values()}
        width = max(len(row.cells) for row in (*self.layout.body.rows, *filter(None, [header])))
        return Extras(self.sheet, header, (at for at in range(width) if at not in taken))

    def numbers(self, columns: Sequence[int]) -> Numbers:
        def everything() -> Iterator[list[str]]:
            return ([cell_at(row, column) for column in columns] for row in self.rows())

        are_costs = self.layout.kind in (Kind.MATRIX, Kind.ROADS)
        return Numbers(self.options, self.sheet.separator, everything, self.source.warn, are_costs)

    def _leave_out(self, row: Row) -> None:
        self.source.warn(
            f"Row {row.number}, {quoted(_first_cell(row))}, is no city, and is left out."
        )

    def _doubted(self, row: Row) -> Row:
        self.source.warn(f"Row {row.number} may be a total, but is read as a city.")
        return row

    def _adds_up(self, total: Row, before: int) -> bool:
        """Unless a row of points has a coordinate that is no sum or mean of those above it."""
        axes = [at for role, at in self.layout.columns.items() if role in _AXES]
        stated = [rough_number(cell_at(total, at).strip()) for at in axes]
        if not axes or None in stated:
            return True
        rows = takewhile(
            lambda row: row.number < before, self.sheet.rows_from(self.layout.first_row)
        )
        above = np.array([[rough_number(cell_at(row, at)) or 0.0 for at in axes] for row in rows])
        sums = (above.sum(axis=0), above.mean(axis=0))
        return any(np.allclose(np.array(stated), each, rtol=1e-3, atol=0.006) for each in sums)

    def _may_be_total(self, row: Row, first: str) -> bool:
        """Not where it names both ends of a road, or is at no distance from itself."""
        header, columns = self.layout.header, self.layout.columns
        if "from" in columns:
            ends = [cell_at(row, columns[end]).strip() for end in ("from", "to")]
            return not all(ends) or first not in ends
        own = cell_at(row, header.cells.index(first)) if header and first in header.cells else ""
        return not (own.strip() and is_void(own))

    def _has_slipped(self, row: Row, width: int) -> bool:
        """Words beyond the last column are a remark; a number there was pushed out."""
        return any(cell.strip() and not is_word(cell) for cell in row.cells[width:])

    def _is_note(self, row: Row, first: str, *, apart: bool) -> bool:
        """A lone name may be a city whose numbers were forgotten, so a note must look like one."""
        if self.sheet.separator == " ":
            wordy = is_word(first) and len(row.cells) > 1 and all(map(is_word, row.cells[1:3]))
            return wordy and (
                first.endswith(":") or not any(c[0].isdigit() for c in row.cells if c)
            )
        if len(row.cells) > 1 and row.cells[0] and row.cells[1]:
            return first.endswith(":") and filled_width(row.cells) == 2
        if sum(bool(cell.strip()) for cell in row.cells) > 1 or not is_word(first):
            return False
        if _ROW_COUNT.fullmatch(first):
            return True
        return apart or first[0] in "#*" or ":" in first or len(first.split()) > 3


def _repeats(row: Row, header: Row) -> bool:
    pairs = zip_longest(row.cells, header.cells, fillvalue="")
    return all(cell.strip() == heading for cell, heading in pairs)


def _first_cell(row: Row) -> str:
    return row.cells[0].strip() or next(cell.strip() for cell in row.cells if cell.strip())


def city_names(names: Sequence[str]) -> tuple[str, ...] | None:
    """Names that only repeat the cities' numbers are none."""
    idle = all(name in ("", str(number)) for number, name in enumerate(names, 1))
    return None if idle else tuple(names)
