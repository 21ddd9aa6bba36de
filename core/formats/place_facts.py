"""What a map's file says of its places besides their names: notes, or a working day's rules."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from core.files.source import quoted
from core.formats.options import STOP_ROLES, FoundRules, Reading, ReadOptions, Row
from core.formats.tables import stops
from core.formats.tables.day_cells import CellReader, Cells
from core.formats.tables.headings import NOTE_MARK
from core.model.instance import Instance

_MOST_HEADINGS = 100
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

    def drop(self, headings: Iterable[str]) -> None:
        for heading in headings:
            self._columns.pop(heading, None)

    def reading(
        self, instance: Instance, options: ReadOptions, warn: Callable[[str], None]
    ) -> Reading:
        if self._overflowed:
            warn(f"Only the first {_MOST_HEADINGS} kinds of property are read.")
        size = instance.size
        columns: dict[int, Cells] = {
            at: _Property(heading, at, range(1, size + 1), cells + [""] * (size - len(cells)))
            for at, (heading, cells) in enumerate(self._columns.items())
        }
        likely = stops.candidates(columns)
        headings = tuple(columns[at].heading for at in sorted(set().union(*likely.values())))
        roles, unit, settings = {role: places[0] for role, places in likely.items()}, "", {}
        if options.with_rules:
            if options.stops:  # the options name the columns of that table
                settled = dict.fromkeys(options.columns.keys() & STOP_ROLES)
                options = replace(options, columns=settled)
            roles = stops.assigned(columns, Row(0, list(self._columns)), options, ())
            stops.warn_of_idle_columns(columns, roles, options, warn)
            reader = CellReader(options, None, warn)
            used = {role: columns.pop(at) for role, at in roles.items()}
            data, unit = stops.read_stops(used, reader)
            settings = {k: v for k, v in (("stop_data", data), ("clock", reader.clock)) if v}
        notes = {
            cells.heading.removesuffix(NOTE_MARK): tuple(map(str, cells.texts))
            for cells in columns.values()
        }
        found = FoundRules(columns=roles, headings=headings, units={"demand": unit})
        return Reading(replace(instance, notes=notes), settings=settings, rules=found)


def described(text: str) -> dict[str, str]:
    """The facts in "demand: 3; window: 8:00-12:00". Any other text is one, the description."""
    pairs = [_PAIR.fullmatch(part.strip()) for part in re.split(r"; |\n", text) if part.strip()]
    facts = {pair[1].strip(): pair[2] for pair in pairs if pair}
    return facts if len(facts) == len(pairs) else {"description": " ".join(text.split())}
