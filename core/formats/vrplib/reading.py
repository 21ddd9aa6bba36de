"""Reading VRPLIB, which is TSPLIB with further keywords and sections, PyVRP's among them."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from core.arrays import Floats, Matrix
from core.errors import Advice, InputError
from core.files.source import Source, quoted
from core.formats.losses import listed
from core.formats.options import Reading, ReadOptions
from core.formats.tsplib import instances
from core.formats.tsplib.scanner import Document, Section, scan
from core.formats.vrplib.vehicles import Vehicles, settings_for, up_to
from core.model.fleet import FleetRow
from core.model.instance import Instance
from core.model.settings import Settings
from core.model.text import counted, plain

# Each is a keyword for all vehicles, or with _SECTION a number for each.
VEHICLE_LIMITS = {
    "CAPACITY": "capacity",
    "VEHICLES_MAX_DURATION": "max_duration",
    "VEHICLES_MAX_DISTANCE": "max_length",
    "VEHICLES_FIXED_COST": "cost",
}
STOP_SECTIONS = {
    "DEMAND_SECTION": ("demand",),
    "SERVICE_TIME_SECTION": ("service",),
    "TIME_WINDOW_SECTION": ("earliest", "latest"),
    "PRIZE_SECTION": ("skip_cost",),
}
DEPOTS, ALLOWED = "VEHICLES_DEPOT_SECTION", "VEHICLES_ALLOWED_CLIENTS_SECTION"

_VEHICLE_SECTIONS = (*(f"{keyword}_SECTION" for keyword in VEHICLE_LIMITS), DEPOTS, ALLOWED)
_RULE_SECTIONS = (*STOP_SECTIONS, *_VEHICLE_SECTIONS)
_RULE_KEYWORDS = (*VEHICLE_LIMITS, "VEHICLES", "SALESMEN", "DISTANCE", "SERVICE_TIME")
# Such a file is plain unless its rules are asked for, or it has a rule's section besides demands.
_PLAIN_TYPES = ("TSP", "ATSP", "CVRP", "ACVRP", "DCVRP")
_TYPES = (
    *_PLAIN_TYPES,
    *("MTSP", "VRP", "OVRP", "HFVRP", "MDVRP", "PCVRP", "SDVRP"),
    *("TSPTW", "VRPTW", "CVRPTW", "MDVRPTW", "PCVRPTW", "SDVRPTW"),
)


def read(source: Source, options: ReadOptions) -> Reading:
    document = scan(source, (*instances.SECTIONS, *_RULE_SECTIONS))
    if (kind := document.word("TYPE")) and kind not in _TYPES:
        raise document.fault("TYPE", f"TYPE {quoted(kind)} is not one of {', '.join(_TYPES)}.")
    instance, ids, depots = instances.read(source, document, options.no_road)
    for keyword in document.values:
        if keyword not in (*instances.KEYWORDS, *_RULE_KEYWORDS):
            source.warn(f"Line {document.lines[keyword]}: the keyword {keyword} is ignored.")
    sections = document.sections.keys() & _RULE_SECTIONS
    only_with_rules = kind not in ("", *_PLAIN_TYPES) or sections - {"DEMAND_SECTION"}
    if options.with_rules or (only_with_rules and options.file_rules is None):
        return Reading(instance, settings=_Rules(document, instance, ids, depots).settings())
    unused = [name for name in _RULE_KEYWORDS if name in document.values]
    unused += [name for name in _RULE_SECTIONS if name in sections]
    unused += ["all depots but the first"] * (len(depots) > 1)
    if unused and options.file_rules is None:
        text = f"Left unused: {listed(unused)}. To plan with them, turn on the file's rules."
        source.warn(Advice(text, file_rules=True))
    return Reading(instance)


class _Rules:
    def __init__(
        self, document: Document, instance: Instance, ids: list[int], depots: list[int]
    ) -> None:
        self._document, self._instance = document, instance
        self._places = {each: city for city, each in enumerate(ids)}
        self._depots = list(dict.fromkeys(depots)) or [instance.depot]

    def settings(self) -> Settings:
        document, columns = self._document, dict(self._columns())
        kind, most, exactly = document.word("TYPE"), *map(self._count, ("VEHICLES", "SALESMEN"))
        if most and exactly and exactly > most:
            raise document.fault("SALESMEN", f"There are {exactly} SALESMEN and {most} VEHICLES.")
        service = self._number("SERVICE_TIME")
        limits: dict[str, Any] = {
            cell: self._number(keyword) for keyword, cell in VEHICLE_LIMITS.items()
        }
        if distance := self._number("DISTANCE"):  # includes the service times, and 0 is no limit
            served = service or np.nansum(columns.get("service", 0))
            limits["max_duration" if served else "max_length"] = distance
        vehicles = list(self._vehicles(FleetRow(**limits), most))
        if any(name in document.sections for name in _VEHICLE_SECTIONS):
            most = sum(each.row.count for each in vehicles)
        salesmen = up_to(most) if most else "any" if "VRP" in kind else None
        settings = settings_for(self._instance, vehicles, columns, salesmen)
        if most and sum(each.row.count for each in vehicles) > most:
            settings["salesmen"] = salesmen
        if kind == "OVRP" and "fleet" in settings:
            settings["fleet"] = tuple(replace(row, end="anywhere") for row in settings["fleet"])
        elif kind == "OVRP":
            settings["open_routes"] = "all"
        return settings | {k: v for k, v in (("salesmen", exactly), ("service", service)) if v}

    def _number(self, keyword: str) -> float | None:
        if keyword not in self._document.values:
            return None
        word = self._document.word(keyword)
        if not re.fullmatch(r"\+?([0-9]{1,100}\.?[0-9]*|\.[0-9]+)(E[-+]?[0-9]{1,2})?", word):
            cause = f"{keyword} must be a number from 0, not {quoted(word)}."
            raise self._document.fault(keyword, cause)
        return float(word)

    def _count(self, keyword: str) -> int | None:
        number = self._number(keyword)
        if number is not None and not (number.is_integer() and 1 <= number < 2**31):
            raise self._document.fault(keyword, f"{keyword} must be a whole number from 1.")
        return None if number is None else int(number)

    def _columns(self) -> Iterator[tuple[str, Floats]]:
        for name, columns in STOP_SECTIONS.items():
            if section := self._document.sections.get(name):
                for column, cells in zip(columns, self._by_city(section, columns).T, strict=True):
                    compulsory = column == "skip_cost" and cells == 0
                    yield column, np.where(compulsory, math.nan, cells)

    def _by_city(self, section: Section, columns: tuple[str, ...]) -> Matrix:
        """A row for each city. Only a depot's may be left out."""
        width = 1 + len(columns)
        section.drop_end_mark()
        rows = section.rows(width, f"a city's number and {counted(len(columns), 'value')}")
        cells = np.full((self._instance.size, len(columns)), math.nan)
        seen = set()
        for index, number in enumerate(rows[:, 0].tolist()):
            city = self._city(section, index * width, number)
            if city in seen:
                raise section.fault(index * width, f"city {plain(number)} is listed twice.")
            seen.add(city)
            cells[city] = rows[index, 1:]
        if len(columns) == 2 and len(bad := np.flatnonzero(rows[:, 1] > rows[:, 2])):
            raise section.fault(bad[0] * width, "the window ends before it begins.")
        if missing := set(self._places.values()) - seen - set(self._depots):
            city_name = self._instance.label(min(missing))
            raise InputError(f"Line {section.line}: {section.name} lacks city {city_name}.")
        return cells

    def _city(self, section: Section, index: int, number: float) -> int:
        if number not in self._places:
            raise section.fault(index, f"there is no city {plain(number)}.")
        return self._places[int(number)]

    def _vehicles(self, common: FleetRow, most: int | None) -> Iterator[Vehicles]:
        """Where the file does not say which depot has which vehicle, any depot may send any."""
        sections = self._document.sections
        lines = {
            name: self._by_vehicle(sections[name]) for name in _VEHICLE_SECTIONS if name in sections
        }
        if not lines:
            count = most or max(1, self._instance.size - len(self._depots))
            for depot in self._depots:
                yield Vehicles(replace(common, count=count, start=depot))
            return
        if len(self._depots) > 1 and DEPOTS not in lines:
            raise InputError(f"With several depots, vehicles that differ need {DEPOTS}.")
        count = most or max(map(len, lines.values()))
        for name, found in lines.items():
            if len(found) != count or max(found, default=0) != count:
                cause = f"{name} must have a line for each vehicle, from 1 to {count}."
                raise InputError(f"Line {sections[name].line}: {cause}")
        starts = set()
        for number in range(1, count + 1):
            vehicle = self._vehicle(common, {name: found[number] for name, found in lines.items()})
            starts.add(vehicle.row.start)
            yield vehicle
        for depot in self._depots:
            if depot not in starts:  # which must not become a stop
                yield Vehicles(FleetRow(count=0, start=depot))

    def _by_vehicle(self, section: Section) -> dict[int, tuple[int, list[float]]]:
        """For each vehicle, where its line begins among the section's numbers, and its values."""
        found: dict[int, tuple[int, list[float]]] = {}
        section.drop_end_mark()
        for index, (number, *values) in section.lines():
            if not number.is_integer() or number < 1 or number in found:
                raise section.fault(index, f"{plain(number)} is not a further vehicle's number.")
            if section.name != ALLOWED and len(values) != 1:
                raise section.fault(index, "a line holds a vehicle's number and 1 value.")
            found[int(number)] = index, values
        return found

    def _vehicle(self, common: FleetRow, lines: dict[str, tuple[int, list[float]]]) -> Vehicles:
        row, allowed = replace(common, start=self._depots[0]), None
        for name, (index, values) in lines.items():
            section = self._document.sections[name]
            if name == ALLOWED:
                allowed = frozenset(self._city(section, index, number) for number in values)
            elif name == DEPOTS:
                row = replace(row, start=self._city(section, index, values[0]))
                if "DEPOT_SECTION" in self._document.sections and row.start not in self._depots:
                    raise section.fault(index, f"city {plain(values[0])} is not a depot.")
            else:
                cell = VEHICLE_LIMITS[name.removesuffix("_SECTION")]
                limit: dict[str, Any] = {cell: None if values[0] == math.inf else values[0]}
                row = replace(row, **limit)
        return Vehicles(row, allowed)
