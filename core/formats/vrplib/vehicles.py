"""From a benchmark's numbered vehicles to a problem's settings, and back.

Only neighbours share a row of the fleet, so counting through the rows gives the file's numbers.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple

from core.arrays import Floats
from core.errors import InputError
from core.files.limits import MOST_POINTS
from core.model.fleet import FleetRow
from core.model.instance import Instance
from core.model.problem import Salesmen
from core.model.settings import Settings
from core.model.stop_data import StopData
from core.model.text import sentence

# The cells of a fleet's row that vehicles may differ in, each with its setting for all of them.
LIMITS = {
    "capacity": "capacity",
    "max_duration": "max_duration",
    "max_length": "max_length",
    "cost": "salesman_cost",
}


class Vehicles(NamedTuple):
    """Alike vehicles with consecutive numbers."""

    row: FleetRow  # with their count and their depot
    allowed: frozenset[int] | None = None  # the cities that they may serve; None is all


def settings_for(
    instance: Instance,
    vehicles: Iterable[Vehicles],
    columns: Mapping[str, Floats],
    salesmen: Salesmen | None,
) -> Settings:
    """What all vehicles share is a plain setting, which an option can override.

    `columns` are those of `StopData`, and `salesmen` counts where no table of the fleet is needed.
    """
    groups = _grouped(vehicles)
    settings: Settings = {}
    for cell, setting in LIMITS.items():
        values = {getattr(each.row, cell) for each in groups if each.row.count}
        if len(values) == 1 and None not in values:
            settings[setting] = values.pop()
            blank: dict[str, Any] = {cell: None}
            groups = [each._replace(row=replace(each.row, **blank)) for each in groups]
    wanted = _salesmen_of_cities(instance, groups)
    if len(groups) > 1 or groups[0].row.start != instance.depot:
        settings["fleet"] = tuple(each.row for each in groups)
    elif salesmen is not None:
        settings["salesmen"] = salesmen
    if stop_data := StopData(**columns, salesman=wanted):
        settings["stop_data"] = stop_data
    return settings


def up_to(vehicles: int) -> Salesmen:
    return (1, vehicles) if vehicles > 1 else 1


def first_numbers(rows: Sequence[FleetRow]) -> list[int]:
    """The number of each row's first vehicle, from 1, and then that after the last vehicle."""
    numbers = [1]
    for row in rows:
        numbers.append(numbers[-1] + row.count)
    return numbers


def check_listed(vehicles: int) -> None:
    """For a file that needs a line for each of them."""
    if vehicles > MOST_POINTS:
        raise InputError(f"The file would list {vehicles:,} vehicles. Give the fleet lower counts.")


def _grouped(vehicles: Iterable[Vehicles]) -> list[Vehicles]:
    groups, first = [], 1
    for (row, allowed), alike in groupby(vehicles, lambda v: (replace(v.row, count=0), v.allowed)):
        count = sum(each.row.count for each in alike)
        name = f"vehicles {first}-{first + count - 1}" if count > 1 else f"vehicle {first}"
        groups.append(Vehicles(replace(row, name=name if count else "none", count=count), allowed))
        first += count
    return groups


def _salesmen_of_cities(instance: Instance, groups: list[Vehicles]) -> list[list[str]] | None:
    if all(each.allowed is None for each in groups):
        return None
    depots, working = {each.row.start for each in groups}, [g for g in groups if g.row.count]
    wanted = []
    for city in range(instance.size):
        names = [row.name for row, allowed in working if allowed is None or city in allowed]
        if not names and city not in depots:
            raise InputError(sentence(f"{instance.mention(city)} is allowed to no vehicle."))
        wanted.append([] if len(names) == len(working) or city in depots else names)
    return wanted
