"""Named places by latitude and longitude, as GPX, GeoJSON and KML hold them."""

import re
import unicodedata
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from core.errors import InputError
from core.files import limits
from core.files.source import Source, quoted
from core.formats.doubts import SWAPPED, could_be_swapped
from core.formats.itinerary import visits
from core.formats.losses import losses
from core.formats.options import Reading, ReadOptions
from core.formats.place_facts import PlaceFacts
from core.formats.plan import Facts, Plan
from core.formats.tables.headings import NOTE_MARK
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.solution import Routes
from core.model.ways import route_line

_OWN_KEYS = ("name", "city", "route", "stop", "skipped")


class Places:
    """Gathers places, and checks each as it comes."""

    def __init__(self) -> None:
        self._names: list[str] = []
        self._angles = array("d")
        self._facts = PlaceFacts()

    def __len__(self) -> int:
        return len(self._names)

    def add(self, name: str, latitude: Any, longitude: Any, facts: Mapping[str, str]) -> None:
        north, east, place = _degrees(latitude), _degrees(longitude), len(self._names)
        if not (abs(north) <= 90 and abs(east) <= 360):
            axis, value = ("longitude", longitude) if abs(north) <= 90 else ("latitude", latitude)
            who = f"Point {place + 1}" + (f", {quoted(name)}," if name else "")
            what = f"no {axis}" if value is None else f"{quoted(value)} for its {axis}"
            cause = SWAPPED if could_be_swapped(north, east) else "It must be in degrees (WGS 84)."
            raise InputError(f"{who} has {what}. {cause}")
        self._angles.extend((north, east))
        if facts:
            self._facts.add(place, facts)
        self._names.append(unicodedata.normalize("NFC", name.strip()))
        limits.check_points(place + 1)

    def drop(self, heading: str) -> None:
        """Forget a fact that turned out to say nothing."""
        self._facts.drop(heading)

    def reading(self, source: Source, options: ReadOptions, folders: Sequence[str] = ()) -> Reading:
        """`folders` are those among which the user may choose."""
        points = np.frombuffer(self._angles).reshape(-1, 2)
        names = tuple(self._names) if any(self._names) else None
        distances = Distances.from_points(points, Metric.GREAT_CIRCLE)
        instance = Instance(distances, name=source.stem, names=names)
        return self._facts.reading(instance, options, source.warn, folders)


def check_count(source: Source, point: bytes) -> None:
    """Refuses too many points by counting that pattern, which is much quicker than parsing."""
    count = 0
    for block in source.blocks():
        count += len(re.findall(point, block))
        limits.check_points(count)


def _degrees(value: Any) -> float:
    try:
        return float(value.replace(",", ".") if isinstance(value, str) else value)
    except (TypeError, ValueError, OverflowError):
        return np.nan


def located(instance: Instance, cities: Iterable[int]) -> Iterator[tuple[int, float, float]]:
    """Each of the cities with its longitude, from -180 to 180, and its latitude."""
    positions = instance.positions
    assert positions is not None
    for city in cities:
        east, north = positions[city].tolist()
        yield city, _on_the_map(east), north


def facts_of_cities(
    instance: Instance, plan: Plan | None = None, routes: Routes = ()
) -> Iterator[Facts]:
    """For each city, its visit on these routes and then its notes."""
    stops: dict[int, Facts] = {}
    if plan:
        for visit, facts in zip(visits(instance, routes), plan.all_visits(routes), strict=True):
            if visit.city not in plan.problem.depots:
                stops[visit.city] = {"route": visit.route, "stop": visit.stop, **facts}
        stops |= {city: {"skipped": True} for city in plan.skipped}
    for city in range(instance.size):
        facts = stops.get(city, {})
        for heading, cells in instance.notes.items():
            facts[heading + NOTE_MARK * (heading in (*_OWN_KEYS, *facts))] = cells[city]
        yield facts


def located_line(instance: Instance, route: Sequence[int]) -> list[list[float]]:
    """The longitudes and latitudes along a route, which follows the streets where there are any."""
    return [[_on_the_map(east), north] for east, north in route_line(instance, route).tolist()]


def _on_the_map(east: float) -> float:
    return east if abs(east) <= 180 else (east + 180) % 360 - 180


def place_losses(instance: Instance) -> list[str]:
    return losses(instance, "names", "coordinates", "notes")
