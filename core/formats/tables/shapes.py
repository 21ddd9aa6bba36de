"""A table's first rows, its layout, and the shapes by which a matrix is known."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count, pairwise
from statistics import median_high

from core.errors import Advice
from core.files.source import quoted
from core.formats.options import AmbiguityError, Choice, Kind, ReadOptions, Row
from core.formats.tables.cells import column_letter, is_number, is_void, is_word, rough_number
from core.formats.tables.headings import meaning
from core.formats.tables.sheet import cell_at
from core.model.text import name_key

TITLE_ROWS = 30  # how many rows may stand above a header
_UNIT = re.compile(r"-?|[(\[]\D*[)\]]|km|m|mi|miles|deg|degrees|min|h|kg|[°$€£]")
_LABEL_COLUMNS = 3  # a matrix's names may follow a number or a code


@dataclass(frozen=True)
class Body:
    """The first rows of data."""

    rows: list[Row]
    complete: bool  # there are no more

    def column(self, column: int) -> list[str]:
        return [cell_at(row, column) for row in self.rows]

    def mostly(self, column: int, test: Callable[[str], object]) -> bool:
        """Whether more than half of the column's filled cells pass."""
        cells = [cell for cell in self.column(column) if cell]
        return sum(bool(test(cell)) for cell in cells) > len(cells) / 2

    @cached_property
    def width(self) -> int:
        return median_high(len(row.cells) for row in self.rows) if self.rows else 0

    @cached_property
    def filled_columns(self) -> list[int]:
        return sorted({at for row in self.rows for at, cell in enumerate(row.cells) if cell})

    @cached_property
    def word_columns(self) -> list[int]:
        """Those with more words than numbers: one word among numbers is a slip, not a name."""

        def wordy(cells: list[str]) -> bool:
            return sum(map(is_word, cells)) > sum(map(is_number, cells))

        lone = [row for row in self.rows if sum(map(bool, row.cells)) == 1]
        rows = [row for row in self.rows if row not in lone] or lone
        return [at for at in self.filled_columns if wordy([cell_at(row, at) for row in rows])]

    @cached_property
    def number_columns(self) -> list[int]:
        words = set(self.word_columns)
        return [column for column in self.filled_columns if column not in words]

    @cached_property
    def _grid(self) -> list[list[str]]:
        """The cells of the number columns, in the rows that are not notes."""
        grid = [[cell_at(row, column) for column in self.number_columns] for row in self.rows]
        return [cells for cells in grid if any(cell and not is_word(cell) for cell in cells)]

    @cached_property
    def is_triangle(self) -> bool:
        counts = [sum(map(bool, cells)) for cells in self._grid]
        steps = {after - before for before, after in pairwise(counts)}
        return steps in ({1}, {-1}) and (min(counts) == 1 or not self.complete)

    @cached_property
    def is_square(self) -> bool:
        """Whether this is a matrix by its diagonal."""
        return _has_diagonal(self._grid, self.complete)

    @cached_property
    def has_numbered_header(self) -> bool:
        grid = self._grid
        return len(grid) > 3 and counts_up(grid[0]) and _has_diagonal(grid[1:], self.complete)

    @cached_property
    def has_numbered_rows(self) -> bool:
        rest = [cells[1:] for cells in self._grid]
        return counts_up([cells[0] for cells in self._grid]) and _has_diagonal(rest, self.complete)

    @property
    def is_matrix(self) -> bool:
        return self.is_triangle or self.is_square or self.has_numbered_rows

    def shares_cities(self, start: int, end: int) -> bool:
        """Whether a name stands in both columns, and not only beside itself."""
        pairs = [
            (a, b) for a, b in zip(self.column(start), self.column(end), strict=True) if a != b
        ]
        return bool({a for a, _ in pairs} & {b for _, b in pairs} - {""})

    def has_nameless_first_step(self, above: Row) -> bool:
        """Whether `above` is the first city of a lower triangle, which has no distance yet."""
        return (
            self.is_triangle
            and self.word_columns[:1] == [len(above.cells) - 1]
            and sum(map(bool, above.cells)) == sum(map(bool, self._grid[0])) == 1
            and not is_void(self._grid[0][0])
        )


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


def is_row_of_units(cells: list[str]) -> bool:
    """The first cell keeps its case, since a city may be called M."""
    return all(map(_UNIT.fullmatch, [*cells[:1], *map(str.lower, cells[1:])]))


def below(rows: list[Row], header: int, complete: bool) -> Body:
    """The rows under a header, but for a line of units such as "-, km, km"."""
    units = len(rows) > header + 2 and is_row_of_units(rows[header + 1].cells)
    return Body(rows[header + 1 + units :], complete)


def title_of(header: Row | None, column: int) -> str:
    """A column as a message names it: by its heading, else by its letter."""
    heading = cell_at(header, column) if header else ""
    return quoted(heading) if heading else column_letter(column)


def counts_up(cells: list[str]) -> bool:
    """Whether these are 1, 2, 3... or 0, 1, 2..."""
    return any(cells == [str(n + first) for n in range(len(cells))] for first in (0, 1))


def _has_diagonal(grid: list[list[str]], complete: bool) -> bool:
    if len(grid) < 2 or (len(grid[0]) != len(grid) if complete else len(grid[0]) < len(grid)):
        return False
    diagonal = [cells[index] for index, cells in enumerate(grid)]
    return all(map(is_void, diagonal)) or (len(grid) > 2 and len(set(diagonal)) == 1)


def labelled_matrix(header: Row, below: list[Row], options: ReadOptions) -> tuple[Row, int] | None:
    """The header, aligned over its columns, and the column whose cells repeat its names."""
    left = next(at for at in count() if any(cell_at(row, at) for row in below))
    last = max(len(row.cells) for row in below) - 1
    keys = [name_key(cell) for cell in header.cells]
    for column in (*range(left, left + _LABEL_COLUMNS), last):
        labels = [name_key(cell_at(row, column)) for row in below]
        cornerless = len(keys) == last and keys[column : column + 1] == labels[:1]
        headings = keys[column + (not cornerless) :] or keys[:column]
        names = set(headings) - {""}
        known = [label for label in labels if label in names]
        if len(known) < 2 or len(known) <= min(len(labels), len(names) + 1) / 2:
            continue
        if len(set(known)) < len(known) and labels != headings[: len(labels)]:
            continue
        if len(known) < len(labels) and all(map(meaning, header.cells)):
            continue  # headings such as name, x, y, over cities that are called x and y
        if cornerless:
            return Row(header.number, ["", *header.cells]), column
        if _are_labels(header, below, column, options):
            return header, column
    return None


def _are_labels(header: Row, below: list[Row], column: int, options: ReadOptions) -> bool:
    """A symmetric matrix also repeats its first row in its first column, but those are costs."""
    corner, labels = cell_at(header, column), header.cells[column + 1 :]
    if not labels:  # the names would stand to the right
        return sum(map(is_word, header.cells)) > len(header.cells) / 2
    if sum(map(is_word, labels)) > len(labels) / 2:
        return True
    if is_word(corner) or options.header:
        return True
    if corner or any(header.cells[:column]):
        return False
    if any(cell_at(row, column + 1 + index) for index, row in enumerate(below)):
        return True  # the diagonal is filled in, and the corner is not
    if counts_up(labels):
        return True
    numbers = [rough_number(label) or 0.0 for label in labels]
    inner = [[cell_at(row, column + 1 + at) for at in range(len(below))] for row in below]
    symmetric = inner == [list(cells) for cells in zip(*inner, strict=True)]
    if symmetric and (len(numbers) < 4 or numbers != sorted(set(numbers))):
        return False
    raise AmbiguityError(
        Advice(
            "The first row and column may be the cities' names or distances. "
            "Say whether there is a header.",
            "header",
        ),
        Choice("They are names", replace(options, header=True)),
        Choice("They are distances", replace(options, header=False)),
    )
