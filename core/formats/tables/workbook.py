"""Workbooks: the sheets of .xlsx, .xls and .ods in, and .xlsx out."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any, BinaryIO

from core.errors import InputError
from core.files.documents import xml_text
from core.files.source import Source
from core.formats.tables.books import ods, xls, xlsx
from core.formats.tables.books.pages import Page, rows_of
from core.formats.tables.sheet import Sheet


@contextmanager
def sheets_of(source: Source) -> Iterator[tuple[list[Sheet], list[Sheet]]]:
    """All the sheets of a workbook, and those of them that are not hidden."""
    with ExitStack() as stack:
        pages = _pages(source, stack)
        sheets = [Sheet(partial(rows_of, page, source.warn), name=page.name) for page in pages]
        yield sheets, [sheet for sheet, page in zip(sheets, pages, strict=True) if page.visible]


def _pages(source: Source, stack: ExitStack) -> list[Page]:
    if not source.head.startswith(b"PK"):
        return xls.pages_of(source)
    with source.archive() as archive:
        members = archive.namelist()
    if "content.xml" in members:
        return ods.pages_of(source)
    if "[Content_Types].xml" not in members or "xl/workbook.bin" in members:
        raise InputError("This archive is no workbook that can be read. Save it as .xlsx or CSV.")
    return xlsx.pages_of(source, stack)


def write_sheets(
    file: BinaryIO,
    sheets: Mapping[str, Iterable[Sequence[str | float | None]]],
    add_more: Callable[[Any], None] = lambda book: None,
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
    add_more(book)
    book.save(file)
