"""Named places by latitude and longitude, as GPX and GeoJSON hold them."""

import unicodedata
from array import array
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from core.errors import InputError
from core.files import limits
from core.files.source import quoted
from core.formats.losses import losses
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric


class Places:
    """Gathers places, and checks each as it comes."""

    def __init__(self) -> None:
        self._names: list[str] = []
        self._angles = array("d")

    def __len__(self) -> int:
        return len(self._names)

    def add(self, name: str, latitude: Any, longitude: Any) -> None:
        for axis, value, reach in (("latitude", latitude, 90), ("longitude", longitude, 360)):
            try:
                degrees = float(value.replace(",", ".") if isinstance(value, str) else value)
            except (TypeError, ValueError, OverflowError):
                degrees = np.nan
            if not abs(degrees) <= reach:
                who = f"Point {len(self) + 1}" + (f", {quoted(name)}," if name else "")
                what = f"no {axis}" if value is None else f"{quoted(value)} for its {axis}"
                raise InputError(f"{who} has {what}. It must be in degrees (WGS 84).")
            self._angles.append(degrees)
        self._names.append(unicodedata.normalize("NFC", name.strip()))
        limits.check_points(len(self))

    def instance(self, name: str) -> Instance:
        points = np.frombuffer(self._angles).reshape(-1, 2)
        names = tuple(self._names) if any(self._names) else None
        return Instance(Distances.from_points(points, Metric.GREAT_CIRCLE), name=name, names=names)


def located(instance: Instance, cities: Iterable[int]) -> Iterator[tuple[int, float, float]]:
    """Each of the cities with its longitude, from -180 to 180, and its latitude."""
    positions = instance.positions
    assert positions is not None
    for city in cities:
        east, north = positions[city].tolist()
        yield city, east if abs(east) <= 180 else (east + 180) % 360 - 180, north


def place_losses(instance: Instance) -> list[str]:
    return losses(instance, "names", "coordinates", "notes")
