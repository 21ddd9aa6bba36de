"""Cuts geometry down to what a frame can show: culled to the view, and thinned to the pixel.

Segments are rows of (x1, y1, x2, y2), in pixels.
"""

from typing import NamedTuple, Self

import numpy as np

from core.arrays import Flags, Floats, Ints, Matrix
from gui.map.frame import Frame

_BLEED = 16.0  # pixels beyond the frame, so that no cut end shows


def lengths(segments: Matrix) -> Floats:
    return np.asarray(np.hypot(segments[:, 2] - segments[:, 0], segments[:, 3] - segments[:, 1]))


def clipped(segments: Matrix, frame: Frame) -> tuple[Matrix, Ints]:
    """The parts that are in view (Liang and Barsky), and the rows that they come from."""
    sides = frame.width + _BLEED, frame.height + _BLEED
    x1, y1, x2, y2 = segments.T
    near = (np.maximum(x1, x2) >= -_BLEED) & (np.minimum(x1, x2) <= sides[0])
    near &= (np.maximum(y1, y2) >= -_BLEED) & (np.minimum(y1, y2) <= sides[1])
    parts = segments[rows := np.flatnonzero(near)]
    starts, along = parts[:, :2].copy(), parts[:, 2:] - parts[:, :2]
    enters, leaves = np.zeros(len(rows)), np.ones(len(rows))
    for start, step, side in zip(starts.T, along.T, sides, strict=True):
        low, high = (np.array([[-_BLEED], [side]]) - start) / np.where(step == 0, 1e-30, step)
        enters = np.maximum(enters, np.minimum(low, high))
        leaves = np.minimum(leaves, np.maximum(low, high))
    for share, cut, columns in ((enters, enters > 0, np.s_[:2]), (leaves, leaves < 1, np.s_[2:])):
        parts[cut, columns] = starts[cut] + share[cut, None] * along[cut]
    return parts[enters <= leaves], rows[enters <= leaves]


def joined(segments: Matrix) -> Flags:
    """Whether each segment but the last ends where the next begins."""
    return np.asarray((segments[:-1, 2] == segments[1:, 0]) & (segments[:-1, 3] == segments[1:, 1]))


def thinned(segments: Matrix, grain: float = 1.5) -> Matrix:
    """A run of joined segments keeps a corner only where it enters another cell of a grid."""
    if len(segments) < 2:
        return segments
    cells = np.floor(segments / grain)
    moves = (cells[:, 0] != cells[:, 2]) | (cells[:, 1] != cells[:, 3])
    lasts = np.flatnonzero(np.append(moves[:-1] | ~joined(segments), True))
    return np.hstack([segments[np.append(0, lasts[:-1] + 1), :2], segments[lasts, 2:]])


class Shapes(NamedTuple):
    """Polylines or rings on the plane, end to end in one array."""

    points: Matrix
    starts: Ints  # shape k is points[starts[k] : starts[k + 1]]
    boxes: Matrix  # west, south, east and north of each

    @classmethod
    def of(cls, points: Matrix, starts: Ints) -> Self:
        if not len(points):
            return cls(points, starts, np.empty((0, 4)))
        corners = [end.reduceat(points, starts[:-1]) for end in (np.minimum, np.maximum)]
        return cls(points, starts, np.hstack(corners))

    def seen(self, frame: Frame, least: float = 0.0, grain: float = 1.0) -> tuple[Matrix, Ints]:
        """The pixels of the shapes in view that span `least` or more, and the shape of each.

        Outside the view the grid's cells reach to infinity. They are convex, so a stretch within
        one can be cut short without a change to what is seen, of a line or of a filled ring.
        """
        west, south, east, north = self.boxes.T
        left, bottom, right, top = frame.box
        near = (east >= left) & (west <= right) & (north >= bottom) & (south <= top)
        near &= np.maximum(east - west, north - south) * frame.scale >= least
        shapes = np.flatnonzero(near)
        counts = self.starts[shapes + 1] - self.starts[shapes]
        rows = np.arange(counts.sum()) + np.repeat(
            self.starts[shapes + 1] - counts.cumsum(), counts
        )
        pixels, owners = frame.place(self.points.take(rows, 0)), np.repeat(shapes, counts)
        x = pixels[:, 0].clip(-_BLEED, frame.width + _BLEED)
        y = pixels[:, 1].clip(-_BLEED, frame.height + _BLEED)
        outside = (x != pixels[:, 0]) | (y != pixels[:, 1])
        moves = (np.diff(np.floor(x / grain)) != 0) | (np.diff(np.floor(y / grain)) != 0)
        kept = np.ones(len(rows), dtype=bool)
        kept[1:-1] = moves[:-1] | (moves & outside[:-1])[1:] | (owners[:-2] != owners[2:])
        return pixels[kept], owners[kept]


def segments_of(pixels: Matrix, owners: Ints, frame: Frame) -> tuple[Matrix, Ints]:
    """What `Shapes.seen` gave as segments in view, and the shape of each."""
    within = owners[:-1] == owners[1:]
    segments, rows = clipped(np.hstack([pixels[:-1], pixels[1:]])[within], frame)
    return segments, owners[:-1][within][rows]
