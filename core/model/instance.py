"""The cities and the distances between them, as a file gives them."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property

import numpy as np

from core.arrays import CityTable, Matrix
from core.errors import InputError
from core.model.distances import Distances
from core.model.metrics import degrees
from core.model.streets import Streets

Leg = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Instance:
    """Cities count from 0 in code, and from 1 wherever a user sees them."""

    distances: Distances
    _: KW_ONLY
    name: str = ""
    comment: str = ""
    names: tuple[str, ...] | None = None
    display: Matrix | None = None  # where to draw the cities, if not at the distances' points
    display_geographic: bool = False  # `display` holds (longitude, latitude), not (x, y)
    depot: int = 0  # the file's depot, which a problem may override
    fixed_legs: tuple[Leg, ...] = ()  # legs that the file requires of every problem
    predecessors: CityTable | None = None  # [a, b] is the last city passed on the way from a to b
    notes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # a user's own columns
    streets: Streets | None = None  # the real roads that the distances come from

    def __post_init__(self) -> None:
        notes = ((f"cells under '{heading}'", cells) for heading, cells in self.notes.items())
        for what, rows in (("names", self.names), ("positions", self.display), *notes):
            if rows is not None and len(rows) != self.size:
                raise InputError(f"There are {len(rows)} {what} for {self.size} cities.")
        if self.streets and not (self.geographic and len(self.streets.minutes) == self.size):
            raise InputError("The roads were worked out for other cities.")

    @property
    def size(self) -> int:
        return len(self.distances)

    @cached_property
    def positions(self) -> Matrix | None:
        """Where to draw each city: (x, y), or (longitude, latitude) in degrees if `geographic`."""
        points, metric = self.distances.points, self.distances.metric
        if self.display is not None or points is None:
            return self.display
        return np.ascontiguousarray(
            degrees(metric, points)[:, ::-1] if metric.geographic else points[:, :2]
        )

    @property
    def geographic(self) -> bool:
        if self.display is not None:
            return self.display_geographic
        return self.distances.metric.geographic

    def label(self, city: int) -> str:
        """The city's name, or its number where it has none."""
        return self.names[city] if self.names and self.names[city] else str(city + 1)

    def mention(self, city: int) -> str:
        """The city as a sentence names it: "Mill", or "city 3"."""
        label = self.label(city)
        return f"city {label}" if label == str(city + 1) else label

    def way(self, start: int, end: int) -> list[int]:
        """The cities along a leg, its ends included; on a road network it may pass others."""
        if self.predecessors is None or self.predecessors[start, end] < 0:
            return [start, end]
        way = [end]
        while way[-1] != start:
            way.append(int(self.predecessors[start, way[-1]]))
        return way[::-1]
