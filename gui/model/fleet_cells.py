"""The columns of the Fleet tab, and what typed or pasted cells do to them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from core.errors import InputError, located
from core.formats.tables.day_headings import fleet_heading
from core.model import kinds
from core.model.cities import find_city
from core.model.fleet import ANYWHERE, FleetRow
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.text import counted, name_key
from gui.model.cells import Field, Rows, Typed, cell_text
from gui.model.edits import Revision
from gui.model.fleet_edits import with_rows

FLEET_FIELDS = (
    Field("name", "Name", "What stops and routes call these salesmen"),
    Field("count", "Count", "How many there are. Any of them may stay at home."),
    Field("start", "Start", "A city, by its number or name"),
    Field("end", "End", "A city, or “anywhere”"),
    Field("capacity", "Capacity", "The most demand on one route"),
    Field("earliest", "Earliest", "He leaves no sooner, such as 7:30"),
    Field("latest", "Latest", "He has finished no later"),
    Field("max_duration", "Longest day", "From leaving to finishing, with service and waiting"),
    Field("cost", "Fixed cost", "Added to the total if he sets out"),
    Field("min_length", "Least length", "The shortest that his route may be"),
    Field("max_length", "Length limit", "The longest that his route may be"),
    Field("min_stops", "Fewest stops"),
    Field("max_stops", "Most stops"),
)
_BLANKS = {"earliest": "Any time", "latest": "Any time", "min_length": "0"}


def fleet_text(problem: Problem, row: FleetRow, role: str) -> str:
    value = getattr(row, role)
    if value is None or isinstance(value, str):
        return value or ""
    if role in ("start", "end"):
        return _city_text(problem.instance, value)
    return cell_text(problem, role, value)


def default_text(problem: Problem, place: int, role: str) -> str:
    """What a blank cell stands for."""
    return fleet_text(problem, problem.rows[place], role) or _BLANKS.get(role, "No limit")


def has_headings(rows: Rows) -> bool:
    """One known word is not enough, since a row may well be named "van"."""
    roles = {fleet_heading(cell).role for cell in rows[0]} - {None}
    wordy = all(cell and not cell[0].isdigit() for cell in rows[0])
    return len(rows) > 1 and wordy and len(roles) > max(1, len(rows[0]) / 2)


def paste_fleet(problem: Problem, top: int, left: int, rows: Rows, decimal: str) -> Revision:
    """Rows are added to make room."""
    if left + len(rows[0]) > len(FLEET_FIELDS):
        room = counted(len(FLEET_FIELDS) - left, "column")
        raise InputError(f"The block does not fit there: there is room for {room}.")
    return write_fleet(problem, top, FLEET_FIELDS[left:], rows, decimal)


def write_fleet(
    problem: Problem, top: int, fields: Sequence[Field], rows: Rows, decimal: str
) -> Revision:
    reader, table = Typed(decimal), list(problem.fleet or ())
    places: list[int | None] = [
        k if k < max(len(table), 1) else None for k in range(len(problem.rows))
    ]
    table += [FleetRow()] * (top + len(rows) - len(table))
    for place, cells in enumerate(rows, top):
        for field, text in zip(fields, cells, strict=False):
            try:
                values = _values(problem.instance, reader, field.role, text.strip())
            except InputError as error:
                where = f"The fleet's row {place + 1}, {field.title}"
                raise InputError(located(where, error.message)) from None
            table[place] = replace(table[place], **values)
    titles = ", ".join(field.title for field in fields[: len(rows[0])])
    done = f"Changed {titles} in {f'row {top + 1}' if len(rows) == 1 else f'{len(rows)} rows'}."
    revision = with_rows(problem, table, places, done)
    return revision._replace(fields=revision.fields | {"clock": problem.clock or reader.saw_unit})


def _values(instance: Instance, reader: Typed, role: str, text: str) -> dict[str, Any]:
    if role == "name":
        if "|" in text:
            raise InputError("A name cannot hold |, which stands between the names at a stop.")
        return {role: text}
    if not text:
        return {role: 1 if role == "count" else None}
    if role == "end" and name_key(text) == ANYWHERE:
        return {role: ANYWHERE}
    if role in ("start", "end"):
        return {role: find_city(instance, text)[0]}
    if role in ("count", "min_stops", "max_stops"):
        return {role: kinds.whole_number(text)}
    return reader.values(role, text)


def _city_text(instance: Instance, city: int) -> str:
    """Its name, unless that would be read as another city."""
    name = instance.label(city)
    unclear = name.lstrip("+-").isdigit() or name_key(name) == ANYWHERE
    return str(city + 1) if unclear or (instance.names or ()).count(name) > 1 else name
