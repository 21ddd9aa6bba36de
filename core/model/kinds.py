"""The kinds of value that a setting may hold: how each is typed, and which cities it names."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from core.errors import InputError
from core.model.cities import central_city, find_city
from core.model.instance import Instance, Leg
from core.model.problem import Objective, Salesmen
from core.model.text import plain

Warn = Callable[[str], None]
Numbering = Callable[[int], int | None]  # a city's new number, or None if it is gone


@dataclass(frozen=True, eq=False)
class Kind:
    """A value is read in two steps, since its text is checked before any instance is at hand."""

    parse: Callable[[str], Any] = str  # raises `InputError` with a phrase that quotes the text
    locate: Callable[[Any, Instance, Warn], Any] = lambda parsed, instance, warn: parsed
    renumber: Callable[[Any, Numbering], Any] = lambda value, numbering: value
    show: Callable[[Any], str] = str  # a single value as text
    choices: tuple[str, ...] | None = None
    repeats: bool = False  # given item by item, and added to the items that there are


def whole_number(text: str) -> int:
    if not re.fullmatch(r"\s*[+-]?[0-9]{1,30}\s*", text):
        raise InputError(f"'{text}' is not a whole number")
    return int(text)


def number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"'{text}' is not a number") from None


def _salesmen(text: str) -> Salesmen:
    if text.lower() == "any":
        return "any"
    if not (found := re.fullmatch(r"\s*(-?[0-9]{1,18})\s*(?:\.\.\s*([0-9]{1,18})\s*)?", text)):
        raise InputError(f"'{text}' is not a number, a range like 2..5, or 'any'")
    return (int(found[1]), int(found[2])) if found[2] else int(found[1])


def _count_or_all(text: str) -> int | Literal["all"]:
    return "all" if text.lower() == "all" else whole_number(text)


def _city(given: str | int, instance: Instance, warn: Warn) -> int:
    city, warning = find_city(instance, str(given))
    if warning:
        warn(warning)
    return city


def _depot(given: str | int, instance: Instance, warn: Warn) -> int:
    return central_city(instance) if given == "central" else _city(given, instance, warn)


def _leg(text: str, instance: Instance, warn: Warn) -> Leg:
    """A name may hold a colon itself, so each one is tried as the divider."""
    failure = InputError(f"A leg is two cities with a colon between them, like 3:7, not '{text}'.")
    for colon in re.finditer(":", text):
        start, end = text[: colon.start()], text[colon.end() :]
        try:
            return _city(start, instance, warn), _city(end, instance, warn)
        except InputError as error:
            failure = error
    raise failure


def _renumber_city(city: int | None, numbering: Numbering) -> int | None:
    return None if city is None else numbering(city)


def _renumber_legs(legs: tuple[Leg, ...], numbering: Numbering) -> tuple[Leg, ...]:
    renumbered = ((numbering(a), numbering(b)) for a, b in legs)
    return tuple((a, b) for a, b in renumbered if a is not None and b is not None)


OBJECTIVE = Kind(choices=tuple(map(str, Objective)))
SALESMEN = Kind(_salesmen)
COUNT = Kind(whole_number)  # from 1
COUNT_OR_ALL = Kind(_count_or_all)  # from 0
NUMBER = Kind(number, show=lambda value: str(plain(value)))
CITY = Kind(locate=_city, renumber=_renumber_city)
DEPOT = Kind(locate=_depot, renumber=_renumber_city)
LEGS = Kind(locate=_leg, renumber=_renumber_legs, repeats=True)
