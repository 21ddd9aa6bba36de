"""The examples that the start page offers, each with the settings that show it best."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import resources


@dataclass(frozen=True)
class Example:
    title: str
    shows: str
    file: str
    settings: Mapping[str, Any] = field(default_factory=dict)  # keywords of `Problem`
    method: str = "auto"
    map_file: str | None = None  # which places its addresses, and gives its roads

    @property
    def path(self) -> Path:
        return resources.EXAMPLES / self.file

    @property
    def map_path(self) -> Path | None:
        return resources.EXAMPLES / self.map_file if self.map_file else None


EXAMPLES = (
    Example(
        "Around the world",
        "Sixty well-known cities by latitude and longitude, proved in a moment.",
        "world-cities.csv",
    ),
    Example(
        "A thousand stops",
        "Five salesmen share the work evenly. Watch the routes untangle.",
        "thousand-stops.tsp",
        {"salesmen": 5, "objective": "longest-route"},
    ),
    Example(
        "A delivery day",
        "Vans share the parcels of an invented town, and keep to its opening hours.",
        "delivery-day.csv",
        {"speed": 30.0, "capacity": 40.0},
    ),
    Example(
        "Addresses on real streets",
        "Three vans find the shops of a made-up town, while they are open.",
        "alderford.csv",
        {"salesmen": 3, "capacity": 70.0, "speed": 30.0},  # the speed serves only without OSRM
        map_file="alderford.osm.pbf",
    ),
    Example(
        "Two salesmen, step by step",
        "Path lexisearch on the worked example of Ahmed and Al-Dayel (2020).",
        "path7.atsp",
        {"salesmen": 2},
        "path-lexisearch",
    ),
    Example(
        "The shortest longest leg",
        "Adjacency lexisearch on the bottleneck example of Ahmed (2010).",
        "bottleneck7.atsp",
        {"objective": "bottleneck"},
        "adjacency-lexisearch",
    ),
    Example(
        "Open and closed routes",
        "Pattern lexisearch on the example of Thenepalle and Singamsetty (2019).",
        "openclose9.atsp",
        {"salesmen": 3, "open_routes": 1},
        "pattern-lexisearch",
    ),
    Example(
        "Savings",
        "Branch and bound over savings, on the example of Husban (1989).",
        "savings6.tsp",
        {"salesmen": 2},
        "savings-branch-and-bound",
    ),
)
