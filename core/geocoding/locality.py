"""Reads what an address says beside its street: towns, a postcode, a country, and the unknown."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from core.geocoding.spelling import is_fumble, near_keys
from core.geocoding.towns import District, Towns
from core.geocoding.words import Words, has_digit, keys_of, postcode_key, words_of

_COUNTRIES = (
    "Andorra,Argentina,Australia,Austria,Österreich,Belgium,België,Belgique,Brazil,Brasil,Canada,"
    "Czechia,Česko,Denmark,Danmark,England,Finland,Suomi,France,Germany,Deutschland,Great Britain,"
    "India,Ireland,Italy,Italia,Luxembourg,Mexico,Netherlands,Nederland,New Zealand,Norway,Norge,"
    "Poland,Polska,Portugal,Scotland,South Africa,Spain,España,Sweden,Sverige,Switzerland,Schweiz,"
    "Suisse,United Kingdom,United States,United States of America,USA,Wales,bei,near,Ortsteil,cedex"
)
_SAYS_NOTHING = {key for name in _COUNTRIES.split(",") for key in keys_of(words_of(name))}
_SHORTEST_POSTCODE = 3


class Locality(NamedTuple):
    towns: tuple[District, ...] = ()
    postcode: str = ""
    unknown: Words = ()
    is_guessed: bool = False  # whether a town is so misspelt that it may be another


class Localities:
    def __init__(self, towns: Towns) -> None:
        self._towns, self._keys = towns, sorted(towns.by_name)
        self._part = lru_cache(1 << 14)(self._read_part)

    def read(self, parts: Iterable[Words]) -> Locality:
        found = [self._part(part) for part in parts]
        *others, postcode = [each.postcode for each in found if each.postcode] or [""]
        return Locality(
            tuple(dict.fromkeys(town for each in found for town in each.towns)),
            postcode,
            (*(w for each in found for w in each.unknown), *(p for p in others if p != postcode)),
            any(each.is_guessed for each in found),
        )

    def _read_part(self, words: Words) -> Locality:
        postcode, words = _without_postcode(words)
        towns, unknown, is_guessed = [], [], False
        while words:
            size, town, guessed = self._opening(words)
            if town:
                towns.append(town)
            elif not size and (len(words[0]) > 2 or has_digit(words[0])):  # not a state's letters
                unknown.append(words[0])
            words, is_guessed = words[size or 1 :], is_guessed or guessed
        return Locality(tuple(towns), postcode, tuple(unknown), is_guessed)

    def _opening(self, words: Words) -> tuple[int, District | None, bool]:
        """How many opening words make a name, its town if any, and whether that is a guess."""
        for size in range(len(words), 0, -1):
            keys = keys_of(words[:size])
            for key in keys:
                if key in self._towns.by_name:
                    return size, self._towns.by_name[key], False
                if key in _SAYS_NOTHING or key in self._towns.wider:
                    return size, None, False
            near = near_keys(keys[0], self._keys)
            if near and (size == 1 or len(words[size - 1]) > 2):
                key = min(near, key=near.__getitem__)
                is_safe = len(near) == 1 and near[key] == 1 and is_fumble(keys[0], key)
                return size, self._towns.by_name[key], not is_safe
        return 0, None, False


def _without_postcode(words: Words) -> tuple[str, Words]:
    own = [at for at, word in enumerate(words) if has_digit(word)]
    if len(own) == 1 and len(words[own[0]]) == 4 and words[own[0]].isdecimal():
        letters = words[own[0] + 1 : own[0] + 2]
        if letters and len(letters[0]) == 2 and letters[0] not in ("st", "la", "le", "el"):
            own.append(own[0] + 1)  # 1234 AB, in the Netherlands
    code = "".join(words[at] for at in own)
    if len(code) < _SHORTEST_POSTCODE or len(own) > 2 or (len(code) == 3 and code.isdecimal()):
        return "", words
    return postcode_key(code), tuple(word for at, word in enumerate(words) if at not in own)
