"""Which cities lie near which, from coordinates or from a matrix, a slice at a time."""

import itertools

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial import Delaunay, KDTree, QhullError

from core.arrays import Cities, CityTable, Matrix
from core.model.distances import Distances
from core.model.metrics import Metric, on_unit_sphere
from core.runs.work import Work

_POINTS_A_SLICE = 8000
_CELLS_A_SLICE = 1 << 20
_MOST_TO_ASSIGN = 1000
_NORMS = {Metric.MANHATTAN: 1.0, Metric.MAXIMUM: np.inf}


def nearest(distances: Distances, cities: Cities, count: int) -> Work[CityTable]:
    """For each of the cities, a row of the nearest others among them, the nearest first."""
    count = min(count, len(cities) - 1)
    table = np.empty((len(cities), count), np.int32)
    if count == 0:
        return table
    if distances.points is None:
        # Each row sees the columns in an order of its own, or ties would favour the same few.
        height, random = max(1, _CELLS_A_SLICE // len(cities)), np.random.default_rng(0)
        for top in range(0, len(cities), height):
            rows = cities[top : top + height, None]
            columns = cities[random.permutation(len(cities))]
            block = distances.values[rows, columns]
            block = np.where(rows == columns, np.nan, block)
            block *= 1 + 1e-12 * (jitter := random.random(block.shape))
            block += 1e-300 * jitter
            best = np.argpartition(block, count - 1)[:, :count]
            ranks = np.argsort(np.take_along_axis(block, best, 1))
            table[top : top + height] = columns[np.take_along_axis(best, ranks, 1)]
            yield 2e-8 * block.size
        return table
    points = _in_space(distances, cities)
    tree = KDTree(points, balanced_tree=False, compact_nodes=False)
    norm = _NORMS.get(distances.metric.unrounded, 2.0)
    for top in range(0, len(cities), _POINTS_A_SLICE):
        rows = tree.indices[top : top + _POINTS_A_SLICE]
        table[rows] = cities[tree.query(points[rows], count + 1, p=norm)[1][:, 1:]]
        yield 3e-7 * count * len(rows)
    return table


def delaunay_legs(distances: Distances, cities: Cities) -> Work[CityTable]:
    """The sides of a triangulation of the map, which bridge the gaps between clusters.

    A large map is triangulated in blocks. Cities that lie on no map have no such legs.
    """
    legs = [np.empty((0, 2), np.int32)]
    if distances.values.shape[1] == 2 and distances.points is not None and len(cities) > 3:
        points = _parted(distances.points[cities])
        for block in np.array_split(KDTree(points).indices, len(cities) // _POINTS_A_SLICE + 1):
            try:
                corners = cities[block][Delaunay(points[block]).simplices].astype(np.int32)
            except QhullError:  # the cities lie on a line, where the nearest are all it takes
                continue
            legs += [corners[:, side] for side in itertools.pairwise((0, 1, 2, 0))]
            yield 6e-6 * len(block)
    return np.concatenate(legs)


def assignment_legs(distances: Distances, cities: Cities) -> CityTable:
    """The cheapest way to give each city a successor: on asymmetric costs, nearly a tour."""
    if distances.symmetric or not 1 < len(cities) <= _MOST_TO_ASSIGN:
        return np.empty((0, 2), np.int32)
    costs = distances.between(cities[:, None], cities)
    np.fill_diagonal(costs, np.inf)
    missing = np.isinf(costs)
    costs[missing] = 1 + 2 * len(cities) * np.abs(costs[~missing]).max(initial=0)
    legs = np.column_stack(linear_sum_assignment(costs))
    return np.asarray(cities[legs[~missing[legs[:, 0], legs[:, 1]]]])


def _in_space(distances: Distances, cities: Cities) -> Matrix:
    """Points whose straight distances rank like the costs."""
    points = distances.values[cities]
    if distances.metric.geographic:
        points = on_unit_sphere(distances.metric, points)
    return _parted(points)


def _parted(points: Matrix) -> Matrix:
    """The points moved by a hair, so that no two coincide and no two distances tie."""
    points = points - points.min(axis=0)
    hair = 1e-9 * (points.max() or 1.0)
    return np.asarray(points + hair * np.random.default_rng(0).random(points.shape))
