"""What a block of cells from a spreadsheet does to an instance. Cities are added to make room."""

from collections.abc import Sequence

import numpy as np

from core.errors import InputError
from core.formats.itinerary import coordinates
from core.formats.tables.block import Block, parse_number
from core.model import editing
from core.model.editing import Edit
from core.model.instance import Instance
from core.model.text import counted, name_key


def paste_distances(instance: Instance, top: int, left: int, block: Block, mirror: bool) -> Edit:
    """Labelled rows and columns go to the cities of those names, else they name the cities.

    With `mirror` the ways back follow, unless the block itself gives them other costs.
    """
    size, (height, width) = instance.size, block.values.shape
    instance, rows = _placed(instance, block.row_names, top, height)
    instance, columns = _placed(instance, block.column_names, left, width)
    first, last = min(*rows, *columns), max(*rows, *columns)
    if block.row_names or block.column_names or set(rows) & set(columns):
        costs, top, left = np.full((last - first + 1,) * 2, np.nan), first, first
        costs[np.ix_(np.subtract(rows, first), np.subtract(columns, first))] = block.values
        given = ~np.isnan(costs)
        clash = (given & given.T & (costs != costs.T)).any()
        triangle = height == width > 2 and np.isnan(block.values).any()
        mirror = bool(mirror or triangle) and not clash
    else:
        costs = block.values
    edit = editing.set_distances(instance, top, left, costs, symmetric=mirror)
    return Edit(edit.instance, _growth(size, instance) + edit.message)


def paste_cities(
    instance: Instance, top: int, left: int, cells: list[list[str]], decimal: str
) -> Edit:
    """The columns are those of the Cities tab: the name, and then the coordinates."""
    size = instance.size
    if len(cells) > 1 and _is_heading(cells[0][max(0, 1 - left) :]):
        cells = cells[1:]
    fields = 1 if instance.positions is None else 3
    if left + max(map(len, cells), default=0) > fields or not cells:
        columns = counted(max(0, fields - left), "column")
        raise InputError(f"The block does not fit there: there is room for {columns}.")
    instance = _grown(instance, top + len(cells))
    cities = range(top, top + len(cells))
    if left == 0:
        names = {city: row[0] for city, row in zip(cities, cells, strict=True) if row}
        edit = editing.rename_cities(instance, names)
    if left > 0 or any(len(row) > 1 for row in cells):
        edit = _moved(edit.instance if left == 0 else instance, cities, left, cells, decimal)
    return Edit(edit.instance, _growth(size, instance) + edit.message)


def _moved(
    instance: Instance, cities: range, left: int, cells: list[list[str]], decimal: str
) -> Edit:
    shown = coordinates(instance)[1]
    assert shown is not None
    values = shown[cities, :2]
    for place, row in enumerate(cells):
        for field, text in enumerate(row, left):
            if field:
                values[place, field - 1] = parse_number(text, decimal)
    return editing.move_cities(instance, cities, values[:, ::-1] if instance.geographic else values)


def _is_heading(coordinate_cells: list[str]) -> bool:
    return bool(coordinate_cells) and not any(map(str.isdigit, "".join(coordinate_cells)))


def _placed(
    instance: Instance, names: Sequence[str] | None, first: int, count: int
) -> tuple[Instance, list[int]]:
    """The cities that a block's rows or columns stand for, and an instance that has them."""
    known = {name_key(instance.label(city)): city for city in range(instance.size)}
    found = [known.get(name_key(name), -1) for name in names or ()]
    if found and min(found) >= 0 and len(set(found)) == count:
        return instance, found
    instance = _grown(instance, first + count)
    if names:
        instance = editing.rename_cities(instance, dict(enumerate(names, first))).instance
    return instance, list(range(first, first + count))


def _grown(instance: Instance, size: int) -> Instance:
    if size <= instance.size:
        return instance
    return editing.add_cities(instance, [""] * (size - instance.size)).instance


def _growth(size: int, instance: Instance) -> str:
    added = instance.size - size
    return f"Added {counted(added, 'city', 'cities')}. " if added else ""
