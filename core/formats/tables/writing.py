"""An instance as a table that keeps its names and its distances."""

import math
from collections.abc import Iterator
from typing import BinaryIO

from core.files import limits
from core.formats.itinerary import coordinates
from core.formats.losses import losses
from core.formats.tables.delimited import write_rows
from core.formats.tables.matrix import ONE_WAY_CORNER
from core.formats.tables.triangles import looks_halved
from core.formats.tables.workbook import write_sheets
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.text import plain

Rows = Iterator[list[str | float]]


def write_text(file: BinaryIO, instance: Instance, separator: str = ",") -> list[str]:
    rows, warnings = _table(instance)
    write_rows(file, rows, separator)
    return warnings


def write_workbook(file: BinaryIO, instance: Instance) -> list[str]:
    rows, warnings = _table(instance)
    write_sheets(file, {"Cities": rows})
    return warnings


def _table(instance: Instance) -> tuple[Rows, list[str]]:
    """Points where a table's points give the same distances, and else a matrix if one fits."""
    plain_metric = instance.distances.metric in (Metric.EUCLIDEAN, Metric.GREAT_CIRCLE)
    if plain_metric and instance.display is None:
        return _points(instance), losses(instance, "names", "coordinates", "distances")
    if instance.size > limits.MOST_MATRIX_CITIES:
        return _points(instance), losses(instance, "names", "coordinates")
    return _matrix(instance), losses(instance, "names", "distances")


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
