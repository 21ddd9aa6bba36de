"""The map's streets by name. Namesakes that do not touch are different streets."""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from core.arrays import Floats, Ints
from core.geocoding.house_numbers import numbers_of
from core.geocoding.space import in_space, middle
from core.geocoding.spelling import is_fumble, near_keys
from core.geocoding.words import Words, forms_of, keys_of, stem_of, words_of
from core.osm.contents import STREETS, Codes, MapContents, Positions

_BILINGUAL = re.compile(" [-/] |;")
_CELL = 100.0  # metres; of the points of a street, one is kept in each cell
_WIDEST_GAP = 500.0  # metres between two pieces of one street
_TELLING_STEM = 6  # letters; one slip in a shorter stem may well be another name
_OTHER_KIND = 3  # what Mill Road for Mill Lane counts as, in slips


class Street(NamedTuple):
    name: str
    points: Positions  # along it
    centre: Floats  # in space
    houses: dict[str, list[int]]  # the rows of `Houses` under each number


class Spelling(NamedTuple):
    """A key on the map that typed words may mean."""

    key: str
    slips: int = 0
    is_safe: bool = True  # whether the words can hardly mean anything else


class Streets:
    def __init__(self, contents: MapContents, tick: Callable[[], None]) -> None:
        self._contents = contents
        layers = [contents.layers[layer] for layer in STREETS]
        self._groups = [_ByName(lines.names) for lines in layers]
        self._houses = _ByName(contents.houses.streets)
        self._names: dict[str, set[int]] = defaultdict(set)
        self._stems: dict[str, str] = {}
        self._forms: dict[str, str] = {}  # the key of each
        used = np.concatenate([contents.houses.streets, *(lines.names for lines in layers)])
        names = set(np.unique(used).tolist()) - {0}
        aliases = zip(*(codes.tolist() for codes in contents.aliases), strict=True)
        called = [(name, name) for name in sorted(names)]
        called += [(alias, name) for alias, name in aliases if name in names]
        for alias, name in called:
            tick()
            text = contents.texts[alias]
            languages = dict.fromkeys([text, *_BILINGUAL.split(text)])
            for words in filter(None, map(words_of, languages)):
                keys, stem = keys_of(words), stem_of(words)
                self._forms |= dict.fromkeys(forms_of(words), keys[0])
                for key in keys:
                    self._names[key].add(name)
                    self._stems[key] = stem
        self._listed_forms = list(self._forms)
        self.named = cache(self._named)
        self.misspelt = cache(self._misspelt)

    def spelt(self, words: Words) -> list[Spelling]:
        return [Spelling(key) for key in keys_of(words) if key in self._names]

    def _misspelt(self, words: Words) -> list[Spelling]:
        exact = {spelling.key for spelling in self.spelt(words)}
        found = {
            key: Spelling(key, _OTHER_KIND, False) for key in self._by_stem.get(stem_of(words), ())
        }
        for typed in forms_of(words):
            for form, slips in near_keys(typed, self._listed_forms).items():
                stem = self._stems[key := self._forms[form]]
                harmless = len(stem) >= _TELLING_STEM or is_fumble(typed, form)
                harmless |= len(stem) > 2 and stem in typed and stem != key  # it is in "street"
                if key not in found or slips < found[key].slips:
                    found[key] = Spelling(key, slips, slips == 1 and harmless and not exact)
        return [spelling for key, spelling in found.items() if key not in exact]

    @cached_property
    def _by_stem(self) -> dict[str, list[str]]:
        keys = defaultdict(list)
        for key in self._names:
            if len(self._stems[key]) > 2:
                keys[self._stems[key]].append(key)
        return keys

    def _named(self, key: str) -> list[Street]:
        contents, names = self._contents, sorted(self._names[key])
        pieces = [
            (name, contents.layers[layer].line(k))
            for layer, group in zip(STREETS, self._groups, strict=True)
            for name in names
            for k in group.rows(name)
        ]
        ways, rows = len(pieces), np.concatenate([self._houses.rows(name) for name in names])
        pieces += [(contents.houses.streets[r], contents.houses.points[r : r + 1]) for r in rows]
        members = defaultdict(list)
        for piece, street in enumerate(_connected([points for _, points in pieces]).tolist()):
            members[street].append(piece)
        streets = []
        for own in members.values():
            points = np.concatenate([pieces[p][1] for p in [p for p in own if p < ways] or own])
            houses = defaultdict(list)
            for row in (int(rows[piece - ways]) for piece in own if piece >= ways):
                for number in numbers_of(contents.texts[contents.houses.numbers[row]]):
                    houses[number].append(row)
            name, centre = contents.texts[pieces[own[0]][0]], in_space(points[middle(points)])[0]
            streets.append(Street(name, points, centre, dict(houses)))
        return streets


class _ByName:
    def __init__(self, names: Codes) -> None:
        self._order = np.argsort(names, kind="stable")
        self._sorted = names[self._order]

    def rows(self, name: int) -> Ints:
        start, end = np.searchsorted(self._sorted, np.array([name, name + 1], np.int32))
        return self._order[start:end]


def _connected(pieces: list[Positions]) -> Ints:
    """A label for each piece, the same for those that come near each other."""
    owners = np.repeat(np.arange(len(pieces)), [len(piece) for piece in pieces])
    cells, cell_of = np.unique(
        in_space(np.concatenate(pieces)) // _CELL, axis=0, return_inverse=True
    )
    near = KDTree(cells).query_pairs(_WIDEST_GAP / _CELL, output_type="ndarray")
    edges = np.vstack([near, np.column_stack([cell_of.ravel(), len(cells) + owners])])
    size = len(cells) + len(pieces)
    graph = coo_array((np.ones(len(edges), bool), tuple(edges.T)), shape=(size, size))
    labels: Ints = connected_components(graph, directed=False)[1][len(cells) :]
    return labels
