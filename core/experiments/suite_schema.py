"""The keys of a suite file, and what each may hold.

msgspec stops at its first objection, so it is asked value by value: every mistake gets named.
"""

import difflib
import json
import sys
from collections.abc import Iterator
from typing import Annotated, Any, Literal, NamedTuple

import msgspec
from msgspec import Meta

from core.formats.options import Kind
from core.formats.rounding import ROUNDINGS
from core.methods.table import METHODS
from core.model import kinds
from core.model.generate import Shape
from core.model.problem import Objective
from core.model.settings import TYPED
from core.model.streets import Cost, Travel

SETTING_KEYS = {each.key: each for each in TYPED.values() if not each.kind.repeats}


class Value(NamedTuple):
    wanted: str  # completes "must be …"
    type: Any
    table: "dict[str, Value] | None" = None  # the keys that it takes, if it may be a table
    listed: bool = False  # a list of such values, or one alone
    ascending: bool = False

    def fits(self, value: Any) -> bool:
        try:
            msgspec.convert(value, self.type)
        except msgspec.ValidationError:
            return False
        return not self.ascending or value == sorted(value)


def _whole(least: int) -> Value:
    return Value(f"a whole number from {least}", Annotated[int, Meta(ge=least, le=2**63 - 1)])


def _one_of(*words: str) -> Value:
    return Value(f"one of {', '.join(words)}", Literal[tuple(map(str, words))])


def _or(value: Value, word: str) -> Value:
    return Value(f'{value.wanted}, or "{word}"', value.type | Literal[word])


_LARGEST = sys.float_info.max
_NUMBER = Value("a number", Annotated[float, Meta(ge=-_LARGEST, le=_LARGEST)])
_SECONDS = Value("seconds above 0", Annotated[float, Meta(gt=0, le=_LARGEST)])
_FLAG = Value("true or false", bool)
_TEXT = Value("text", Annotated[str, Meta(pattern=r"\S")])
_CITY = Value("a city's number or name", _whole(1).type | _TEXT.type)
_SALESMEN = Value(
    'a whole number from 1, a range such as "2..4", or "any"',
    _whole(1).type | Annotated[str, Meta(pattern=r"\A(any|[0-9]{1,9}\.\.[0-9]{1,9})\Z")],
)
_OBJECTIVE = _one_of(*Objective)
_PARSED = Value("text", str)  # any other kind is written as on the command line
_BY_KIND = {
    kinds.OBJECTIVE: _OBJECTIVE,
    kinds.SALESMEN: _SALESMEN,
    kinds.COUNT: _whole(1),
    kinds.COUNT_OR_ALL: _or(_whole(0), "all"),
    kinds.NUMBER: _NUMBER,
    kinds.TIME: Value('a number, or a time such as "10 min"', _NUMBER.type | _TEXT.type),
    kinds.SHIFT: Value('a shift such as "8:00-17:00"', _TEXT.type),
    kinds.CITY: _CITY,
    kinds.DEPOT: _CITY,
}

_FAMILY = {
    "cities": _whole(2),
    "count": _whole(1),
    "shape": _one_of(*Shape),
    "costs": Value(
        "the least and the greatest cost, such as [1, 100]", tuple[int, int], ascending=True
    ),
    "symmetric": _FLAG,
}
READING_KEYS = {  # the fields of `ReadOptions`
    **dict.fromkeys(("stops", "fleet", "durations"), _TEXT._replace(wanted="a file")),
    **dict.fromkeys(("file_rules", "header", "two_way", "pass_through"), _FLAG),
    **dict.fromkeys(("sheet", "fleet_sheet", "separator", "encoding"), _PARSED),
    "rounding": _one_of(*ROUNDINGS),
    "kind": _one_of(*Kind),
    "first_row": _whole(1),
    "columns": Value('a table such as { x = "East", y = 3 }', dict[str, str | int]),
    "decimal": Value('"." or ","', Literal[".", ","]),
    "no_road": _NUMBER,
}
ROAD_KEYS = {
    # A suite may be someone else's, and positions go only to a server that the user has named.
    "roads": Value("a map file, and no server", Annotated[str, Meta(pattern=r"\A(?!.*://).*\S")]),
    "travel": _one_of(*Travel),
    "cost": _one_of(*Cost),
}
PROBLEM_KEYS = {  # in the suite itself, in a file's table and in a fleet's
    **{key: _BY_KIND.get(each.kind, _PARSED) for key, each in SETTING_KEYS.items()},
    **READING_KEYS,
    **ROAD_KEYS,
    "unrounded": _FLAG,
}
_FILE = {"file": _TEXT, **PROBLEM_KEYS}
_SUITE = {
    "name": _TEXT,
    "instances": Value("a file, a TSPLIB name or a table", _TEXT.type, _FAMILY, listed=True),
    "methods": _one_of(*METHODS)._replace(listed=True),
    "fleets": _SALESMEN._replace(table=PROBLEM_KEYS, listed=True),
    "seeds": _whole(0)._replace(listed=True),
    "time_limit": _or(_SECONDS, "none"),
    "iterations": _whole(1),
    "workers": _whole(1),
    **PROBLEM_KEYS,
}
_REQUIRED = ("instances", "cities")


def mistakes(
    table: dict[str, Any], keys: dict[str, Value] = _SUITE, place: str = ""
) -> Iterator[str]:
    """A sentence for every wrong key and value."""
    for key, value in table.items():
        if key not in keys:
            close = difflib.get_close_matches(key, keys, n=1)
            hint = f"Did you mean '{close[0]}'?" if close else f"The keys are: {', '.join(keys)}."
            yield f"There is no key '{key}'{place}. {hint}"
        elif not (keys[key].listed and isinstance(value, list)):
            yield from _misfits(value, keys[key], f"'{key}'{place}")
        elif not value:
            yield f"The list '{key}' is empty."
        else:
            for number, item in enumerate(value, 1):
                yield from _misfits(item, keys[key], f"item {number} of '{key}'")
    for key in _REQUIRED:
        if key in keys and key not in table:
            yield f"The key '{key}' is missing{place}."


def _misfits(value: Any, expected: Value, subject: str) -> Iterator[str]:
    if expected.table and isinstance(value, dict):
        names_a_file = expected.table is _FAMILY and "file" in value
        yield from mistakes(value, _FILE if names_a_file else expected.table, f" in {subject}")
    elif not expected.fits(value):
        shown = json.dumps(value, ensure_ascii=False, default=str)
        yield f"{subject[0].upper()}{subject[1:]} must be {expected.wanted}, not {shown}."
