"""Turns OpenStreetMap's objects into `MapContents`. Nodes and relations come first, then ways."""

from array import array
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, Matrix
from core.osm import geometry
from core.osm.contents import (
    AREAS,
    PLACE_KINDS,
    UNITS,
    Aliases,
    Codes,
    Houses,
    Layer,
    Lines,
    MapContents,
    Places,
)
from core.osm.tags import Tags, boundary_of, is_wider_than_a_town, layer_of, other_names

_STEPS = {"odd": 2, "even": 2, "all": 1}  # of addr:interpolation
_MOST_INTERPOLATED = 500
_HOUSE = 7  # numbers in a row of `_houses`: two of position, then the texts of `Houses`
_STREET, _NUMBER = 2, 3


class Member(NamedTuple):
    type: str  # "n", "w" or "r"
    id: int
    role: str


class _GrowingLines:
    def __init__(self) -> None:
        self._points, self._starts, self._names = array("i"), array("q", [0]), array("i")

    def add(self, line: Matrix, name: int) -> None:
        self._points.frombytes(np.rint(line * UNITS).astype(np.int32).tobytes())
        self._starts.append(len(self._points) // 2)
        self._names.append(name)

    def lines(self) -> Lines:
        return Lines(_table(self._points, 2), np.asarray(self._starts), np.asarray(self._names))


def _table(numbers: "array[int]", width: int) -> Codes:
    return np.asarray(numbers, dtype=np.int32).reshape(-1, width)


class Gatherer:
    def __init__(self) -> None:
        self._codes = {"": 0}
        self._layers = {layer: _GrowingLines() for layer in Layer}
        self._places, self._houses = array("i"), array("i")
        self._aliases: set[tuple[int, int]] = set()
        self._streets_by_relation: dict[tuple[str, int], int] = {}
        self._without_street: dict[tuple[str, int], int] = {}  # rows of `_houses`
        self._interpolations: list[tuple[Matrix, int, int]] = []  # with its step and its street
        self._outlines: list[tuple[int, Tags, list[Member]]] = []
        self.member_ways: dict[int, list[Matrix]] = {}  # that an outline waits for

    def add_point(self, key: tuple[str, int], tags: Tags, east: float, north: float) -> None:
        """A node, or the centre of something larger."""
        position = round(east * UNITS), round(north * UNITS)
        if "addr:housenumber" in tags:
            street = tags.get("addr:street") or tags.get("addr:place", "")
            if not street:
                self._without_street[key] = len(self._houses) // _HOUSE
            parts = (tags.get(f"addr:{p}", "") for p in ("housenumber", "postcode", "city"))
            suburb = tags.get("addr:suburb") or tags.get("addr:hamlet", "")
            self._houses.extend((*position, *map(self._code, (street, *parts, suburb))))
            for wider in filter(None, map(tags.get, ("addr:state", "addr:country"))):
                self._aliases.add((self._code(wider), 0))
        if tags.get("place") in PLACE_KINDS and "name" in tags:
            self._places.extend((*position, self._name(tags), PLACE_KINDS.index(tags["place"])))
        self._note_wider(tags)

    def add_relation(self, number: int, tags: Tags, members: list[Member]) -> None:
        self._note_wider(tags)
        if tags.get("type") == "associatedStreet":
            street = self._code(tags.get("name", ""))
            self._streets_by_relation |= {(m.type, m.id): street for m in members}
        elif layer_of(tags) in AREAS or boundary_of(tags) or "addr:housenumber" in tags:
            ways = [member for member in members if member.type == "w"]
            self._outlines.append((number, tags, ways))
            self.member_ways |= {way.id: [] for way in ways}

    def add_way(self, number: int, tags: Tags, lines: list[Matrix]) -> None:
        if lines and ("addr:housenumber" in tags or "place" in tags):
            self.add_point(("w", number), tags, *geometry.centre(lines[0]))
        if len(lines) == 1 and (step := _STEPS.get(tags.get("addr:interpolation", ""))):
            self._interpolations.append((lines[0], step, self._code(tags.get("addr:street", ""))))
        layer = layer_of(tags)
        if layer and layer not in AREAS:
            for line in lines:
                self._layers[layer].add(line, self._name(tags))
        else:
            self._add_rings(tags, [*filter(geometry.is_ring, lines)], [])

    def contents(self) -> MapContents:
        self._close_outlines()
        for key, row in self._without_street.items():
            self._houses[row * _HOUSE + _STREET] = self._streets_by_relation.get(key, 0)
        self._interpolate()
        houses, places = _table(self._houses, _HOUSE), _table(self._places, 4)
        aliases = np.array(sorted(self._aliases), dtype=np.int32).reshape(-1, 2)
        houses = houses[houses[:, _STREET] > 0]
        return MapContents(
            tuple(self._codes),
            {layer: growing.lines() for layer, growing in self._layers.items()},
            Places(places[:, :2], *places[:, 2:].T),
            Houses(houses[:, :2], *houses[:, 2:].T),
            Aliases(*aliases.T),
        )

    def _code(self, text: str) -> int:
        return self._codes.setdefault(text, len(self._codes))

    def _name(self, tags: Tags) -> int:
        if name := self._code(tags.get("name", "")):
            self._aliases.update((self._code(alias), name) for alias in other_names(tags))
        return name

    def _note_wider(self, tags: Tags) -> None:
        if is_wider_than_a_town(tags):
            names = (tags.get("name"), tags.get("ref"), *other_names(tags))
            self._aliases.update((self._code(name), 0) for name in names if name)

    def _add_rings(self, tags: Tags, outer: list[Matrix], inner: list[Matrix]) -> None:
        layer, name = boundary_of(tags) or (layer_of(tags), tags.get("name", ""))
        if layer and outer:
            for rings, is_hole in ((outer, False), (inner, True)):
                for ring in rings:
                    line = geometry.turned(ring, clockwise=is_hole)
                    self._layers[layer].add(line, self._code(name))

    def _close_outlines(self) -> None:
        for number, tags, ways in self._outlines:
            lines: dict[bool, list[Matrix]] = {False: [], True: []}
            for way in ways:
                lines[way.role == "inner"] += self.member_ways[way.id]
            outer, inner = ([*geometry.rings_of(lines[is_hole])] for is_hole in (False, True))
            self._add_rings(tags, outer, inner)
            if outer and "addr:housenumber" in tags:
                self.add_point(("r", number), tags, *geometry.centre(outer[0]))

    def _interpolate(self) -> None:
        """Adds the houses that a line stands for, between each two numbered points on it."""
        if not self._interpolations:
            return
        texts, houses = list(self._codes), _table(self._houses, _HOUSE).copy()
        spots = _spots(houses[:, :2])
        order = np.argsort(spots)
        for line, step, street in self._interpolations if len(spots) else ():
            wanted = _spots(np.rint(line * UNITS).astype(np.int32))
            rows = order[np.searchsorted(spots, wanted, sorter=order) % len(spots)]
            numbered = np.flatnonzero(spots[rows] == wanted).tolist()
            for start, end in pairwise(numbered):
                house = houses[rows[start]].tolist()
                house[_STREET] = house[_STREET] or street
                first, last = [texts[houses[rows[at], _NUMBER]] for at in (start, end)]
                numbers = _between(first, last, step)
                points = geometry.spaced_along(line[start : end + 1], len(numbers))
                for number, point in zip(numbers, np.rint(points * UNITS), strict=True):
                    house[:2], house[_NUMBER] = map(int, point), self._code(str(number))
                    self._houses.extend(house)


def _spots(positions: Codes) -> Ints:
    """Each position as one number."""
    return np.ascontiguousarray(positions).view(np.int64).ravel()


def _between(first: str, last: str, step: int) -> range:
    if not (first.isdecimal() and last.isdecimal()):
        return range(0)
    gap = int(last) - int(first)
    if gap % step or abs(gap) > _MOST_INTERPOLATED * step:
        return range(0)
    return range(int(first), int(last), step if gap > 0 else -step)[1:]
