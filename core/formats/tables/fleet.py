"""The fleet as a table, with a row for each kind of salesman."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields, replace
from typing import Any, NamedTuple

import numpy as np

from core.files.source import Source, quoted
from core.formats.options import Preview, ReadOptions, Row, TableError
from core.formats.tables.city_cells import CityFinder
from core.formats.tables.day_cells import CellReader, Cells, holds_times, is_blank, time_cell
from core.formats.tables.day_headings import fleet_heading, is_fleet_title, stop_heading
from core.formats.tables.headings import is_total, meaning
from core.formats.tables.sheet import Sheet, cell_at
from core.formats.tables.side_tables import Headed, best_headed, side_reading, skip_remarks
from core.formats.tables.stops import warn_of_bare_hours
from core.model.fleet import ANYWHERE, FleetRow
from core.model.instance import Instance
from core.model.text import name_key, plain

COLUMNS = tuple(field.name for field in fields(FleetRow))
_LEAST_COUNTS = {"count": 0, "min_stops": 1, "max_stops": 1}
_AMOUNTS = ("capacity", "min_length", "max_length", "cost", *_LEAST_COUNTS)
_TELLING = {"start", "capacity", "max_duration", "max_length", "max_stops"}
_AS_TIMES = {"start": "earliest", "end": "latest"}
_ANYWHERE = frozenset({ANYWHERE, "any", "open", "beliebig", "offen", "libre", "n'importe où"})


class FleetTable(NamedTuple):
    rows: tuple[FleetRow, ...]
    clock: bool  # a time has a unit
    unit: str  # of the capacities
    columns: dict[str, int]  # by role
    preview: Preview | None = None  # of a file of its own


def read_fleet(source: Source, instance: Instance, options: ReadOptions) -> FleetTable:
    """From a file or a pasted text, with headings. In a workbook, the sheet that looks like one."""
    with side_reading(source, options) as side:
        side.table = _headed(sheets := side.candidates(is_fleet))
        fleet = read_sheets(source, sheets, instance, options)
        side.roles = fleet.columns
        return fleet._replace(preview=side.preview())


def is_fleet(sheet: Sheet) -> bool:
    """By its name, or by headings that no table of cities or stops has."""
    if (table := _headed([sheet])) is None:
        return False
    headings = table.header.cells
    if any(meaning(cell) in ("x", "latitude") for cell in headings):
        return False
    roles = {fleet_heading(cell).role for cell in headings}
    of_stops = any(stop_heading(c).role and not fleet_heading(c).role for c in headings)
    telling = roles & {"name", "count"} and roles & _TELLING and not of_stops
    return bool(telling) or is_fleet_title(sheet.name or "")


def read_sheets(
    source: Source, sheets: list[Sheet], instance: Instance, options: ReadOptions
) -> FleetTable:
    if (table := _headed(sheets)) is None:
        raise TableError(f"The fleet needs headings, some of: {', '.join(COLUMNS)}.")
    rows = [row for row in skip_remarks(source, table.rows()) if not is_total(cell_at(row, 0))]
    if not rows:
        raise TableError("The fleet lists no salesman.")
    finder = CityFinder(source, table.sheet, instance)
    columns = _roles(source, table.gathered(rows).columns.values(), finder)
    reader = CellReader(
        options,
        table.sheet.separator,
        source.warn,
        lambda: (each.texts for each in columns.values()),
    )
    values, unit = _numbers(columns, reader)
    if "name" in columns:
        values["name"] = [table.sheet.name_in(text) for text in columns["name"].texts]
    for role in columns.keys() & _AS_TIMES:
        values[role] = [_city(row, columns[role].column, role, finder) for row in rows]
    given = ({role: cells[at] for role, cells in values.items()} for at in range(len(rows)))
    fleet = (FleetRow(**{role: v for role, v in row.items() if v is not None}) for row in given)
    places = {role: cells.column for role, cells in columns.items()}
    return FleetTable(tuple(fleet), reader.clock, unit, places)


def fleet_rows(
    fleet: Sequence[FleetRow], instance: Instance, *, clock: bool
) -> Iterator[list[str | float]]:
    """A header and the rows, which read back the same. Columns that are all blank are left out."""
    names = [name_key(name) for name in instance.names or ()]

    def cell(row: FleetRow, role: str) -> str | float:
        value = getattr(row, role)
        if value is None or isinstance(value, str):
            return value or ""
        if role in _AS_TIMES:
            label = instance.label(value)
            clear = names.count(name_key(label)) == 1 and any(map(str.isalpha, label))
            return label if clear and name_key(label) not in _ANYWHERE else value + 1
        if role in ("earliest", "latest", "max_duration"):
            return time_cell(value, in_clock=clock, of_day=role != "max_duration")
        return plain(value)

    used = [role for role in COLUMNS if role == "name" or any(cell(r, role) != "" for r in fleet)]
    yield [*used]
    yield from ([cell(row, role) for role in used] for row in fleet)


def _headed(sheets: list[Sheet]) -> Headed | None:
    return best_headed(sheets, lambda heading: fleet_heading(heading).role)


def _roles(source: Source, columns: Iterable[Cells], finder: CityFinder) -> dict[str, Cells]:
    found: dict[str, list[Cells]] = {}
    unused = []
    for cells in columns:
        role, unit = fleet_heading(cells.heading)
        if role in _AS_TIMES and holds_times(cells, with_units=True):
            role = role if any(map(finder.knows, cells.filled)) else _AS_TIMES[role]
        if role:
            found.setdefault(role, []).append(replace(cells, unit=cells.unit or unit))
        else:
            unused.append(cells)
    if "name" in found:  # of "id", "driver" and "name", any will do
        first, *others = sorted(found["name"], key=lambda cells: meaning(cells.heading) != "name")
        found["name"], unused = [first], unused + others
    for side in found.keys() & _AS_TIMES.values() if "window" in found else ():
        found["window"] += found[side]
    for role, rivals in found.items():
        if len(rivals) > 1:
            titles = " or ".join(quoted(cells.heading) for cells in rivals)
            raise TableError(
                f"The fleet's {role.replace('window', 'shift')} may be in column {titles}. "
                "Remove or rename one."
            )
    if unused:
        titles = ", ".join(quoted(cells.heading) for cells in unused)
        source.warn(f"The fleet has no use for {titles}. Its columns are: {', '.join(COLUMNS)}.")
    return {role: rivals[0] for role, rivals in found.items()}


def _numbers(columns: dict[str, Cells], reader: CellReader) -> tuple[dict[str, list[Any]], str]:
    """The cells of each role that holds numbers, None where blank, and the capacities' unit."""
    amounts = {role: reader.amounts(columns[role]) for role in _AMOUNTS if role in columns}
    sides = reader.spans(columns)
    warn_of_bare_hours(columns, sides, reader.warn)
    numbers = {role: each[0] for role, each in (amounts | sides).items()}
    if "max_duration" in columns:
        numbers["max_duration"] = reader.times(columns["max_duration"]).values
    for role in numbers.keys() & ("capacity", "max_duration"):
        columns[role].refuse(numbers[role] < 0, "cannot be negative")
    for role in numbers.keys() & _LEAST_COUNTS:
        counts, least = np.nan_to_num(numbers[role], nan=1.0, posinf=0.5), _LEAST_COUNTS[role]
        columns[role].refuse(
            (counts < least) | (counts % 1 > 0), f"is not a whole number from {least} up"
        )
    return {
        role: [
            (int(value) if role in _LEAST_COUNTS else value) if math.isfinite(value) else None
            for value in values.tolist()
        ]
        for role, values in numbers.items()
    }, amounts["capacity"][1] if "capacity" in amounts else ""


def _city(row: Row, column: int, role: str, finder: CityFinder) -> int | str | None:
    text = cell_at(row, column)
    if is_blank(text):
        return None
    if role == "end" and name_key(text).rstrip(".") in _ANYWHERE and not finder.knows(text):
        return ANYWHERE
    return finder.at(row, column)
