"""Finds an instance's cities in another, where no chain of edits leads from one to the other."""

import numpy as np

from core.arrays import Cities
from core.model.instance import Instance

_MOST_CITIES = 10_000  # more would keep the window waiting


def matched(old: Instance, new: Instance) -> Cities | None:
    """Each old city's new number, or -1. None if they kept theirs, or if nothing tells.

    A city is known by its name and position, and if one of them was changed, by the other.
    """
    if old.distances is new.distances or max(old.size, new.size) > _MOST_CITIES:
        return None
    places = np.full(old.size, -1, np.int32)
    olds, news = _marks(old), _marks(new)
    for part in (slice(0, 2), slice(0, 1), slice(1, 2)):
        free: dict[object, list[int]] = {}
        for city, marks in reversed(news.items()):
            free.setdefault(marks[part], []).append(city)
        for city, marks in list(olds.items()):
            if any(marks[part]) and (alike := free.get(marks[part])):
                places[city] = place = alike.pop()
                del olds[city], news[place]
    found = np.flatnonzero(places >= 0)
    in_place = old.size <= new.size and (places[found] == found).all()
    return None if in_place or not found.size else places


def _marks(instance: Instance) -> dict[int, tuple[object, ...]]:
    names, positions = instance.names or ("",) * instance.size, instance.positions
    spots = [None] * instance.size if positions is None else map(tuple, positions.tolist())
    return dict(enumerate(zip(names, spots, strict=True)))
