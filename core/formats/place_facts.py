"""What a map's file says of its places besides their names: notes, or a working day's rules."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from core.files.source import quoted
from core.formats.losses import listed
from core.formats.options import (
    GREAT_CIRCLES,
    PREVIEW_ROWS,
    STOP_ROLES,
    FoundRules,
    Kind,
    Preview,
    Reading,
    ReadOptions,
    Row,
    TableError,
)
from core.formats.tables import stops
from core.formats.tables.day_cells import CellReader, Cells
from core.formats.tables.headings import NOTE_MARK
from core.model.instance import Instance
from core.model.text import counted

_MOST_HEADINGS = 100
_NAMED = 12  # how many unused properties are named
# What an export of routes says of a visit. It describes an answer, and is no part of a problem.
_OF_A_VISIT = frozenset(
    ("route", "stop", "salesman", "salesman_number", "arrive", "begin", "leave", "load")
)
_LEFT_OUT = (("skipped", "True"), ("route", "left out"))
_PAIR = re.compile(r"([^\W\d][^:;\n]{0,39}): +(.*)")


class _Property(Cells):
    def place(self, index: int) -> str:
        return f"Point {index + 1}, {quoted(self.heading)}"


class PlaceFacts:
    """Gathers them into columns, which then mean what they would in a table."""

    def __init__(self) -> None:
        self._columns: dict[str, list[str]] = {}
        self._overflowed = False

    def add(self, place: int, facts: Mapping[str, str]) -> None:
        planned = ("route" in facts and "stop" in facts) or ("arrive" in facts and "leave" in facts)
        for heading, text in facts.items():
            if not text or (planned and heading in _OF_A_VISIT) or (heading, text) in _LEFT_OUT:
                continue
            if heading not in self._columns and len(self._columns) == _MOST_HEADINGS:
                self._overflowed = True
                continue
            cells = self._columns.setdefault(heading, [])
            cells += [""] * (place - len(cells))
            cells.append(text)

    def drop(self, heading: str) -> None:
        self._columns.pop(heading, None)

    def reading(
        self,
        instance: Instance,
        options: ReadOptions,
        warn: Callable[[str], None],
        folders: Sequence[str],
    ) -> Reading:
        """With a preview where the user has something to confirm: rules, or a choice of folders."""
        if self._overflowed:
            warn(f"Only the first {_MOST_HEADINGS} kinds of property are read.")
        size = instance.size
        columns: dict[int, Cells] = {  # the names are the first
            at: _Property(heading, at, range(1, size + 1), cells + [""] * (size - len(cells)))
            for at, (heading, cells) in enumerate(self._columns.items(), 1)
        }
        preview = replace(_preview(instance, columns, options), folders=tuple(folders))
        settings: dict[str, Any] = {}
        if options.with_rules and columns:
            try:
                settings, rules = _take_rules(columns, preview, options, warn)
            except TableError as error:
                error.preview = replace(preview, summary="")
                raise
            preview = replace(preview, rules=rules)
        notes = {
            cells.heading.removesuffix(NOTE_MARK): tuple(map(str, cells.texts))
            for cells in columns.values()
        }
        if notes:
            idle = listed([*map(quoted, notes)], _NAMED)
            preview = replace(
                preview, summary=f"{preview.summary} Not used for the routes: {idle}."
            )
        to_confirm = preview.rules.headings or preview.rules.columns or folders
        return Reading(
            replace(instance, notes=notes),
            preview=preview if to_confirm else None,
            settings=settings,
            summary=preview.summary,
        )


def _preview(instance: Instance, columns: dict[int, Cells], options: ReadOptions) -> Preview:
    likely = stops.candidates(columns)
    rows = (
        Row(city + 1, [instance.label(city), *(str(c.texts[city]) for c in columns.values())])
        for city in range(min(instance.size, PREVIEW_ROWS))
    )
    cities = counted(instance.size, "city", "cities")
    return Preview(
        options=replace(options, kind=Kind.GEOGRAPHIC, columns={"name": 0, **options.columns}),
        rows=tuple(rows),
        headings=("name", *(cells.heading for cells in columns.values())),
        keeps_notes=True,
        cities=instance.size,
        summary=f"{cities} on a map. {GREAT_CIRCLES}",
        rules=FoundRules(
            columns={role: places[0] for role, places in likely.items()},
            headings=tuple(columns[at].heading for at in sorted(set().union(*likely.values()))),
        ),
    )


def _take_rules(
    columns: dict[int, Cells], preview: Preview, options: ReadOptions, warn: Callable[[str], None]
) -> tuple[dict[str, Any], FoundRules]:
    """The keywords of `Problem` that some of the columns give. Those leave `columns`."""
    if options.stops:  # the options name the columns of that table
        options = replace(options, columns=dict.fromkeys(options.columns.keys() & STOP_ROLES))
    roles = stops.assigned(columns, Row(0, list(preview.headings)), options, [0])
    stops.warn_of_idle_columns(columns, roles, options, warn)
    reader = CellReader(options, None, warn)
    data, unit = stops.read_stops({role: columns.pop(at) for role, at in roles.items()}, reader)
    settings = {
        key: value for key, value in (("stop_data", data), ("clock", reader.clock)) if value
    }
    return settings, replace(preview.rules, columns=roles, units={"demand": unit})


def described(text: str) -> dict[str, str]:
    """The facts in "demand: 3; window: 8:00-12:00". Any other text is one, the description."""
    pairs = [_PAIR.fullmatch(part.strip()) for part in re.split(r"; |\n", text) if part.strip()]
    facts = {pair[1].strip(): pair[2] for pair in pairs if pair}
    return facts if len(facts) == len(pairs) else {"description": " ".join(text.split())}
