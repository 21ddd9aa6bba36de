"""What Toursmith keeps of a map file.

A position is a longitude and a latitude in whole units of 1e-7 degrees, as OpenStreetMap has them.
A text is a code: its place in `MapContents.texts`, where 0 is the empty text.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.arrays import Matrix

UNITS = 10_000_000  # to a degree

Codes = NDArray[np.int32]
Positions = NDArray[np.int32]  # a row each

# Those of settlements from large to small, then those of their parts.
SETTLEMENTS = ("city", "town", "village", "hamlet", "isolated_dwelling")
PLACE_KINDS = (*SETTLEMENTS, "borough", "suburb", "quarter", "neighbourhood")


class Layer(StrEnum):
    """In the order of painting, from the ground up. The boundaries are not for painting."""

    BUILT_UP = "built_up"
    GREEN = "green"
    WATER = "water"
    COAST = "coast"
    STREAM = "stream"
    RIVER = "river"
    RAILWAY = "railway"
    PATH = "path"
    SERVICE = "service"
    RESIDENTIAL = "residential"
    TERTIARY = "tertiary"
    SECONDARY = "secondary"
    PRIMARY = "primary"
    MOTORWAY = "motorway"
    TOWN_BOUNDARY = "town_boundary"
    POSTCODE_BOUNDARY = "postcode_boundary"


AREAS = (Layer.BUILT_UP, Layer.GREEN, Layer.WATER)
MAIN_ROADS = (Layer.SECONDARY, Layer.PRIMARY, Layer.MOTORWAY)
STREETS = (Layer.PATH, Layer.SERVICE, Layer.RESIDENTIAL, Layer.TERTIARY, *MAIN_ROADS)


def degrees(positions: Positions) -> Matrix:
    return np.divide(positions, UNITS, dtype=np.float64)


class Lines(NamedTuple):
    """Polylines, end to end in one array.

    Those of an area or a boundary are closed rings: anticlockwise, but clockwise around a hole.
    So one path of them all is filled rightly by the non-zero winding rule.
    """

    points: Positions
    starts: NDArray[np.int64]  # line k is points[starts[k] : starts[k + 1]]
    names: Codes  # one for each line

    def line(self, k: int) -> Positions:
        return self.points[self.starts[k] : self.starts[k + 1]]


class Places(NamedTuple):
    points: Positions
    names: Codes
    kinds: Codes  # places in PLACE_KINDS


class Houses(NamedTuple):
    points: Positions
    streets: Codes  # or the place, where houses are numbered through a village
    numbers: Codes
    postcodes: Codes
    towns: Codes
    suburbs: Codes


class Aliases(NamedTuple):
    """Other names of streets and places, and the names of the countries and states around."""

    aliases: Codes
    names: Codes  # what each stands for; 0 for a country or a state


@dataclass(frozen=True, eq=False)
class MapContents:
    texts: tuple[str, ...]
    layers: Mapping[Layer, Lines]  # every layer, though it be empty
    places: Places
    houses: Houses
    aliases: Aliases

    def extent(self) -> tuple[float, float, float, float]:
        """West, south, east and north of the streets and houses, in degrees."""
        parts = [self.houses.points, *(self.layers[layer].points for layer in STREETS)]
        west, south = np.min([part.min(axis=0) for part in parts if len(part)], axis=0) / UNITS
        east, north = np.max([part.max(axis=0) for part in parts if len(part)], axis=0) / UNITS
        return float(west), float(south), float(east), float(north)
