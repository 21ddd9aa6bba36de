"""Finds the keys that a typed one may be a slip for."""

from collections.abc import Sequence

from rapidfuzz import process
from rapidfuzz.distance import OSA

_SHORTEST, _LONG = 4, 11  # letters of a key that may have one slip, and two


def near_keys(typed: str, keys: Sequence[str]) -> dict[str, int]:
    """Each with its slips: letters added, dropped, changed or swapped. Digits must be right."""
    if len(typed) < _SHORTEST:
        return {}
    most = 1 if len(typed) < _LONG else 2
    found = process.extract(typed, keys, scorer=OSA.distance, score_cutoff=most, limit=20)
    return {key: int(slips) for key, slips, _ in found if slips and _digits(key) == _digits(typed)}


def is_fumble(typed: str, key: str) -> bool:
    """Whether a slip only swaps, doubles or undoubles letters, which seldom makes another name."""
    return sorted(typed) == sorted(key) or _undoubled(typed) == _undoubled(key)


def _digits(key: str) -> str:
    return "".join(filter(str.isdigit, key))


def _undoubled(key: str) -> list[str]:
    return [
        letter for letter, following in zip(key, key[1:] + " ", strict=True) if letter != following
    ]
