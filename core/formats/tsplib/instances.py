"""The cities and distances of a TSPLIB file. `vrplib.reading` scans it, and adds any rules."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Matrix
from core.errors import InputError
from core.files import limits
from core.files.source import Source, quoted
from core.formats.tsplib.scanner import Document, Section
from core.model.distances import Distances
from core.model.instance import Instance, Leg
from core.model.metrics import Metric
from core.model.text import counted, plain

METRICS = {  # with the number of axes
    "EUC_2D": (Metric.ROUNDED_EUCLIDEAN, 2),
    "EUC_3D": (Metric.ROUNDED_EUCLIDEAN, 3),
    "MAN_2D": (Metric.ROUNDED_MANHATTAN, 2),
    "MAN_3D": (Metric.ROUNDED_MANHATTAN, 3),
    "MAX_2D": (Metric.ROUNDED_MAXIMUM, 2),
    "MAX_3D": (Metric.ROUNDED_MAXIMUM, 3),
    "CEIL_2D": (Metric.CEILED_EUCLIDEAN, 2),
    "ATT": (Metric.ATT, 2),
    "GEO": (Metric.GEO, 2),
    "GEOM": (Metric.GEOM, 2),
}
NO_ROAD_REMARK = "stands for no road"

# Whether a triangle's runs begin at the first city, and whether they include the diagonal.
# A triangle by columns is the opposite triangle by rows.
_TRIANGLES = {
    "LOWER_ROW": (True, False),
    "UPPER_COL": (True, False),
    "LOWER_DIAG_ROW": (True, True),
    "UPPER_DIAG_COL": (True, True),
    "UPPER_ROW": (False, False),
    "LOWER_COL": (False, False),
    "UPPER_DIAG_ROW": (False, True),
    "LOWER_DIAG_COL": (False, True),
}
KEYWORDS = {
    *("NAME", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"),
    *("NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
}
SECTIONS = {
    *("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION"),
    *("FIXED_EDGES_SECTION", "DEPOT_SECTION"),
}


class Contents(NamedTuple):
    instance: Instance
    ids: list[int]  # the file's number for each city
    depots: list[int]


def read(source: Source, document: Document, no_road: float | None) -> Contents:
    size = _check_header(document)
    display = None
    if document.word("EDGE_WEIGHT_TYPE") in METRICS:
        distances, ids = _measured(document, size)
    else:
        distances, ids = _listed(document, size, no_road), list(range(1, size + 1))
        if document.word("TYPE") == "TSP" and not distances.symmetric:
            source.warn("TYPE says TSP, but the matrix is asymmetric. It is used as it is.")
    drawn = document.sections.get("DISPLAY_DATA_SECTION")
    if drawn is None and distances.points is None:
        drawn = document.sections.get("NODE_COORD_SECTION")
    if drawn is not None:
        points, drawn_ids = _points(drawn, size, 3 if drawn.first_width == 4 else 2)
        if distances.points is not None and drawn_ids != ids:
            raise InputError(f"Line {drawn.line}: {drawn.name} lists other cities than the rest.")
        display, ids = np.ascontiguousarray(points[:, :2]), drawn_ids
    depots = _cities(document, "DEPOT_SECTION", ids)
    instance = Instance(
        distances,
        name=re.sub(r"(?i)\.a?tsp$", "", document.values.get("NAME", "")) or source.stem,
        comment="\n".join(line for line in document.comments if NO_ROAD_REMARK not in line),
        names=None if ids == list(range(1, size + 1)) else tuple(str(each) for each in ids),
        display=display,
        depot=depots[0] if depots else 0,
        fixed_legs=_fixed_legs(document, ids),
    )
    return Contents(instance, ids, depots)


def check_coordinates(section: Section, numbers: Floats) -> None:
    if len(bad := np.flatnonzero(~(np.abs(numbers) < limits.LARGEST_NUMBER))):
        raise section.fault(bad[0], f"{numbers.flat[bad[0]]} is too large for a coordinate.")


def _check_header(document: Document) -> int:
    """Refuse what cannot be honoured, and return the number of cities."""
    weights = document.word("EDGE_WEIGHT_TYPE")
    if not weights and "EDGE_WEIGHT_SECTION" not in document.sections:
        raise InputError("EDGE_WEIGHT_TYPE is missing. For points in a plane it is EUC_2D.")
    if weights not in (*METRICS, "EXPLICIT", ""):
        cause = f"EDGE_WEIGHT_TYPE {quoted(weights)} is not one of EXPLICIT, {', '.join(METRICS)}."
        raise document.fault("EDGE_WEIGHT_TYPE", cause)
    if document.dimension is None:
        raise InputError("DIMENSION, the number of cities, is missing.")
    return document.dimension


def _section(document: Document, name: str) -> Section:
    if name not in document.sections:
        raise InputError(f"{name} is missing.")
    return document.sections[name]


def _measured(document: Document, size: int) -> tuple[Distances, list[int]]:
    if listed := document.sections.get("EDGE_WEIGHT_SECTION"):
        raise InputError(f"Line {listed.line}: {listed.name} needs EDGE_WEIGHT_TYPE EXPLICIT.")
    metric, axes = METRICS[document.word("EDGE_WEIGHT_TYPE")]
    points, ids = _points(_section(document, "NODE_COORD_SECTION"), size, axes)
    return Distances.from_points(points, metric), ids


def _points(section: Section, size: int, axes: int) -> tuple[Matrix, list[int]]:
    """Coordinates and ids. Ids that are 1 to n in any order are the cities' numbers."""
    rows = section.rows(1 + axes, f"a city's number and its {axes} coordinates")
    if len(rows) != size:
        raise InputError(
            f"Line {section.line}: DIMENSION is {size}, but {section.name} lists "
            f"{counted(len(rows), 'city', 'cities')}."
        )
    check_coordinates(section, rows)
    ids = rows[:, 0]
    if len(bad := np.flatnonzero((ids != np.floor(ids)) | (np.abs(ids) > 2**53))):
        raise section.fault(bad[0] * (1 + axes), f"{ids[bad[0]]} is not a city's number.")
    order = np.argsort(ids, kind="stable")
    if len(bad := order[1:][np.diff(ids[order]) == 0]):
        raise section.fault(bad[0] * (1 + axes), f"city {plain(ids[bad[0]])} is listed twice.")
    if ids.min() == 1 and ids.max() == size:
        rows = rows[order]
    return rows[:, 1:], rows[:, 0].astype(np.int64).tolist()


def _listed(document: Document, size: int, no_road: float | None) -> Distances:
    limits.check_matrix(size)
    section = _section(document, "EDGE_WEIGHT_SECTION")
    numbers, layout = section.numbers, document.word("EDGE_WEIGHT_FORMAT")
    if not layout and len(numbers) != size * size:
        raise InputError("EDGE_WEIGHT_FORMAT is missing, and DIMENSION does not fit a full matrix.")
    if layout not in ("", "FULL_MATRIX", *_TRIANGLES):
        cause = f"{quoted(layout)} is not one of FULL_MATRIX, {', '.join(_TRIANGLES)}."
        raise document.fault("EDGE_WEIGHT_FORMAT", cause)
    runs = list(_runs(size, layout))
    if len(numbers) != (needed := sum(stop - start for start, stop in runs)):
        raise InputError(
            f"Line {section.line}: DIMENSION {size} as {layout} needs {needed:,} numbers, "
            f"but {section.name} holds {len(numbers):,}."
        )
    for comment in document.comments if no_road is None else ():
        if stated := re.match(rf"([0-9]+) {NO_ROAD_REMARK}", comment):
            no_road = float(stated[1])
    matrix = np.empty((size, size)) if layout in _TRIANGLES else numbers.reshape(size, size)
    taken = 0
    for city, (start, stop) in enumerate(runs):
        run = numbers[taken : taken + stop - start]
        taken += len(run)
        if no_road is not None:
            run[run == no_road] = math.inf
        if layout in _TRIANGLES:
            matrix[city, start:stop] = matrix[start:stop, city] = run
    return Distances.from_matrix(matrix, copy=False)


def _runs(size: int, layout: str) -> Iterator[tuple[int, int]]:
    """For each city, the range of cities that the section gives its distances to."""
    for city in range(size):
        if layout in _TRIANGLES:
            lower, diagonal = _TRIANGLES[layout]
            yield (0, city + diagonal) if lower else (city + 1 - diagonal, size)
        else:
            yield 0, size


def _cities(document: Document, name: str, ids: list[int]) -> list[int]:
    """The cities of a list that ends with -1."""
    if name not in document.sections:
        return []
    section, places = document.sections[name], {each: city for city, each in enumerate(ids)}
    numbers = section.numbers.tolist()
    if numbers[-1:] == [-1]:
        numbers.pop()
    for index, number in enumerate(numbers):
        if number not in places:
            raise section.fault(index, f"there is no city {plain(number)}.")
    return [places[number] for number in numbers]


def _fixed_legs(document: Document, ids: list[int]) -> tuple[Leg, ...]:
    cities = _cities(document, "FIXED_EDGES_SECTION", ids)
    for index in range(0, len(cities), 2):
        if len(set(cities[index : index + 2])) < 2:
            section = document.sections["FIXED_EDGES_SECTION"]
            raise section.fault(index, "a fixed edge joins two different cities.")
    return tuple(zip(cities[0::2], cities[1::2], strict=True))
