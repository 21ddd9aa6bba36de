"""Distances between points, with the rounding rules of TSPLIB (Reinelt, 1991).

This is numpy, for the checker, the window and the exports, none of which may wait for a compiler.
`core.compiled.costs` is its twin for the search; the tests hold the two equal.
"""

from enum import IntEnum

import numpy as np

from core.arrays import Floats, Matrix

EARTH_RADIUS = 6371.0088  # the mean radius, in kilometres
TSPLIB_EARTH_RADIUS = 6378.388
TSPLIB_EARTH_METRES = 6378388.0
TSPLIB_PI = 3.141592  # the published optima depend on this short value


class Metric(IntEnum):
    """How a distance follows from two points. The planar metrics take two or three axes."""

    MATRIX = 0  # it does not: the distances are listed
    EUCLIDEAN = 1
    ROUNDED_EUCLIDEAN = 2
    CEILED_EUCLIDEAN = 3
    TENTHS_EUCLIDEAN = 4  # cut off after one decimal, as for Solomon's instances
    MANHATTAN = 5
    ROUNDED_MANHATTAN = 6
    MAXIMUM = 7
    ROUNDED_MAXIMUM = 8
    PSEUDO_EUCLIDEAN = 9
    ATT = 10  # pseudo-Euclidean, rounded up
    GEO = 11  # latitude and longitude as DDD.MM, whole kilometres
    GREAT_CIRCLE = 12  # latitude and longitude in degrees, kilometres
    GEOM = 13  # latitude and longitude in degrees, whole metres

    @property
    def unrounded(self) -> "Metric":
        """The same planar metric without its rounding; any other metric is its own."""
        return _UNROUNDED.get(self, self)

    @property
    def whole(self) -> bool:
        """Whether every distance is a whole number."""
        rounded = self in _UNROUNDED and self is not Metric.TENTHS_EUCLIDEAN
        return rounded or self in (Metric.GEO, Metric.GEOM)

    @property
    def geographic(self) -> bool:
        return self in (Metric.GEO, Metric.GREAT_CIRCLE, Metric.GEOM)

    @property
    def unit(self) -> str:
        """Of the distances, where it is known."""
        return "m" if self is Metric.GEOM else "km" if self.geographic else ""


_UNROUNDED = {
    Metric.ROUNDED_EUCLIDEAN: Metric.EUCLIDEAN,
    Metric.CEILED_EUCLIDEAN: Metric.EUCLIDEAN,
    Metric.TENTHS_EUCLIDEAN: Metric.EUCLIDEAN,
    Metric.ROUNDED_MANHATTAN: Metric.MANHATTAN,
    Metric.ROUNDED_MAXIMUM: Metric.MAXIMUM,
    Metric.ATT: Metric.PSEUDO_EUCLIDEAN,
}


def measure(metric: Metric, start: Matrix, end: Matrix) -> Floats:
    """The distances between two arrays of points that broadcast; the last axis is a point's."""
    if metric is Metric.GEO:
        return _tsplib_kilometres(radians(metric, start), radians(metric, end))
    if metric.geographic:
        arc = _arc(radians(metric, start), radians(metric, end))
        if metric is Metric.GEOM:
            return np.asarray(np.floor(TSPLIB_EARTH_METRES * arc + 1.0))
        return np.asarray(EARTH_RADIUS * arc)
    offsets = [np.abs(start[..., axis] - end[..., axis]) for axis in range(start.shape[-1])]
    length: Floats
    match metric.unrounded:
        case Metric.MANHATTAN:
            length = np.asarray(sum(offsets))
        case Metric.MAXIMUM:
            length = np.maximum.reduce(offsets)
        case Metric.PSEUDO_EUCLIDEAN:
            length = np.sqrt(sum(offset * offset for offset in offsets) / 10.0)
        case _:
            length = np.sqrt(sum(offset * offset for offset in offsets))
    if metric in (Metric.CEILED_EUCLIDEAN, Metric.ATT):
        return np.ceil(length)
    if metric is Metric.TENTHS_EUCLIDEAN:
        return np.floor(10.0 * length) / 10.0
    return np.floor(length + 0.5) if metric.whole else length


def degrees(metric: Metric, points: Matrix) -> Matrix:
    """Latitude and longitude in decimal degrees."""
    if metric is not Metric.GEO:
        return points
    whole = np.trunc(points)
    return np.asarray(whole + 5.0 * (points - whole) / 3.0)


def radians(metric: Metric, points: Matrix) -> Matrix:
    """Latitude and longitude in radians."""
    return (TSPLIB_PI if metric is Metric.GEO else np.pi) * degrees(metric, points) / 180.0


def on_unit_sphere(metric: Metric, points: Matrix) -> Matrix:
    """Places as points in space, whose chords rank like their arcs and are never longer."""
    north, east = radians(metric, points).T
    ring = np.cos(north)
    return np.column_stack([ring * np.cos(east), ring * np.sin(east), np.sin(north)])


def _tsplib_kilometres(start: Matrix, end: Matrix) -> Floats:
    across = np.cos(start[..., 1] - end[..., 1])
    apart = np.cos(start[..., 0] - end[..., 0])
    together = np.cos(start[..., 0] + end[..., 0])
    cosine = np.clip(0.5 * ((1.0 + across) * apart - (1.0 - across) * together), -1.0, 1.0)
    return np.asarray(np.floor(TSPLIB_EARTH_RADIUS * np.arccos(cosine) + 1.0))


def _arc(start: Matrix, end: Matrix) -> Floats:
    north = np.sin(0.5 * (start[..., 0] - end[..., 0]))
    east = np.sin(0.5 * (start[..., 1] - end[..., 1]))
    haversine = north * north + np.cos(start[..., 0]) * np.cos(end[..., 0]) * (east * east)
    return np.asarray(2.0 * np.arcsin(np.sqrt(np.minimum(haversine, 1.0))))
