"""The keys of a suite file, and what each may hold."""

import difflib
import json
import math
import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from core.methods.table import METHODS
from core.model.generate import Shape
from core.model.problem import Objective


class Kind(NamedTuple):
    wanted: str  # completes "must be …"
    fits: Callable[[Any], bool]
    table: "dict[str, Kind] | None" = None  # the keys that it takes, if it may be a table
    listed: bool = False  # a list of such values, or one alone


def _whole(least: int) -> Kind:
    return Kind(
        f"a whole number from {least}", lambda value: type(value) is int and least <= value < 2**63
    )


def _one_of(*words: str) -> Kind:
    return Kind(f"one of {', '.join(words)}", lambda value: value in words)


def _or(kind: Kind, word: str) -> Kind:
    return Kind(f'{kind.wanted}, or "{word}"', lambda value: value == word or kind.fits(value))


def _is_salesmen(value: Any) -> bool:
    if isinstance(value, str):
        return bool(re.fullmatch(r"any|[0-9]{1,9}\.\.[0-9]{1,9}", value))
    return _whole(1).fits(value)


def _is_range(value: Any) -> bool:
    return isinstance(value, list) and list(map(type, value)) == [int, int] and value[0] <= value[1]


_NUMBER = Kind("a number", lambda value: type(value) in (int, float) and abs(value) < math.inf)
_SECONDS = Kind("seconds above 0", lambda value: _NUMBER.fits(value) and value > 0)
_FLAG = Kind("true or false", lambda value: isinstance(value, bool))
_TEXT = Kind("text", lambda value: isinstance(value, str) and bool(value.strip()))
_CITY = Kind("a city's number or name", lambda value: _whole(1).fits(value) or _TEXT.fits(value))
_SALESMEN = Kind('a whole number from 1, a range such as "2..4", or "any"', _is_salesmen)
_OBJECTIVE = _one_of(*Objective)

_FAMILY = {
    "cities": _whole(2),
    "count": _whole(1),
    "shape": _one_of(*Shape),
    "costs": Kind("the least and the greatest cost, such as [1, 100]", _is_range),
    "symmetric": _FLAG,
}
_FLEET = {
    "salesmen": _SALESMEN,
    "open": _or(_whole(0), "all"),
    "objective": _OBJECTIVE,
    "depot": _CITY,
    "end": _CITY,
    "min_stops": _whole(1),
    "max_stops": _whole(1),
    "max_length": _NUMBER,
    "salesman_cost": _NUMBER,
}
_SUITE = {
    "name": _TEXT,
    "instances": Kind("a file, a TSPLIB name or a table", _TEXT.fits, _FAMILY, listed=True),
    "methods": _one_of(*METHODS)._replace(listed=True),
    "fleets": _SALESMEN._replace(table=_FLEET, listed=True),
    "seeds": _whole(0)._replace(listed=True),
    "objective": _OBJECTIVE,
    "unrounded": _FLAG,
    "time_limit": _or(_SECONDS, "none"),
    "iterations": _whole(1),
    "workers": _whole(1),
}
_REQUIRED = ("instances", "cities")


def mistakes(
    table: dict[str, Any], kinds: dict[str, Kind] = _SUITE, place: str = ""
) -> Iterator[str]:
    """A sentence for every wrong key and value."""
    for key, value in table.items():
        if key not in kinds:
            close = difflib.get_close_matches(key, kinds, n=1)
            hint = f"Did you mean '{close[0]}'?" if close else f"The keys are: {', '.join(kinds)}."
            yield f"There is no key '{key}'{place}. {hint}"
        elif not (kinds[key].listed and isinstance(value, list)):
            yield from _misfits(value, kinds[key], f"'{key}'{place}")
        elif not value:
            yield f"The list '{key}' is empty."
        else:
            for number, item in enumerate(value, 1):
                yield from _misfits(item, kinds[key], f"item {number} of '{key}'")
    for key in _REQUIRED:
        if key in kinds and key not in table:
            yield f"The key '{key}' is missing{place}."


def _misfits(value: Any, kind: Kind, subject: str) -> Iterator[str]:
    if kind.table and isinstance(value, dict):
        yield from mistakes(value, kind.table, f" in {subject}")
    elif not kind.fits(value):
        shown = json.dumps(value, ensure_ascii=False, default=str)
        yield f"{subject[0].upper()}{subject[1:]} must be {kind.wanted}, not {shown}."
