"""Cuts that make the bound feel a limit on a route's length, or on any other measure.

Where every route along a path would be too long, routes leave out one of the path's legs. Such a
cut is violated only if the legs fall short of 1 by less than 1 in all, so few paths need be tried.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.compiled.kernel import hot, kernel
from core.methods.branch_and_cut.cuts import CutBuffer, finish_cut, write_set
from core.methods.branch_and_cut.network import Legs
from core.methods.branch_and_cut.rows import Incidence

MOST_SHORTFALL = 0.9
STEPS_A_PORT = 2000


class Reach(NamedTuple):
    """At least how long a route is before each port, and after it."""

    before: Floats
    after: Floats


class Path(NamedTuple):
    """The stack of a depth-first search. Entry k describes the path up to its k-th port."""

    port: Ints
    place: Ints  # in the incidence, just past the leg to the next port
    length: Floats
    shortfall: Floats


@kernel
def find_long_paths(
    legs: Legs, x: Floats, at: Incidence, reach: Reach, start: int, limit: float, buffer: CutBuffer
) -> None:
    """`legs` is the support, with the bounds of the root. Ports from `start` on are terminals."""
    size = len(reach.before)
    path = Path(
        np.zeros(size + 1, np.int64),
        np.zeros(size + 1, np.int64),
        np.zeros(size + 1),
        np.zeros(size + 1),
    )
    on_path, inside = np.zeros(size, np.bool_), np.zeros(size, np.bool_)
    for origin in range(size):
        path.port[0], path.place[0], on_path[origin] = origin, at.first[origin], origin < start
        depth = steps = 0
        while depth >= 0:
            port, place = path.port[depth], path.place[depth]
            if place == at.first[port + 1] or steps > STEPS_A_PORT:
                on_path[port] = False
                depth -= 1
                continue
            path.place[depth] += 1
            steps += 1
            leg, other = at.column[place], at.other[place]
            shortfall = path.shortfall[depth] + max(0.0, 1 - x[leg])
            turns_back = depth > 0 and other == path.port[depth - 1]
            if on_path[other] or turns_back or shortfall > MOST_SHORTFALL:
                continue
            length, path.port[depth + 1] = path.length[depth] + legs.cost[leg], other
            if min(port, other) >= start:
                continue
            if _shortest_route(reach, origin, other, length) > limit:
                _write(legs, at, path, depth + 1, start, inside, buffer)
            elif other < start:
                depth += 1
                path.place[depth], on_path[other] = at.first[other], True
                path.length[depth], path.shortfall[depth] = length, shortfall


@hot
def _shortest_route(reach: Reach, a: int, b: int, length: float) -> float:
    ends = min(reach.before[a] + reach.after[b], reach.before[b] + reach.after[a])
    return float(length + ends)


@hot
def _write(
    legs: Legs, at: Incidence, path: Path, count: int, start: int, inside: Flags, buffer: CutBuffer
) -> None:
    """A depot leg that is taken twice shuts out the next leg, which must weigh enough to pay."""
    heavy, rhs = 1, 2
    for step in range(count):
        heavy += legs.upper[at.column[path.place[step] - 1]] > 1
    for step in range(count):
        weight = 1 if legs.upper[at.column[path.place[step] - 1]] > 1 else heavy
        # Twice a leg is what crosses its two ports, less what crosses the pair.
        stop, other = path.port[step], path.port[step + 1]
        if stop >= start:
            stop, other = other, stop
        inside[stop] = inside[other] = True
        write_set(buffer, inside, weight)
        inside[stop] = False
        if other >= start:
            write_set(buffer, inside, -weight)
        else:
            rhs += 2 * weight
        inside[other] = False
    finish_cut(buffer, rhs)
