"""Excel's .xlsx, streamed through openpyxl."""

import re
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, closing
from functools import cache, partial
from itertools import chain
from typing import Any

from core.files.source import Source
from core.formats.options import Row
from core.formats.tables.books.pages import (
    MOST_ROWS,
    Merge,
    NoResult,
    Page,
    Survey,
    ZeroResult,
    damage,
    text_of,
)

_STALE = re.compile(rb"""fullCalcOnLoad=["'](1|true)""")
_LINK = re.compile(r'(?i)=HYPERLINK\(.*"([^"]*)"\)')

# These are about styles and extensions, of which nothing is read.
warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")


def pages_of(source: Source, stack: ExitStack) -> list[Page]:
    """They can be read until `stack` is closed."""

    @cache
    def book(computed: bool) -> Any:
        from openpyxl import load_workbook

        file = stack.enter_context(source.binary())
        with damage():
            loaded = load_workbook(file, read_only=True, data_only=computed, keep_links=False)
        return stack.enter_context(closing(loaded))

    def cells(title: str, computed: bool) -> Iterator[tuple[int, Any]]:
        page = book(computed)[title]
        page.reset_dimensions()  # some programs state them wrongly
        with damage():
            yield from zip(range(1, MOST_ROWS + 1), page.iter_rows(), strict=False)

    def rows(title: str) -> Iterator[Row]:
        return _rows(cells(title, False), cells(title, True))

    return [
        Page(
            page.title,
            page.sheet_state == "visible",
            partial(rows, page.title),
            cache(partial(_survey, source, page._worksheet_path)),
        )
        for page in book(False).worksheets
    ]


def _rows(written: Iterator[tuple[int, Any]], computed: Iterator[tuple[int, Any]]) -> Iterator[Row]:
    """openpyxl gives either the formulas or their results, so the two are read side by side."""
    for number, cells in written:
        formulas = {at: cell.value for at, cell in enumerate(cells) if cell.data_type == "f"}
        if formulas:
            cells = next(results for row, results in computed if row == number)
        texts = [
            text_of(cell.value, cell.number_format if type(cell.value) is int else "")
            for cell in cells
        ]
        for column, formula in formulas.items():
            missing = cells[column].value is None and cells[column].data_type == "n"
            if not missing and texts[column] not in ("0", "00:00"):
                continue
            if link := _LINK.fullmatch(str(formula)):
                texts[column] = link[1]
            elif missing or formula != "=0":
                texts[column] = NoResult() if missing else ZeroResult(0)
        yield Row(number, texts)


def _survey(source: Source, path: str) -> Survey:
    """Merges come after the last row. Patterns find them in a hundredth of a parser's time."""
    from openpyxl.utils import range_boundaries

    merges, formulas, results, values, texts = [], 0, 0, 0, 0
    rest, prefix = b"", None
    with damage():
        for block in chain(source.member(path).blocks(), [b"row>"]):
            if prefix is None:
                prefix = root[1] if (root := re.search(rb"<(\w+:)worksheet", block)) else b""
            whole, row_end, rest = (rest + block).rpartition(b"row>")
            whole = (whole + row_end).replace(b"<" + prefix, b"<") if prefix else whole
            formulas += len(re.findall(rb"<f[ >/]", whole))
            results += len(re.findall(rb"<f\b[^<]*(?:</[\w:]+>\s*)?<v>(?!0?\.?0*<)", whole))
            values, texts = values + whole.count(b"<v>"), texts + whole.count(b't="s"')
            for area in re.findall(rb"""<mergeCell\s[^>]*?ref=["']([$\w]+:[$\w]+)""", whole):
                left, top, right, bottom = range_boundaries(area.decode())
                if left and top:
                    merges.append(Merge(range(top, bottom + 1), range(left - 1, right)))
        with source.archive() as archive:
            main = "xl/workbook.xml"
            stale = main in archive.namelist() and bool(_STALE.search(archive.read(main)))
    return Survey(merges, formulas, results, values - texts - formulas, stale)
