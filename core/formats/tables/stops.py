"""The stops' columns: which of them plays which role, and what their cells say."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from core.errors import Advice
from core.files.source import quoted
from core.formats.options import STOP_ROLES, AmbiguityError, Choice, ReadOptions, Row, TableError
from core.formats.tables.cells import column_letter, restored
from core.formats.tables.columns import ambiguous_column, column_named
from core.formats.tables.day_cells import CellReader, Cells, Times, holds_times, is_blank
from core.formats.tables.day_headings import stop_heading, unit_in, vague_stop_heading
from core.model.stop_data import StopData
from core.model.text import plain

TITLES = {
    "demand": "demand",
    "service": "service time",
    "earliest": "earliest time",
    "latest": "latest time",
    "window": "window",
    "skip_cost": "skip cost",
    "salesman": "salesman",
}
_SIDES = ("earliest", "latest")
_ANYONE = frozenset({"any", "anyone", "all", "*"})


def candidates(columns: Mapping[int, Cells]) -> dict[str, list[int]]:
    """For each role that a heading names, the columns that could fill it."""
    found: dict[str, list[int]] = {}
    vague: dict[str, list[int]] = {}
    for column, cells in columns.items():
        if role := stop_heading(cells.heading).role:
            if role == "salesman" or any(c.isdigit() for text in cells.texts for c in text):
                whole = role == "earliest" and holds_times(cells, windows=True)
                found.setdefault("window" if whole else role, []).append(column)
        elif role := vague_stop_heading(cells.heading).role:
            if role != "service" and holds_times(cells, windows=True):
                vague.setdefault("window", []).append(column)
            elif role != "window" and holds_times(cells):
                vague.setdefault(role, []).append(column)
    for role in _rivals(found):
        vague.pop(role, None)
    return {role: (vague | found)[role] for role in STOP_ROLES if role in vague | found}


def assigned(
    columns: Mapping[int, Cells], header: Row | None, options: ReadOptions, taken: Collection[int]
) -> dict[str, int]:
    """The column of each role: as the options say, else by headings. `taken` ones are no rules."""
    asked = {role: column for role, column in options.columns.items() if role in STOP_ROLES}
    chosen = {role: column_named(at, header) for role, at in asked.items() if at is not None}
    for role, column in chosen.items():
        if column in taken or list(chosen.values()).count(column) > 1:
            raise TableError(f"Column {column_letter(column)} is chosen for two things.")
        if column not in columns:
            letter = column_letter(max(0, column))
            raise TableError(f"Column {letter}, chosen as {role}, is empty.")
    if "window" in chosen and "window" in _rivals(chosen):
        raise TableError("Choose either a column of windows, or the earliest and latest times.")
    free = {at: cells for at, cells in columns.items() if at not in chosen.values()}
    found = {
        role: places
        for role, places in candidates(free).items()
        if role not in (*asked, *_rivals(chosen))
    }
    if "window" in found and "window" in _rivals(found):
        raise _two_windows(found, columns, options)
    for role, places in found.items():
        if len(places) > 1:
            titles = {column: quoted(columns[column].heading) for column in places}
            raise ambiguous_column(role, TITLES[role], titles, options)
        chosen[role] = places[0]
    return {role: chosen[role] for role in STOP_ROLES if role in chosen}


def read_stops(columns: Mapping[str, Cells], reader: CellReader) -> tuple[StopData, str]:
    """What the columns say, given by role, and the unit of the demands."""
    columns = {role: _with_unit(cells) for role, cells in columns.items()}
    data: dict[str, Any] = {}
    unit = ""
    if "demand" in columns:
        data["demand"], unit = reader.amounts(columns["demand"])
    if "service" in columns:
        data["service"] = reader.times(columns["service"]).values
    for role, values in data.items():
        columns[role].refuse((values < 0) | np.isinf(values), f"cannot be a {TITLES[role]}")
    sides = reader.spans(columns)
    data |= {role: times.values for role, times in sides.items()}
    warn_of_bare_hours(columns, sides, reader.warn)
    if "skip_cost" in columns:
        data["skip_cost"] = reader.amounts(columns["skip_cost"])[0]
    if "salesman" in columns:
        texts = (restored(text.strip()) for text in columns["salesman"].texts)
        data["salesman"] = [None if is_blank(t) or t.lower() in _ANYONE else t for t in texts]
    return StopData(**data), unit


def warn_of_idle_columns(
    columns: Mapping[int, Cells],
    used: Mapping[str, int],
    options: ReadOptions,
    warn: Callable[[str], None],
) -> None:
    """Of those that look like rules by their heading or by their cells alone, and so are none."""
    has_windows = not {"window", *_SIDES}.isdisjoint((*used, *options.columns))
    for column, cells in columns.items():
        role, title = (
            stop_heading(cells.heading).role,
            quoted(cells.heading or column_letter(column)),
        )
        if column in used.values() or not cells.filled or candidates({column: cells}):
            continue
        if role and role not in (*used, *options.columns):
            warn(f"The column {title} holds no numbers, and is kept as text.")
        elif not has_windows and any(
            holds_times(cells, windows=windows, with_units=True) for windows in (True, False)
        ):
            text = f"The column {title} holds times, and is kept as text. If it is a rule, name it."
            warn(Advice(text, "columns"))


def warn_of_bare_hours(
    columns: Mapping[str, Cells], sides: Mapping[str, Times], warn: Callable[[str], None]
) -> None:
    """A plain 8 stays 8, which among clock times is eight minutes past midnight."""
    among_clock_times = any(any(times.have_units) for times in sides.values())
    bare = [
        (columns.get("window") or columns[role], index, value)
        for role, times in sides.items()
        for index, value in enumerate(times.values.tolist())
        if 0 < value < np.inf and not times.have_units[index]
    ]
    like_hours = all(5 <= value <= 24 for *_, value in bare)
    for cells, index, value in bare:
        text = cells.texts[index].strip()
        if like_hours or (among_clock_times and value <= 24) or (text[0] == "0" and value > 99):
            warn(
                f"{cells.place(index)}: {quoted(text)} has no unit, so {plain(value)} is no time "
                "of day. For one, write it like 8:00, or put (h) in the heading."
            )
            return


def _with_unit(cells: Cells) -> Cells:
    role, unit = stop_heading(cells.heading)
    return replace(cells, unit=cells.unit or (unit if role else unit_in(cells.heading)))


def _rivals(roles: Collection[str]) -> list[str]:
    """The roles that say what these say already."""
    return [*_SIDES] * ("window" in roles) + ["window"] * any(side in roles for side in _SIDES)


def _two_windows(
    found: dict[str, list[int]], columns: Mapping[int, Cells], options: ReadOptions
) -> AmbiguityError:
    sides = {side: found[side][0] for side in _SIDES if side in found}
    answers = ({"window": found["window"][0]}, sides)
    titles = [" and ".join(quoted(columns[at].heading) for at in each.values()) for each in answers]
    return AmbiguityError(
        Advice(
            f"The windows may be in {titles[0]}, or in {titles[1]}. Choose one.",
            columns={"window": column_letter(found["window"][0])},
        ),
        *(
            Choice(f"They are in {title}", replace(options, columns={**options.columns, **each}))
            for title, each in zip(titles, answers, strict=True)
        ),
    )
