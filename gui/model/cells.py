"""Single cells of the Cities and Fleet tabs, as text and from it."""

import math
from typing import Any, NamedTuple

from core.errors import InputError
from core.formats.tables.block import parse_number
from core.formats.tables.day_cells import time_cell
from core.model.problem import Problem
from core.model.times import parse_time, parse_window
from gui.widgets import typed

Rows = list[list[str]]

NEVER = "never"  # a stop's skip cost, where the others may be left out and it may not
_OF_THE_DAY, _SPANS = ("earliest", "latest"), ("service", "max_duration")


class Field(NamedTuple):
    """A column."""

    role: str  # what it holds: a field of `StopData` or `FleetRow`, an axis, "note" or "role"
    title: str
    hint: str = ""


def cell_text(problem: Problem, role: str, value: float | None) -> str:
    """A number as the user would type it, so that it reads back the same."""
    if value is None or math.isnan(value):
        return ""
    if math.isinf(value):
        return NEVER if role == "skip_cost" else ""
    if not (problem.in_minutes and role in (*_OF_THE_DAY, *_SPANS)):
        return typed(value)
    return str(time_cell(value, in_clock=True, of_day=role in _OF_THE_DAY))


class Typed:
    """Reads cells, and remembers whether a time among them had a unit."""

    def __init__(self, decimal: str) -> None:
        self._decimal = decimal
        self.saw_unit = False

    def values(self, role: str, text: str) -> dict[str, Any]:
        """The values that a cell sets, by their roles. A whole window sets two."""
        text = text.strip()
        if role == "salesman":
            return {role: text}
        if not text:
            return {role: None}
        if role == "skip_cost" and text.casefold() == NEVER:
            return {role: math.inf}
        if role not in (*_OF_THE_DAY, *_SPANS):
            return {role: parse_number(text, self._decimal)}
        try:
            time = parse_time(text)
        except InputError:
            if role in _OF_THE_DAY and any(dash in text[1:] for dash in "-–"):
                return self._window(text)
            raise
        self.saw_unit |= time.has_unit
        return {role: time.value}

    def _window(self, text: str) -> dict[str, Any]:
        window = parse_window(text)
        self.saw_unit |= window.has_unit
        return {"earliest": window.earliest, "latest": window.latest}
