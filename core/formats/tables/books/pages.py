"""What the kinds of workbook share: values as text, merged cells, and formulas never computed."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from typing import NamedTuple

from core.errors import InputError
from core.formats.options import Row, TableError
from core.formats.tables.cells import Exact, Shown, is_no_road
from core.formats.tables.headings import is_total, meaning
from core.formats.tables.sheet import cell_at, place
from core.model.text import clock, plain

MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384
_DAY_ZERO = datetime(1899, 12, 31)  # from which a cell counts its time
_FEWEST_IDLE = 3  # so many formulas do not all give 0 by chance
_HEADED_BY = (("x", "y", "z"), ("latitude", "longitude"), ("from", "to", "cost", "time"))
_NEVER_COMPUTED = "formula never computed"
_CURE = "Open the workbook in a spreadsheet, recalculate it, and save it again."


class NoResult(str):
    """The empty cell of a formula for which nothing is stored."""

    __slots__ = ()


class ZeroResult(Exact):
    """A formula's stored 0, which some writers put in place of a result."""

    __slots__ = ()


class Merge(NamedTuple):
    rows: range  # from 1
    columns: range  # from 0


class Survey(NamedTuple):
    """What must be known of a whole sheet before its first row is understood."""

    merges: Sequence[Merge]
    formulas: int
    results: int  # of formulas, and neither 0 nor empty
    numbers: int  # cells that hold one without a formula
    stale: bool = False  # the writer asks for everything to be computed on opening


class Page(NamedTuple):
    name: str
    visible: bool
    rows: Callable[[], Iterator[Row]]  # as they are stored
    survey: Callable[[], Survey]


def rows_of(page: Page, warn: Callable[[str], None]) -> Iterator[Row]:
    """The rows that are not empty, as a spreadsheet would show them."""
    survey = page.survey()
    rows = _computed(page.rows(), survey, warn) if survey.formulas else page.rows()
    filled = (row for row in rows if any(map(str.strip, row.cells)))
    return _unmerged(filled, survey.merges) if survey.merges else filled


def _computed(rows: Iterator[Row], survey: Survey, warn: Callable[[str], None]) -> Iterator[Row]:
    """A stored 0 is believed if any other formula has a result. Totals are never read anyway.

    Beside columns that headings name as coordinates or roads, one that is not believed becomes
    text, which is refused only if its column is used.
    """
    idle = not survey.results and survey.formulas >= _FEWEST_IDLE
    refused = not survey.results and (survey.stale or (idle and survey.formulas > survey.numbers))
    totals: set[int] = set()
    headed: set[int] = set()
    for row in rows:
        if refused and not headed:
            headed = _headed_columns(row)
        first = next((at for at, cell in enumerate(row.cells) if cell.strip()), 0)
        for column, cell in enumerate(row.cells):
            if type(cell) is str and column > first and is_total(cell):
                totals.add(column)
            if not isinstance(cell, NoResult | ZeroResult):
                continue
            if isinstance(cell, ZeroResult) and not refused:
                if idle:
                    warn(f"Every formula gives 0, and so may never have been computed. {_CURE}")
            elif column in totals or is_total(row.cells[first]):
                row.cells[column] = ""
            elif headed and column not in headed and cell:
                row.cells[column] = _NEVER_COMPUTED
                warn(f"Its formulas were never computed. {_CURE}")
            else:
                fault = "that was never computed" if cell else "with no result"
                raise TableError(f"{place(row.number, column)} holds a formula {fault}. {_CURE}")
        yield row


def _headed_columns(row: Row) -> set[int]:
    """If the row heads points or roads, the columns that those are read from."""
    meanings = [meaning(cell) if type(cell) is str else None for cell in row.cells]
    for roles in _HEADED_BY:
        if set(roles[:2]) <= set(meanings):
            return {column for column, role in enumerate(meanings) if role in roles}
    return set()


def _unmerged(rows: Iterator[Row], merges: Sequence[Merge]) -> Iterator[Row]:
    """A merged value holds for each cell under it, but words are not repeated along a row.

    Those are a title, or a heading over several columns.
    """
    waiting = sorted(merges, key=lambda merge: -merge.rows.start)
    begun: list[tuple[range, range, str]] = []
    for row in rows:
        cells = list(row.cells)
        alone = sum(bool(cell.strip()) for cell in cells) == 1
        while waiting and waiting[-1].rows.start <= row.number:
            down, across = waiting.pop()
            if down.start == row.number and (text := cell_at(row, across.start)).strip():
                value = not alone and (re.match(r"\s*\W?\d", text) or is_no_road(text))
                begun.append((down, across if value else across[:1], text))
        begun = [each for each in begun if row.number in each[0]]
        for _, across, text in begun:
            cells += [""] * (across.stop - len(cells))
            cells[across.start : across.stop] = [text] * len(across)
        yield Row(row.number, cells)


def text_of(value: object, number_format: str = "") -> str:
    """A cell's value. A time is written as a clock shows it, and so is read as minutes."""
    if type(value) is float:
        value = plain(value)
    if type(value) is int and len(number_format) > 1 and not number_format.strip("0"):
        padded = Shown(value)
        padded.shown = padded.zfill(len(number_format))
        return padded
    if type(value) in (int, float):
        return Exact(value)
    if isinstance(value, time):
        value = datetime.combine(_DAY_ZERO, value)
    if isinstance(value, datetime) and value < _DAY_ZERO + timedelta(days=31):  # such as 25:30
        value -= _DAY_ZERO
    if isinstance(value, timedelta) and value >= timedelta():
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return clock(minutes) + (f":{seconds:02}" if seconds else "")
    return "" if value is None else str(value)


@contextmanager
def damage() -> Iterator[None]:
    try:
        yield
    except (MemoryError, InputError):
        raise
    except Exception as error:  # the libraries let out whatever their parsers raise
        cause = "The workbook is damaged, or locked by a password. Save it as plain .xlsx or CSV."
        raise InputError(cause) from error
