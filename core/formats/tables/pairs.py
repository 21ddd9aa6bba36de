"""Both coordinates in one cell: "48.1, 11.5", with or without brackets, or POINT (11.5 48.1)."""

import re
from dataclasses import replace
from typing import NamedTuple

from core.errors import Advice
from core.formats.options import AmbiguityError, Choice, Kind, ReadOptions, Row
from core.formats.tables.cells import angle, is_number
from core.formats.tables.headings import axes_in, is_position, meaning
from core.formats.tables.shapes import Body, title_of
from core.formats.tables.sheet import cell_at

_NUMBER = r"[-+−]?[0-9]*\.?[0-9]+(?:e[-+]?[0-9]+)?"
_WKT = re.compile(
    rf"(?:srid=[0-9]+; ?)?(?:multi)?point ?z?m? ?\(+ ?({_NUMBER}),? +({_NUMBER})"
    rf"(?: {_NUMBER})* ?\)+"
)
_SHAPE = re.compile(
    r"(?i) *(srid=[0-9]+; ?)?((multi)?(linestring|polygon)|geometrycollection)\b ?z?m? ?\("
)
_GEOJSON = re.compile(
    rf"""\{{.*coordinates['"]: ?\[ ?({_NUMBER}), ?({_NUMBER})(?:, ?{_NUMBER})? ?].*"""
)
_R_POINT = re.compile(r"c\((-?[0-9]+\.[0-9]+), (-?[0-9]+\.[0-9]+)\)")  # but c(8, 12) is any list
_WITH_HEIGHT = re.compile(  # as KML has it; three fine numbers may well be x, y and z
    r"(-?[0-9]{1,3}\.[0-9]+), ?(-?[0-9]{1,3}\.[0-9]+), ?-?[0-9]+(?:\.[0-9]{1,2})?"
)
_LABEL = r"""['"]?([a-z]+)['"]? ?[:=] ?['"]?"""
_LABELLED = re.compile(rf"""{_LABEL}({_NUMBER})['"]?[,; ]+{_LABEL}({_NUMBER})['"]?""")
_DIVIDERS = (r" ?[;|/] ?", ", ", ",", r"(?<=[nsew]) ?(?=[0-9])", r" (?=[nsew] ?[0-9])", " ")
_AFTER_ADDRESS = re.compile(r".*[a-z].* (\(-?[0-9]+\.[0-9]{3,}, -?[0-9]+\.[0-9]{3,}\))")
_FINE = re.compile("[.,][0-9]{4}")
_LONGEST = 200


class Pair(NamedTuple):
    first: str
    second: str
    east_first: bool | None = None  # if the cell itself tells
    has_height: bool = False  # which is left out


def pair_in(cell: str) -> Pair | None:
    if len(cell) > _LONGEST:
        return None
    text = " ".join(cell.lower().split()).removeprefix("'")
    if point := _WKT.fullmatch(text) or _GEOJSON.fullmatch(text) or _R_POINT.fullmatch(text):
        return Pair(point[1], point[2], east_first=True)
    if text.endswith(")") and (located := _AFTER_ADDRESS.fullmatch(text)):
        text = located[1]
    text = text.removeprefix("geo:").strip("()[]{} ")
    if (high := _WITH_HEIGHT.fullmatch(text)) and (text.endswith(",0") or _FINE.search(text)):
        return Pair(high[1], high[2], has_height=True)
    if labelled := _LABELLED.fullmatch(text):
        axes = axes_in(f"{labelled[1]} {labelled[3]}")
        east_first = axes[:1] in (["longitude"], ["x"])
        return Pair(labelled[2], labelled[4], east_first) if len(axes) == 2 else None
    if ":" in text or is_number(cell.strip()):  # two times of day, or 48,11
        return None
    for divider in _DIVIDERS:
        parts = [part.strip() for part in re.split(divider, text)]
        if len(parts) == 2 and all(map(_is_coordinate, parts)):
            return Pair(parts[0], parts[1], _side(parts[0]))
    return None


def is_shape(cell: str) -> bool:
    """Whether it is a line or an area in WKT."""
    return bool(_SHAPE.match(cell))


def columns_of_pairs(header: Row | None, body: Body) -> list[int]:
    """Those whose heading or whose cells show that they hold positions, unlike "8, 12"."""
    found = []
    for at in body.word_columns:
        heading = cell_at(header, at) if header else ""
        alone = not header and not body.number_columns and body.mostly(at, _is_bracketed)
        points = Body([row for row in body.rows if not is_shape(cell_at(row, at))], body.complete)
        if points.mostly(at, pair_in if alone or is_position(heading) else _is_evident_pair):
            found.append(at)
    ends = [at for at in found if header and meaning(cell_at(header, at)) in ("from", "to")]
    return [at for at in found if at not in ends or len(ends) < 2]


def kind_of_pairs(header: Row | None, body: Body, column: int) -> Kind:
    """Degrees, unless the heading says x and y, or the numbers are too large or too round."""

    def in_degrees(cell: str) -> bool:
        if (pair := pair_in(cell)) is None:
            return is_shape(cell)
        sizes = [abs(angle(part, "ns") or angle(part, "ew") or 0.0) for part in pair[:2]]
        return max(sizes) <= 180 and (pair.east_first is not None or any(s % 1 for s in sizes))

    axes = axes_in(cell_at(header, column)) if header else []
    geographic = "latitude" in axes or ("x" not in axes and body.mostly(column, in_degrees))
    return Kind.GEOGRAPHIC if geographic else Kind.POINTS


def ambiguous_pairs(
    header: Row | None, columns: list[int], axes: tuple[str, ...], options: ReadOptions
) -> AmbiguityError:
    titles = {at: title_of(header, at) for at in columns}
    return AmbiguityError(
        Advice(
            f"The coordinates may be in column {' or '.join(titles.values())}. Choose one.",
            columns=dict.fromkeys(axes, columns[0] + 1),
        ),
        *(
            Choice(
                f"They are in column {title}",
                replace(options, columns={**options.columns, **dict.fromkeys(axes, at)}),
            )
            for at, title in titles.items()
        ),
    )


def _is_coordinate(part: str) -> bool:
    return bool(re.fullmatch(_NUMBER, part)) or any(
        angle(part, s) is not None for s in ("ns", "ew")
    )


def _side(part: str) -> bool | None:
    letters = {part[0], part[-1]}
    return True if letters & {"e", "w"} else False if letters & {"n", "s"} else None


def _is_evident_pair(cell: str) -> bool:
    pair = pair_in(cell)
    return bool(pair and (pair.east_first is not None or all(map(_FINE.search, pair[:2]))))


def _is_bracketed(cell: str) -> bool:
    return cell[0] in "([{" or cell.count(".") == 2
