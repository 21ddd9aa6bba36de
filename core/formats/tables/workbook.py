"""Excel workbooks, streamed through openpyxl."""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager
from datetime import datetime, time, timedelta
from functools import cache, partial
from typing import Any, BinaryIO

from core.errors import InputError
from core.files.documents import xml_text
from core.files.source import Source
from core.formats.options import Row, TableError
from core.formats.tables.cells import Exact, Shown
from core.formats.tables.sheet import Sheet, place
from core.model.text import clock, plain

_MOST_ROWS = 1_048_576
_DAY_ZERO = datetime(1899, 12, 31)  # from which a cell counts its time

# These are about styles and extensions, of which nothing is read.
warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")


@contextmanager
def sheets_of(source: Source) -> Iterator[tuple[list[Sheet], list[Sheet]]]:
    """All the sheets of a workbook, and those of them that are not hidden."""
    if not source.head.startswith(b"PK"):
        raise InputError("This is an old or a locked workbook. Save it as plain .xlsx or as CSV.")
    with source.archive() as archive:
        if "[Content_Types].xml" not in archive.namelist():
            raise InputError("This archive is no Excel workbook. Save the table as .xlsx or CSV.")
    with ExitStack() as stack:

        @cache
        def book(computed: bool) -> Any:
            from openpyxl import load_workbook

            file = stack.enter_context(source.binary())
            with _damage():
                loaded = load_workbook(file, read_only=True, data_only=computed, keep_links=False)
            return stack.enter_context(closing(loaded))

        def cells(title: str, computed: bool) -> Iterator[tuple[int, Any]]:
            page = book(computed)[title]
            page.reset_dimensions()  # some programs state them wrongly
            with _damage():
                yield from zip(range(1, _MOST_ROWS + 1), page.iter_rows(), strict=False)

        def rows(title: str) -> Iterator[Row]:
            return _rows(cells(title, False), cells(title, True))

        pages = book(False).worksheets
        sheets = [Sheet(partial(rows, page.title), name=page.title) for page in pages]
        yield sheets, [s for s, p in zip(sheets, pages, strict=True) if p.sheet_state == "visible"]


def write_sheets(
    file: BinaryIO, sheets: Mapping[str, Iterable[Sequence[str | float | None]]]
) -> None:
    """The first row of each sheet is its header. Text is stored as text, whatever it opens with."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    def text_cell(page: Any, text: str, heading: bool) -> Any:
        cell = WriteOnlyCell(page, xml_text(text))
        cell.data_type = "s"
        if heading:
            cell.font = Font(bold=True)
        return cell

    book = Workbook(write_only=True)
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        page.freeze_panes = "A2"
        page.sheet_format.defaultColWidth = 16
        for number, row in enumerate(rows):
            page.append([text_cell(page, c, number == 0) if isinstance(c, str) else c for c in row])
    book.save(file)


def _rows(written: Iterator[tuple[int, Any]], computed: Iterator[tuple[int, Any]]) -> Iterator[Row]:
    """A formula that was never computed looks like an empty cell, but for its written form."""
    for number, cells in written:
        if formulas := [column for column, cell in enumerate(cells) if cell.data_type == "f"]:
            cells = next(results for row, results in computed if row == number)
            for column in formulas:
                if cells[column].value is None and cells[column].data_type == "n":
                    raise TableError(
                        f"{place(number, column)} holds a formula with no result. "
                        "Open the workbook in a spreadsheet, and save it again."
                    )
        texts = [_text(cell) for cell in cells]
        if any(map(str.strip, texts)):
            yield Row(number, texts)


def _text(cell: Any) -> str:
    value = cell.value
    if type(value) is int and len(digits := cell.number_format) > 1 and not digits.strip("0"):
        padded = Shown(value)
        padded.shown = padded.zfill(len(digits))
        return padded
    if type(value) in (int, float):
        return Exact(plain(value) if isinstance(value, float) else value)
    if isinstance(value, time):
        value = datetime.combine(_DAY_ZERO, value)
    if isinstance(value, datetime) and value < _DAY_ZERO + timedelta(days=31):  # such as 25:30
        value -= _DAY_ZERO
    if isinstance(value, timedelta) and value >= timedelta():
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return clock(minutes) + (f":{seconds:02}" if seconds else "")
    return "" if value is None else str(value)


@contextmanager
def _damage() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:  # openpyxl lets out whatever its parsers raise
        raise InputError("The workbook is damaged. Try saving it again.") from error
