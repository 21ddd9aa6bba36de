"""A table of stops beside the cities, whose rows are matched by a city's number or its name."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.errors import Advice
from core.files.source import Source, quoted
from core.formats.options import STOP_ROLES, Preview, ReadOptions, Row, TableError
from core.formats.tables import stops
from core.formats.tables.city_cells import CityFinder
from core.formats.tables.day_cells import CellReader
from core.formats.tables.day_headings import stop_heading, vague_stop_heading
from core.formats.tables.fleet import is_fleet
from core.formats.tables.headings import is_total, meaning
from core.formats.tables.sheet import cell_at
from core.formats.tables.side_tables import Headed, best_headed, side_reading, skip_remarks
from core.model.instance import Instance
from core.model.stop_data import StopData
from core.model.text import name_key

_KEYS = ("name", "place", "id")


class StopTable(NamedTuple):
    """All of it in the order of the cities."""

    data: StopData
    clock: bool  # a time has a unit
    unit: str  # of the demands
    notes: dict[str, tuple[str, ...]]
    unlisted: list[int]  # the cities that have no row
    preview: Preview | None


def read_stop_table(source: Source, instance: Instance, options: ReadOptions) -> StopTable:
    """From a file or a pasted text. The stops' roles in `options.columns` name its columns."""
    named = {name_key(str(at)) for role, at in options.columns.items() if role in STOP_ROLES}

    def knows(heading: str) -> object:
        role = stop_heading(heading).role or vague_stop_heading(heading).role
        return role or meaning(heading) in _KEYS or name_key(heading) in named

    with side_reading(source, options) as side:
        sheets = side.candidates(lambda sheet: not (sheet.name and is_fleet(sheet)))
        table = side.table = best_headed(sheets, knows)
        if table is None or not _key_columns(table.header):
            raise TableError(
                "The stops need a heading 'city' above the cities' numbers, or 'name' above their "
                "names."
            )
        rows, keys, places = _matched(source, table, instance)
        extras = table.gathered(rows, but=keys)
        columns = extras.columns
        roles = stops.assigned(columns, table.header, options, keys)
        side.roles = dict(zip(("city", "city_name"), keys, strict=False)) | roles
        side.keeps_notes = True
        stops.warn_of_idle_columns(columns, roles, options, source.warn)
        if not roles:
            known = ", ".join(STOP_ROLES)
            source.warn(Advice(f"No column is known as one of: {known}. Name them.", "columns"))
        reader = CellReader(
            options,
            table.sheet.separator,
            source.warn,
            lambda: [columns[at].texts for at in roles.values()],
        )
        data, unit = stops.read_stops({role: columns[at] for role, at in roles.items()}, reader)
        notes, preview = extras.notes(but=roles.values()), side.preview()
    order = np.full(instance.size, -1, np.int32)
    order[places] = np.arange(len(places))
    return StopTable(
        data.of_cities(order),
        reader.clock,
        unit,
        {
            heading: tuple(cells[at] if at >= 0 else "" for at in order.tolist())
            for heading, cells in notes.items()
        },
        np.flatnonzero(order < 0).tolist(),
        preview,
    )


def _key_columns(header: Row) -> list[int]:
    """Those that may tell the cities, the likeliest first."""
    free = [at for at, cell in enumerate(header.cells) if not stop_heading(cell).role]
    return [at for key in _KEYS for at in free if meaning(header.cells[at]) == key]


def _matched(
    source: Source, table: Headed, instance: Instance
) -> tuple[list[Row], tuple[int, ...], list[int]]:
    """The rows of stops, the columns that tell their cities, and those cities."""
    rows = skip_remarks(source, table.rows())
    finder = _finder(source, table, rows, instance)
    last = next(cell for cell in rows[-1].cells if cell.strip()) if rows else ""
    if is_total(last) and not finder.knows(last):
        source.warn(f"Row {rows.pop().number}, {quoted(last)}, is no city, and is left out.")
    if not rows:
        raise TableError("The table lists no stop.")
    keys = _keys(table, rows, finder, instance)
    first_rows: dict[int, int] = {}
    for row in rows:
        if not any(cell_at(row, at).strip() for at in keys.values()):
            raise TableError(f"Row {row.number} names no city.")
        city = finder.of_row(row, keys)
        if first_rows.setdefault(city, row.number) != row.number:
            raise TableError(
                f"Row {row.number} is about {instance.mention(city)}, and so is row "
                f"{first_rows[city]}. Give each city one row."
            )
    return rows, tuple(keys.values()), list(first_rows)


def _finder(source: Source, table: Headed, rows: list[Row], instance: Instance) -> CityFinder:
    """By the cities' names, or failing that by a column that both tables have, such as "id"."""
    finder, columns = CityFinder(source, table.sheet, instance), _key_columns(table.header)
    if any(finder.knows(cell_at(row, at)) for at in columns for row in rows):
        return finder
    headings = {name_key(table.header.cells[at]) for at in columns} - {"city"}
    shared = next(
        (cells for note, cells in instance.notes.items() if name_key(note) in headings), None
    )
    return CityFinder(source, table.sheet, replace(instance, names=shared)) if shared else finder


def _keys(table: Headed, rows: list[Row], finder: CityFinder, instance: Instance) -> dict[str, int]:
    """The column of the cities' numbers as `city`, and that of their names as `name`."""
    columns, headings = _key_columns(table.header), table.header.cells

    def holds_numbers(at: int) -> bool:
        cells = [cell for row in rows if (cell := cell_at(row, at).strip())]
        return sum(cell.removesuffix(".0").isdecimal() for cell in cells) > len(cells) / 2

    def known_names(at: int) -> int:
        return sum(finder.knows(cell_at(row, at)) for row in rows)

    names = max(columns, key=known_names)
    keys = {"name": names} if known_names(names) else {}
    numbers = [at for at in columns if name_key(headings[at]) == "city" and holds_numbers(at)]
    if not keys and not numbers:
        numbers = [at for at in columns if holds_numbers(at) and not instance.names]
    if numbers:
        return {"city": numbers[0]} | {role: at for role, at in keys.items() if at != numbers[0]}
    return keys or {"name": columns[0]}
