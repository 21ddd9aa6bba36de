"""Solomon's layout (1987), which Gehring and Homberger (1999) use too.

A name, the number and the capacity of the vehicles, and a line for each city, the depot first.
"""

import re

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
from core.model.text import plain

_FLEET = r"(?im)^[ \t]*(?:VEHICLES?\s+)?NUMBER[\s:]+(?:([0-9]+)\s+)?CAPACITY[\s:]+([0-9][\s0-9.]*)"
SIGNATURE = _FLEET + "CUST"
_LINE = "a number, x, y, the demand, the ready time, the due date and the service time"
_END_MARK = [999, 0, 0, 0, 0, 0, 0]  # closes some copies of the files
_LONGEST_HEADING = 1 << 13


def read(source: Source, options: ReadOptions) -> Reading:
    heading, section = "", Section("the customers", 1)
    for number, line in enumerate(source.lines(), 1):
        if section.first_width or (line.lstrip()[:1].isdigit() and re.search(SIGNATURE, heading)):
            if line.strip() and line.lstrip()[0] not in "#%" and line.strip().upper() != "EOF":
                section.add(number, line)
        elif len(heading) < _LONGEST_HEADING:
            heading += line
    fleet = re.search(_FLEET, heading)
    numbers = f"{fleet[1] or ''} {fleet[2]}".split() if fleet else []
    if not (fleet and re.fullmatch(r"0*[1-9][0-9]{0,8} [0-9]{1,30}\.?[0-9]*", " ".join(numbers))):
        raise InputError("The vehicles' NUMBER and CAPACITY must be two numbers above 0.")
    rows = section.rows(7, _LINE)
    if len(rows) > 1 and rows[-1].tolist() == _END_MARK:
        rows = rows[:-1]
    if not len(rows):
        raise InputError("There are no customers.")
    limits.check_points(len(rows))
    check_coordinates(section, rows)
    if len(bad := np.flatnonzero(rows[:, 4] > rows[:, 5])):
        raise section.fault(bad[0] * 7, "the window ends before it begins.")
    ids = [str(plain(each)) for each in rows[:, 0].tolist()]
    title = next(iter(heading[: fleet.start()].strip().splitlines()), "").strip()
    instance = Instance(
        Distances.from_points(rows[:, 1:3]),
        name=source.stem if title.upper() in ("", "VEHICLE") else title,
        names=None if ids == [str(city + 1) for city in range(len(ids))] else tuple(ids),
    )
    if options.file_rules is False:
        return Reading(instance)
    columns = dict(zip(("demand", "earliest", "latest", "service"), rows[:, 3:].T, strict=True))
    row = FleetRow(count=int(numbers[0]), start=0, capacity=float(numbers[1]))
    settings = settings_for(instance, [Vehicles(row)], columns, up_to(row.count))
    return Reading(instance, settings=settings)
