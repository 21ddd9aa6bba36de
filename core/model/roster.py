"""From a problem's settings, table, pins and locks to its kinds of salesmen.

Options without a table make rows of alike salesmen too, so that every method and the checker read
one model. A salesman with pins or a lock is no longer like the others, and is a kind by himself.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from core.arrays import Flags, Floats
from core.errors import InputError
from core.model.fleet import ANYWHERE, FleetRow, Lock, Pin, SalesmanKind
from core.model.instance import Instance
from core.model.stop_data import StopData
from core.model.text import name_key, sentence


def alike(salesmen: int, open_routes: int, end: int | None) -> list[FleetRow]:
    """The rows of a fleet without a table: those who return, then those who do not."""
    returning = FleetRow(count=salesmen - open_routes)
    others = FleetRow(count=open_routes, end=ANYWHERE if end is None else end)
    return [row for row in (returning, others) if row.count]


def completed(row: FleetRow, place: int, defaults: FleetRow) -> FleetRow:
    """A row with the problem's settings in its blank cells. What stays None is no limit."""
    cells = {name: value for name, value in vars(row).items() if value is not None}
    row = replace(defaults, **cells)
    end = row.start if row.end is None else row.end
    return replace(row, name=row.name.strip() or str(place + 1), end=end)


def kinds_of(
    instance: Instance, rows: Sequence[FleetRow], exactly_open: int, data: StopData | None
) -> Iterator[SalesmanKind]:
    """A kind for each completed row. Of the last row, `exactly_open` salesmen must set out."""
    data = data or StopData()
    allowed = _allowed_cities(instance, rows, data.salesman)
    for place, row in enumerate(rows):
        least = exactly_open if place == len(rows) - 1 else 0
        yield replace(
            _kind_of(row, place, data, instance.size), least=least, allowed=allowed[place]
        )


def with_pins(
    kinds: Iterable[SalesmanKind], pins: Sequence[Pin], locks: Sequence[Lock], size: int
) -> Iterator[SalesmanKind]:
    """The kinds that have any salesmen, once those with pins or locks are set apart."""
    routes = {(lock.row, lock.number): lock.stops for lock in locks}
    owned: dict[tuple[int, int], list[int]] = {key: list(stops) for key, stops in routes.items()}
    for pin in pins:
        owned.setdefault((pin.row, pin.number), []).append(pin.city)
    free = np.ones(size if owned else 0, np.bool_)
    free[[city for cities in owned.values() for city in cities]] = False
    for kind in kinds:
        admitted = True if kind.allowed is None else kind.allowed
        numbers = sorted(number for row, number in owned if row == kind.row)
        for number in numbers:
            locked = routes.get((kind.row, number))
            own = free & (locked is None)
            own[owned[kind.row, number]] = True
            yield replace(
                kind, number=number, least=1, count=1, allowed=own & admitted, locked=locked
            )
        if kind.count > len(numbers):
            least, count = max(0, kind.least - len(numbers)), kind.count - len(numbers)
            allowed = free & admitted if owned else kind.allowed
            yield replace(kind, least=least, count=count, allowed=allowed)


def _kind_of(row: FleetRow, place: int, data: StopData, size: int) -> SalesmanKind:
    assert row.start is not None
    end = None if row.end == ANYWHERE else row.end
    opening = _cell(data.earliest, row.start, -math.inf)
    closing = _cell(data.latest, end, math.inf)
    return SalesmanKind(
        name=row.name,
        row=place,
        least=0,
        count=row.count,
        start=row.start,
        end=end,
        capacity=_or(row.capacity, math.inf),
        earliest=max(_or(row.earliest, 0.0), opening),
        latest=min(_or(row.latest, math.inf), closing),
        max_duration=_or(row.max_duration, math.inf),
        min_length=_or(row.min_length, -math.inf),
        max_length=_or(row.max_length, math.inf),
        min_stops=row.min_stops or 1,
        max_stops=row.max_stops or max(size, row.min_stops or 1),
        cost=_or(row.cost, 0.0),
    )


def _allowed_cities(
    instance: Instance, rows: Sequence[FleetRow], wanted: Sequence[Sequence[str]] | None
) -> list[Flags | None]:
    """For each row, the cities whose `salesman` cell admits it; None where that is all of them."""
    if wanted is None:
        return [None] * len(rows)
    keys = np.array([name_key(row.name) for row in rows])
    allowed = np.ones((len(rows), instance.size), np.bool_)
    admitted: dict[Sequence[str], Flags] = {(): allowed[:, 0].copy()}
    for city, names in enumerate(wanted):
        if names not in admitted:
            if strangers := [name for name in names if name_key(name) not in keys]:
                known = ", ".join(dict.fromkeys(row.name for row in rows))
                raise InputError(
                    sentence(
                        f"{instance.mention(city)} asks for the salesman '{strangers[0]}', "
                        f"and the fleet's rows are named: {known}."
                    )
                )
            admitted[names] = np.isin(keys, [name_key(name) for name in names])
        allowed[:, city] = admitted[names]
    return [None if cities.all() else cities for cities in allowed]


def _cell(column: Floats | None, city: int | None, blank: float) -> float:
    return (
        blank if column is None or city is None or np.isnan(column[city]) else float(column[city])
    )


def _or(value: float | None, blank: float) -> float:
    return blank if value is None else float(value)
