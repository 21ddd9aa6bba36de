"""House numbers as people and maps write them: 12, 12a, 12 A, 12 bis, 12-14, 12/3."""

import re
from collections.abc import Sequence

from core.geocoding.words import words_of

_NUMBER = re.compile(r"\d{1,6}[a-z]?([-/]\d{1,6}[a-z]?)*")
_SUFFIX = re.compile(r"[a-z]|bis|ter|1/2")
_RANGE = re.compile(r"(\d{1,6})[a-z]?-(\d{1,6})[a-z]?")
_WIDEST_RANGE = 20


def number_in(words: Sequence[str]) -> str | None:
    """The number's key, if that is all that the words are."""
    if 0 < len(words) < 3 and _NUMBER.fullmatch(words[0]):
        return "".join(words).lstrip("0") if all(map(_SUFFIX.fullmatch, words[1:])) else None
    return None


def number_key(text: str) -> str:
    return "".join(words_of(text)).lstrip("0")


def numbers_of(text: str) -> set[str]:
    """All that a house on the map answers to: 12-16 is 12, 14 and 16 too."""
    keys = {*map(number_key, re.split("[;,]", text))}
    return keys.union(*map(in_range, keys))


def in_range(key: str) -> list[str]:
    if not (found := _RANGE.fullmatch(key)):
        return []
    low, high = map(int, found.groups())
    if not 0 < high - low <= _WIDEST_RANGE:
        return []
    return [str(number) for number in range(low, high + 1, 1 if (high - low) % 2 else 2)]


def gap(key: str, other: str) -> float:
    """How far apart two numbers are likely to be. Across the street counts as two doors more."""
    first, second = (re.match(r"\d{1,6}", each) for each in (key, other))
    if not (first and second):
        return float("inf")
    difference = abs(int(first[0]) - int(second[0]))
    return difference + 4 * (difference % 2)
