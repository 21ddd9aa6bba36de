"""An instance, or travel times, from a matrix in JSON."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from core.arrays import Matrix
from core.errors import InputError
from core.files import limits
from core.files.documents import read_json
from core.files.source import Source, quoted
from core.formats import geojson
from core.formats.losses import listed
from core.formats.matrix_json.replies import UNUSED, Place, Reply, boiled_down, failure_in, reply_in
from core.formats.options import Reading, ReadOptions
from core.formats.tables.cells import is_no_road, number_and_unit
from core.formats.tables.table import city_names
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.text import counted, name_key

_SECONDS_A_MINUTE = 60.0
_NAMED = 12  # how many unused members are named


class _Matrices(NamedTuple):
    """Square, with infinity for no road. At least one of the two is there."""

    distances: Matrix | None
    seconds: Matrix | None
    places: list[Place]


def read(source: Source, options: ReadOptions) -> Reading:
    """The distances are the costs, and the durations the travel times. Either serves alone."""
    document = read_json(source, boiled_down, floats=True)
    if isinstance(document, dict) and "features" in document:
        return geojson.read(source, options)
    distances, seconds, places = _matrices(document, source.warn, options.no_road)
    asked = name_key(str(options.columns.get("cost") or "distances")).removesuffix("s")
    if asked not in ("distance", "duration") or (asked == "duration" and seconds is None):
        raise InputError(f"It has no {quoted(options.columns['cost'])} to take as the costs.")
    by_time = distances is None or asked == "duration"
    costs, settings = seconds if by_time else distances, {}
    assert costs is not None
    summary = f"A matrix of {counted(len(costs), 'city', 'cities')}. The costs are its "
    summary += "durations, as they stand." if by_time else "numbers, as they stand."
    if distances is not None and seconds is not None:
        costs[np.isinf(seconds)] = math.inf
        summary = summary.replace("numbers", "distances")
        if options.file_rules is False or not options.file_times or options.durations:
            summary += "" if by_time else " Its durations are not used."
        else:
            minutes = Distances.from_matrix(seconds / _SECONDS_A_MINUTE, copy=False)
            settings = {"durations": minutes, "clock": True}
            summary += " The travel times are its durations, turned from seconds into minutes."
    if isinstance(document, dict) and (idle := document.get(UNUSED)):
        summary += f" Not used for the routes: {listed([*map(quoted, idle)], _NAMED)}."
    located = [place.position for place in places if place.position]
    instance = Instance(
        Distances.from_matrix(costs, copy=False),
        name=source.stem,
        names=city_names([place.name for place in places]),
        display=np.array(located) if len(located) == len(costs) else None,
        display_geographic=len(located) == len(costs),
    )
    return Reading(instance, settings=settings, summary=summary)


def read_times(source: Source, cities: Instance) -> tuple[Instance, bool]:
    """Travel times for these cities, and whether they are known to be minutes.

    A service names its places by their streets, so names count only if they are the cities' own.
    """
    document = read_json(source, boiled_down, floats=True)
    distances, seconds, places = _matrices(document, source.warn, None)
    times = distances if seconds is None else seconds / _SECONDS_A_MINUTE
    if times is None or (seconds is None and places and places[0].position):
        raise InputError("It holds distances, and no travel times.")
    names = city_names([place.name for place in places])
    if names and cities.names and not {*map(name_key, cities.names)} <= {*map(name_key, names)}:
        source.warn("Its places have other names than the cities, and are matched by their order.")
        names = None
    return Instance(Distances.from_matrix(times, copy=False), names=names), seconds is not None


def _matrices(document: Any, warn: Callable[[str], None], no_road: float | None) -> _Matrices:
    reply = reply_in(document)
    if reply is None:
        raise InputError(_what_else(document))
    if reply.distances is None and reply.seconds is None:
        raise InputError("No element of its matrix has a distance or a duration.")
    distances, seconds = (rows and _square(rows) for rows in (reply.distances, reply.seconds))
    found = [matrix for matrix in (distances, seconds) if matrix is not None]
    size = len(found[0])
    for part in (*found, reply.origins, reply.destinations):
        if part is not None and len(part) != size:
            raise InputError(f"Its parts do not agree: one has {size} places, another {len(part)}.")
    order = _columns_in_order(reply, found[0], warn)
    for matrix in found:
        for row in matrix:
            row[:] = row[order]
            row[np.isnan(row) | (row == no_road)] = math.inf
    return _Matrices(distances, seconds, reply.origins or [])


def _square(rows: list[list[Any]]) -> Matrix:
    """With NaN for null."""
    size, widths = len(rows), {len(row) for row in rows}
    limits.check_matrix(size)
    if widths != {size}:
        width = min(widths) if len(widths) == 1 else f"{min(widths)} to {max(widths)}"
        raise InputError(
            f"It has {counted(size, 'row')} of {width} numbers. "
            "A matrix needs a row and a column for each city."
        )
    matrix = np.empty((size, size))
    for a, row in enumerate(rows):
        plain = set(map(type, row)) <= {float, type(None)}
        matrix[a] = row if plain else [_number(cell, a, b) for b, cell in enumerate(row)]
    return matrix


def _number(cell: Any, row: int, column: int) -> float:
    if cell is None or (isinstance(cell, str) and (not cell or is_no_road(cell))):
        return math.nan
    if isinstance(cell, float):
        return cell
    found = number_and_unit(cell, ".") if isinstance(cell, str) and "," not in cell else None
    if found is None or found[1]:
        raise InputError(f"Row {row + 1}, column {column + 1}: {quoted(cell)} is not a number.")
    return found[0]


def _columns_in_order(reply: Reply, matrix: Matrix, warn: Callable[[str], None]) -> Any:
    """An index that puts the columns in the order of the rows. They must be the same places."""
    ours, theirs = (
        [place.position or place.name for place in side or ()]
        for side in (reply.origins, reply.destinations)
    )
    if any(ours) and ours == theirs:
        return slice(None)
    columns = {key: column for column, key in enumerate(theirs)}
    if any(ours) and len(columns) == len(ours) and columns.keys() == set(ours):
        return np.array([columns[key] for key in ours])
    diagonal = np.nan_to_num(np.diagonal(matrix))  # a place is no way from itself
    if (any(ours) and any(theirs)) or (reply.from_service and (diagonal > 1).any()):
        raise InputError(
            "Its origins and its destinations are different places. Ask for the same on both sides."
        )
    if len(np.unique(diagonal)) > 1:
        warn("The numbers on its diagonal differ, which is odd for a matrix. They are ignored.")
    return slice(None)


def _what_else(document: Any) -> str:
    if failure := failure_in(document):
        return f"It holds no matrix, but a service's error: {quoted(failure)}."
    routes = document.get("routes") if isinstance(document, dict) else None
    if isinstance(routes, list) and all(isinstance(route, list) for route in routes):
        return "A JSON answer holds routes, not cities. Open the file that they were made for."
    return (
        "This JSON holds no matrix and no GeoJSON. A matrix is an array of rows of numbers, or "
        "the reply of the matrix service of OSRM, openrouteservice or Google. "
        "Save a list of places as GeoJSON or as a table."
    )
