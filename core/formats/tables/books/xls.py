"""The .xls of Excel 97 to 2003, read by xlrd."""

import io
import struct
from collections.abc import Iterator
from datetime import timedelta
from functools import cache, partial
from typing import Any

from core.files import limits
from core.files.source import Source
from core.formats.options import Row
from core.formats.tables.books.pages import (
    Merge,
    NoResult,
    Page,
    Survey,
    ZeroResult,
    damage,
    text_of,
)

_FORMULA, _END_OF_SHEET = 0x0006, 0x000A  # kinds of record
_LONGEST_SPAN = 31  # days; a time cell that holds more is a date


def pages_of(source: Source) -> list[Page]:
    from xlrd import open_workbook

    content = b"".join(source.blocks(limits.MOST_DOCUMENT_BYTES))
    with damage():
        book = open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )

    @cache
    def loaded(index: int) -> tuple[Any, list[tuple[int, int]]]:
        with damage():
            return book.sheet_by_index(index), list(_formulas(book, index))

    def survey(index: int) -> Survey:
        sheet, formulas = loaded(index)
        merges = [Merge(range(a + 1, b + 1), range(c, d)) for a, b, c, d in sheet.merged_cells]
        values = (value for row in range(sheet.nrows) for value in sheet.row_values(row))
        with damage():
            results = sum(bool(sheet.cell_value(*cell)) for cell in formulas)
        numbers = sum(isinstance(value, float) for value in values) - len(formulas)
        return Survey(merges, len(formulas), results, numbers)

    def rows(index: int) -> Iterator[Row]:
        sheet, formulas = loaded(index)
        computed = any(sheet.cell_value(*cell) != "" for cell in formulas)
        columns: dict[int, list[int]] = {}
        for row, column in formulas:
            columns.setdefault(row, []).append(column)
        for row in range(sheet.nrows):
            source.report(row / sheet.nrows)
            with damage():
                texts = [_text(book, cell) for cell in sheet.row(row)]
            for column in columns.get(row, ()):
                if not computed or sheet.cell_value(row, column) == 0:
                    texts[column] = ZeroResult(0) if computed else NoResult()
            yield Row(row + 1, texts)

    return [
        Page(name, not book._sheet_visibility[at], partial(rows, at), cache(partial(survey, at)))
        for at, name in enumerate(book.sheet_names())
    ]


def _formulas(book: Any, index: int) -> Iterator[tuple[int, int]]:
    """The row and the column of each formula in a sheet, which xlrd does not keep."""
    at, kind = book._sh_abs_posn[index], None
    while book.mem is not None and kind != _END_OF_SHEET:
        kind, length = struct.unpack_from("<HH", book.mem, at)
        if kind == _FORMULA:
            yield struct.unpack_from("<HH", book.mem, at + 4)
        at += 4 + length


def _text(book: Any, cell: Any) -> str:
    import xlrd

    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            shown = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return text_of(cell.value, (shown and shown.format_str) or "")
        case xlrd.XL_CELL_DATE if cell.value < _LONGEST_SPAN:
            return text_of(timedelta(days=cell.value))
        case xlrd.XL_CELL_DATE:
            return text_of(xlrd.xldate_as_datetime(cell.value, book.datemode))
        case xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        case xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
    return str(cell.value)
