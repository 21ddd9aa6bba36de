"""The kinds of value that a setting may hold: how each is typed, and which cities it names."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from core.arrays import Cities
from core.errors import InputError
from core.model.cities import central_city, find_city
from core.model.distances import Distances
from core.model.fleet import FleetRow, Lock, Pin
from core.model.instance import Instance, Leg
from core.model.problem import Objective, Salesmen
from core.model.stop_data import StopData
from core.model.text import clock, plain
from core.model.times import parse_time, parse_window

Warn = Callable[[str], None]
Numbering = Callable[[int], int | None]  # a city's new number, or None if it is gone


@dataclass(frozen=True, eq=False)
class Kind:
    """A value is read in two steps, since its text is checked before any instance is at hand."""

    parse: Callable[[str], Any] = str  # raises `InputError` with a phrase that quotes the text
    locate: Callable[[Any, Instance, Warn], Any] = lambda parsed, instance, warn: parsed
    renumber: Callable[[Any, Numbering], Any] = lambda value, numbering: value
    # For a table with a row for each city: the table with these rows, -1 being a new city.
    take: Callable[[Any, Cities], Any] | None = None
    rows: Callable[[Any], int] = len  # of such a table
    show: Callable[[Any], str] = str  # a single value as text
    show_minutes: Callable[[Any], str] | None = None  # the same, where `Problem.clock` is set
    choices: tuple[str, ...] | None = None
    repeats: bool = False  # given item by item, and added to the items that there are


class Minutes(float):
    """A time that was typed with a unit, which sets `Problem.clock`."""


def has_unit(parsed: object) -> bool:
    ends = parsed if isinstance(parsed, tuple) else (parsed,)
    return any(isinstance(end, Minutes) for end in ends)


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


def _time(text: str) -> float:
    time = parse_time(text)
    return Minutes(time.value) if time.has_unit else time.value


def _shift(text: str) -> tuple[float, float]:
    """One time alone is when the day begins."""
    with suppress(InputError):
        if not text.lstrip().startswith("-"):
            return _time(text), math.inf
    earliest, latest, with_unit = parse_window(text)
    typed = Minutes if with_unit else float
    return typed(earliest or 0), typed(math.inf if latest is None else latest)


def warn_of_bare_shift(shift: tuple[float, float], warn: Warn) -> None:
    """Where times are minutes, a plain 8 is eight minutes past midnight."""
    bare = [time for time in shift if 0 < time < math.inf and not isinstance(time, Minutes)]
    if bare and max(bare) <= 24:
        warn(
            f"The shift has no unit, so {plain(bare[0])} means {clock(bare[0])}. "
            "For a time of day, write it like 8:00."
        )


def _shift_text(shift: tuple[float, float], show: Callable[[float], str]) -> str:
    return "-".join("" if time == math.inf else show(time) for time in shift)


def _number_text(value: float) -> str:
    return str(plain(value))


def _minutes_text(minutes: float) -> str:
    return f"{plain(minutes)} min"


def _clock_text(minutes: float) -> str:
    return clock(minutes) if minutes >= 0 and minutes % 1 == 0 else _minutes_text(minutes)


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


def _renumber_fleet(
    rows: tuple[FleetRow, ...] | None, numbering: Numbering
) -> tuple[FleetRow, ...] | None:
    """A start that is gone becomes the depot, and an end that is gone becomes the start."""
    return rows and tuple(
        replace(
            row,
            start=_renumber_city(row.start, numbering),
            end=row.end if isinstance(row.end, str) else _renumber_city(row.end, numbering),
        )
        for row in rows
    )


def _renumber_pins(pins: tuple[Pin, ...], numbering: Numbering) -> tuple[Pin, ...]:
    return tuple(
        pin._replace(city=city) for pin in pins if (city := numbering(pin.city)) is not None
    )


def _renumber_locks(locks: tuple[Lock, ...], numbering: Numbering) -> tuple[Lock, ...]:
    return tuple(
        lock._replace(stops=stops)
        for lock in locks
        if (stops := tuple(city for city in map(numbering, lock.stops) if city is not None))
    )


def _stop_rows(data: StopData) -> int:
    return max(len(column) for column in vars(data).values() if column is not None)


def _take_durations(durations: Distances, cities: Cities) -> Distances:
    """A new city has no travel times yet."""
    new = cities < 0
    if durations.points is not None and not new.any():
        return replace(durations, values=durations.values[cities])
    matrix = durations.between(cities[:, None], cities)
    matrix[new] = matrix[:, new] = np.inf
    return Distances.from_matrix(matrix, copy=False)


OBJECTIVE = Kind(choices=tuple(map(str, Objective)))
SALESMEN = Kind(_salesmen)
COUNT = Kind(whole_number)  # from 1
COUNT_OR_ALL = Kind(_count_or_all)  # from 0
NUMBER = Kind(number, show=_number_text)
TIME = Kind(
    _time,
    locate=lambda time, instance, warn: float(time),
    show=_number_text,
    show_minutes=_minutes_text,
)
SHIFT = Kind(
    _shift,
    locate=lambda shift, instance, warn: tuple(map(float, shift)),
    show=lambda shift: _shift_text(shift, _number_text),
    show_minutes=lambda shift: _shift_text(shift, _clock_text),
)
CITY = Kind(locate=_city, renumber=_renumber_city)
DEPOT = Kind(locate=_depot, renumber=_renumber_city)
LEGS = Kind(locate=_leg, renumber=_renumber_legs, repeats=True)
# These come from files and from the window, and are never typed.
FLAG = Kind()
DURATIONS = Kind(take=_take_durations)
STOP_DATA = Kind(take=StopData.of_cities, rows=_stop_rows)
FLEET = Kind(renumber=_renumber_fleet)
PINS = Kind(renumber=_renumber_pins)
LOCKS = Kind(renumber=_renumber_locks)
