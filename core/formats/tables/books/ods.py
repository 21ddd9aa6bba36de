"""OpenDocument spreadsheets. All sheets are in one XML file, which is therefore parsed once."""

import re
from collections.abc import Iterator
from datetime import timedelta
from xml.etree.ElementTree import Element

from core.errors import InputError
from core.files import limits
from core.files.documents import xml_elements
from core.files.source import Source
from core.formats.options import Row
from core.formats.tables.books.pages import (
    MOST_COLUMNS,
    MOST_ROWS,
    Merge,
    NoResult,
    Page,
    Survey,
    ZeroResult,
    damage,
    text_of,
)
from core.formats.tables.cells import Exact

_OFFICE, _TABLE, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{part}:1.0}}" for part in ("office", "table", "style")
)
_SPAN = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])|Err:\d+")


def pages_of(source: Source) -> list[Page]:
    with source.archive() as archive:
        manifest = "META-INF/manifest.xml"
        if manifest in archive.namelist() and b"encryption-data" in archive.read(manifest):
            raise InputError("The workbook is locked by a password. Save it without one.")
    pages, hidden, sheet = list[Page](), set(), _Gathered()
    for parents, element in xml_elements(source.member("content.xml")):
        if element.tag == "table-properties" and element.get(f"{_TABLE}display") == "false":
            hidden.add(parents[-1].get(f"{_STYLE}name"))
        elif element.tag == "table-row" and parents:
            with damage():
                sheet.add(element)
            parents[-1].remove(element)  # so that the tree never grows
        elif element.tag == "table" and parents:
            if parents[-1].tag == "spreadsheet":
                visible = element.get(f"{_TABLE}style-name", "") not in hidden
                name = element.get(f"{_TABLE}name", str(len(pages) + 1))
                pages.append(Page(name, visible, sheet.rows, sheet.survey))
            sheet = _Gathered()
    if not pages:
        raise InputError("This document holds no spreadsheet.")
    return pages


class _Gathered:
    """A sheet's rows. Equal neighbours are stored once, and blanks run to the sheet's far edges."""

    def __init__(self) -> None:
        self._rows: list[tuple[range, list[str]]] = []
        self._merges: list[Merge] = []
        self._next_row = 1
        self._formulas = self._results = self._numbers = self._cells = 0

    def add(self, row: Element) -> None:
        top, column, texts = self._next_row, 0, list[str]()
        for cell in row:
            width = min(_count(cell, "columns-repeated"), MOST_COLUMNS - column)
            text = "" if cell.tag == "covered-table-cell" else self._counted(cell)
            if text or isinstance(text, NoResult):
                texts += [""] * (column - len(texts)) + [text] * width
                down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
                if down * across > 1:
                    right = min(column + across, MOST_COLUMNS)
                    self._merges.append(Merge(range(top, top + down), range(column, right)))
            column += width
        self._next_row = min(top + _count(row, "rows-repeated"), MOST_ROWS + 1)
        if texts:
            self._rows.append((range(top, self._next_row), texts))
            self._cells += len(texts)
            if self._cells > limits.MOST_ROADS:
                raise InputError(f"A sheet has more than {limits.MOST_ROADS:,} cells, the limit.")

    def rows(self) -> Iterator[Row]:
        return (Row(number, list(texts)) for numbers, texts in self._rows for number in numbers)

    def survey(self) -> Survey:
        return Survey(self._merges, self._formulas, self._results, self._numbers)

    def _counted(self, cell: Element) -> str:
        text = _text(cell)
        if f"{_TABLE}formula" not in cell.attrib:
            self._numbers += isinstance(text, Exact)
            return text
        self._formulas += 1
        if isinstance(text, Exact) and not float(text):
            return ZeroResult(0)
        self._results += bool(text)
        return text if text or cell.find("p") is not None else NoResult()


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _text(cell: Element) -> str:
    shown = "\n".join("".join(_words(paragraph)) for paragraph in cell.iterfind("p"))
    if _ERROR.fullmatch(shown):
        return shown
    if (number := cell.get(f"{_OFFICE}value")) and cell.get(f"{_OFFICE}value-type") != "string":
        return text_of(float(number), "0" * len(shown) if re.fullmatch(r"0\d+", shown) else "")
    if span := _SPAN.fullmatch(cell.get(f"{_OFFICE}time-value", "")):
        days, hours, minutes, seconds = (float(part or 0) for part in span.groups()[1:])
        return span[1] + text_of(timedelta(days, seconds, hours=hours, minutes=minutes))
    if date := cell.get(f"{_OFFICE}date-value"):
        return date.replace("T", " ")
    return shown or cell.get(f"{_OFFICE}string-value", "")


def _words(element: Element) -> Iterator[str]:
    yield {"s": " ", "tab": "\t", "line-break": "\n"}.get(element.tag, element.text or "")
    for part in element:
        yield from _words(part)
        yield part.tail or ""
