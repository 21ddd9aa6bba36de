"""The map's towns and postcodes, and whether a spot lies in one.

The evidence, from strong to weak: a house's own tags, a boundary, and the nearest place's name.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from core.geocoding.space import encloses, in_space, middle
from core.geocoding.words import keys_of, postcode_key, words_of
from core.osm.contents import PLACE_KINDS, SETTLEMENTS, Codes, Layer, MapContents, Positions

_REACH = dict(  # metres from a place's name within which an address may bear it
    zip(PLACE_KINDS, (15_000, 6000, 3000, 1200, 500, 5000, 2500, 1500, 800), strict=True)
)
_VILLAGE = PLACE_KINDS.index("village")
_POSTAL_TOWN = 10  # houses that bear a town's name, from which on the tags can be trusted for it
_POSTCODE_REACH = 400.0  # metres within which a house speaks for its neighbours
_QUALIFIER = re.compile(r"(?i)[ -](am|an der|im|in der|ob der|bei|upon|on|sur|en)[ -]| ?[(/]| - ")


class Fit(IntEnum):
    SURE = 0
    NEAREST = 1  # no other place of its size is nearer
    UNSURE = 2
    WRONG = 3


class Spot(NamedTuple):
    """A position, and what is written on the house there."""

    position: Positions
    postcode: int = 0
    town: int = 0
    suburb: int = 0


@dataclass(eq=False)
class District:
    """All that the map has under one town's name or one postcode."""

    title: str
    texts: set[int] = field(default_factory=set)  # that stand for it on houses
    houses: int = 0
    places: list[int] = field(default_factory=list)  # rows of `Places`
    rings: list[Positions] = field(default_factory=list)
    centres: list[Positions] = field(default_factory=list)  # of its houses and rings


class Towns:
    def __init__(self, contents: MapContents) -> None:
        self._contents = contents
        self.by_name: dict[str, District] = {}
        self.by_postcode: dict[str, District] = {}
        self._aliases = defaultdict(list)
        for alias, name in zip(*(codes.tolist() for codes in contents.aliases), strict=True):
            self._aliases[name].append(contents.texts[alias])
        self.wider = {key for text in self._aliases[0] for key in keys_of(words_of(text))}
        self._add_places_and_boundaries()
        self._add_houses()
        places = contents.places
        self._places = in_space(places.points)
        self._rivals = cache(self._tree_of_rivals)
        self._coded = np.flatnonzero(contents.houses.postcodes)
        self._coded_tree = cache(lambda: KDTree(in_space(contents.houses.points[self._coded])))

    def town_fit(self, town: District, spot: Spot) -> Fit:
        if town.texts & {spot.town, spot.suburb} or encloses(town.rings, spot.position):
            return Fit.SURE
        here, fit = in_space(spot.position)[0], Fit.WRONG
        is_denied = bool(town.rings) or (bool(spot.town) and self._is_postal(town))
        for place in town.places:
            kind = int(self._contents.places.kinds[place])
            metres, reach = np.linalg.norm(self._places[place] - here), _REACH[PLACE_KINDS[kind]]
            if metres <= reach and metres <= self._rivals(kind).query(here)[0] + 1:
                fit = min(fit, Fit.UNSURE if is_denied else Fit.NEAREST)
            elif metres <= (reach / 4 if is_denied else reach):
                fit = min(fit, Fit.UNSURE)
        return fit

    def postcode_fit(self, key: str, spot: Spot) -> Fit:
        if spot.postcode:
            return Fit.SURE if self._is_code(key, spot.postcode) else Fit.WRONG
        district = self.by_postcode.get(key)
        if district and district.rings:
            return Fit.SURE if encloses(district.rings, spot.position) else Fit.WRONG
        here = in_space(spot.position)[0]
        metres, found = self._coded_tree().query(here, 8, distance_upper_bound=_POSTCODE_REACH)
        around = self._contents.houses.postcodes[self._coded[found[np.isfinite(metres)]]]
        if any(self._is_code(key, code) for code in around):
            return Fit.NEAREST
        centres = in_space(np.array(district.centres if district else [spot.position]))
        is_far = np.linalg.norm(centres - here, axis=1).min() > _REACH["town"]
        return Fit.WRONG if len(around) or is_far else Fit.UNSURE

    def names_at(self, spot: Spot) -> list[str]:
        """The town that the house names and the nearest settlement, as far as there are any."""
        contents, names = self._contents, []
        rows = np.flatnonzero(contents.places.kinds < len(SETTLEMENTS) - 1)
        if len(rows):
            metres = np.linalg.norm(self._places[rows] - in_space(spot.position), axis=1)
            reach = np.array([*_REACH.values()])[contents.places.kinds[rows]]
            if (shares := metres / reach).min() <= 1:
                names.append(contents.texts[contents.places.names[rows[shares.argmin()]]])
        return [*dict.fromkeys(filter(None, [*names, contents.texts[spot.town]]))]

    def centres(self, district: District) -> list[Positions]:
        """One for each place of that name."""
        return [self._contents.places.points[p] for p in district.places] or district.centres[:1]

    def _is_code(self, key: str, code: int) -> bool:
        """The first half of a British or a Dutch postcode will do."""
        text = self._contents.texts[code]
        return key in (postcode_key(text), postcode_key(re.sub(r" ?\d?[A-Z]{2}$", "", text)))

    def _is_postal(self, town: District) -> bool:
        kinds = self._contents.places.kinds[town.places]
        return town.houses >= _POSTAL_TOWN or bool((kinds <= PLACE_KINDS.index("town")).any())

    def _tree_of_rivals(self, kind: int) -> KDTree:
        """The places that end the reach of one of this kind: a hamlet does not end a village's."""
        kinds = self._contents.places.kinds
        is_part = kind >= len(SETTLEMENTS)
        return KDTree(self._places[kinds <= (kind if is_part else max(kind, _VILLAGE))])

    def _towns_called(self, name: int) -> set[District]:
        text = self._contents.texts[name]
        names = {
            text,
            _QUALIFIER.split(text)[0],
            *re.split(" ?/ ?| - ", text),
            *self._aliases[name],
        }
        keys = {key for each in names for key in keys_of(words_of(each)) if key}
        return {self.by_name.setdefault(key, District(text)) for key in keys}

    def _postcode_called(self, name: int) -> District:
        text = self._contents.texts[name]
        return self.by_postcode.setdefault(postcode_key(text), District(text))

    def _add_places_and_boundaries(self) -> None:
        for row, name in enumerate(self._contents.places.names.tolist()):
            for town in self._towns_called(name):
                town.places.append(row)
        for layer in (Layer.TOWN_BOUNDARY, Layer.POSTCODE_BOUNDARY):
            lines = self._contents.layers[layer]
            for k, name in enumerate(lines.names.tolist()):
                is_town = layer is Layer.TOWN_BOUNDARY
                for each in self._towns_called(name) if is_town else [self._postcode_called(name)]:
                    each.rings.append(lines.line(k))
                    each.centres.append(lines.line(k).mean(axis=0).astype(np.int32))

    def _add_houses(self) -> None:
        houses = self._contents.houses
        for names in (houses.towns, houses.suburbs, houses.postcodes):
            order = np.argsort(names, kind="stable")
            codes, starts = np.unique(names[order], return_index=True)
            for name, rows in zip(codes.tolist(), np.split(order, starts)[1:], strict=True):
                some = houses.points[rows[:: 1 + len(rows) // 100]]
                for district in self._on_houses(name, names) if name else ():
                    district.texts.add(name)
                    district.houses += len(rows)
                    district.centres.append(some[middle(some)])

    def _on_houses(self, name: int, column: Codes) -> set[District]:
        """A house in "Town-Village" is in both."""
        if column is self._contents.houses.postcodes:
            return {self._postcode_called(name)}
        halves = self._contents.texts[name].split("-")
        keys = (key for half in halves for key in keys_of(words_of(half)))
        return self._towns_called(name) | {self.by_name[key] for key in keys if key in self.by_name}
