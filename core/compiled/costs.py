"""The one cost function of compiled code, over a matrix or over coordinates."""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, Matrix
from core.compiled.kernel import hot, inline, kernel
from core.model.metrics import (
    EARTH_RADIUS,
    TSPLIB_EARTH_METRES,
    TSPLIB_EARTH_RADIUS,
    Metric,
    radians,
)
from core.model.problem import Problem


class Costs(NamedTuple):
    """A problem's distances and its forbidden legs."""

    metric: int  # a `Metric`
    values: Matrix  # the matrix, or the points; geographic ones in radians
    ceiling: float  # a leg that costs more is a missing road
    forbidden: Ints  # a * size + b for each forbidden leg, sorted


def costs_of(problem: Problem, *, tabulate_up_to: int = 1000) -> Costs:
    """The costs of a problem. Small ones are tabulated: a look-up in cache beats a square root."""
    distances, size = problem.instance.distances, problem.size
    metric = distances.metric
    legs = list(problem.forbidden_legs)
    if legs and problem.symmetric:
        legs += [(b, a) for a, b in legs]
    costs = Costs(
        int(metric),
        radians(metric, distances.values) if metric.geographic else distances.values,
        float(distances.ceiling),
        np.array(sorted(a * size + b for a, b in legs), dtype=np.int64),
    )
    if metric is Metric.MATRIX or size > tabulate_up_to:
        return costs
    return costs._replace(metric=int(Metric.MATRIX), values=tabulate(costs))


@inline
def cost(costs: Costs, a: int, b: int) -> float:
    """The cost of the leg between two different cities; infinity if it may not be taken."""
    length = distance(costs, a, b)
    if length > costs.ceiling or (len(costs.forbidden) > 0 and is_forbidden(costs, a, b)):
        return math.inf
    return length


@inline
def distance(costs: Costs, a: int, b: int) -> float:
    """The distance between two different cities, whatever the ceiling and the forbidden legs."""
    values = costs.values
    start, end = np.uint64(a), np.uint64(b)  # unsigned, to spare the test for a negative index
    if costs.metric == Metric.MATRIX.value:
        return float(values[start, end])
    if costs.metric > Metric.TENTHS_EUCLIDEAN.value or values.shape[1] != 2:
        return _rarer_distance(costs.metric, values, a, b)
    x, y = values[start, 0] - values[end, 0], values[start, 1] - values[end, 1]
    length = math.sqrt(x * x + y * y)
    if costs.metric == Metric.ROUNDED_EUCLIDEAN.value:
        return float(np.floor(length + 0.5))
    if costs.metric == Metric.EUCLIDEAN.value:
        return length
    if costs.metric == Metric.CEILED_EUCLIDEAN.value:
        return float(np.ceil(length))
    return float(np.floor(10.0 * length)) / 10.0


@hot
def is_forbidden(costs: Costs, a: int, b: int) -> bool:
    key, low, high = a * len(costs.values) + b, 0, len(costs.forbidden)
    while low < high:
        middle = (low + high) // 2
        if costs.forbidden[middle] < key:
            low = middle + 1
        else:
            high = middle
    return low < len(costs.forbidden) and bool(costs.forbidden[low] == key)


@kernel
def tabulate(costs: Costs) -> Matrix:
    """The matrix of the distances between points."""
    size = len(costs.values)
    matrix = np.zeros((size, size))
    for a in range(size):
        for b in range(a):
            matrix[a, b] = matrix[b, a] = distance(costs, a, b)
    return matrix


@hot
def _rarer_distance(metric: int, points: Matrix, a: int, b: int) -> float:
    if metric >= Metric.GEO.value:
        return _on_the_globe(metric, points, a, b)
    squares = along = most = 0.0
    for axis in range(points.shape[1]):
        offset = abs(points[a, axis] - points[b, axis])
        squares, along, most = squares + offset * offset, along + offset, max(most, offset)
    if metric <= Metric.TENTHS_EUCLIDEAN.value:
        length = math.sqrt(squares)
    elif metric <= Metric.ROUNDED_MANHATTAN.value:
        length = along
    elif metric <= Metric.ROUNDED_MAXIMUM.value:
        length = most
    else:
        length = math.sqrt(squares / 10.0)
    if metric in (Metric.CEILED_EUCLIDEAN.value, Metric.ATT.value):
        return float(np.ceil(length))
    if metric == Metric.TENTHS_EUCLIDEAN.value:
        return float(np.floor(10.0 * length)) / 10.0
    if metric in (
        Metric.ROUNDED_EUCLIDEAN.value,
        Metric.ROUNDED_MANHATTAN.value,
        Metric.ROUNDED_MAXIMUM.value,
    ):
        return float(np.floor(length + 0.5))
    return length


@hot
def _on_the_globe(metric: int, points: Matrix, a: int, b: int) -> float:
    north, east = points[a, 0] - points[b, 0], points[a, 1] - points[b, 1]
    if metric == Metric.GEO.value:
        across, together = math.cos(east), math.cos(points[a, 0] + points[b, 0])
        cosine = 0.5 * ((1.0 + across) * math.cos(north) - (1.0 - across) * together)
        return float(np.floor(TSPLIB_EARTH_RADIUS * math.acos(max(-1.0, min(cosine, 1.0))) + 1.0))
    north, east = math.sin(0.5 * north), math.sin(0.5 * east)
    haversine = north * north + math.cos(points[a, 0]) * math.cos(points[b, 0]) * (east * east)
    arc = 2.0 * math.asin(math.sqrt(min(haversine, 1.0)))
    if metric == Metric.GEOM.value:
        return float(np.floor(TSPLIB_EARTH_METRES * arc + 1.0))
    return EARTH_RADIUS * arc
