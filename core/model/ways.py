"""The line that a route draws: along the streets where their ways are known, and else straight."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from core.arrays import Matrix
from core.model.instance import Instance, Leg
from core.model.streets import Ends

_UNITS_A_DEGREE = 1e6


def route_line(instance: Instance, route: Sequence[int]) -> Matrix:
    """Rows like those of `Instance.positions`, through each city's own. A leg is a route too."""
    positions = instance.positions
    assert positions is not None
    ways = instance.streets.ways if instance.streets else {}
    parts = [positions[list(route[:1])]]
    for leg in _direct_legs(instance, route):
        if way := ways.get(ends_of(instance, leg)):
            parts.append(decoded(way))
        parts.append(positions[[leg[1]]])
    return np.concatenate(parts)


def missing_ways(instance: Instance, routes: Iterable[Sequence[int]]) -> list[Leg]:
    """The legs of these routes that follow streets, but would be drawn straight as yet."""
    if (streets := instance.streets) is None:
        return []
    legs = dict.fromkeys(leg for route in routes for leg in _direct_legs(instance, route))
    return [
        leg
        for leg in legs
        if leg[0] != leg[1]
        and np.isfinite(streets.minutes.values[leg])
        and ends_of(instance, leg) not in streets.ways
    ]


def ends_of(instance: Instance, leg: Leg) -> Ends:
    """A leg's key in `Streets.ways`."""
    assert instance.positions is not None
    start, end = instance.positions[list(leg)].tolist()
    return start[0], start[1], end[0], end[1]


def _direct_legs(instance: Instance, route: Sequence[int]) -> Iterator[Leg]:
    return (hop for leg in pairwise(route) for hop in pairwise(instance.way(*leg)))


def decoded(polyline: str) -> Matrix:
    """The (longitude, latitude) rows of an encoded polyline with six decimals.

    It lists differences, latitude first, each zigzag-coded in groups of five bits from the lowest.
    Raises `ValueError` for any other text.
    """
    groups = np.frombuffer(polyline.encode("ascii"), np.uint8).astype(np.int64) - 63
    lasts = np.flatnonzero(groups < 32)
    whole = len(lasts) and len(lasts) % 2 == 0 and lasts[-1] == len(groups) - 1
    if not whole or groups.min() < 0 or groups.max() > 63:
        raise ValueError("a way is not a polyline")
    firsts = np.append(0, lasts[:-1] + 1)
    shifts = 5 * (np.arange(len(groups)) - np.repeat(firsts, lasts - firsts + 1))
    zigzag = np.add.reduceat((groups & 31) << shifts, firsts)
    steps = (zigzag >> 1) ^ -(zigzag & 1)
    return np.ascontiguousarray(steps.reshape(-1, 2).cumsum(axis=0)[:, ::-1] / _UNITS_A_DEGREE)


def encoded(line: Matrix) -> str:
    """The inverse of `decoded`."""
    units = np.rint(line[:, ::-1] * _UNITS_A_DEGREE).astype(np.int64)
    steps = np.diff(units, axis=0, prepend=0).reshape(-1, 1)
    rests = ((steps << 1) ^ (steps >> 63)) >> (5 * np.arange(7))
    groups = (rests & 31) + 32 * (rests > 31) + 63
    used = (rests > 0) | (np.arange(7) == 0)
    return bytes(groups[used].astype(np.uint8)).decode("ascii")
