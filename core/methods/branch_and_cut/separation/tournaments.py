"""Tournament cuts for time windows (Ascheuer, Fischetti and Grötschel, 2000).

Take a path of k stops that nobody can follow in time, and all the arcs from one of its stops to a
later one. Routes take k - 1 of these arcs only by following the path, so they take at most k - 2.
What a path's arcs lack of k - 1 never shrinks as it grows, so few paths need be tried.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Ints, Matrix
from core.compiled.kernel import hot, inline, kernel
from core.methods.bounds.usable_legs import Visits
from core.methods.branch_and_cut.cuts import CutBuffer, finish_cut, write_set
from core.methods.branch_and_cut.rows import Incidence

MOST_SHORTFALL = 0.95
STEPS_A_STOP = 2000


class Path(NamedTuple):
    """The stack of a depth-first search. Entry k describes the path up to its k-th stop."""

    stop: Ints
    place: Ints  # in the incidence of its exit, just past the arc to the next stop
    shortfall: Floats
    begin: Floats  # the earliest for that visit
    busy: Floats  # the time since the first visit began, without waiting
    latest_start: Floats  # for the first visit


@kernel
def find_late_paths(
    x: Floats, at: Incidence, times: Matrix, visits: Visits, buffer: CutBuffer
) -> None:
    """Port i is the exit of stop i, and port i + n its entrance. `times` is between stops."""
    count = len(times)
    stack = np.zeros((4, count + 1))
    places = np.zeros((2, count + 1), np.int64)
    path = Path(places[0], places[1], stack[0], stack[1], stack[2], stack[3])
    on_path, inside = np.zeros(count, np.bool_), np.zeros(buffer.ports, np.bool_)
    for origin in range(count):
        path.stop[0], path.place[0], on_path[origin] = origin, at.first[origin], True
        path.begin[0], path.latest_start[0] = visits.earliest[origin], visits.latest[origin]
        depth = steps = 0
        while depth >= 0:
            stop, place = path.stop[depth], path.place[depth]
            if place == at.first[stop + 1] or steps > STEPS_A_STOP:
                on_path[stop] = False
                depth -= 1
                continue
            path.place[depth] += 1
            steps += 1
            onward = at.other[place] - count
            if onward >= count or on_path[onward]:
                continue
            shortfall = path.shortfall[depth] + 1 - _weight_into(x, at, on_path, onward)
            if shortfall > MOST_SHORTFALL:
                continue
            if _extend(path, depth, onward, times, visits):
                depth += 1
                path.place[depth], path.shortfall[depth] = at.first[onward], shortfall
                on_path[onward] = True
            else:
                _write(path, depth + 1, count, inside, buffer)


@inline
def _weight_into(x: Floats, at: Incidence, on_path: Flags, stop: int) -> float:
    weight, entrance = 0.0, stop + len(on_path)
    for place in range(at.first[entrance], at.first[entrance + 1]):
        if at.other[place] < len(on_path) and on_path[at.other[place]]:
            weight += x[at.column[place]]
    return weight


@inline
def _extend(path: Path, depth: int, stop: int, times: Matrix, visits: Visits) -> bool:
    """Put a stop after entry `depth`, and say whether some route may yet hold the path."""
    last = path.stop[depth]
    step = visits.service[last] + times[last, stop]
    begin, busy = max(path.begin[depth] + step, visits.earliest[stop]), path.busy[depth] + step
    latest_start = min(path.latest_start[depth], visits.latest[stop] - busy)
    path.stop[depth + 1], path.begin[depth + 1] = stop, begin
    path.busy[depth + 1], path.latest_start[depth + 1] = busy, latest_start
    around = visits.before[path.stop[0]] + visits.service[stop] + visits.after[stop]
    day = around + max(busy, begin - latest_start)
    return bool(begin <= visits.latest[stop] and day <= visits.longest_day)


@hot
def _write(path: Path, arcs: int, count: int, inside: Flags, buffer: CutBuffer) -> None:
    """An exit with the later entrances is a set of degree 2 a port, less twice its arcs."""
    rhs = -2 * (arcs - 1)
    for index in range(arcs - 1, -1, -1):
        inside[path.stop[index + 1] + count] = inside[path.stop[index]] = True
        write_set(buffer, inside, 1)
        inside[path.stop[index]] = False
        rhs += 2 * (1 + arcs - index)
    for index in range(arcs + 1):
        inside[path.stop[index] + count] = False
    finish_cut(buffer, rhs)
