"""Lines and rings, from osmium's ways."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

import numpy as np
import osmium

from core.arrays import Matrix

_WKB = osmium.geom.WKBFactory()
_WKB_HEAD = 9  # bytes before a line's coordinates


def lines_of(way: osmium.osm.Way) -> list[Matrix]:
    """In degrees. A way that leaves the extract and comes back gives several."""
    try:
        packed = bytes.fromhex(_WKB.create_linestring(way))
    except (osmium.InvalidLocationError, RuntimeError):  # the latter for a single point
        runs = groupby((node.location for node in way.nodes), lambda at: at.valid())
        lines = (np.array([(at.lon, at.lat) for at in run]) for known, run in runs if known)
        return [line for line in lines if len(line) > 1]
    return [np.frombuffer(packed, offset=_WKB_HEAD).reshape(-1, 2)]


def is_ring(line: Matrix) -> bool:
    return len(line) > 3 and line[0].tobytes() == line[-1].tobytes()


def centre(line: Matrix) -> tuple[float, float]:
    """Of the box around it."""
    easts, norths = line.T.tolist()
    return (min(easts) + max(easts)) / 2, (min(norths) + max(norths)) / 2


def rings_of(lines: Iterable[Matrix]) -> Iterator[Matrix]:
    """The lines joined end to end. What does not close is left out."""
    unused = dict(enumerate(lines))
    ending_at = defaultdict(list)
    for k, line in unused.items():
        for end in (line[0], line[-1]):
            ending_at[end.tobytes()].append(k)
    while unused:
        chain = [unused.popitem()[1]]
        while (end := chain[-1][-1].tobytes()) != chain[0][0].tobytes():
            following = next((unused.pop(k) for k in ending_at[end] if k in unused), None)
            if following is None:
                break
            chain.append(following[1:] if following[0].tobytes() == end else following[-2::-1])
        if is_ring(ring := np.concatenate(chain)):
            yield ring


def turned(ring: Matrix, *, clockwise: bool) -> Matrix:
    east, north = (ring - ring[0]).T
    twice_the_area = east[:-1] @ north[1:] - east[1:] @ north[:-1]  # the shoelace formula
    return ring[::-1] if (twice_the_area < 0) != clockwise else ring


def spaced_along(line: Matrix, count: int) -> Matrix:
    """So many points between the line's ends, at even distances."""
    steps = np.diff(line, axis=0) * (np.cos(np.radians(line[0, 1])), 1)
    along = np.append(0, np.hypot(*steps.T).cumsum())
    wanted = np.linspace(0, along[-1], count + 2)[1:-1]
    return np.column_stack([np.interp(wanted, along, axis) for axis in line.T])
