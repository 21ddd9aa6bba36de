"""A reading with its working day: the file's own rules, and the tables that come beside it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from core.errors import Advice, InputError, located
from core.files.source import Source
from core.formats import day_summary
from core.formats.catalogue import Use, format_of
from core.formats.depots import likely_depot, named_depots
from core.formats.losses import listed
from core.formats.matrix_json import reading as matrix_json
from core.formats.options import FoundRules, Preview, Reading, ReadOptions, TableError
from core.formats.tables import durations
from core.formats.tables import reading as table_reading
from core.formats.tables.day_headings import GRAMS_IN
from core.formats.tables.fleet import FleetTable, read_fleet
from core.formats.tables.rules import fleet_beside_stops
from core.formats.tables.side_tables import side_source
from core.formats.tables.stop_table import StopTable, read_stop_table
from core.formats.tables.stops import TITLES
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.stop_data import StopData
from core.model.text import counted

_NAMED = 5  # how many cities a warning names


def with_workday(reading: Reading, source: Source, options: ReadOptions) -> Reading:
    """Warnings go to `source`, the cities' file."""
    found = reading.preview.rules if reading.preview else FoundRules()
    day = _Day(reading, found, source, options)
    if reading.problem is None and "depot" not in reading.settings and not reading.instance.depot:
        day.find_depot()
    try:
        day.read_side_tables()
    except TableError as error:
        error.preview = reading.preview and replace(reading.preview, summary="")
        raise
    if options.file_rules is None and not options.with_rules and day.found:
        source.warn(day_summary.unused(day.found, reading.instance))
    rules = day_summary.described(day.found, day.instance, day.settings)
    preview = reading.preview and replace(reading.preview, rules=rules)
    problem = reading.problem
    if problem and day.instance is not reading.instance:
        problem = replace(problem, instance=day.instance)
    return replace(
        reading, instance=day.instance, settings=day.settings, preview=preview, problem=problem
    )


def with_stop_table(reading: Reading, source: Source, options: ReadOptions) -> Reading:
    """For cities that are read already. The options, preview and messages are the table's."""
    day = _Day(reading, FoundRules(), source, options)
    table = day.add_stops(source, options)
    day.check_salesmen()
    listed_cities = counted(reading.instance.size - len(table.unlisted), "city", "cities")
    return Reading(
        day.instance,
        tuple(source.warnings),
        table.preview,
        settings=day.settings,
        summary=f"Rows for {listed_cities}. {day_summary.of_stops(table.data)}".strip(),
    )


def with_depot(reading: Reading, city: int) -> Reading:
    """With the preview's words and questions as they are for that depot."""
    reading = replace(reading, settings={**reading.settings, "depot": city})
    if preview := reading.preview:
        rules = day_summary.described(preview.rules, reading.instance, reading.settings)
        reading = replace(reading, preview=replace(preview, rules=rules))
    return reading


def read_durations(
    source: Source, instance: Instance, options: ReadOptions
) -> tuple[Distances, bool, Preview | None]:
    """Travel times in the order of the cities, whether they came with a unit, and a preview."""
    with source.blamed():
        read, preview = format_of(source, Use.READ_INSTANCE).read_instance, None
        if read is None:
            raise InputError("It holds routes, and not a matrix of travel times.")
        if read in (table_reading.read_text, table_reading.read_workbook):
            times, clock, preview = table_reading.read_times(source, options)
        elif read is matrix_json.read:
            times, clock = matrix_json.read_times(source, instance)
        else:
            times, clock = read(source, options).instance, False
        try:
            return durations.in_order_of(instance, times), clock, preview
        except TableError as error:
            error.preview = preview
            raise


class _Day:
    """Gathers the settings."""

    def __init__(
        self, reading: Reading, found: FoundRules, source: Source, options: ReadOptions
    ) -> None:
        self.instance, self.found = reading.instance, found
        self.settings: dict[str, Any] = dict(reading.settings)
        self._units, self._warn, self._options = dict(found.units), source.warn, options
        self._progress = source.progress

    def find_depot(self) -> None:
        depots = named_depots(self.instance)
        likely = depots[0] if depots else likely_depot(self.instance)
        self.found = replace(self.found, depot=depots[0] if depots else None, likely_depot=likely)
        if depots and self._options.with_rules:
            self.settings["depot"] = depots[0]
            if len(depots) > 1:
                self._warn(
                    f"Several cities are named 'depot'. City {depots[0] + 1} is the default."
                )

    def read_side_tables(self) -> None:
        options = replace(self._options, sheet=None)  # which is that of the cities
        if options.fleet:
            with self._beside(options.fleet) as source:
                self._add_fleet(read_fleet(source, self.instance, options))
        if options.stops:
            with self._beside(options.stops) as source:
                if "fleet" not in self.settings and (
                    fleet := fleet_beside_stops(source, self.instance, options)
                ):
                    self._add_fleet(fleet)
                self.add_stops(source, options)
        if options.durations:
            with self._beside(options.durations) as source:
                own = ReadOptions(decimal=options.decimal)
                try:
                    times, clock, _ = read_durations(source, self.instance, own)
                except TableError as error:  # its cures would be taken for the cities' file
                    raise InputError(str(error)) from None
            self._set(clock, durations=times)
        self._match_units()
        self.check_salesmen()

    def check_salesmen(self) -> None:
        data = self.settings.get("stop_data")
        asked = {name for names in (data and data.salesman) or () for name in names}
        if "fleet" not in self.settings and not all(map(str.isdecimal, asked)):
            text = "Stops ask for salesmen by name. Give a fleet, or leave that column out."
            self._warn(Advice(text, "fleet", columns={"salesman": "none"}))

    @contextmanager
    def _beside(self, path: Path | str) -> Iterator[Source]:
        source = side_source(path, self._options.encoding)
        source.progress = self._progress
        yield source
        for warning in source.warnings:
            self._warn(located(source.name, warning))

    def _set(self, clock: bool, **settings: Any) -> None:
        self.settings |= settings | ({"clock": True} if clock else {})

    def _add_fleet(self, fleet: FleetTable) -> None:
        self._units["capacity"] = fleet.unit
        self._set(fleet.clock, fleet=fleet.rows)

    def add_stops(self, source: Source, options: ReadOptions) -> StopTable:
        """A column of the stops' table takes the place of the cities' own."""
        table, instance = read_stop_table(source, self.instance, options), self.instance
        own = vars(self.settings.get("stop_data") or StopData())
        given = {role: cells for role, cells in vars(table.data).items() if cells is not None}
        if replaced := [TITLES[role] for role in given if own[role] is not None]:
            source.warn(f"Its {listed(replaced)} is used, and that in the cities' file is not.")
        if "demand" in given:
            self._units["demand"] = table.unit
        self._set(table.clock, stop_data=StopData(**own | given))
        notes = {
            f"{heading} (stops)" if instance.notes.get(heading, cells) != cells else heading: cells
            for heading, cells in table.notes.items()
        }
        if notes:
            self.instance = replace(instance, notes={**instance.notes, **notes})
        ends = {city for row in self.settings.get("fleet", ()) for city in (row.start, row.end)}
        ends.add(self.settings.get("depot", instance.depot))
        if unlisted := [city for city in table.unlisted if city not in ends]:
            names = listed([instance.mention(city) for city in unlisted], _NAMED)
            source.warn(f"It has no row for {names}, so the defaults apply there.")
        return table

    def _match_units(self) -> None:
        """Capacities in tonnes become kilograms, if the demands are."""
        demand, capacity = self._units.get("demand"), self._units.get("capacity")
        if not demand or not capacity or demand[:3] == capacity[:3]:
            return
        if demand not in GRAMS_IN or capacity not in GRAMS_IN:
            self._warn(
                f"Demands in {demand} are compared with capacities in {capacity} as they are."
            )
            return
        factor = GRAMS_IN[capacity] / GRAMS_IN[demand]
        self.settings["fleet"] = tuple(
            replace(row, capacity=row.capacity and round(row.capacity * factor, 9))
            for row in self.settings["fleet"]
        )
