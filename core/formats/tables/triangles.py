"""Matrices of which only one triangle is written. NaN is a cell that was left empty."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from core.arrays import Floats, Matrix
from core.errors import Advice


def is_left_aligned_upper(grid: Matrix) -> bool:
    """Whether each row is one shorter than the last, as when blanks part an upper triangle."""
    if len(grid) < 2 or not np.nan_to_num(grid.diagonal()[1:], posinf=0.0).any():
        return False
    top = _length(grid[0])
    steps = all(_length(row) == max(0, top - index) for index, row in enumerate(grid))
    return steps and top <= len(grid) and (top > 2 or grid[1, 0] != 0 != grid[0, 0])


def squared(grid: Matrix, size: int | None) -> Matrix | None:
    """The grid as a square matrix, of `size` cities if that is known, or None if it is none.

    A triangle may lack its diagonal, and with it an empty row and column.
    """
    height, width = grid.shape
    if is_left_aligned_upper(grid):
        top = _length(grid[0])
        shift = int(not _is_idle(grid[:top, 0]) if size is None else size > top)
        matrix = np.full((top + shift, top + shift), math.nan)
        for city in range(top):
            matrix[city, city + shift :] = grid[city, : top - city]
        return matrix if size in (None, len(matrix)) else None
    lower, upper = _is_blank(_halves(grid, upper=True)), _is_blank(_halves(grid, upper=False))
    if height == width:
        bare = (lower or upper) and not _is_idle(grid.diagonal())
        if size == height or (size is None and not bare):
            return grid
        if (lower or upper) and size in (None, height + 1):
            padding = ((1, 0), (0, 1)) if lower else ((0, 1), (1, 0))
            return np.pad(grid, padding, constant_values=math.nan)
    elif abs(height - width) == 1 and size in (None, max(height, width)):
        if upper if height < width else lower:
            padding = ((0, int(height < width)), (0, int(height > width)))
            return np.pad(grid, padding, constant_values=math.nan)
        if height < width and _is_blank(row[city + 1 :] for city, row in enumerate(grid)):
            return np.pad(grid, ((1, 0), (0, 0)), constant_values=math.nan)
        if height > width and _is_blank(row[:city] for city, row in enumerate(grid)):
            return np.pad(grid, ((0, 0), (1, 0)), constant_values=math.nan)
    return None


def has_blank_half(matrix: Matrix) -> bool:
    return any(_is_blank(_halves(matrix, upper=upper)) for upper in (True, False))


def complete(matrix: Matrix, two_way: bool | None, warn: Callable[[str], None]) -> bool:
    """Mirror a lone triangle in place, and say whether there was one.

    With `two_way`, each empty cell takes the cost of the way back, whatever their pattern.
    """
    if two_way is False or len(matrix) < 2:
        return False
    for upper in (True, False):
        blank = _is_blank(_halves(matrix, upper=upper))
        filler = len(matrix) > 2 and all(map(_is_idle, _halves(matrix, upper=upper)))
        if blank or (filler and not all(map(_is_idle, _halves(matrix, upper=not upper)))):
            if not blank:
                warn(
                    Advice(
                        "One triangle holds only zeros or no roads, so the other serves both ways. "
                        "To take the matrix as it stands, choose one-way.",
                        two_way=False,
                    )
                )
            view = matrix.T if upper else matrix
            for city in range(len(view)):
                view[city, :city] = view[:city, city]
            return True
    for city, row in enumerate(matrix) if two_way else ():
        np.copyto(row, matrix[:, city], where=np.isnan(row))
    return bool(two_way)


def looks_halved(matrix: Matrix) -> bool:
    """Whether a reader would take this full matrix for one triangle."""
    return any(all(map(_is_idle, _halves(matrix, upper=upper))) for upper in (True, False))


def _halves(matrix: Matrix, *, upper: bool) -> Iterator[Floats]:
    return (row[city + 1 :] if upper else row[:city] for city, row in enumerate(matrix))


def _is_blank(runs: Iterator[Floats]) -> bool:
    return all(np.isnan(run).all() for run in runs)


def _is_idle(cells: Floats) -> bool:
    """Whether each cell is empty, zero or no road."""
    return not np.nan_to_num(cells, posinf=0.0).any()


def _length(row: Floats) -> int:
    return int(np.flatnonzero(~np.isnan(row)).max(initial=-1)) + 1
