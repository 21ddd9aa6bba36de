"""A reading with its working day: the file's own rules, and the tables that come beside it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from core.errors import Advice, InputError, located
from core.files.source import Source, quoted
from core.formats.catalogue import Use, format_of
from core.formats.losses import listed
from core.formats.matrix_json import reading as matrix_json
from core.formats.options import FoundRules, Reading, ReadOptions, TableError
from core.formats.tables import durations
from core.formats.tables import reading as table_reading
from core.formats.tables.day_headings import GRAMS_IN
from core.formats.tables.fleet import read_fleet
from core.formats.tables.headings import DEPOT_NAMES
from core.formats.tables.rules import fleet_beside_stops
from core.formats.tables.side_tables import side_source
from core.formats.tables.stop_table import read_stop_table
from core.formats.tables.stops import TITLES
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.stop_data import StopData
from core.model.text import counted, name_key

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
        source.warn(_unused(day.found, reading.instance))
    preview = reading.preview and replace(reading.preview, rules=day.described())
    problem = reading.problem
    if problem and day.instance is not reading.instance:
        problem = replace(problem, instance=day.instance)
    return replace(
        reading, instance=day.instance, settings=day.settings, preview=preview, problem=problem
    )


def read_durations(
    source: Source, instance: Instance, decimal: str | None = None
) -> tuple[Distances, bool]:
    """Travel times in the order of the cities, and whether they came with a unit."""
    with source.blamed():
        read = format_of(source, Use.READ_INSTANCE).read_instance
        if read is None:
            raise InputError("It holds routes, and not a matrix of travel times.")
        try:
            if read in (table_reading.read_text, table_reading.read_workbook):
                times, clock = table_reading.read_times(source, ReadOptions(decimal=decimal))
            elif read is matrix_json.read:
                times, clock = matrix_json.read_times(source, instance)
            else:
                times, clock = read(source, ReadOptions()).instance, False
        except TableError as error:  # its cures and choices would be taken for the cities' file
            raise InputError(str(error)) from None
        return durations.in_order_of(instance, times), clock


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
        names = enumerate(self.instance.names or ())
        depots = [city for city, name in names if len(name) < 9 and name_key(name) in DEPOT_NAMES]
        if depots:
            self.found = replace(self.found, depot=depots[0])
        if depots and self._options.with_rules:
            self.settings["depot"] = depots[0]
            if len(depots) > 1:
                self._warn(
                    f"Several cities are named 'depot'. City {depots[0] + 1} is the default."
                )

    def read_side_tables(self) -> None:
        options = self._options
        if options.fleet:
            with self._beside(options.fleet) as source:
                rows, clock, self._units["capacity"] = read_fleet(source, self.instance, options)
            self._set(clock, fleet=rows)
        if options.stops:
            with self._beside(options.stops) as source:
                if "fleet" not in self.settings and (
                    fleet := fleet_beside_stops(source, self.instance, options)
                ):
                    self._units["capacity"] = fleet.unit
                    self._set(fleet.clock, fleet=fleet.rows)
                self._add_stops(source)
        if options.durations:
            with self._beside(options.durations) as source:
                times, clock = read_durations(source, self.instance, options.decimal)
            self._set(clock, durations=times)
        self._match_units()
        data = self.settings.get("stop_data")
        asked = {name for names in (data and data.salesman) or () for name in names}
        if "fleet" not in self.settings and not all(map(str.isdecimal, asked)):
            text = "Stops ask for salesmen by name. Give a fleet, or leave that column out."
            self._warn(Advice(text, "fleet", columns={"salesman": "none"}))

    def described(self) -> FoundRules:
        data, fleet = self.settings.get("stop_data") or StopData(), self.settings.get("fleet", ())
        parts = [
            f"{TITLES[field.name]}s".replace("mans", "men")
            for field in fields(data)
            if getattr(data, field.name) is not None
        ]
        sentences = [f"Stops have {listed(parts)}."] if parts else []
        if "depot" in self.settings:
            sentences += [f"The depot is city {self.settings['depot'] + 1}."]
        if fleet:
            salesmen = counted(sum(row.count for row in fleet), "salesman", "salesmen")
            sentences += [f"The fleet has {salesmen}."]
        clock, opens = (
            self.settings.get("clock", False),
            data.filled("earliest", self.instance.size, np.nan),
        )
        depot = self.settings.get("depot", self.instance.depot)
        starts = [depot if r.start is None else r.start for r in fleet if r.earliest is None]
        unsaid = np.isnan(opens[starts if fleet else [depot]]).any()
        return replace(
            self.found,
            summary=" ".join(sentences),
            needs_speed=clock and "durations" not in self.settings,
            needs_start=bool(
                clock and unsaid and (data.earliest is not None or data.latest is not None)
            ),
        )

    @contextmanager
    def _beside(self, path: Path | str) -> Iterator[Source]:
        source = side_source(path, self._options.encoding)
        source.progress = self._progress
        yield source
        for warning in source.warnings:
            self._warn(located(source.name, warning))

    def _set(self, clock: bool, **settings: Any) -> None:
        self.settings |= settings | ({"clock": True} if clock else {})

    def _add_stops(self, source: Source) -> None:
        """A column of the stops' table takes the place of the cities' own."""
        table, instance = read_stop_table(source, self.instance, self._options), self.instance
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


def _unused(found: FoundRules, instance: Instance) -> Advice:
    parts = []
    if found.headings:
        noun = "columns" if len(found.headings) > 1 else "column"
        parts += [f"the {noun} {listed([*map(quoted, found.headings)])}"]
    if found.fleet_sheet:
        parts += [f"the fleet in the sheet {quoted(found.fleet_sheet)}"]
    if found.depot:
        name = quoted(instance.label(found.depot))
        parts += [f"the name {name}, which would make city {found.depot + 1} the default depot"]
    return Advice(
        f"Left unused: {'; '.join(parts)}. To plan with them, turn on the file's rules.",
        file_rules=True,
    )
