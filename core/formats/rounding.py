"""How planar distances are rounded, where the user says so instead of the file."""

from dataclasses import replace

from core.errors import InputError
from core.formats.options import Reading
from core.model.kinds import Warn
from core.model.metrics import Metric

ROUNDINGS = ("nearest", "tenths", "none")
_ROUNDED = {
    (Metric.EUCLIDEAN, "nearest"): Metric.ROUNDED_EUCLIDEAN,
    (Metric.EUCLIDEAN, "tenths"): Metric.TENTHS_EUCLIDEAN,
    (Metric.MANHATTAN, "nearest"): Metric.ROUNDED_MANHATTAN,
    (Metric.MAXIMUM, "nearest"): Metric.ROUNDED_MAXIMUM,
}


def with_rounding(reading: Reading, rounding: str, warn: Warn) -> Reading:
    if rounding not in ROUNDINGS:
        raise InputError(f"The rounding must be one of: {', '.join(ROUNDINGS)}.")
    distances = reading.instance.distances
    exact = distances.metric.unrounded
    if exact is Metric.MATRIX or exact.geographic:
        warn("The rounding is left unused: it is for distances between points in a plane.")
        return reading
    if (metric := exact if rounding == "none" else _ROUNDED.get((exact, rounding))) is None:
        raise InputError(f"The rounding '{rounding}' does not exist for this file's metric.")
    instance = replace(reading.instance, distances=replace(distances, metric=metric))
    problem = reading.problem and replace(reading.problem, instance=instance)
    return replace(reading, instance=instance, problem=problem)
