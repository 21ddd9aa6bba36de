"""An instance from a text table or a workbook, with a preview of what was understood."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from core.errors import Advice
from core.files.source import Source, quoted
from core.formats.network import missing_roads
from core.formats.options import (
    AmbiguityError,
    Choice,
    Kind,
    Preview,
    Reading,
    ReadOptions,
    Row,
    TableError,
)
from core.formats.tables import delimited, matrix, points, roads, workbook
from core.formats.tables.cells import column_letter
from core.formats.tables.layout import Layout, layout_of
from core.formats.tables.sheet import Sheet, cell_at, filled_width
from core.formats.tables.table import Table, Understood
from core.model.text import name_key

_READERS: dict[Kind, Callable[[Table], Understood]] = {
    Kind.MATRIX: matrix.read,
    Kind.POINTS: points.read,
    Kind.GEOGRAPHIC: points.read,
    Kind.ROADS: roads.read,
}
_PREVIEW_ROWS = 50
_PREVIEW_COLUMNS = 40


def read_text(source: Source, options: ReadOptions) -> Reading:
    return _read(source, delimited.sheet_of(source, options.separator), options, ())


def read_workbook(source: Source, options: ReadOptions) -> Reading:
    with workbook.sheets_of(source) as (sheets, visible):
        names = tuple(sheet.name or "" for sheet in sheets)
        if not sheets:
            raise TableError("The workbook is empty.")
        try:
            sheet = _asked(sheets, options.sheet) if options.sheet else _only(visible, options)
        except TableError as error:
            error.preview = _preview(source, (visible or sheets)[0], None, options, names)
            raise
        return _read(source, sheet, options, names)


def _asked(sheets: Sequence[Sheet], asked: str) -> Sheet:
    by_number = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    known = by_number | {name_key(sheet.name or ""): sheet for sheet in sheets}
    if name_key(asked) not in known:
        names = ", ".join(quoted(sheet.name) for sheet in sheets)
        raise TableError(f"There is no sheet {quoted(asked)}. The sheets are {names}.")
    return known[name_key(asked)]


def _only(sheets: Sequence[Sheet], options: ReadOptions) -> Sheet:
    """The one sheet that looks like a table of cities."""
    filled = [sheet for sheet in sheets if next(sheet.rows(), None)]
    if not filled:
        raise TableError("The workbook is empty.")
    likely = [sheet for sheet in filled if len(filled) == 1 or _has_layout(sheet, options)]
    if len(likely) > 1:
        names = [sheet.name for sheet in likely]
        raise AmbiguityError(
            Advice(
                f"Several sheets hold a table: {', '.join(map(quoted, names))}. Choose one.",
                "sheet",
            ),
            *(Choice(f"The sheet {name}", replace(options, sheet=name)) for name in names),
        )
    return (likely or filled)[0]


def _has_layout(sheet: Sheet, options: ReadOptions) -> bool:
    try:
        layout_of(sheet, options)
    except TableError as error:
        return isinstance(error, AmbiguityError)
    return True


def _read(source: Source, sheet: Sheet, options: ReadOptions, sheets: tuple[str, ...]) -> Reading:
    layout = None
    try:
        layout = layout_of(sheet, options)
        for warning in layout.warnings:
            source.warn(warning)
        instance, summary, decimal, two_way = _READERS[layout.kind](
            Table(source, sheet, layout, options)
        )
        if not instance.size:
            raise TableError("The table lists no city.")
    except TableError as error:
        error.preview = _preview(source, sheet, layout, options, sheets)
        raise
    if missing := missing_roads(instance.distances):
        summary += f" {missing:,} of the {instance.size * (instance.size - 1):,} legs "
        summary += "has no road." if missing == 1 else "have no road."
    preview = replace(
        _preview(source, sheet, layout, replace(options, decimal=decimal, two_way=two_way), sheets),
        cities=instance.size,
        missing_roads=missing,
        summary=summary,
    )
    return Reading(replace(instance, name=source.stem), preview=preview)


def _preview(
    source: Source,
    sheet: Sheet,
    layout: Layout | None,
    options: ReadOptions,
    sheets: tuple[str, ...],
) -> Preview:
    rows = []
    with suppress(TableError):  # the rows before a fault are worth showing
        for number, cells in islice(sheet.rows(), _PREVIEW_ROWS):
            rows.append(Row(number, [str(cell) for cell in cells[:_PREVIEW_COLUMNS]]))
    encoding = source.encoding if sheet.separator else None
    settled = replace(options, sheet=sheet.name, separator=sheet.separator, encoding=encoding)
    header = layout.header if layout else None
    if layout:
        settled = replace(
            settled,
            kind=layout.kind,
            first_row=header.number if header else layout.first_row,
            header=header is not None,
            columns=dict(layout.columns),
        )
    columns = range(max((filled_width(row.cells) for row in rows), default=0))
    headings = ((header and cell_at(header, at)) or column_letter(at) for at in columns)
    return Preview(options=settled, rows=tuple(rows), headings=tuple(headings), sheets=sheets)
