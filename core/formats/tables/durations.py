"""A matrix of travel times, put in the order of the cities."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from core.errors import InputError
from core.formats.options import Row, TableError
from core.formats.tables.cells import Exact
from core.formats.tables.day_headings import unit_in
from core.formats.tables.sheet import Sheet
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.text import name_key
from core.model.times import MINUTES_IN, parse_time

_MAY_HAVE_UNIT = re.compile(r"[0-9] ?[a-zA-Z:]")


class Minutes:
    """Shows a sheet's times as numbers of minutes, and notes whether any had a unit."""

    def __init__(self) -> None:
        self.found = False

    def __call__(self, sheet: Sheet) -> Sheet:
        def rows() -> Iterator[Row]:
            for row in sheet.rows():
                worded = _MAY_HAVE_UNIT.search("\n".join(row.cells[1:]))
                yield Row(row.number, list(map(self._cell, row.cells))) if worded else row

        return replace(sheet, rows=rows)

    def _cell(self, text: str) -> str:
        if _MAY_HAVE_UNIT.search(text):
            with suppress(InputError):
                minutes, has_unit = parse_time(text)
                self.found |= has_unit
                return Exact(minutes) if has_unit else text
        return text


def unit_of(heading: str) -> float | None:
    """The minutes in the unit that a heading names, such as "Time (h)" in a matrix's corner."""
    return MINUTES_IN.get(unit_in(heading))


def in_order_of(instance: Instance, times: Instance) -> Distances:
    """Matched by names where both have them. The matrix may then hold further places."""
    if times.distances.points is not None:
        raise TableError("It holds coordinates, and not a matrix of travel times.")
    ours = [name_key(name) for name in instance.names or ()]
    theirs = [name_key(name) for name in times.names or ()]
    numbered = all(map(str.isdecimal, theirs)) and set(ours).isdisjoint(theirs)
    if not ours or ours == theirs or numbered:
        if times.size != instance.size:
            raise TableError(
                f"It has travel times for {times.size} cities, and there are {instance.size}."
            )
        return times.distances
    counts, places = Counter(ours) + Counter(theirs), {key: at for at, key in enumerate(theirs)}
    for city, key in enumerate(ours):
        if key not in places:
            raise TableError(f"It has no travel times for {instance.mention(city)}.")
        if counts[key] > 2:
            raise TableError(
                f"Two cities are named '{instance.label(city)}', so times cannot be matched."
            )
    order = [places[key] for key in ours]
    return Distances.from_matrix(times.distances.values[np.ix_(order, order)], copy=False)
