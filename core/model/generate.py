"""Random instances. The same arguments always give the same instance."""

import math
from enum import StrEnum

import numpy as np

from core.arrays import Matrix
from core.errors import InputError
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric

LARGEST_MATRIX = 10_000  # cities
_SIDE = 1000.0


class Shape(StrEnum):
    MATRIX = "matrix"  # whole costs drawn evenly from a range
    UNIFORM = "uniform"  # points spread evenly over a square
    CLUSTERED = "clustered"  # points around centres in that square


def random_instance(
    size: int,
    shape: Shape | str = Shape.MATRIX,
    *,
    seed: int = 0,
    low: int = 1,
    high: int = 100,
    symmetric: bool = False,
    metric: Metric = Metric.EUCLIDEAN,
) -> Instance:
    """`low`, `high` (both included) and `symmetric` are for a matrix, `metric` is for points."""
    if shape not in tuple(Shape):
        raise InputError(f"A random instance is one of: {', '.join(Shape)}.")
    if size < 1 or seed < 0:
        raise InputError("A random instance needs at least one city, and a seed of 0 or more.")
    if shape == Shape.MATRIX:
        matrix = random_matrix(size, low, high, symmetric=symmetric, seed=seed)
        distances = Distances.from_matrix(matrix, copy=False)
    else:
        distances = Distances.from_points(_points(size, Shape(shape), seed), metric)
    return Instance(distances, name=f"random-{shape}-{size}-{seed}")


def check_matrix_size(size: int) -> None:
    if size > LARGEST_MATRIX:
        raise InputError(f"A table of distances holds at most {LARGEST_MATRIX:,} cities.")


def random_matrix(size: int, low: int, high: int, *, symmetric: bool, seed: int) -> Matrix:
    check_matrix_size(size)
    if not -(2**53) <= low <= high <= 2**53:
        raise InputError(f"{low} to {high} is not a range of distances.")
    random = np.random.default_rng(seed)
    matrix = np.empty((size, size))
    for city in range(size):
        matrix[city] = random.integers(low, high, size, endpoint=True)
        matrix[city, city] = 0.0
        if symmetric:
            matrix[city, :city] = matrix[:city, city]
    return matrix


def _points(size: int, shape: Shape, seed: int) -> Matrix:
    random = np.random.default_rng(seed)
    if shape is Shape.UNIFORM:
        return random.uniform(0, _SIDE, (size, 2)).round(3)
    centres = random.uniform(0, _SIDE, (max(2, round(math.sqrt(size) / 2)), 2))
    spread = 0.15 * _SIDE / math.sqrt(len(centres))
    return random.normal(random.choice(centres, size), spread).round(3)
