"""What the shape of a table's first rows says about its kind."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, pairwise
from statistics import median_high

from core.errors import Advice
from core.formats.options import AmbiguityError, Choice, Kind, ReadOptions, Row, TableError
from core.formats.tables.cells import is_number, is_void, is_word, rough_number
from core.formats.tables.headings import meaning
from core.formats.tables.sheet import cell_at
from core.model.text import counted, name_key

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

    def has_nameless_first_step(self, above: Row) -> bool:
        """Whether `above` is the first city of a lower triangle, which has no distance yet."""
        return (
            self.is_triangle
            and self.word_columns[:1] == [len(above.cells) - 1]
            and sum(map(bool, above.cells)) == sum(map(bool, self._grid[0])) == 1
            and not is_void(self._grid[0][0])
        )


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


def kind_by_shape(body: Body, options: ReadOptions) -> Kind:
    """The kind of a table whose headings, if it has any, do not tell."""
    numbers, words = body.number_columns, body.word_columns
    if body.is_triangle or body.is_square or body.has_numbered_rows:
        return Kind.MATRIX
    if len(words) >= 2 and (len(numbers) == 1 or _share_cities(body, *words[:2])):
        return Kind.ROADS
    if 2 in (len(numbers), sum(column < body.width for column in numbers)):
        return Kind.POINTS
    if len(numbers) == 3:
        return _kind_of_three_numbers(body, options)
    if len(numbers) > 4 and (len(numbers) == len(body.rows) or len(numbers) > 20):
        return Kind.MATRIX
    found = f"{counted(len(numbers), 'column')} of numbers"
    found += f" in {counted(len(body.rows), 'row')}" if body.complete else ""
    raise TableError(
        Advice(
            f"The table has {found}. A matrix has as many rows as columns, and zeros on its "
            "diagonal. For points or roads, add headings such as x, y or from, to, cost, or say "
            "which columns to use.",
            "kind",
            "columns",
        )
    )


def _share_cities(body: Body, start: int, end: int) -> bool:
    starts, ends = body.column(start), body.column(end)
    return starts != ends and len(set(starts)) < len(starts) and bool(set(starts) & set(ends))


def _kind_of_three_numbers(body: Body, options: ReadOptions) -> Kind:
    first, second, third = body.number_columns
    starts, ends = body.column(first), body.column(second)
    if counts_up(starts) and not set(ends) <= set(starts):
        return Kind.POINTS
    pairs = list(zip(starts, ends, strict=True))
    may_be_roads = all(cell.isdecimal() for cell in starts + ends)
    if may_be_roads and len(set(pairs)) == len(pairs):
        cities = sorted(set(starts + ends), key=lambda cell: (len(cell), cell))
        loops = [cost for (a, b), cost in zip(pairs, body.column(third), strict=True) if a == b]
        if counts_up(cities) and len(pairs) > len(cities) and all(map(is_void, loops)):
            return Kind.ROADS

    def choice(title: str, kind: Kind, roles: str) -> Choice:
        columns = dict(zip(roles.split(), body.number_columns, strict=False))
        return Choice(title, replace(options, kind=kind, columns={**columns, **options.columns}))

    choices = [
        choice("x, y and z", Kind.POINTS, "x y z"),
        choice("a name, x and y", Kind.POINTS, "name x y"),
        *([choice("from, to and cost", Kind.ROADS, "from to cost")] if may_be_roads else []),
        *([choice("a matrix", Kind.MATRIX, "")] if len(body.rows) == 3 else []),
    ]
    titles = "; ".join(each.title for each in choices)
    raise AmbiguityError(
        Advice(
            f"The three columns of numbers may be: {titles}. Add headings, or say which.",
            "kind",
            "columns",
        ),
        *(Choice(title[0].upper() + title[1:], chosen) for title, chosen in choices),
    )
