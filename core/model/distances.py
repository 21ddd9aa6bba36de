"""The cost of every leg: a matrix, or a metric over points so that no matrix is needed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Floats, Matrix
from core.errors import InputError
from core.model.metrics import Metric, measure

LARGEST_NUMBER = 1e150  # so that sums, penalties and squares stay finite
_BLOCK_CELLS = 1 << 18


@dataclass(frozen=True, eq=False)
class Distances:
    """Costs are float64, a missing road is infinity, and a city is at 0 from itself.

    The array is never changed: an edit makes a new `Distances`.
    """

    metric: Metric
    values: Matrix  # the matrix, or a row of coordinates for each city
    ceiling: float = math.inf  # a leg that costs more counts as a missing road

    @classmethod
    def from_matrix(cls, matrix: ArrayLike, *, copy: bool = True) -> Self:
        """Row a, column b is the leg from a to b. Without `copy`, the array is taken over.

        Programs write the largest float where they mean no road, so that is what any cost beyond
        `LARGEST_NUMBER` is.
        """
        values = np.array(matrix, dtype=np.float64, order="C", copy=copy or None)
        if values.ndim != 2 or values.shape[0] != values.shape[1]:
            raise InputError(f"A distance matrix must be square; this one is {values.shape}.")
        np.fill_diagonal(values, 0.0)
        if values.size and not values.min() >= -LARGEST_NUMBER:
            a, b = np.argwhere(~(values >= -LARGEST_NUMBER))[0]
            fault = f"{values[a, b]}, too far below zero" if values[a, b] < 0 else values[a, b]
            raise InputError(f"The distance from city {a + 1} to city {b + 1} is {fault}.")
        for row in values if values.max(initial=0.0) > LARGEST_NUMBER else ():
            row[row > LARGEST_NUMBER] = math.inf
        return cls(Metric.MATRIX, values)

    @classmethod
    def from_points(cls, points: ArrayLike, metric: Metric = Metric.EUCLIDEAN) -> Self:
        """A row is (x, y), (x, y, z) or, for a geographic metric, (latitude, longitude)."""
        values = np.array(points, dtype=np.float64, order="C")
        if values.ndim != 2 or values.shape[1] not in ((2,) if metric.geographic else (2, 3)):
            raise InputError("Each city needs two coordinates, or three in space.")
        if not np.isfinite(values).all():
            city = np.argwhere(~np.isfinite(values))[0, 0]
            raise InputError(f"City {city + 1} has a coordinate that is not a finite number.")
        if len(far := np.argwhere(np.abs(values) > LARGEST_NUMBER)):
            raise InputError(f"City {far[0, 0] + 1} has a coordinate that is too large.")
        return cls(metric, values)

    def __len__(self) -> int:
        return len(self.values)

    @property
    def points(self) -> Matrix | None:
        """The coordinates that the costs come from, if they come from any."""
        return None if self.metric is Metric.MATRIX else self.values

    @cached_property
    def symmetric(self) -> bool:
        if self.metric is not Metric.MATRIX:
            return True
        return all(np.array_equal(self.values[rows], self.values.T[rows]) for rows in self.bands())

    @cached_property
    def complete(self) -> bool:
        """Whether no road is missing, nor can be through the ceiling."""
        return self.ceiling == math.inf and bool(self.values.max() < math.inf)

    @cached_property
    def whole(self) -> bool:
        """Whether every cost is a whole number, so that a bound may be rounded up."""
        if self.metric is not Metric.MATRIX:
            return self.metric.whole
        blocks = (self.values[rows] for rows in self.bands())
        return all(np.array_equal(block, np.floor(block)) for block in blocks)

    def step_with(self, *numbers: Floats) -> float:
        """1 or 0.1, if every cost and each finite one of `numbers` is a multiple of it; else 0."""
        finite = np.concatenate([some[np.isfinite(some)] for some in (np.zeros(0), *numbers)])
        parts = 10 if self.metric is Metric.TENTHS_EUCLIDEAN else int(self.whole)
        return (
            1 / parts if parts and np.array_equal(np.rint(finite * parts) / parts, finite) else 0.0
        )

    @cached_property
    def nonnegative(self) -> bool:
        return self.metric is not Metric.MATRIX or bool(self.values.min(initial=0.0) >= 0)

    def between(self, start: ArrayLike, end: ArrayLike) -> Floats:
        """The costs of the legs between two arrays of cities, which broadcast."""
        start, end = np.asarray(start), np.asarray(end)
        if self.metric is Metric.MATRIX:
            costs = np.asarray(self.values[start, end])
        else:
            costs = measure(self.metric, self.values[start], self.values[end])
        if self.ceiling < math.inf:
            costs = np.where(costs > self.ceiling, math.inf, costs)
        return np.where(start == end, 0.0, costs)

    def rows(self, band: slice) -> Matrix:
        """Some rows of the matrix, as a new array."""
        cities = np.arange(len(self))
        return self.between(cities[band, None], cities)

    def bands(self) -> Iterator[slice]:
        """Slices that cover the rows, each small enough to hold and quick to work through."""
        height = max(1, _BLOCK_CELLS // max(1, len(self)))
        return (slice(top, min(top + height, len(self))) for top in range(0, len(self), height))

    def matrix(self) -> Matrix:
        """All the costs, as a new array."""
        if self.metric is Metric.MATRIX and self.ceiling == math.inf:
            return self.values.copy()
        matrix = np.empty((len(self), len(self)))
        for band in self.bands():
            matrix[band] = self.rows(band)
        return matrix

    def unrounded(self) -> Self:
        """Without TSPLIB's rounding of planar distances."""
        metric = self.metric.unrounded
        return self if metric is self.metric else replace(self, metric=metric)

    def capped(self, ceiling: float) -> Self:
        """Without the roads that cost more than `ceiling`."""
        return replace(self, ceiling=ceiling)
