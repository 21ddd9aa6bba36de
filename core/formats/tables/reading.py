"""An instance from a text table or a workbook, with a preview of what was understood."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from core.files.source import Source
from core.formats.network import missing_roads
from core.formats.options import (
    STOP_ROLES,
    AmbiguityError,
    FoundRules,
    Kind,
    Preview,
    Reading,
    ReadOptions,
    TableError,
)
from core.formats.tables import delimited, durations, matrix, points, roads, rules, workbook
from core.formats.tables.extras import Extras
from core.formats.tables.fleet import is_fleet
from core.formats.tables.layout import layout_of
from core.formats.tables.shapes import Layout
from core.formats.tables.sheet import Sheet, ambiguous_sheet, sheet_named
from core.formats.tables.side_tables import is_workbook
from core.formats.tables.summary import summary_of
from core.formats.tables.table import Table, Understood
from core.model.distances import Distances
from core.model.instance import Instance

_READERS: dict[Kind, Callable[[Table], Understood]] = {
    Kind.MATRIX: matrix.read,
    Kind.POINTS: points.read,
    Kind.GEOGRAPHIC: points.read,
    Kind.ROADS: roads.read,
}


def read_text(source: Source, options: ReadOptions) -> Reading:
    return _read(source, delimited.sheet_of(source, options.separator), options)


def read_workbook(source: Source, options: ReadOptions) -> Reading:
    with workbook.sheets_of(source) as (sheets, visible):
        sheet = _chosen(source, sheets, visible, options)
        others = sheets if options.fleet_sheet else [each for each in visible if each is not sheet]
        return _read(source, sheet, options, sheets, others)


def read_times(source: Source, options: ReadOptions) -> tuple[Instance, bool, Preview]:
    """A table of travel times, and whether they have a unit and so are minutes."""
    minutes = durations.Minutes()
    if is_workbook(source):
        with workbook.sheets_of(source) as (_, visible):
            sheet = _chosen(source, visible, visible, options)
            reading = _read(source, minutes(sheet), options, visible)
    else:
        reading = _read(source, minutes(delimited.sheet_of(source)), options)
    times, preview = reading.instance, reading.preview
    assert preview is not None
    size = durations.unit_of(preview.headings[int(preview.options.columns.get("cost") or 0)])
    if size is None or minutes.found or times.distances.points is not None:
        return times, minutes.found, preview
    in_minutes = Distances.from_matrix(times.distances.values * size, copy=False)
    return replace(times, distances=in_minutes), True, preview


def _chosen(
    source: Source, sheets: Sequence[Sheet], visible: Sequence[Sheet], options: ReadOptions
) -> Sheet:
    if not sheets:
        raise TableError("The workbook is empty.")
    try:
        return sheet_named(sheets, options.sheet) if options.sheet else _only(visible, options)
    except TableError as error:
        error.preview = (visible or sheets)[0].preview(source, None, options, sheets)
        raise


def _only(sheets: Sequence[Sheet], options: ReadOptions) -> Sheet:
    """The one sheet that looks like a table of cities."""
    filled = [sheet for sheet in sheets if next(sheet.rows(), None)]
    if not filled:
        raise TableError("The workbook is empty.")
    likely = [sheet for sheet in filled if len(filled) == 1 or _has_layout(sheet, options)]
    if len(likely) > 1:
        likely = [sheet for sheet in likely if not is_fleet(sheet)] or likely
    if len(likely) > 1:
        raise ambiguous_sheet(likely, "a table", "sheet", options)
    return (likely or filled)[0]


def _has_layout(sheet: Sheet, options: ReadOptions) -> bool:
    try:
        layout_of(sheet, options)
    except TableError as error:
        return isinstance(error, AmbiguityError)
    return True


def _read(
    source: Source,
    sheet: Sheet,
    options: ReadOptions,
    sheets: Sequence[Sheet] = (),
    others: Sequence[Sheet] = (),
) -> Reading:
    """`sheets` are all of a workbook, and the fleet may be on one of the `others`."""
    layout, found = None, FoundRules()
    try:
        layout = layout_of(sheet, options)
        for warning in layout.warnings:
            source.warn(warning)
        table = Table(source, sheet, layout, options)
        understood = _READERS[layout.kind](table)
        instance, extras = understood.instance, understood.extras
        if not instance.size:
            raise TableError("The table lists no city.")
        extras = extras or Extras(sheet, layout.header, ())
        found = rules.look_for_rules(extras, others)
        instance, settings, found = rules.read_rules(table, instance, extras, others, found)
    except TableError as error:
        error.preview = replace(_preview(source, sheet, layout, options, sheets), rules=found)
        raise
    settled = replace(options, decimal=understood.decimal, two_way=understood.two_way)
    missing = missing_roads(instance.distances)
    obeyed = found.columns.values() if options.with_rules else ()
    preview = replace(
        _preview(source, sheet, layout, settled, sheets),
        cities=instance.size,
        missing_roads=missing,
        summary=summary_of(table, understood, missing, obeyed, len(sheets)),
        rules=found,
    )
    return Reading(replace(instance, name=source.stem), preview=preview, settings=settings)


def _preview(
    source: Source,
    sheet: Sheet,
    layout: Layout | None,
    options: ReadOptions,
    sheets: Sequence[Sheet],
) -> Preview:
    if layout is None:
        return sheet.preview(source, None, options, sheets)
    header = layout.header
    own = {role: at for role, at in options.columns.items() if role in STOP_ROLES}
    settled = replace(
        options,
        kind=layout.kind,
        first_row=header.number if header else layout.first_row,
        header=header is not None,
        columns={**layout.addresses, **layout.columns, **own},
    )
    keeps_notes = layout.kind in (Kind.POINTS, Kind.GEOGRAPHIC)
    return replace(sheet.preview(source, header, settled, sheets), keeps_notes=keeps_notes)
