"""The lines that draw legs: straight on a plane, and along streets or great circles on a globe."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, IntTable, Matrix
from core.model.instance import Instance
from core.model.ways import decoded, ends_of
from gui.map.frame import Frame, mercator

_ARC_PIECE = 2.0  # degrees of longitude
_MOST_ARCS = 1000  # with more long legs than this, nobody follows a single one


class Course(NamedTuple):
    """The straight pieces that draw some legs, on the plane."""

    starts: Matrix
    ends: Matrix
    legs: Ints  # the leg that each belongs to

    def segments(self, frame: Frame) -> Matrix:
        return np.hstack([frame.place(self.starts), frame.place(self.ends)])

    def nearest(self, frame: Frame, x: float, y: float) -> tuple[float, int]:
        return nearest_leg(self.segments(frame), self.legs, x, y)


def nearest_leg(segments: Matrix, legs: Ints, x: float, y: float) -> tuple[float, int]:
    """How many pixels the nearest leg passes from one, and which leg that is."""
    starts, along = segments[:, :2] - (x, y), segments[:, 2:] - segments[:, :2]
    squares = np.einsum("ij,ij->i", along, along) + 1e-12
    share = (-np.einsum("ij,ij->i", starts, along) / squares).clip(0, 1)
    apart = np.hypot(*(starts + share[:, None] * along).T)
    return (apart.min(), int(legs[apart.argmin()])) if len(apart) else (np.inf, 0)


def course_of(instance: Instance, points: Matrix, legs: IntTable, *, on_streets: bool) -> Course:
    """`points` are the cities on the plane."""
    starts, ends = points.take(legs[:, 0], 0), points.take(legs[:, 1], 0)
    course = Course(starts, ends, np.arange(len(legs)))
    if not (instance.geographic and len(legs)):
        return course
    turns = 360 * np.round((ends[:, 0] - starts[:, 0]) / 360)
    ends[:, 0] -= turns
    course = _along_streets(course, instance, legs) if on_streets else _along_great_circles(course)
    # A leg around the back of the globe is drawn twice: out at one side, and in at the other.
    again = np.flatnonzero(turns[course.legs])
    shift = turns[course.legs[again], None] * (1, 0)
    starts, ends = (np.vstack([part, part[again] + shift]) for part in (course.starts, course.ends))
    return Course(starts, ends, np.append(course.legs, course.legs[again]))


def _along_streets(straight: Course, instance: Instance, legs: IntTable) -> Course:
    ways, lines = instance.streets.ways if instance.streets else {}, []
    for leg, start, end in zip(legs.tolist(), straight.starts, straight.ends, strict=True):
        way = ways.get(ends_of(instance, leg))
        line = np.vstack([start, _on_the_plane(way), end] if way else [start, end])
        line[:, 0] += 360 * np.round((start[0] - line[:, 0]) / 360)
        lines.append(line)
    starts, ends = np.vstack([a[:-1] for a in lines]), np.vstack([a[1:] for a in lines])
    return Course(starts, ends, np.repeat(straight.legs, [len(line) - 1 for line in lines]))


@lru_cache(maxsize=20_000)
def _on_the_plane(way: str) -> Matrix:
    return mercator(decoded(way))


def _along_great_circles(straight: Course) -> Course:
    """On one, the tangent of the latitude, which is sinh(y), is a sinusoid of the longitude."""
    across = straight.ends[:, 0] - straight.starts[:, 0]
    counts = np.where(np.abs(across) < 179, np.abs(across) // _ARC_PIECE + 1, 1).astype(np.int64)
    if not 0 < np.count_nonzero(counts > 1) <= _MOST_ARCS:
        return straight
    legs = np.repeat(straight.legs, counts)
    starts, ends = straight.starts[legs], straight.ends[legs]
    inner = np.flatnonzero(legs[:-1] == legs[1:])  # the pieces that end before their leg does
    leg = legs[inner]
    whole = np.radians(across[leg])
    gone = whole * (inner + 1 - (counts.cumsum() - counts)[leg]) / counts[leg]
    first, last = (np.sinh(np.radians(part[inner, 1])) for part in (starts, ends))
    tangents = (first * np.sin(whole - gone) + last * np.sin(gone)) / np.sin(whole)
    east, north = starts[inner, 0] + np.degrees(gone), np.degrees(np.arctan(tangents))
    ends[inner] = starts[inner + 1] = mercator(np.column_stack([east, north]))
    return Course(starts, ends, legs)
