"""Routes in bulk, as the columns of the master problem.

Cities keep their numbers, and one more stands for "anywhere". A table over legs has a block of rows
for each kind of salesman: leg (a, b) of kind k is at [k * cities + a, b].
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Flags, Floats, Ints, Matrix, Words
from core.compiled.kernel import kernel


class Columns(NamedTuple):
    """Each runs from its salesman's start to his end. An ng-route may visit a stop again."""

    kind: Cities
    first: Ints  # of each column's cities, and one past the last
    cities: Cities

    @property
    def size(self) -> int:
        return len(self.kind)

    @property
    def nbytes(self) -> int:
        return self.kind.nbytes + self.first.nbytes + self.cities.nbytes

    def stops(self, column: int) -> Cities:
        return self.cities[self.first[column] + 1 : self.first[column + 1] - 1]

    def only(self, chosen: Ints | Flags) -> "Columns":
        places = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return _picked(self, np.asarray(places, np.int64))

    def first_few(self, count: int) -> "Columns":
        return self.only(np.arange(min(count, self.size)))

    def legs(self) -> tuple[Ints, Cities, Cities]:
        """The column, the tail and the head of every leg."""
        column = np.repeat(np.arange(self.size), np.diff(self.first) - 1)
        tails = np.arange(len(column)) + column
        return column, self.cities[tails], self.cities[tails + 1]


def columns_of(routes: Sequence[tuple[int, Sequence[int]]]) -> Columns:
    """From the kind and the cities of each."""
    return Columns(
        np.array([kind for kind, _ in routes], np.int32),
        np.cumsum([0, *(len(cities) for _, cities in routes)], dtype=np.int64),
        np.array([city for _, cities in routes for city in cities], np.int32),
    )


NO_COLUMNS = columns_of([])


def concatenated(parts: Iterable[Columns]) -> Columns:
    kinds, firsts, cities = zip(NO_COLUMNS, *parts, strict=True)
    first = np.cumsum(np.concatenate([[0], *map(np.diff, firsts)]), dtype=np.int64)
    return Columns(np.concatenate(kinds), first, np.concatenate(cities))


@kernel
def sums_along(columns: Columns, table: Matrix) -> Floats:
    """For each column, the sum of a table over its legs."""
    sums = np.zeros(len(columns.kind))
    for column in range(len(sums)):
        block = columns.kind[column] * table.shape[1]
        for place in range(columns.first[column], columns.first[column + 1] - 1):
            sums[column] += table[block + columns.cities[place], columns.cities[place + 1]]
    return sums


@kernel
def fingerprints(columns: Columns) -> Words:
    """FNV-1a hashes. A collision can only keep a column out of the LP, which spoils no bound."""
    hashes = np.zeros(len(columns.kind), np.uint64)
    for column in range(len(hashes)):
        mixed = np.uint64(14695981039346656037) + np.uint64(columns.kind[column])
        for place in range(columns.first[column], columns.first[column + 1]):
            mixed = (mixed * np.uint64(1099511628211)) ^ np.uint64(columns.cities[place])
        hashes[column] = mixed
    return hashes


@kernel
def _picked(columns: Columns, chosen: Ints) -> Columns:
    kind, first = np.zeros(len(chosen), np.int32), np.zeros(len(chosen) + 1, np.int64)
    for index in range(len(chosen)):
        column = chosen[index]
        kind[index] = columns.kind[column]
        first[index + 1] = first[index] + columns.first[column + 1] - columns.first[column]
    cities = np.zeros(first[-1], np.int32)
    for index in range(len(chosen)):
        shift = columns.first[chosen[index]] - first[index]
        for place in range(first[index], first[index + 1]):
            cities[place] = columns.cities[place + shift]
    return Columns(kind, first, cities)
