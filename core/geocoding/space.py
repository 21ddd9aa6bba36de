"""Positions in metres, in which nearness can be measured."""

import numpy as np

from core.arrays import Matrix
from core.osm.contents import Positions, degrees

_EARTH = 6_371_000.0


def in_space(positions: Positions) -> Matrix:
    """As x, y and z from the Earth's centre, which is true at any latitude and on the date line."""
    east, north = np.radians(degrees(positions)).reshape(-1, 2).T
    ring = _EARTH * np.cos(north)
    return np.column_stack([ring * np.cos(east), ring * np.sin(east), _EARTH * np.sin(north)])


def middle(positions: Positions) -> int:
    """The row that is nearest to the mean."""
    points = in_space(positions)
    return int(np.linalg.norm(points - points.mean(axis=0), axis=1).argmin())


def encloses(rings: list[Positions], position: Positions) -> bool:
    """By the even-odd rule."""
    crossings = 0
    for ring in rings:
        x, y = (ring.astype(np.float64) - position).T
        at = np.flatnonzero((y[:-1] > 0) != (y[1:] > 0))
        crossings += int((x[at] - y[at] * (x[at + 1] - x[at]) / (y[at + 1] - y[at]) > 0).sum())
    return crossings % 2 == 1
