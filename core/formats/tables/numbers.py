"""The numbers of a table, all under one decimal mark and in one unit."""

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import chain, islice

import numpy as np

from core.arrays import Floats
from core.errors import Advice
from core.files import limits
from core.files.source import quoted
from core.formats.options import AmbiguityError, Choice, ReadOptions, TableError
from core.formats.tables.cells import (
    NO_ROAD_WORDS,
    Exact,
    as_duration,
    is_no_road,
    is_void,
    number_and_unit,
)

Place = Callable[[int], str]  # where the cell with that index is, as a message says it

_SAMPLE = 2_000
_SPELLED_OUT = dict.fromkeys((*NO_ROAD_WORDS, "N/A", "X"), "inf") | {"": "nan"}


class Numbers:
    """Reads runs of cells. An empty cell gives NaN, and a word for no road gives infinity.

    The decimal mark is settled when a cell first needs it, from `everything`: all the cells that
    should hold numbers.
    """

    def __init__(
        self,
        options: ReadOptions,
        separator: str | None,
        everything: Callable[[], Iterable[Sequence[str]]],
        warn: Callable[[str], None],
        are_costs: bool = False,
    ) -> None:
        self.decimal = options.decimal
        self._options, self._separator = options, separator
        self._everything, self._warn = everything, warn
        self._unit, self._are_costs = "", are_costs
        self._in_minutes = None if are_costs else False  # settled at the first cell with a time

    @property
    def remark(self) -> str:
        """For the end of a summary."""
        return " The costs are times, in minutes." if self._in_minutes else ""

    def read(self, cells: Sequence[str], place: Place) -> Floats:
        joined = "\n".join(cells)
        if self.decimal is None and ("." in joined or "," in joined):
            self.decimal = self._settle()
        numbers = self._at_once(cells, joined)
        if numbers is None:
            numbers = np.array([self._one(cell, index, place) for index, cell in enumerate(cells)])
        if len(huge := np.flatnonzero(numbers < -limits.LARGEST_NUMBER)):
            raise TableError(f"{place(huge[0])}: {quoted(cells[huge[0]])} is too far below zero.")
        numbers[numbers > limits.LARGEST_NUMBER] = math.inf  # the largest float stands for it
        return numbers

    def _at_once(self, cells: Sequence[str], joined: str) -> Floats | None:
        """The common case, in which numpy can read every cell."""
        if "_" in joined or (self.decimal == "," and "." in joined):
            return None
        plain = joined.replace(",", ".").split("\n") if self.decimal == "," else cells
        if len(plain) != len(cells):
            return None
        with suppress(ValueError):
            return np.array(plain, dtype=np.float64)
        with suppress(ValueError):
            return np.array(list(map(_SPELLED_OUT.get, plain, plain)), dtype=np.float64)
        return None

    def _one(self, cell: str, index: int, place: Place) -> float:
        if not cell.strip():
            return math.nan
        if is_no_road(cell):
            return math.inf
        if self._in_minutes is not False and (minutes := as_duration(cell)):
            self._in_minutes = self._in_minutes or self._are_times()
            if self._in_minutes:
                return float(minutes)
        if (found := number_and_unit(cell, self.decimal or ".")) is None:
            other = number_and_unit(cell, "." if self.decimal == "," else ",")
            why = f" where the decimal mark is '{self.decimal}'" if other else ""
            raise TableError(f"{place(index)}: {quoted(cell.strip())} is not a number{why}.")
        number, unit = found
        if unit == "m" and self._are_costs and self._has_kilometres:
            number, unit = number / 1000, "km"
        self._unit = "min" if self._in_minutes else self._unit or unit
        if unit not in ("", self._unit):
            raise TableError(
                f"{place(index)}: {quoted(cell)} is not in {self._unit} like the rest."
            )
        return number

    @cached_property
    def _has_kilometres(self) -> bool:
        """Route planners write "1.2 km", but "800 m"."""
        return any(cell.rstrip().endswith("km") for cells in self._everything() for cell in cells)

    def _are_times(self) -> bool:
        """Whether most cells are. If all are like "2 h", they keep their numbers."""
        cells = (cell for cells in self._everything() for cell in cells if not is_void(cell))
        first = list(islice(cells, _SAMPLE))
        if sum(as_duration(cell) is not None for cell in first) <= len(first) / 2:
            return False
        units = set()
        for cell in chain(first, cells):
            found = number_and_unit(cell, ".") or number_and_unit(cell, ",")
            units.add(found and found[1])
            if None in units or len(units - {""}) > 1:
                return True
        return False

    def _settle(self) -> str:
        """The first cell that reads only one way decides. 1,234 and 1.234 read both ways."""
        doubtful, bare, ungrouped = "", False, False
        for cell in (cell for cells in self._everything() for cell in cells):
            if isinstance(cell, Exact):
                continue
            point, comma = number_and_unit(cell, "."), number_and_unit(cell, ",")
            if (point is None) != (comma is None):
                return "." if point else ","
            if point != comma:
                doubtful = doubtful or cell.strip()
            elif point and cell.strip().isdecimal() and point[0] >= 1000:
                ungrouped = True
            elif point and point[0]:
                bare = True
        if not doubtful or ("." in doubtful and self._separator in (",", " ")):
            return "."
        if "." in doubtful and (ungrouped or (self._separator != ";" and not bare)):
            return "."
        as_fraction, as_thousands = (".", ",") if "." in doubtful else (",", ".")
        whole = doubtful.replace(as_fraction, "")
        if self._separator == "," and bare:
            self._warn(
                Advice(
                    f"{doubtful} is read as {whole}. "
                    "If it is a fraction, choose the comma as the decimal mark.",
                    decimal=",",
                )
            )
            return "."
        raise AmbiguityError(
            Advice(
                f"{quoted(doubtful)} may be {whole} or a fraction, and no other number tells. "
                "Choose the decimal mark.",
                "decimal",
            ),
            Choice(f"{doubtful} means {whole}", replace(self._options, decimal=as_thousands)),
            Choice(f"{doubtful} is a fraction", replace(self._options, decimal=as_fraction)),
        )
