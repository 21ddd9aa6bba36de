"""One row a city, with x and y or with latitude and longitude."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from core.arrays import Floats, Matrix
from core.errors import Advice
from core.files import limits
from core.files.source import quoted
from core.formats.doubts import SWAPPED, could_be_swapped
from core.formats.land import shares_at_sea
from core.formats.options import GREAT_CIRCLES, ROLES, Address, Kind, Row, TableError
from core.formats.tables.cells import angle, column_letter, is_fine_fraction, is_no_road
from core.formats.tables.delimited import rows_with_digits
from core.formats.tables.headings import axes_in
from core.formats.tables.hemispheres import letter_columns, negative_rows
from core.formats.tables.numbers import Numbers
from core.formats.tables.pairs import is_shape, pair_in
from core.formats.tables.placing import MATCH_NOTE, address_in, note_of, placed
from core.formats.tables.sheet import cell_at, cells_at, place
from core.formats.tables.table import Table, Understood, city_names
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.text import counted

_MOST_NOTES = 1_000  # rows with a digit that are no city, such as totals
_AS_IN_KML = (
    "Three numbers in a cell are read as in KML: longitude, latitude and height. "
    "If the latitude comes first, head the column 'lat lon'."
)
_REGION = 20  # degrees; points that are spread wider may lie on land by chance
_ANGLES = {"latitude": (-90, 90), "longitude": (-180, 360)}


def read(table: Table) -> Understood:
    columns, geographic = table.layout.columns, table.layout.kind is Kind.GEOGRAPHIC
    axes = [role for role in ROLES[table.layout.kind][1:] if geographic or role in columns]
    numbers = table.numbers([columns[axis] for axis in axes if axis in columns])
    _check_size(table)
    blocks, names = [np.empty((0, len(axes)))], list[str]()
    extras, unplaced = table.extras(used=()), dict[int, Address]()
    for batch in _without_shapes(table):
        addresses = _addresses(table, batch)
        unplaced |= {len(names) + index: address for index, address in addresses.items()}
        names += map(table.sheet.name_in, cells_at(batch, columns.get("name", -1)))
        limits.check_points(len(names))
        extras.add(batch)
        located = np.delete(np.arange(len(batch)), list(addresses))
        rows = [batch[at] for at in located] if addresses else batch
        blocks.append(np.empty((len(batch), len(axes))))
        blocks[-1][located] = _coordinates(table, rows, axes, numbers)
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
    letters = letter_columns(table.layout)
    metric = Metric.GREAT_CIRCLE if geographic else Metric.EUCLIDEAN
    how = GREAT_CIRCLES if geographic else "Distances are straight lines, unrounded."
    return Understood(
        Instance(Distances.from_points(points, metric), names=city_names(names)),
        f"{counted(len(points), 'city', 'cities')} by {', '.join(axes[:-1])} and {axes[-1]}. {how}",
        numbers.decimal,
        extras=extras,
        used={*(table.layout.addresses.values() if unplaced else ()), *letters.values()},
    )


def _check_size(table: Table) -> None:
    """Refuses far too many points by counting lines, which is much quicker than reading them."""
    if table.sheet.separator and not table.layout.body.complete:
        others = table.layout.first_row + _MOST_NOTES
        limits.check_points(
            rows_with_digits(table.source, limits.MOST_POINTS + others + 1) - others
        )


def _without_shapes(table: Table) -> Iterator[list[Row]]:
    """A map's layer may list its lines and areas among its points."""
    first, second = (table.layout.columns.get(axis, -1) for axis in ROLES[table.layout.kind][1:3])
    shapes = 0
    for batch in table.batches():
        rows = [r for r in batch if not is_shape(cell_at(r, first))] if first == second else batch
        shapes += len(batch) - len(rows)
        yield rows
    if shapes:
        table.source.warn(f"Only points are cities, which leaves out {counted(shapes, 'shape')}.")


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


def _coordinates(table: Table, rows: list[Row], axes: list[str], numbers: Numbers) -> Matrix:
    columns = [table.layout.columns.get(axis, -1) for axis in axes]
    cells = [cells_at(rows, column) for column in columns]
    if paired := columns[0] == columns[1]:
        cells[:2] = _halves(table, rows, columns[0], east_first=axes[0] == "x")
    values = np.empty((len(rows), len(axes)))
    for at, axis in enumerate(axes):

        def where(index: int, column: int = columns[at]) -> str:
            return place(rows[index].number, column)

        if axis in _ANGLES or paired:
            values[:, at] = _angles(cells[at], "ns" if axis == "latitude" else "ew")
        else:
            values[:, at] = numbers.read(cells[at], where)
        if axis in _ANGLES and not paired:
            negative = negative_rows(table.layout, axis, rows)
            values[:, at] = np.where(negative, -np.abs(values[:, at]), values[:, at])
    for at, axis in enumerate(axes):
        low, high = _ANGLES.get(axis, (-limits.LARGEST_NUMBER, limits.LARGEST_NUMBER))
        if len(bad := np.flatnonzero(~((values[:, at] >= low) & (values[:, at] <= high)))):
            cell = cells[at][bad[0]].strip()
            wanted = f"a {axis} from {low} to {-low}" if axis in _ANGLES else "a number"
            cause = f"{quoted(cell)} is not {wanted}" if cell else f"the {axis} is missing"
            message = f"{place(rows[bad[0]].number, columns[at])}: {cause}."
            if axis == "latitude" and could_be_swapped(*values[bad[0]]):
                message = _with_swap(message, columns, could_be_swapped(*values.T))
            raise TableError(message)
    return values


def _with_swap(message: str, columns: list[int], throughout: bool) -> str:
    if not throughout:
        return f"{message} {SWAPPED}"
    if columns[0] == columns[1]:
        return f"{message} {SWAPPED} If the longitude comes first, head the column 'lon lat'."
    swapped = {"latitude": column_letter(columns[1]), "longitude": column_letter(columns[0])}
    return Advice(f"{message} {SWAPPED} Choose the columns the other way.", columns=swapped)


def _halves(table: Table, rows: list[Row], column: int, *, east_first: bool) -> list[list[str]]:
    """The two coordinates of each cell, in the order asked for.

    The cell may tell its own order, and else the heading. Without either it is the usual one,
    or before a height that of KML.
    """
    header, halves = table.layout.header, [list[str](), list[str]()]
    named = axes_in(cell_at(header, column)) if header and column >= 0 else []
    usual = named[0] in ("longitude", "x") if len(named) == 2 else east_first
    for row in rows:
        cell = cell_at(row, column).strip()
        if (pair := pair_in(cell)) is None or (pair.has_height and east_first):
            cause = (
                f"{quoted(cell)} is not two coordinates" if cell else "the coordinates are missing"
            )
            raise TableError(f"{place(row.number, column)}: {cause}.")
        as_in_geopy = cell.endswith(", 0.0)")
        as_in_kml = pair.has_height and len(named) != 2 and not as_in_geopy
        if as_in_kml:
            table.source.warn(_AS_IN_KML)
        turned = (usual or as_in_kml if pair.east_first is None else pair.east_first) != east_first
        halves[turned].append(pair.first)
        halves[not turned].append(pair.second)
    return halves


def _angles(cells: list[str], hemispheres: str) -> Floats:
    """No angle reaches a thousand, so a point or a comma in it is the decimal mark."""
    with suppress(ValueError):
        return np.array(cells, dtype=np.float64)
    try:
        return np.array([cell.replace(",", ".") for cell in cells], dtype=np.float64)
    except ValueError:
        return np.array([angle(cell, hemispheres) for cell in cells], dtype=np.float64)


def _may_be_degrees(table: Table, points: Matrix) -> bool:
    """QGIS heads degrees with x and y too. Those are fine numbers, and make a region on land."""
    layout, reach = table.layout, np.sort(np.abs(points).max(axis=0, initial=0.0))
    if not (len(reach) == 2 and reach[0] <= 90 and 1 < reach[1] <= 180 and (points % 1).any()):
        return False
    if not (layout.header and "x" in axes_in(cell_at(layout.header, layout.columns["x"]))):
        return True
    fine = all(layout.body.mostly(layout.columns[axis], is_fine_fraction) for axis in "xy")
    return fine and np.ptp(points, axis=0).max() < _REGION and not min(shares_at_sea(points))
