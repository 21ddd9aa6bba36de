"""Routes that share a street run side by side, as the lines of a transit map do.

A lane is a number of steps to the right of the street's middle, as its route travels.
"""

from collections.abc import Sequence

import numpy as np

from core.arrays import Floats, Ints, Matrix
from gui.map.course import Course
from gui.map.thinning import lengths

_SAME_HEADING = 0.1  # radians; a way's corners are rounded to a decimetre
_MOST_LANES = 5  # more routes than this overlap, and each shows a strip
_KEEP_RIGHT = 0.45  # of a street that is passed once, which parts two carriageways seen from afar
_BEND = 5.0  # pixels before and after a corner, within which a route turns or changes lanes


def lanes_of(courses: Sequence[Course]) -> list[Floats]:
    """For each piece of each route.

    A stop cuts a street's piece in two, so pieces are matched by an arm: a corner, and a heading
    from it. Of its two arms, a piece goes by the busier one.
    """
    starts, ends = np.vstack([c.starts for c in courses]), np.vstack([c.ends for c in courses])
    sizes, pieces = [len(course.legs) for course in courses], np.arange(len(starts))
    arms = _arms(np.vstack([starts, ends]), np.vstack([ends - starts, starts - ends]))
    routes = np.repeat(np.arange(len(courses)), sizes)
    uses, use_of = np.unique(arms * len(courses) + routes[:, None], return_inverse=True)
    counts = np.bincount(uses // len(courses))
    ranks = use_of.reshape(arms.shape) - (counts.cumsum() - counts)[arms]
    # The first to pass an arm says which side is the right, so no two swap sides along a street.
    first_ends = np.unique(arms, return_index=True)[1] % 2
    sides = np.where(first_ends[arms] == (0, 1), 1, -1)
    lanes = sides * (ranks - (counts[arms] - 1) / 2) * np.minimum(1, _MOST_LANES / counts[arms])
    lanes[np.bincount(arms.ravel())[arms] == 1] = _KEEP_RIGHT
    return np.split(lanes[pieces, counts[arms].argmax(axis=1)], np.cumsum(sizes)[:-1])


def _arms(corners: Matrix, steps: Matrix) -> Ints:
    """A row for each piece, with a number for its start's arm and one for its end's."""
    spots = np.unique(corners[:, 0] + 1j * corners[:, 1], return_inverse=True)[1]
    # Headings wrap around at an odd angle, since streets like to run due west.
    keys = 10 * spots + np.angle((steps[:, 0] + 1j * steps[:, 1]) * np.exp(1j))
    order, arms = np.argsort(keys), np.empty(len(keys), np.int64)
    arms[order] = np.cumsum(np.diff(keys[order], prepend=keys[order[:1]]) > _SAME_HEADING)
    return arms.reshape(2, -1).T


def shifted(segments: Matrix, shifts: Floats) -> tuple[Matrix, Ints]:
    """A line moved so many pixels to its right, and the rows that its segments come from.

    Each corner moves by the mean shift of the line around it, which passes over bends that are too
    small to see. A long segment gains a corner near each end, and is parallel between them.
    """
    spans = lengths(segments)
    if not shifts.any():
        return segments, np.arange(len(segments))
    along = (segments[:, 2:] - segments[:, :2]) / np.maximum(spans, 1e-12)[:, None]
    rights = along[:, ::-1] * (-1, 1)
    travelled = np.append(0, spans.cumsum())

    def mean_around(at: Matrix, vectors: Matrix) -> Matrix:
        sums = np.append(0, (spans * (vectors @ (1, 1j))).cumsum())
        low, high = (np.clip(at + way * _BEND, 0, travelled[-1]) for way in (-1, 1))
        gained = np.interp(high, travelled, sums) - np.interp(low, travelled, sums)
        means = gained / np.maximum(high - low, 1e-12)
        return np.stack([means.real, means.imag], axis=-1)

    near = np.where(spans > 2 * _BEND, _BEND, 0.0)
    cuts = np.column_stack([np.zeros(len(spans)), near, spans - near, spans])
    rows, parts = np.nonzero(np.diff(cuts) > 0)
    steps = np.column_stack([cuts[rows, parts], cuts[rows, parts + 1]])
    at = travelled[rows, None] + steps
    # At a corner the mean is short, and a mitre is long.
    mitres = 1 / np.maximum(np.square(mean_around(at, rights)).sum(axis=-1), 0.5)
    moves = mean_around(at, rights * shifts[:, None]) * mitres[..., None]
    corners = segments[rows, None, :2] + steps[..., None] * along[rows, None] + moves
    return corners.reshape(-1, 4).round(3), rows  # so that ends which met still do
