"""One form for every cut: a weighted sum of the legs across sets of ports has a least value.

A cut names sets and no legs, so it holds for legs that are not in the LP yet.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Flags, Ints
from core.compiled.kernel import hot, kernel


class Cuts(NamedTuple):
    """Cut k is: the sum of weight[s] * x(across s), over its sets s, is at least rhs[k]."""

    rhs: Ints
    first_set: Ints  # of each cut, and one past the last
    weight: Ints
    first_member: Ints  # of each set, and one past the last
    members: Cities


class CutBuffer(NamedTuple):
    """Room in which separators write cuts. A cut that does not fit is dropped whole."""

    cuts: Cuts
    ports: int
    used: Ints  # how many cuts and sets are written, and whether a set did not fit


CUTS, SETS, SPILLED = range(3)


def empty_buffer(ports: int, room: int) -> CutBuffer:
    """A buffer for about `room` cuts."""
    sets = 8 * room + 2 * ports
    cuts = Cuts(
        np.zeros(room, dtype=np.int64),
        np.zeros(room + 1, dtype=np.int64),
        np.zeros(sets, dtype=np.int64),
        np.zeros(sets + 1, dtype=np.int64),
        np.empty((room + 8) * ports, dtype=np.int32),
    )
    return CutBuffer(cuts, ports, np.zeros(3, dtype=np.int64))


NO_CUTS = empty_buffer(0, 0).cuts


def cuts_of(cuts: Sequence[tuple[int, Sequence[tuple[int, Sequence[int]]]]]) -> Cuts:
    """From the right-hand side of each cut, and its sets as (weight, members)."""
    sets = [each for _, its_sets in cuts for each in its_sets]
    return Cuts(
        np.array([rhs for rhs, _ in cuts], np.int64),
        np.cumsum([0, *(len(its_sets) for _, its_sets in cuts)], dtype=np.int64),
        np.array([weight for weight, _ in sets], np.int64),
        np.cumsum([0, *(len(members) for _, members in sets)], dtype=np.int64),
        np.array([port for _, members in sets for port in members], np.int32),
    )


def drain(buffer: CutBuffer) -> Cuts:
    """The cuts in a buffer, which is empty afterwards."""
    cuts = picked(buffer.cuts, np.arange(buffer.used[CUTS]))
    buffer.used[:] = 0
    return cuts


def joined(first: Cuts, second: Cuts) -> Cuts:
    if not (len(first.rhs) and len(second.rhs)):
        return first if len(first.rhs) else second
    return Cuts(
        np.concatenate((first.rhs, second.rhs)),
        np.concatenate((first.first_set, second.first_set[1:] + len(first.weight))),
        np.concatenate((first.weight, second.weight)),
        np.concatenate((first.first_member, second.first_member[1:] + len(first.members))),
        np.concatenate((first.members, second.members)),
    )


@hot
def write_set(buffer: CutBuffer, inside: Flags, weight: int) -> None:
    """Add a set to the cut being written, as the smaller of its two sides.

    The last flag speaks for all the remaining ports, so that the terminals can be one node.
    """
    cuts, last = buffer.cuts, len(inside) - 1
    index = buffer.used[SETS]
    fill = cuts.first_member[index]
    if index == len(cuts.weight) or fill + buffer.ports > len(cuts.members):
        buffer.used[SPILLED] = 1
        return
    count = 0
    for port in range(buffer.ports):
        count += inside[min(port, last)]
    side = 2 * count <= buffer.ports
    for port in range(buffer.ports):
        if inside[min(port, last)] == side:
            cuts.members[fill] = port
            fill += 1
    cuts.weight[index] = weight
    cuts.first_member[index + 1] = fill
    buffer.used[SETS] += 1


@hot
def finish_cut(buffer: CutBuffer, rhs: int) -> None:
    cuts, index = buffer.cuts, buffer.used[CUTS]
    if buffer.used[SPILLED] or index == len(cuts.rhs):
        buffer.used[SETS] = cuts.first_set[index]
        buffer.used[SPILLED] = 0
        return
    cuts.rhs[index] = rhs
    cuts.first_set[index + 1] = buffer.used[SETS]
    buffer.used[CUTS] += 1


@kernel
def picked(cuts: Cuts, chosen: Ints) -> Cuts:
    """A copy of some cuts."""
    sets = members = 0
    for cut in chosen:
        low, high = cuts.first_set[cut], cuts.first_set[cut + 1]
        sets += high - low
        members += cuts.first_member[high] - cuts.first_member[low]
    copy = Cuts(
        np.zeros(len(chosen), np.int64),
        np.zeros(len(chosen) + 1, np.int64),
        np.zeros(sets, np.int64),
        np.zeros(sets + 1, np.int64),
        np.zeros(members, np.int32),
    )
    sets = members = 0
    for index in range(len(chosen)):
        cut = chosen[index]
        for group in range(cuts.first_set[cut], cuts.first_set[cut + 1]):
            for place in range(cuts.first_member[group], cuts.first_member[group + 1]):
                copy.members[members] = cuts.members[place]
                members += 1
            copy.weight[sets] = cuts.weight[group]
            sets += 1
            copy.first_member[sets] = members
        copy.rhs[index] = cuts.rhs[cut]
        copy.first_set[index + 1] = sets
    return copy
