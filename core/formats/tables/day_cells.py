"""A column of amounts, times or windows, as a dispatcher writes them. A blank cell gives NaN."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple, TypeVar

import numpy as np

from core.arrays import Floats
from core.errors import InputError, located
from core.files.source import quoted
from core.formats.options import ReadOptions, TableError
from core.formats.tables.cells import Exact, number_and_unit
from core.formats.tables.numbers import Numbers
from core.formats.tables.sheet import place
from core.model.text import clock, plain
from core.model.times import MINUTES_IN, in_minutes, parse_time, parse_window

_T = TypeVar("_T")
_BLANKS = frozenset({"", "-", "--", "–", "—", "n/a", "#n/a", "n.a.", "na", "nan", "null", "none"})
_WITH_UNIT = re.compile(r"(.*[0-9]) ?([^\W\d_]+[23²³]?)\.?")
_DATE = re.compile(r"(\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{2,4})(?:T|,? +)(?=\d\d?[:.h]\d\d)")


@dataclass(frozen=True)
class Cells:
    """One column of a table."""

    heading: str
    column: int
    rows: Sequence[int]  # the number of each cell's row
    texts: Sequence[str]
    unit: str = ""  # of its plain numbers, as its heading says

    @property
    def filled(self) -> list[str]:
        return [text for text in self.texts if not is_blank(text)]

    def place(self, index: int) -> str:
        return place(self.rows[index], self.column)

    def refuse(self, wrong: Iterable[bool], cause: str) -> None:
        """Raise for the first cell that is `wrong`."""
        for index in np.flatnonzero(np.fromiter(wrong, np.bool_))[:1].tolist():
            raise TableError(f"{self.place(index)}: {quoted(self.texts[index].strip())} {cause}.")


class Times(NamedTuple):
    values: Floats
    have_units: list[bool]  # for each cell; those that have one are in minutes


class CellReader:
    """Reads the columns of one table, and notes whether any time in them has a unit."""

    def __init__(
        self,
        options: ReadOptions,
        separator: str | None,
        warn: Callable[[str], None],
        other_numbers: Callable[[], Iterable[Sequence[str]]] = tuple,
    ) -> None:
        """`other_numbers` settle the decimal mark where a column's own do not."""
        self.warn, self.clock = warn, False
        self._options, self._separator, self._other_numbers = options, separator, other_numbers
        self._date = ""

    def amounts(self, cells: Cells) -> tuple[Floats, str]:
        """The numbers, and the one unit that they or their heading name, such as kg."""
        texts, unit = list(cells.texts), cells.unit
        for index, text in enumerate(texts):
            if not isinstance(text, Exact) and (found := _WITH_UNIT.fullmatch(text.strip())):
                texts[index], own = found[1], found[2].lower()
                unit = unit or own
                if own[:3] != unit[:3]:  # "1 pallet" and "2 pallets" agree
                    cause = f"{quoted(text.strip())} is not in {unit} like the rest."
                    raise TableError(located(cells.place(index), cause))
        return self._numbers(replace(cells, texts=texts)), unit

    def times(self, cells: Cells) -> Times:
        texts = [self._undated(cells, index) for index in range(len(cells.texts))]
        worded = [not is_blank(text) and not _is_plain(text) for text in texts]
        numbers = ["" if has_unit else text for text, has_unit in zip(texts, worded, strict=True)]
        values = self._numbers(replace(cells, texts=numbers))
        for index, value in enumerate(values.tolist()):
            if worded[index] or (cells.unit == "uhr" and math.isfinite(value)):
                text = texts[index] if worded[index] else f"{texts[index]} Uhr"
                values[index], worded[index] = _parsed(parse_time, text, cells, index)
            elif cells.unit in MINUTES_IN and math.isfinite(value):
                values[index], worded[index] = in_minutes(value, MINUTES_IN[cells.unit]), True
        self.clock |= any(worded)
        return Times(values, worded)

    def windows(self, cells: Cells) -> tuple[Times, Times]:
        """The earliest and the latest times of cells that hold both."""
        sides, have_units = np.full((2, len(cells.texts)), math.nan), [False] * len(cells.texts)
        for index, text in enumerate(cells.texts):
            if not is_blank(text):
                text = self._undated(cells, index)
                window = _parsed(parse_window, text, cells, index)
                if not window.has_unit and cells.unit in ("uhr", *MINUTES_IN):
                    text = re.sub(r"(?<=[0-9])(?=\D*$)", f" {cells.unit}", text)
                    window = _parsed(parse_window, text, cells, index)
                sides[:, index], have_units[index] = window[:2], window.has_unit
        self.clock |= any(have_units)
        return Times(sides[0], have_units), Times(sides[1], have_units)

    def spans(self, columns: dict[str, Cells]) -> dict[str, Times]:
        """`earliest` and `latest`, from the columns of those roles or from `window`."""
        if "window" in columns:
            return dict(zip(("earliest", "latest"), self.windows(columns["window"]), strict=True))
        sides: dict[str, Times] = {
            role: self.times(columns[role]) for role in ("earliest", "latest") if role in columns
        }
        if len(sides) == 2:
            first, last = columns["earliest"], columns["latest"]
            for index in np.flatnonzero(sides["latest"].values < sides["earliest"].values)[:1]:
                hint = " For the next morning, count on: 25:30." if self.clock else ""
                raise TableError(
                    f"The window in row {first.rows[index]}, from {first.texts[index].strip()} to "
                    f"{last.texts[index].strip()}, ends before it begins.{hint}"
                )
        return sides

    def _undated(self, cells: Cells, index: int) -> str:
        """A time without its date, which must be the same throughout."""
        text = cells.texts[index]
        dates = _DATE.findall(text)
        for date in dates:
            self._date = self._date or date
            if date != self._date:
                raise TableError(
                    f"{cells.place(index)}: {quoted(text)} is not on {self._date} like the rest. "
                    "Leave out the dates, and write 25:30 for the next morning."
                )
        return _DATE.sub("", text) if dates else text

    def _numbers(self, cells: Cells) -> Floats:
        """Under the decimal mark that was asked for, or if that fails, the column's own."""
        cells.refuse((text.strip().lower() in ("x", "×") for text in cells.texts), "is no number")
        texts = ["" if is_blank(text) else text for text in cells.texts]

        def read(options: ReadOptions) -> Floats:
            def everything() -> Iterable[Sequence[str]]:
                return chain([texts], self._other_numbers())

            return Numbers(options, self._separator, everything, self.warn).read(texts, cells.place)

        if self._options.decimal:
            with suppress(TableError):
                return read(self._options)
        return read(replace(self._options, decimal=None))


def is_blank(text: str) -> bool:
    return text.strip().lower() in _BLANKS


def holds_times(cells: Cells, *, windows: bool = False, with_units: bool = False) -> bool:
    """Whether most of the column's first cells are times, or windows."""
    sample, good = cells.filled[:50], 0
    for text in sample:
        with suppress(InputError):
            found = (parse_window if windows else parse_time)(_DATE.sub("", text))
            good += found.has_unit or not (with_units or text.count("-") > 1)
    return good > len(sample) / 2


def time_cell(value: float, *, in_clock: bool, of_day: bool) -> str | float:
    """A time as a table holds it, so that it reads back the same."""
    if not math.isfinite(value):
        return ""
    if not in_clock or value < 0:
        return plain(value)
    if of_day and float(value).is_integer() and value < 60_000:
        return clock(value)
    return f"{np.format_float_positional(value, trim='-')} min"


def _is_plain(text: str) -> bool:
    found = number_and_unit(text, ".") or number_and_unit(text, ",")
    return (found is not None and not found[1]) or text.strip().lower() == "inf"


def _parsed(parse: Callable[[str], _T], text: str, cells: Cells, index: int) -> _T:
    try:
        return parse(text)
    except InputError as error:
        raise TableError(located(cells.place(index), error.message)) from None
