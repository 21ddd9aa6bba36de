"""One row a city, with x and y or with latitude and longitude."""

import numpy as np

from core.arrays import Floats, Matrix
from core.errors import Advice
from core.files import limits
from core.files.source import quoted
from core.formats.options import ROLES, Kind, Row, TableError
from core.formats.tables.cells import angle
from core.formats.tables.headings import meaning
from core.formats.tables.numbers import Numbers
from core.formats.tables.sheet import cell_at, place
from core.formats.tables.table import Table, Understood, city_names
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.text import counted

_ANGLES = {"latitude": ("ns", -90, 90), "longitude": ("ew", -180, 360)}


def read(table: Table) -> Understood:
    columns, geographic = table.layout.columns, table.layout.kind is Kind.GEOGRAPHIC
    axes = [role for role in ROLES[table.layout.kind][1:] if role in columns]
    numbers = table.numbers([columns[axis] for axis in axes])
    blocks, names = [np.empty((0, len(axes)))], list[str]()
    extras = table.extras(used=())
    for batch in table.batches():
        names += [table.sheet.name_in(cell_at(row, columns.get("name", -1))) for row in batch]
        limits.check_points(len(names))
        extras.add(batch)
        blocks.append(
            np.column_stack([_axis(batch, axis, columns[axis], numbers) for axis in axes])
        )
    points = np.concatenate(blocks)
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
