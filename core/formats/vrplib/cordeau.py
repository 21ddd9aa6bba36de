"""Cordeau's layout (Cordeau, Gendreau and Laporte, 1997), which is nothing but numbers.

The first line is `type m n t`: m vehicles in each of t groups, and n customers. Then comes a line
`D Q` for each group, with its greatest duration (0 for none) and its capacity. A city's line is
`i x y service demand f a`, a list of `a` codes, and for the types from 4 on a window. Several
depots follow the customers, and a single one precedes them.
"""

from collections.abc import Iterator

import numpy as np

from core.errors import InputError
from core.files import limits
from core.files.source import Source
from core.formats.options import Reading, ReadOptions
from core.formats.tsplib.instances import check_coordinates
from core.formats.tsplib.scanner import Section
from core.formats.vrplib.vehicles import Vehicles, settings_for, up_to
from core.model.distances import Distances
from core.model.fleet import FleetRow
from core.model.instance import Instance

SIGNATURE = (
    r"\A(?:[#%].*\s+)*[0-7](?:[ \t]+[0-9]+){3}[ \t]*\n"
    r"(?:\s*[0-9.]+[ \t]+[0-9.]+[ \t]*\n)+\s*[01](?:[ \t]+[-+0-9.eE]+){4}"
)
_PERIODIC, _MULTI_DEPOT, _SITE_DEPENDENT = 1, 2, 3  # the type, less 4 if it has windows

Line = tuple[int, list[float]]  # where it begins among the file's numbers, and its own


def read(source: Source, options: ReadOptions) -> Reading:
    section = Section("The file", 1)
    for number, line in enumerate(source.lines(), 1):
        if line.strip() and line.lstrip()[0] not in "#%":
            section.add(number, line)
    (_, header), *lines = section.lines()
    kind, count, customers, groups = map(int, header)
    timed, kind = divmod(kind, 4)
    if kind == _PERIODIC:
        raise InputError("It is a periodic problem, over several days, and Toursmith plans one.")
    if not (count and groups):
        raise section.fault(0, "there must be at least one vehicle.")
    size = customers + (groups if kind == _MULTI_DEPOT else 1)
    limits.check_points(size)
    fleet, cities = lines[:groups], lines[groups:]
    if len(cities) != size or any(len(values) != 2 for _, values in fleet):
        raise InputError(
            f"The first line asks for {groups} lines of vehicles and {size} of cities, "
            f"but {sum(len(values) == 2 for _, values in lines)} and "
            f"{sum(len(values) != 2 for _, values in lines)} follow."
        )
    table = np.array([_city(section, line, timed=bool(timed)) for line in cities])
    check_coordinates(section, section.numbers)
    ids = [f"{values[0]:.0f}" for _, values in cities]
    instance = Instance(
        Distances.from_points(table[:, :2]),
        name=source.stem,
        names=None if ids[0] == "1" else tuple(ids),
        depot=customers if kind == _MULTI_DEPOT else 0,
    )
    if options.file_rules is False:
        return Reading(instance)
    names = ("service", "demand", "earliest", "latest")
    columns = {
        name: cells
        for name, cells in zip(names, table[:, 2:].T, strict=False)
        if cells.any() or name == "latest"
    }
    vehicles = _vehicles(kind, count, fleet, cities)
    return Reading(
        instance, settings=settings_for(instance, vehicles, columns, up_to(count * groups))
    )


def _city(section: Section, line: Line, *, timed: bool) -> list[float]:
    """x, y, the service time, the demand, and the window if there is one."""
    index, values = line
    wanted = 7 + (values[6] if len(values) > 6 else 0) + 2 * timed
    if len(values) != wanted and (timed or len(values) != 5):
        raise section.fault(index, f"this city needs {wanted:.0f} numbers, not {len(values)}.")
    if timed and values[-2] > values[-1]:
        raise section.fault(index, "the window ends before it begins.")
    return values[1:5] + values[-2:] * timed


def _vehicles(kind: int, count: int, fleet: list[Line], cities: list[Line]) -> Iterator[Vehicles]:
    for group, (_, (duration, capacity)) in enumerate(fleet):
        start = len(cities) - len(fleet) + group if kind == _MULTI_DEPOT else 0
        row = FleetRow(count=count, start=start, capacity=capacity, max_duration=duration or None)
        allowed = None
        if kind == _SITE_DEPENDENT:
            code = 1 << (len(fleet) - 1 - group)  # the first group is the highest bit
            allowed = frozenset(
                city
                for city, (_, values) in enumerate(cities)
                if len(values) > 6 and code in values[7 : 7 + int(values[6])]
            )
        yield Vehicles(row, allowed)
