"""Finding the city that a user means."""

import difflib
import re

import numpy as np

from core.errors import InputError
from core.model.instance import Instance
from core.model.metrics import on_unit_sphere
from core.model.text import name_key


def find_city(instance: Instance, text: str) -> tuple[int, str | None]:
    """A number is a position from 1, and anything else, or whatever follows `name=`, is a name.

    The warning is for a number that is also the name of another city.
    """
    text = text.strip()
    if text.startswith("name="):
        return _named(instance, text.removeprefix("name=")), None
    if not re.fullmatch(r"[+-]?[0-9]{1,18}", text):
        return _named(instance, text), None
    city, names = int(text) - 1, instance.names or ()
    namesake = names.index(text) if text in names else None
    hint = f" For the city named {text}, write name={text}." if namesake is not None else ""
    if not 0 <= city < instance.size:
        raise InputError(f"There is no city {text}: they count from 1 to {instance.size}.{hint}")
    if namesake is None or names[city] == text:
        return city, None
    return city, f"City {text} is taken by its position, and is named {instance.label(city)}.{hint}"


def central_city(instance: Instance) -> int:
    """The city nearest the centroid; in a matrix, the one with the least sum of distances.

    A city with more roads beats one with fewer, whatever their sums.
    """
    distances = instance.distances
    if (points := distances.points) is not None:
        if distances.metric.geographic:  # on the globe, where the date line is no edge
            points = on_unit_sphere(distances.metric, points)
        return int(np.argmin(np.square(points - points.mean(axis=0)).sum(axis=1)))
    sums, gaps = np.zeros(instance.size), np.zeros(instance.size)
    for band in distances.bands():
        costs = distances.rows(band)
        missing = np.isinf(costs)
        for totals, block in ((sums, np.where(missing, 0.0, costs)), (gaps, missing)):
            totals[band] += block.sum(axis=1)
            totals += block.sum(axis=0)
    return int(np.lexsort((sums, gaps))[0])


def _named(instance: Instance, name: str) -> int:
    labels = [instance.label(city) for city in range(instance.size)]
    key = name_key(name)
    found = [city for city, label in enumerate(labels) if label == name] or [
        city for city, label in enumerate(labels) if name_key(label) == key
    ]
    if len(found) > 1:
        numbers = ", ".join(str(city + 1) for city in found[:5])
        raise InputError(f"Several cities are named '{name}' ({numbers}). Give one's number.")
    if not found:
        close = difflib.get_close_matches(name, labels[:20_000], n=1)
        hint = f" Did you mean '{close[0]}'?" if close else ""
        raise InputError(f"There is no city named '{name}'.{hint}")
    return found[0]
