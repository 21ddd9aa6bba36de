"""An instance as a TSPLIB file that keeps its distances."""

import math
from collections.abc import Iterable, Mapping
from typing import BinaryIO, TextIO

import numpy as np

from core.arrays import Matrix
from core.errors import InputError
from core.files import limits
from core.files.atomic import as_text
from core.formats.losses import losses
from core.formats.network import missing_roads
from core.formats.tsplib.instances import METRICS, NO_ROAD_REMARK
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.text import plain


def write(
    file: BinaryIO,
    instance: Instance,
    rules: Mapping[str, object] | None = None,
    sections: Iterable[str] = (),
) -> list[str]:
    """VRPLIB adds its `rules` as keywords, and the lines of further `sections`."""
    distances = instance.distances
    keywords = {measure: keyword for keyword, measure in METRICS.items()}
    weights = keywords.get((distances.metric, distances.values.shape[1]), "EXPLICIT")
    listed = weights == "EXPLICIT"
    if listed and instance.size > limits.MOST_MATRIX_CITIES:
        raise InputError(
            "TSPLIB has no metric for these unrounded distances, and there are too many to list. "
            "Write a CSV file instead."
        )
    warnings = losses(instance, "distances", "coordinates", "depot", "fixed legs")
    comments = instance.comment.splitlines()
    no_road = large_number(distances) if missing_roads(distances) else math.inf
    if no_road < math.inf:
        comments.append(f"{no_road} {NO_ROAD_REMARK}")
        warnings.append(f"A missing road is written as {no_road}, as a comment in the file says.")
    if not distances.whole:
        warnings.append("The distances have fractions, which some readers of TSPLIB do not take.")
    display = instance.positions if listed else instance.display
    with as_text(file) as text:
        text.write(f"NAME : {' '.join(instance.name.split()) or 'instance'}\n")
        text.writelines(f"COMMENT : {comment}\n" for comment in comments)
        header = {"TYPE": "TSP" if distances.symmetric else "ATSP", **(rules or {})}
        text.writelines(f"{keyword} : {value}\n" for keyword, value in header.items())
        text.write(f"DIMENSION : {instance.size}\nEDGE_WEIGHT_TYPE : {weights}\n")
        text.write("EDGE_WEIGHT_FORMAT : FULL_MATRIX\n" * listed)
        text.write("DISPLAY_DATA_TYPE : TWOD_DISPLAY\n" * (display is not None))
        if listed:
            _write_matrix(text, distances, no_road)
        else:
            _write_points(text, "NODE_COORD_SECTION", distances.values)
        if display is not None:
            _write_points(text, "DISPLAY_DATA_SECTION", display)
        if instance.fixed_legs:
            legs = "".join(f"{a + 1} {b + 1}\n" for a, b in instance.fixed_legs)
            text.write(f"FIXED_EDGES_SECTION\n{legs}-1\n")
        if instance.depot:
            text.write(f"DEPOT_SECTION\n{instance.depot + 1}\n-1\n")
        text.writelines(sections)
        text.write("EOF\n")
    return warnings


def large_number(distances: Distances, extra: float = 0.0) -> int:
    """A power of ten that no routes along real roads can add up to, even with `extra`."""
    blocks: Iterable[Matrix] = (np.abs(distances.values[band]) for band in distances.bands())
    if distances.points is not None:  # no leg is longer than the way round by the first city
        blocks = [2 * distances.rows(slice(1)) + 2]
    longest = max(float(block[np.isfinite(block)].max(initial=1.0)) for block in blocks)
    return int(10 ** len(str(2 * len(distances) * math.ceil(longest) + math.ceil(extra))))


def _write_matrix(text: TextIO, distances: Distances, no_road: float) -> None:
    text.write("EDGE_WEIGHT_SECTION\n")
    for band in distances.bands():
        for costs in distances.rows(band):
            written = (no_road if cost == math.inf else plain(cost) for cost in costs.tolist())
            text.write(" ".join(map(str, written)) + "\n")


def _write_points(text: TextIO, section: str, points: Matrix) -> None:
    text.write(f"{section}\n")
    for number, point in enumerate(points, 1):
        text.write(f"{number} {' '.join(str(plain(value)) for value in point.tolist())}\n")
