"""Sparse matrices, as HiGHS takes them."""

from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats, Matrix


class Sparse(NamedTuple):
    """A matrix by rows or by columns. Each begins at its `first` entry, and ends at the next."""

    first: Cities
    place: Cities
    value: Floats


def sparse_rows(dense: Matrix) -> Sparse:
    rows, columns = np.nonzero(dense)
    first = np.searchsorted(rows, np.arange(len(dense)))
    return Sparse(first.astype(np.int32), columns.astype(np.int32), dense[rows, columns])
