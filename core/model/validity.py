"""Settings that can never be right, whatever the distances. Each raises `InputError`."""

import math
import reprlib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from types import UnionType
from typing import Literal

from core.errors import Advice, InputError, located
from core.model.distances import LARGEST_NUMBER, Distances
from core.model.fleet import ANYWHERE, FleetRow, Lock, Pin
from core.model.instance import Instance, Leg
from core.model.stop_data import StopData
from core.model.text import sentence

OpenRoutes = int | Literal["all"]

_AMOUNTS = "capacity cost earliest latest max_duration min_length service skip_cost speed"
_TYPES: dict[str, tuple[type | UnionType, str]] = {
    **dict.fromkeys(_AMOUNTS.split(), (Real, "a number")),
    "count": (Integral, "a whole number"),
    "start": (Integral, "a city's number"),
    "end": (Integral, "a city's number"),
    "shift": (tuple | list, "a pair of numbers"),
    "durations": (Distances, "a Distances"),
    "stop_data": (StopData, "a StopData"),
}


def check_types(given: object) -> None:
    """A script may hand a problem or a fleet's row anything, such as a time or a city as text."""
    for name, value in vars(given).items():
        wanted, noun = _TYPES.get(name, (object, ""))
        if value is not None and not isinstance(value, wanted) and str(value) != ANYWHERE:
            raise InputError(f"'{name}' must be {noun}, not {reprlib.repr(value)}.")


def check_counts(salesmen: tuple[int, int | None], open_routes: OpenRoutes) -> None:
    least, most = salesmen
    if least < 1:
        raise InputError("There must be at least one salesman.")
    if most is not None and least > most:
        raise InputError(f"The fewest salesmen, {least}, are more than the most, {most}.")
    if open_routes != "all":
        if open_routes < 0:
            raise InputError("The number of open routes cannot be negative.")
        if most is not None and open_routes > most:
            raise InputError(f"There are more open routes ({open_routes}) than salesmen ({most}).")


def check_stop_defaults(service: float, skip_cost: float | None) -> None:
    if not 0 <= service < math.inf:
        raise InputError("The service time must be a finite number, and not negative.")
    if skip_cost is not None and not math.isfinite(skip_cost):
        raise InputError("The cost of leaving out a stop must be a finite number.")
    _check_sizes({"service time": service, "cost of leaving out a stop": skip_cost})


def check_ends(
    instance: Instance,
    depot: int,
    end: int | None,
    open_routes: OpenRoutes,
    fleet: Sequence[FleetRow] | None,
) -> None:
    _check_cities(instance, (depot, end))
    if fleet and (open_routes or end is not None):
        cure = "The fleet's table says where routes end. Do not ask for open routes or an end too."
        raise InputError(Advice(cure, "open_routes", "end"))
    if end == depot:
        raise InputError("Open routes cannot end at the depot: such a route is a closed one.")
    if end is not None and open_routes == 0:
        raise InputError("An end is given for the open routes, but no route is open.")


def check_rows(instance: Instance, rows: Sequence[FleetRow], *, named: bool) -> None:
    """The completed rows of a fleet. Those that a user wrote are `named` in the message."""
    for row in rows:
        try:
            _check_cities(instance, (row.start, None if row.end == ANYWHERE else row.end))
            _check_limits(row)
        except InputError as error:
            if named:
                raise InputError(located(f"The fleet's row '{row.name}'", error.message)) from None
            raise
    if not any(row.count for row in rows):
        raise InputError("There must be at least one salesman.")


def check_legs(instance: Instance, forbidden: Sequence[Leg], required: Sequence[Leg]) -> None:
    legs, mention = (*forbidden, *required, *instance.fixed_legs), instance.mention
    _check_cities(instance, (city for leg in legs for city in leg))
    for a, b in legs:
        if a == b:
            raise InputError(f"A leg joins two different cities, not {mention(a)} to itself.")
    if both := set(forbidden) & set(required):
        a, b = min(both)
        raise InputError(f"The leg from {mention(a)} to {mention(b)} is forbidden and required.")


def check_pins(
    instance: Instance,
    rows: Sequence[FleetRow],
    depots: frozenset[int],
    pins: Sequence[Pin],
    locks: Sequence[Lock],
) -> None:
    locked = [Pin(city, lock.row, lock.number) for lock in locks for city in lock.stops]
    salesmen = {(lock.row, lock.number) for lock in locks}
    if len(salesmen) < len(locks) or not all(lock.stops for lock in locks):
        raise InputError("A lock keeps one route of one salesman, with at least one stop.")
    ties = [*locked, *(set(pins) - set(locked))]
    _check_cities(instance, (pin.city for pin in ties))
    counts = Counter(pin.city for pin in ties)
    for place, (city, row, number) in enumerate(ties):
        for wrong, fault in (
            (city in depots, "is a depot, and cannot be pinned"),
            (counts[city] > 1, "is pinned more than once"),
            (place >= len(locked) and (row, number) in salesmen, "is pinned to a locked route"),
            (
                not (0 <= row < len(rows) and 0 <= number < rows[row].count),
                "is pinned to a salesman who is not in the fleet",
            ),
        ):
            if wrong:
                raise InputError(sentence(f"{instance.mention(city)} {fault}."))


def _check_cities(instance: Instance, cities: Iterable[int | None]) -> None:
    for city in cities:
        if city is not None and not 0 <= city < instance.size:
            raise InputError(f"There is no city {city + 1}: there are {instance.size} cities.")


def _check_sizes(numbers: Mapping[str, float | None]) -> None:
    """For numbers that are added up. An upper limit is only compared, and may be of any size."""
    for noun, value in numbers.items():
        if value is not None and abs(value) > LARGEST_NUMBER:
            raise InputError(f"The {noun}, {value:g}, is too large to calculate with.")


def _check_limits(row: FleetRow) -> None:
    numbers = {
        "cost of a salesman": row.cost,
        "greatest length of a route": row.max_length,
        "least length of a route": row.min_length,
        "capacity": row.capacity,
        "greatest duration of a route": row.max_duration,
        "start of the shift": row.earliest,
        "end of the shift": None if row.latest == math.inf else row.latest,
    }
    for noun, value in numbers.items():
        if value is not None and not math.isfinite(value):
            raise InputError(f"The {noun} must be a finite number.")
    added = ("cost of a salesman", "least length of a route", "start of the shift")
    _check_sizes({noun: numbers[noun] for noun in added})
    for noun, value in (
        ("number of salesmen", row.count),
        ("capacity", row.capacity),
        ("greatest duration of a route", row.max_duration),
    ):
        if value is not None and value < 0:
            raise InputError(f"The {noun} cannot be negative.")
    if row.min_stops is not None and row.min_stops < 1:
        raise InputError("Every route has at least one stop, so the fewest stops cannot be lower.")
    if row.max_stops is not None and row.max_stops < (row.min_stops or 1):
        raise InputError(
            f"The fewest stops, {row.min_stops or 1}, are more than the most, {row.max_stops}."
        )
    if _crossed(row.min_length, row.max_length):
        raise InputError("The least length of a route is more than the greatest.")
    if _crossed(row.earliest, row.latest):
        raise InputError("The shift ends before it begins.")


def _crossed(low: float | None, high: float | None) -> bool:
    return low is not None and high is not None and low > high
