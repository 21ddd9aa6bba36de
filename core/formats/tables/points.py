"""One row a city, with x and y or with latitude and longitude."""

import numpy as np

from core.arrays import Floats, Matrix
from core.errors import Advice
from core.files import limits
from core.files.source import quoted
from core.formats.options import ROLES, Address, Kind, Row, TableError
from core.formats.tables.cells import angle, is_no_road
from core.formats.tables.headings import meaning
from core.formats.tables.numbers import Numbers
from core.formats.tables.placing import MATCH_NOTE, address_in, note_of, placed
from core.formats.tables.sheet import cell_at, place
from core.formats.tables.table import Table, Understood, city_names
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.text import counted

_ANGLES = {"latitude": ("ns", -90, 90), "longitude": ("ew", -180, 360)}


def read(table: Table) -> Understood:
    columns, geographic = table.layout.columns, table.layout.kind is Kind.GEOGRAPHIC
    axes = [role for role in ROLES[table.layout.kind][1:] if geographic or role in columns]
    numbers = table.numbers([columns[axis] for axis in axes if axis in columns])
    blocks, names = [np.empty((0, len(axes)))], list[str]()
    extras, unplaced = table.extras(used=()), dict[int, Address]()
    for batch in table.batches():
        addresses = _addresses(table, batch)
        unplaced |= {len(names) + index: address for index, address in addresses.items()}
        names += [table.sheet.name_in(cell_at(row, columns.get("name", -1))) for row in batch]
        limits.check_points(len(names))
        extras.add(batch)
        located = [index for index in range(len(batch)) if index not in addresses]
        blocks.append(np.empty((len(batch), len(axes))))
        for at, axis in enumerate(axes):
            rows = [batch[index] for index in located]
            blocks[-1][located, at] = _axis(rows, axis, columns.get(axis, -1), numbers)
    points = np.concatenate(blocks)
    if unplaced:
        grades = extras.added[MATCH_NOTE] = [""] * len(names)
        matches = placed(table, list(unplaced.values()), len(points))
        for (city, address), match in zip(unplaced.items(), matches, strict=True):
            assert match.best is not None
            points[city] = match.best.latitude, match.best.longitude
            names[city], grades[city] = address.name or address.text, note_of(match)
    if not geographic and table.options.kind is None and _may_be_degrees(table, points):
        table.source.warn(
            Advice(
                "The numbers are read as x and y in a plane. If they are latitudes and "
                "longitudes, add those headings or choose that kind.",
                kind=Kind.GEOGRAPHIC,
            )
        )
    metric = Metric.GREAT_CIRCLE if geographic else Metric.EUCLIDEAN
    how = "kilometres along great circles" if geographic else "straight lines, unrounded"
    return Understood(
        Instance(Distances.from_points(points, metric), names=city_names(names)),
        f"{counted(len(points), 'city', 'cities')} by {', '.join(axes[:-1])} and {axes[-1]}. "
        f"Distances are {how}.",
        numbers.decimal,
        extras=extras,
    )


def _addresses(table: Table, batch: list[Row]) -> dict[int, Address]:
    """Of the rows that have one, and no coordinates."""
    if not table.layout.addresses:
        return {}
    axes = [at for role, at in table.layout.columns.items() if role in _ANGLES]
    bare = {
        index: address_in(table, row)
        for index, row in enumerate(batch)
        if all(not (cell := cell_at(row, at).strip()) or is_no_road(cell) for at in axes)
    }
    for address in () if axes else bare.values():
        if not address.text:
            raise TableError(f"Row {address.row} has neither coordinates nor an address.")
    return {index: address for index, address in bare.items() if address.text}


def _axis(batch: list[Row], axis: str, column: int, numbers: Numbers) -> Floats:
    cells = [cell_at(row, column) for row in batch]
    wanted = "a number"
    if axis in _ANGLES:
        hemispheres, low, high = _ANGLES[axis]
        values = _angles(cells, hemispheres)
        good, wanted = (values >= low) & (values <= high), f"a {axis} from {low} to {-low}"
    else:
        values = numbers.read(cells, lambda index: place(batch[index].number, column))
        good = np.isfinite(values)
    if not good.all():
        index = int(np.argmin(good))
        cell = cells[index].strip()
        cause = f"{quoted(cell)} is not {wanted}" if cell else f"the {axis} is missing"
        raise TableError(f"{place(batch[index].number, column)}: {cause}.")
    return values


def _angles(cells: list[str], hemispheres: str) -> Floats:
    """No angle reaches a thousand, so a point or a comma in it is the decimal mark."""
    try:
        return np.array([cell.replace(",", ".") for cell in cells], dtype=np.float64)
    except ValueError:
        return np.array([angle(cell, hemispheres) for cell in cells], dtype=np.float64)


def _may_be_degrees(table: Table, points: Matrix) -> bool:
    header = table.layout.header
    if header and meaning(cell_at(header, table.layout.columns["x"])) == "x":
        return False
    reach = np.sort(np.abs(points).max(axis=0, initial=0.0))
    return len(reach) == 2 and reach[0] <= 90 and 1 < reach[1] <= 180 and bool((points % 1).any())
