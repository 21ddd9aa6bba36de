"""South and west where a table writes them beside its degrees, and not as a minus."""

import re

from core.formats.options import Row
from core.formats.tables.shapes import Layout
from core.formats.tables.sheet import cell_at

_LETTERS = {"latitude": {"N", "S"}, "longitude": {"E", "W"}}
_NEGATIVE = {  # in a heading such as "Longitude (°W)"
    "latitude": re.compile(r"(?i)[(\[°] ?(deg\w* )?(s|south)[)\]]?$"),
    "longitude": re.compile(r"(?i)[(\[°] ?(deg\w* )?(w|west)[)\]]?$"),
}


def letter_columns(layout: Layout) -> dict[str, int]:
    """For each axis, the column right after it, if both have one with nothing but their letters."""
    after = {axis: layout.columns[axis] + 1 for axis in _LETTERS if axis in layout.columns}
    lettered = all({*layout.body.column(at)} <= _LETTERS[axis] for axis, at in after.items())
    return after if lettered else {}


def negative_rows(layout: Layout, axis: str, rows: list[Row]) -> list[bool] | bool:
    """Those that lie to the south or the west, whatever their sign."""
    if letters := letter_columns(layout):
        return [cell_at(row, letters[axis]).strip() in ("S", "W") for row in rows]
    heading = cell_at(layout.header, layout.columns.get(axis, -1)) if layout.header else ""
    return bool(_NEGATIVE[axis].search(heading))
