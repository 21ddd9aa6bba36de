"""Whether places lie on land, by the coasts that the map draws."""

import numpy as np
from numpy.typing import NDArray

import resources
from core.arrays import Matrix

_SHORE = 0.15  # degrees; so near a coast, a place may be a harbour or an island too small to show
_ASKED = 24  # so many places stand for all


def outlines(name: str) -> tuple[Matrix, NDArray[np.int64]]:
    """The longitudes and latitudes along all "land" or "borders", and where each line starts."""
    with np.load(resources.FOLDER / "world" / "world.npz") as archive:
        positions = archive[f"{name}.steps"].T.cumsum(axis=0) * archive["unit"] + archive["origin"]
        return positions, archive[f"{name}.starts"].astype(np.int64)


def shares_at_sea(places: Matrix) -> tuple[float, float]:
    """Of these longitudes and latitudes: as they are, and if each were the other."""
    coast, starts = outlines("land")
    east, north = np.ascontiguousarray(coast.T)
    is_edge = np.ones(len(coast) - 1, bool)
    is_edge[starts[1:-1] - 1] = False  # from one ring to the next

    def is_at_sea(x: float, y: float) -> bool:
        """A ray to the east crosses an even number of coasts, and none is near."""
        above = north > y
        a = np.flatnonzero((above[:-1] != above[1:]) & is_edge)
        crossings = east[a] + (y - north[a]) / (north[a + 1] - north[a]) * (east[a + 1] - east[a])
        if np.count_nonzero(crossings > x) % 2:
            return False
        return not (np.abs(east[(north > y - _SHORE) & (north < y + _SHORE)] - x) < _SHORE).any()

    asked = places[:: -(-len(places) // _ASKED)]
    return (
        sum(is_at_sea(x, y) for x, y in asked) / len(asked),
        sum(is_at_sea(y, x) for x, y in asked) / len(asked),
    )
