"""A tree of bounding boxes over the stops, which lets a search skip most legs of an instance."""

import math
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from core.arrays import Cities, Floats, Matrix
from core.compiled.kernel import inline
from core.model.distances import Distances
from core.model.metrics import EARTH_RADIUS, TSPLIB_EARTH_METRES, Metric, on_unit_sphere

_LEAF_STOPS = 8


class Boxes(NamedTuple):
    """Box 1 holds all stops, and box k splits into 2k and 2k + 1. A matrix has a single box."""

    cities: Cities  # the stops, in an order that makes each box a run of them
    space: Matrix  # a point for each, placed so that no leg costs less than its span - `slack`
    slack: float
    starts: Cities  # leaf k holds the stops from starts[k] up to starts[k + 1]
    low: Matrix  # the corners of each box
    high: Matrix
    height: Floats  # by stop; a leg counts as cheaper by the difference between its ends
    lowest: Floats  # height in each box
    highest: Floats


def boxes_of(distances: Distances, stops: Cities) -> Boxes:
    """All heights are 0."""
    leaves, space = 1, np.zeros((len(stops), 1))
    if distances.points is not None:
        leaves = 1 << max(0, (len(stops) // _LEAF_STOPS).bit_length() - 1)
        space = _space(distances.metric, distances.points[stops]) * (1 - 1e-9)
        order = cKDTree(space, leafsize=_LEAF_STOPS).indices
        stops, space = stops[order], space[order]
    starts = (np.arange(leaves + 1) * len(stops) // leaves).astype(np.int32)
    low, high = (over_boxes(extreme, space, starts) for extreme in (np.minimum, np.maximum))
    flat = np.zeros(len(low))
    slack = _slack(distances.metric)
    return Boxes(stops, space, slack, starts, low, high, np.zeros(len(stops)), flat, flat)


def with_heights(boxes: Boxes, height: Floats) -> Boxes:
    lowest, highest = (over_boxes(f, height, boxes.starts) for f in (np.minimum, np.maximum))
    return boxes._replace(height=height, lowest=lowest, highest=highest)


def over_boxes(extreme: np.ufunc, values: Floats | Cities, starts: Cities) -> Floats:
    """The least or the greatest of the stops' values in every box."""
    levels = [extreme.reduceat(values, starts[:-1])]
    while len(levels[-1]) > 1:
        levels.append(extreme(levels[-1][::2], levels[-1][1::2]))
    return np.concatenate([levels[-1], *reversed(levels)])


@inline
def least_cost_into(boxes: Boxes, stop: int, box: int) -> float:
    """No leg from the stop into the box costs less."""
    squares = 0.0
    for axis in range(boxes.space.shape[1]):
        here = boxes.space[stop, axis]
        outside = max(boxes.low[box, axis] - here, here - boxes.high[box, axis], 0.0)
        squares += outside * outside
    climb = max(boxes.highest[box] - boxes.height[stop], boxes.height[stop] - boxes.lowest[box])
    return float(math.sqrt(squares) - boxes.slack - climb)


def _slack(metric: Metric) -> float:
    """The most that rounding takes off a distance."""
    if metric is Metric.MATRIX:
        return math.inf
    return 0.1 if metric is Metric.TENTHS_EUCLIDEAN else 0.5 if metric.whole else 0.0


def _space(metric: Metric, points: Matrix) -> Matrix:
    """Points whose straight distance never exceeds the metric's, before its rounding."""
    if metric.geographic:
        radius = TSPLIB_EARTH_METRES if metric is Metric.GEOM else EARTH_RADIUS
        return radius * on_unit_sphere(metric, points)
    shrink = {Metric.MAXIMUM: points.shape[1], Metric.PSEUDO_EUCLIDEAN: 10}.get(metric.unrounded, 1)
    return points / math.sqrt(shrink)
