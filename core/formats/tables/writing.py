"""An instance as a table that keeps its names, its distances, its stops' columns and its notes."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from types import MappingProxyType
from typing import Any, BinaryIO

from core.files import limits
from core.formats.itinerary import coordinates
from core.formats.losses import losses, lost_settings
from core.formats.tables.day_cells import time_cell
from core.formats.tables.day_headings import stop_heading, vague_stop_heading
from core.formats.tables.delimited import write_rows
from core.formats.tables.fleet import fleet_rows
from core.formats.tables.headings import DEPOT_NAMES, NOTE_MARK, meaning
from core.formats.tables.matrix import ONE_WAY_CORNER
from core.formats.tables.triangles import looks_halved
from core.formats.tables.workbook import write_sheets
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.stop_data import NUMBER_COLUMNS, StopData
from core.model.text import name_key, plain

Rows = Iterator[list[str | float]]
Settings = Mapping[str, Any]  # keywords of `Problem`

_NONE: Settings = MappingProxyType({})
_AXES = ("x", "y", "z", "latitude", "longitude")


def write_text(
    file: BinaryIO, instance: Instance, settings: Settings = _NONE, separator: str = ","
) -> list[str]:
    rows, warnings = _table(instance, settings)
    write_rows(file, rows, separator)
    return warnings + lost_settings(settings, "depot", "stop_data")


def write_workbook(file: BinaryIO, instance: Instance, settings: Settings = _NONE) -> list[str]:
    rows, warnings = _table(instance, settings)
    sheets = {"Cities": rows}
    if fleet := settings.get("fleet"):
        sheets["Fleet"] = fleet_rows(fleet, instance, clock=settings.get("clock", False))
    write_sheets(file, sheets)
    return warnings + lost_settings(settings, "depot", "stop_data", "fleet")


def note_headings(instance: Instance, misleads: Callable[[str], object]) -> list[str]:
    """The headings of the user's own columns, marked where a reader would take them for more."""
    return [note + NOTE_MARK if misleads(name_key(note)) else note for note in instance.notes]


def _table(instance: Instance, settings: Settings) -> tuple[Rows, list[str]]:
    """Points where a table's points give the same distances, and else a matrix if one fits."""
    instance = replace(instance, depot=settings.get("depot", instance.depot))
    plain_metric = instance.distances.metric in (Metric.EUCLIDEAN, Metric.GREAT_CIRCLE)
    exact = plain_metric and instance.display is None
    as_points = exact or instance.size > limits.MOST_MATRIX_CITIES
    kept = [
        "names",
        "notes",
        *["coordinates"] * as_points,
        *["distances"] * (exact or not as_points),
    ]
    if instance.depot and name_key(instance.label(instance.depot)) in DEPOT_NAMES:
        kept.append("depot")
    rules = _stop_columns(settings.get("stop_data") or StopData(), settings.get("clock", False))

    def misleads(heading: str) -> object:
        role = stop_heading(heading).role
        if not as_points:  # among distances, only a rule's heading is known to be no city
            return rules or not role
        role = role or vague_stop_heading(heading).role
        return (rules and role) or meaning(heading) in _AXES

    columns = [*rules.values(), *instance.notes.values()]
    further = chain([[*rules, *note_headings(instance, misleads)]], zip(*columns, strict=True))
    rows = _points(instance) if as_points else _matrix(instance)
    if columns:
        rows = ([*row, *cells] for row, cells in zip(rows, further, strict=True))
    return rows, losses(instance, *kept)


def _stop_columns(data: StopData, clock: bool) -> dict[str, Sequence[str | float]]:
    def cell(role: str, value: float) -> str | float:
        if role in ("service", "earliest", "latest"):
            return time_cell(value, in_clock=clock, of_day=role != "service")
        return "" if math.isnan(value) else "inf" if value == math.inf else plain(value)

    columns: dict[str, Sequence[str | float]] = {
        role: [cell(role, value) for value in cells.tolist()]
        for role in NUMBER_COLUMNS
        if (cells := getattr(data, role)) is not None
    }
    return columns | ({"salesman": [*map("|".join, data.salesman)]} if data.salesman else {})


def _points(instance: Instance) -> Rows:
    axes, points = coordinates(instance)
    assert points is not None
    yield ["name", *axes]
    for city, point in enumerate(points):
        yield [instance.label(city), *map(plain, point.tolist())]


def _matrix(instance: Instance) -> Rows:
    distances, labels = instance.distances, [instance.label(city) for city in range(instance.size)]
    halved = distances.points is None and not distances.symmetric and looks_halved(distances.values)
    yield [ONE_WAY_CORNER if halved else "from/to", *labels]
    for band in distances.bands():
        for label, costs in zip(labels[band], distances.rows(band), strict=True):
            yield [label, *("inf" if cost == math.inf else plain(cost) for cost in costs.tolist())]
