"""One form for every row of the master problem, and what their duals make of the legs' costs.

A robust row counts the legs that some kinds of salesmen take from one set of cities into another.
That says "visit this stop once", "so many routes", a required leg, a capacity cut and every branch.
A subset-row cut counts pairs of visits instead, and so needs a memory in the labels.
"""

import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Flags, FlagTable, Floats, Ints, Matrix
from core.compiled.kernel import kernel
from core.methods.branch_and_price.columns import Columns


class Role(IntEnum):
    STOPS = 0  # a rule or a branch in which a route's entry follows from its kind and its stops
    LEGS = 1  # one in which their order matters
    CAPACITY_CUT = 2
    SUBSET_ROW = 3  # `heads` is its subset, and `tails` its memory, which holds the subset


SUBSET_ROW = int(Role.SUBSET_ROW)


class Rows(NamedTuple):
    role: Ints
    kinds: FlagTable  # [row, kind]
    tails: FlagTable  # [row, city]
    heads: FlagTable
    lower: Floats
    upper: Floats

    @property
    def size(self) -> int:
        return len(self.role)

    @property
    def cuts(self) -> Flags:
        """The rows that only strengthen the LP, and may leave it."""
        return self.role >= Role.CAPACITY_CUT

    @property
    def directed(self) -> bool:
        """Whether some row tells a route from its reverse."""
        return bool((self.tails != self.heads)[self.role == Role.LEGS].any())

    def only(self, chosen: Ints | Flags) -> "Rows":
        return Rows._make(field[chosen] for field in self)

    def between(self, lower: float, upper: float) -> "Rows":
        return self._replace(
            lower=np.full(self.size, float(lower)), upper=np.full(self.size, float(upper))
        )


class RowMaker(NamedTuple):
    """Makes rows of the right shape. A set that is not given holds everything."""

    kinds: int
    cities: int

    def __call__(
        self,
        role: Role,
        heads: FlagTable,
        tails: FlagTable | Flags | bool = True,
        kinds: FlagTable | bool = True,
        lower: Floats | float = -math.inf,
        upper: Floats | float = math.inf,
    ) -> Rows:
        count = len(heads)
        return Rows(
            np.full(count, role, np.int64),
            np.full((count, self.kinds), kinds),
            np.full((count, self.cities), tails),
            np.array(heads, order="C"),
            np.full(count, lower, float),
            np.full(count, upper, float),
        )

    def sets(self, *members: Ints | Cities) -> FlagTable:
        """Set k holds entry k of each of the arrays."""
        table = np.zeros((len(members[0]), self.cities), np.bool_)
        for cities in members:
            table[np.arange(len(cities)), cities] = True
        return table


def stacked(*parts: Rows) -> Rows:
    return Rows._make(np.concatenate(fields) for fields in zip(*parts, strict=True))


@kernel
def entries(rows: Rows, columns: Columns) -> Matrix:
    """The coefficients, as a dense table by row and column."""
    table = np.zeros((len(rows.role), len(columns.kind)))
    for row in range(len(rows.role)):
        tails, heads, paired = rows.tails[row], rows.heads[row], rows.role[row] == SUBSET_ROW
        for column in range(len(columns.kind)):
            count, odd = 0, False
            for place in range(columns.first[column] + 1, columns.first[column + 1]):
                city = columns.cities[place]
                if paired:
                    count += odd & heads[city]
                    odd = (odd & tails[city]) != heads[city]
                else:
                    count += heads[city] & tails[columns.cities[place - 1]]
            table[row, column] = count * rows.kinds[row, columns.kind[column]]
    return table


@kernel
def reduced_leg_costs(rows: Rows, duals: Floats, costs: Matrix, error: float) -> Matrix:
    """The costs less the duals of the robust rows, each term lowered by a relative `error`.

    So no sum of them exceeds a route's true reduced cost, in whatever order it is rounded.
    """
    cities = costs.shape[1]
    reduced, inward = np.empty(costs.shape), np.empty((cities, cities))
    for kind in range(rows.kinds.shape[1]):
        for head in range(cities):
            for tail in range(cities):
                cost = costs[kind * cities + tail, head]
                inward[head, tail] = cost * (1 - error if cost > 0 else 1 + error)
        for row in range(len(duals)):
            if duals[row] != 0 and rows.kinds[row, kind] and rows.role[row] != SUBSET_ROW:
                earned, tails = duals[row] + error * abs(duals[row]), rows.tails[row]
                for head in range(cities):
                    for tail in range(cities if rows.heads[row, head] else 0):
                        inward[head, tail] -= earned * tails[tail]
        for head in range(cities):
            for tail in range(cities):
                reduced[kind * cities + tail, head] = inward[head, tail]
    return reduced


@kernel
def spread_out(sets: FlagTable, order: Ints, each: int, most: int) -> Ints:
    """The first `most` sets in that order, such that no city is in more than `each` of them."""
    chosen, crowd, count = np.zeros(most, np.int64), np.zeros(sets.shape[1], np.int64), 0
    for index in order:
        fits = count < most
        for city in range(len(crowd)):
            fits &= crowd[city] + sets[index, city] <= each
        if fits:
            chosen[count] = index
            count += 1
            for city in range(len(crowd)):
                crowd[city] += sets[index, city]
    return chosen[:count]
