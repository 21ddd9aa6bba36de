"""Cuts as rows of the LP, in a sparse form.

The degrees are fixed, so the legs across a set are its degree less twice the legs within it. A row
counts the legs within a small set, and those across a large one.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats, Ints
from core.compiled.kernel import inline, kernel
from core.methods.branch_and_cut.cuts import Cuts

SMALL_SET = 12


class Rows(NamedTuple):
    """A sparse matrix by rows, and the right-hand side that each row must reach."""

    rhs: Floats
    first: Cities
    column: Cities
    value: Floats


class Incidence(NamedTuple):
    """The columns at each port. A loop is there twice."""

    first: Ints
    column: Cities
    other: Cities


@inline
def counts_within(cuts: Cuts, group: int) -> bool:
    return bool(cuts.first_member[group + 1] - cuts.first_member[group] <= SMALL_SET)


@kernel
def incidence_of(ports: int, tail: Cities, head: Cities) -> Incidence:
    first = np.zeros(ports + 2, np.int64)
    for column in range(len(tail)):
        first[tail[column] + 2] += 1
        first[head[column] + 2] += 1
    for port in range(ports):
        first[port + 2] += first[port + 1]
    at = Incidence(first, np.zeros(2 * len(tail), np.int32), np.zeros(2 * len(tail), np.int32))
    for column in range(len(tail)):
        for port, other in ((tail[column], head[column]), (head[column], tail[column])):
            at.column[first[port + 1]] = column
            at.other[first[port + 1]] = other
            first[port + 1] += 1
    return at


@kernel
def rows_of(cuts: Cuts, at: Incidence, degree: Floats) -> Rows:
    """The rows of some cuts, over the columns of `at`."""
    count, columns, room = len(cuts.rhs), len(at.column) // 2, 0
    for port in cuts.members:
        room += at.first[port + 1] - at.first[port]
    rows = Rows(
        np.zeros(count), np.zeros(count + 1, np.int32), np.empty(room, np.int32), np.empty(room)
    )
    last_set, value, fill = np.zeros(len(degree), np.int64), np.zeros(columns), 0
    for cut in range(count):
        rows.rhs[cut], touched = cuts.rhs[cut], fill
        for group in range(cuts.first_set[cut], cuts.first_set[cut + 1]):
            members = cuts.members[cuts.first_member[group] : cuts.first_member[group + 1]]
            weight, within = cuts.weight[group], counts_within(cuts, group)
            for port in members:
                last_set[port] = group + 1
                rows.rhs[cut] -= weight * degree[port] * within
            for port in members:
                for place in range(at.first[port], at.first[port + 1]):
                    if (last_set[at.other[place]] == group + 1) == within:
                        value[at.column[place]] += -weight if within else weight
                        rows.column[touched] = at.column[place]
                        touched += 1
        for place in range(fill, touched):
            column = rows.column[place]
            if value[column] != 0:
                rows.column[fill], rows.value[fill] = column, value[column]
                value[column] = 0
                fill += 1
        rows.first[cut + 1] = fill
    return Rows(rows.rhs, rows.first, rows.column[:fill], rows.value[:fill])


@kernel
def slacks(cuts: Cuts, at: Incidence, x: Floats) -> Floats:
    """By how much each cut is met; negative where it is violated."""
    slack, last_set = np.zeros(len(cuts.rhs)), np.zeros(len(at.first), np.int64)
    for cut in range(len(slack)):
        slack[cut] = -cuts.rhs[cut]
        for group in range(cuts.first_set[cut], cuts.first_set[cut + 1]):
            members = cuts.members[cuts.first_member[group] : cuts.first_member[group + 1]]
            for port in members:
                last_set[port] = group + 1
            across = 0.0
            for port in members:
                for place in range(at.first[port], at.first[port + 1]):
                    across += x[at.column[place]] * (last_set[at.other[place]] != group + 1)
            slack[cut] += cuts.weight[group] * across
    return slack


@kernel
def varied(cuts: Cuts, ranking: Ints, ports: int, most: int, crowd: int) -> Ints:
    """The first cuts of a ranking, but no copies, and none whose ports are all in `crowd` others.

    One fractional spot yields many cuts that are nearly alike, and a few of them do for all.
    """
    chosen, hashes = np.zeros(most, np.int64), np.zeros(most, np.int64)
    load, last_cut, count = np.zeros(ports, np.int64), np.zeros(ports, np.int64), 0
    for cut in ranking:
        low, high = cuts.first_set[cut], cuts.first_set[cut + 1]
        digest, fresh = 0, False  # a hash of the sets, whatever their order
        for group in range(low, high):
            word = 1
            for place in range(cuts.first_member[group], cuts.first_member[group + 1]):
                word = (word ^ (word >> 29)) * 6364136223846793005 + cuts.members[place]
                fresh |= load[cuts.members[place]] < crowd
            digest += word * (word >> 17)
        for earlier in range(count):
            fresh &= hashes[earlier] != digest
        if fresh and count < most:
            chosen[count], hashes[count] = cut, digest
            count += 1
            for port in cuts.members[cuts.first_member[low] : cuts.first_member[high]]:
                load[port] += last_cut[port] != count
                last_cut[port] = count
    return chosen[:count]
