"""The kind of table that a row of headings names, if the cells below bear it out."""

import re

from core.formats.options import Kind, ReadOptions, Row
from core.formats.tables.cells import is_number, is_time_or_date, rough_number
from core.formats.tables.day_headings import stop_heading, vague_stop_heading
from core.formats.tables.headings import is_length, meaning, meanings_of, words_of
from core.formats.tables.pairs import columns_of_pairs
from core.formats.tables.shapes import Body
from core.model.text import name_key

_ROUND = re.compile("[0-9]+([.,][05])?")
_TELLING_ROLES = {
    Kind.ROADS: ("from", "to"),
    Kind.GEOGRAPHIC: ("latitude", "longitude"),
    Kind.POINTS: ("x", "y"),
}


def kind_by_headings(
    header: Row, body: Body, asked: Kind | None, options: ReadOptions
) -> Kind | None:
    """The kind that this row names as a header, if it is one."""
    if asked is Kind.MATRIX or any(map(is_number, header.cells[:2])):
        return None
    named = [column for column in options.columns.values() if isinstance(column, str)]
    if asked and set(map(name_key, named)) & set(map(name_key, header.cells)):
        return asked
    meanings = column_meanings(header, body)
    kinds = [kind for kind, roles in _TELLING_ROLES.items() if set(roles) <= set(meanings)]
    if Kind.ROADS in kinds and asked is not Kind.ROADS and not _are_roads(header, body, meanings):
        kinds.remove(Kind.ROADS)
    elif not kinds and len(meanings) == 3 and meanings[2] == "cost" and meanings[0] == meanings[1]:
        kinds = [Kind.ROADS] if _may_be_ends(header, body) else []  # as "node 1, node 2, weight"
    below = body.rows[0].cells
    if not kinds or not any(map(is_number, below + body.rows[-1].cells)):
        return None
    fewest = 3 if kinds[0] is Kind.ROADS else 4  # three points may well have zeros on the diagonal
    if not asked and not all(meanings) and len(body.number_columns) >= fewest and body.is_square:
        return None  # a matrix, with cities named like "North" and "East"
    if not any(map(is_number, below)) and (
        sum(map(bool, map(meaning, below))) > 1 or len(below) > len(header.cells)
    ):
        return None  # a title in several cells, with the header still to come
    return asked or kinds[0]


def column_meanings(header: Row, body: Body) -> list[str | None]:
    """In some languages, one word serves for a latitude and for a parcel's width."""
    meanings = meanings_of(header.cells)
    widths = [at for at, each in enumerate(meanings) if each == "latitude"]
    are_sizes = all(
        words_of(header.cells[at])[0] in ("breite", "szerokosc")
        and body.mostly(at, _ROUND.fullmatch)
        for at in widths
    )
    masked = ("latitude", "longitude") if widths and are_sizes else ()
    if {"south", "west"} & {*map(name_key, header.cells)}:  # then north and east are regions
        regions = [name_key(cell) in ("north", "east") for cell in header.cells]
        meanings = [
            None if region else each for each, region in zip(meanings, regions, strict=True)
        ]
    return [None if each in masked else each for each in meanings]


def _may_be_ends(header: Row, body: Body) -> bool:
    alike = name_key(header.cells[0])[:3] == name_key(header.cells[1])[:3]
    return alike or len(body.rows) < 3 or not body.complete or body.shares_cities(0, 1)


def _are_roads(header: Row, body: Body, meanings: list[str | None]) -> bool:
    """A list of stops has "from" and "to" too, for their hours, and a "weight" for their loads."""
    columns = {role: [at for at, m in enumerate(meanings) if m == role] for role in set(meanings)}
    starts, ends = (
        [
            at
            for at in columns[role]
            if not stop_heading(header.cells[at]).role and not body.mostly(at, is_time_or_date)
        ]
        for role in ("from", "to")
    )
    if not starts or not ends:
        return False
    start, end = starts[0], ends[0]
    for first, second in (("latitude", "longitude"), ("x", "y")):
        if first in columns and second in columns:
            if len(columns[first]) > 1:  # those of both ends
                return not _are_hours(header, body, start, end)
            return _repeats_with(body, start, end, [columns[first][0], columns[second][0]])
    if len(pairs := columns_of_pairs(header, body)) == 1:
        return _repeats_with(body, start, end, pairs)
    return not _are_hours(header, body, start, end)


def _repeats_with(body: Body, start: int, end: int, axes: list[int]) -> bool:
    """Whether the coordinates are only those of each road's start, or of its end."""
    places = list(zip(*map(body.column, axes), strict=True))
    roads = set(zip(body.column(start), body.column(end), strict=True))
    return len(set(places)) < len(roads) and any(
        len(set(zip(cities, places, strict=True))) == len(set(cities))
        for cities in map(body.column, (start, end))
    )


def _are_hours(header: Row, body: Body, start: int, end: int) -> bool:
    """Whether two columns of plain numbers are more like windows than like cities' numbers."""
    if not all(vague_stop_heading(header.cells[at]).role for at in (start, end)):
        return False
    cells = zip(body.column(start), body.column(end), strict=True)
    numbers = [(rough_number(a), rough_number(b)) for a, b in cells if a and b]
    spans = [(a, b) for a, b in numbers if a is not None and b is not None and a <= b]
    if len(spans) < max(2, len(numbers)) or any(map(is_length, header.cells)):
        return False
    cities = {city for span in spans for city in span}
    numbered = min(cities) <= 1 and (max(cities) <= len(cities) or not body.complete)
    is_bare = len(body.filled_columns) == 3
    return len(set(spans)) < len(spans) / (2 if numbered else 1) or not (numbered or is_bare)
