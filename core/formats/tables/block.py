"""Cells that are typed, pasted or copied in a table of the window."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from core.arrays import Matrix
from core.errors import InputError
from core.files.source import Source, quoted
from core.formats.options import ReadOptions
from core.formats.tables import delimited, triangles
from core.formats.tables.cells import defused, is_no_road, is_word, number_and_unit, restored
from core.formats.tables.numbers import Numbers
from core.formats.tables.sheet import place
from core.model.text import name_key, plain

_TWO_NUMBERS = re.compile(r"[0-9][,;| ]+-?[0-9]")  # else a line is one cell, such as "Stop 1"


@dataclass(frozen=True)
class Block:
    """Pasted distances. Infinity is no road; NaN is the empty half of a triangle."""

    values: Matrix
    row_names: tuple[str, ...] | None = None
    column_names: tuple[str, ...] | None = None  # in the order of the rows, if they are the same


def parse_number(text: str, decimal: str = ".") -> float:
    """One typed number. Either mark will do; `decimal`, the user's own, decides 1,234."""
    found = number_and_unit(text, decimal) or number_and_unit(text, "," if decimal == "." else ".")
    if found is None or not math.isfinite(found[0]):
        raise InputError(f"{quoted(text.strip())} is not a number.")
    return found[0]


def parse_distance(text: str, decimal: str = ".") -> float:
    """Like `parse_number`, with infinity for nothing, - or x."""
    return math.inf if not text.strip() or is_no_road(text) else parse_number(text, decimal)


def split_block(text: str) -> list[list[str]]:
    """The cells of a pasted text, in rows of one length. Empty rows keep their place."""
    return _split(text)[0]


def join_block(rows: Iterable[Sequence[str | float]]) -> str:
    """Cells as a spreadsheet pastes them."""

    def written(cell: str | float) -> str | float:
        if isinstance(cell, str):
            return cell if cell == "-" else defused(cell)
        return "-" if cell == math.inf else plain(cell)

    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(
        map(written, row) for row in rows
    )
    return text.getvalue()


def parse_block(text: str, decimal: str = ".") -> Block:
    """Any rectangle of distances, with or without names above it and to its left."""
    rows, separator = _split(text)
    top = int(len(rows) > 1 and _are_names(rows[0][1:] or rows[0]))
    left = int(len(rows[0]) > 1 and _are_names([row[0] for row in rows[top:]]))
    if _is_numbered(rows):
        top = left = 1
    cells = [row[left:] for row in rows[top:]]
    values = _values(cells, separator, decimal, top, left)
    row_names = tuple(row[0] for row in rows[top:]) if left else None
    column_names = tuple(rows[0][left:]) if top else None
    if row_names and column_names:
        places = {name_key(name): at for at, name in enumerate(column_names)}
        order = [places.get(name_key(name), -1) for name in row_names]
        if sorted(order) == list(range(len(column_names))):
            values, column_names = values.take(order, axis=1), row_names
    if not (len(values) == values.shape[1] > 2 and triangles.has_blank_half(values)):
        values[np.isnan(values)] = math.inf
    return Block(values, row_names, column_names)


def _split(text: str) -> tuple[list[list[str]], str]:
    lines = io.StringIO(text, newline=None).readlines() or [""]
    separator = "\t"
    if "\t" not in text and any(_TWO_NUMBERS.search(line) and is_word(line) for line in lines):
        separator = delimited.sheet_of(Source.of_text(text, "")).separator or separator
    if separator == " ":
        lines = [" ".join(line.split()) for line in lines]
    try:
        rows = [
            [restored(c.strip()) for c in row] for row in csv.reader(lines, delimiter=separator)
        ]
    except csv.Error as error:
        raise InputError("The pasted text is not a block of cells.") from error
    width = max([1, *map(len, rows)])
    return [row + [""] * (width - len(row)) for row in rows], separator


def _are_names(cells: list[str]) -> bool:
    return sum(map(is_word, cells)) > len(cells) / 2


def _is_numbered(rows: list[list[str]]) -> bool:
    """Whether numbers label both edges, around a filled diagonal and an empty corner."""
    edges_match = len(rows) > 2 and rows[0][1:] == [row[0] for row in rows[1:]]
    return edges_match and (is_word(rows[0][0]) or (not rows[0][0] and bool(rows[1][1])))


def _values(cells: list[list[str]], separator: str, decimal: str, top: int, left: int) -> Matrix:
    def read(options: ReadOptions) -> Matrix:
        numbers = Numbers(options, separator, lambda: cells, lambda _: None)
        values = np.empty((len(cells), len(cells[0])))
        for index, row in enumerate(cells):

            def where(column: int, number: int = top + index + 1) -> str:
                return f"{place(number, left + column)} of the pasted cells"

            values[index] = numbers.read(row, where)
        return values

    try:
        return read(ReadOptions(decimal=decimal))
    except InputError:
        return read(ReadOptions())
