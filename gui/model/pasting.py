"""What a block of cells from a spreadsheet does to an instance. Cities are added to make room."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from core.formats.tables.block import Block
from core.model import editing
from core.model.editing import Edit
from core.model.instance import Instance
from core.model.text import counted, name_key

Write = Callable[[Instance, int, int, ArrayLike, bool], Edit]


def paste_distances(
    instance: Instance, top: int, left: int, block: Block, mirror: bool, write: Write
) -> Edit:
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
    edit = write(instance, top, left, costs, mirror)
    return Edit(edit.instance, growth(size, instance) + edit.message)


def _placed(
    instance: Instance, names: Sequence[str] | None, first: int, count: int
) -> tuple[Instance, list[int]]:
    """The cities that a block's rows or columns stand for, and an instance that has them."""
    known = {name_key(instance.label(city)): city for city in range(instance.size)}
    found = [known.get(name_key(name), -1) for name in names or ()]
    if found and min(found) >= 0 and len(set(found)) == count:
        return instance, found
    instance = grown(instance, first + count)
    if names:
        instance = editing.rename_cities(instance, dict(enumerate(names, first))).instance
    return instance, list(range(first, first + count))


def grown(instance: Instance, size: int) -> Instance:
    if size <= instance.size:
        return instance
    return editing.add_cities(instance, [""] * (size - instance.size)).instance


def growth(size: int, instance: Instance) -> str:
    added = instance.size - size
    return f"Added {counted(added, 'city', 'cities')}. " if added else ""
