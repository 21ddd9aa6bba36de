"""The rules of a working day in the cities' own table or workbook, used only when switched on."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from core.errors import InputError, located
from core.files.source import Source, quoted
from core.formats.options import (
    STOP_ROLES,
    AmbiguityError,
    FoundRules,
    ReadOptions,
    TableError,
)
from core.formats.tables import fleet, stops
from core.formats.tables.day_cells import CellReader
from core.formats.tables.extras import Extras
from core.formats.tables.sheet import Sheet, ambiguous_sheet, cell_at, sheet_named
from core.formats.tables.side_tables import is_workbook, sheets_in
from core.formats.tables.table import Table
from core.model.instance import Instance
from core.model.text import name_key


class OwnRules(NamedTuple):
    instance: Instance  # with its notes, among them the columns of rules that are not used
    settings: dict[str, Any]
    found: FoundRules


def look_for_rules(extras: Extras, others: Sequence[Sheet]) -> FoundRules:
    """What the headings promise. No cell is judged, so this cannot fail."""
    found, columns = stops.candidates(extras.columns), extras.columns
    return FoundRules(
        columns={role: places[0] for role, places in found.items()},
        headings=tuple(columns[at].heading for at in sorted(set().union(*found.values()))),
        fleet_sheet=next((sheet.name for sheet in others if fleet.is_fleet(sheet)), None),
    )


def read_rules(
    table: Table, instance: Instance, extras: Extras, others: Sequence[Sheet], found: FoundRules
) -> OwnRules:
    """`others` are the workbook's further sheets."""
    source, options, columns = table.source, table.options, extras.columns
    if not options.with_rules:
        return OwnRules(replace(instance, notes=extras.notes(but=())), {}, found)
    taken = table.layout.columns.values()
    roles = stops.assigned(columns, table.layout.header, _for_own_columns(options), taken)
    stops.warn_of_idle_columns(columns, roles, options, source.warn)

    def other_numbers() -> Iterator[list[str]]:
        numeric = [at for role, at in table.layout.columns.items() if role != "name"]
        return ([cell_at(row, at) for at in (*numeric, *roles.values())] for row in table.rows())

    reader = CellReader(options, table.sheet.separator, source.warn, other_numbers)
    data, unit = stops.read_stops({role: columns[at] for role, at in roles.items()}, reader)
    settings: dict[str, Any] = {"stop_data": data} if data else {}
    units, clock = {"demand": unit}, reader.clock
    if sheet := _own_fleet_sheet(others, options):
        try:
            salesmen = fleet.read_sheets(source, [sheet], instance, options)
        except InputError as error:
            message = located(f"Sheet {quoted(sheet.name)}", error.message)
            choices = error.choices if isinstance(error, AmbiguityError) else ()
            raise (AmbiguityError(message, *choices) if choices else TableError(message)) from None
        settings["fleet"], units["capacity"] = salesmen.rows, salesmen.unit
        clock |= salesmen.clock
    return OwnRules(
        replace(instance, notes=extras.notes(but=roles.values())),
        settings | ({"clock": True} if clock else {}),
        replace(found, columns=roles, fleet_sheet=sheet.name if sheet else None, units=units),
    )


def _for_own_columns(options: ReadOptions) -> ReadOptions:
    """Beside a table of stops, the options name that table's columns, and its roles are settled."""
    if not options.stops:
        return options
    columns = {role: None if role in STOP_ROLES else at for role, at in options.columns.items()}
    return replace(options, columns=columns)


def fleet_beside_stops(
    source: Source, instance: Instance, options: ReadOptions
) -> fleet.FleetTable | None:
    """From another sheet of the workbook that holds the stops."""
    if not is_workbook(source):
        return None
    with source.blamed(), sheets_in(source) as sheets:
        sheet = _fleet_sheet(sheets, options) if len(sheets) > 1 else None
        return fleet.read_sheets(source, [sheet], instance, options) if sheet else None


def _own_fleet_sheet(sheets: Sequence[Sheet], options: ReadOptions) -> Sheet | None:
    """A sheet that the cities' file lacks may be in the stops' workbook."""
    names = {name_key(sheet.name or "") for sheet in sheets}
    lacking = options.fleet_sheet and name_key(options.fleet_sheet) not in names
    if lacking and options.stops and is_workbook(Source.of_file(options.stops)):
        return None
    return _fleet_sheet(sheets, options)


def _fleet_sheet(sheets: Sequence[Sheet], options: ReadOptions) -> Sheet | None:
    if options.fleet or options.fleet_sheet == "":
        return None
    if options.fleet_sheet:
        return sheet_named(sheets, options.fleet_sheet)
    likely = [*filter(fleet.is_fleet, sheets)]
    if len(likely) > 1:
        raise ambiguous_sheet(likely, "a fleet", "fleet_sheet", options)
    return likely[0] if likely else None
