"""The columns of the Cities tab, and what typed or pasted cells do to them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from core.errors import InputError, located
from core.formats.itinerary import coordinates
from core.formats.tables.block import parse_number
from core.model import editing
from core.model.editing import Edit
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.stop_data import StopData
from core.model.text import sentence
from gui.model.cells import Field, Rows, Typed
from gui.model.edits import Revision, following
from gui.model.pasting import grown, growth

NAME, ROLE = Field("name", "Name"), Field("role", "Role")
STOP_FIELDS = (
    Field("demand", "Demand", "What the stop takes of a salesman's capacity"),
    Field("service", "Service", "How long the visit lasts, such as 10 min"),
    Field("earliest", "Earliest", "The visit begins no sooner, such as 8:30. A depot opens then."),
    Field("latest", "Latest", "The visit begins no later. A depot closes then."),
    Field("skip_cost", "Skip cost", "The stop may be left out, at this cost"),
    Field("salesman", "Salesman", "The rows of the fleet that may serve it, with | between them"),
)
_HOURS = STOP_FIELDS[2:4]


class Block(NamedTuple):
    """What is written to some cities."""

    cities: Sequence[int]
    texts: Mapping[Field, Sequence[str]]  # names, coordinates and notes, in the cities' order
    asked: Mapping[Field, Mapping[int, object]]  # the stops' cells, by city
    clock: bool  # a time among them had a unit


def axes_of(instance: Instance) -> list[Field]:
    return [
        Field(axis, axis.title() if len(axis) > 1 else axis) for axis in coordinates(instance)[0]
    ]


def fields_in_use(problem: Problem) -> set[Field]:
    return {
        field for field in STOP_FIELDS if getattr(problem.stop_data, field.role, None) is not None
    }


def fields_of(problem: Problem, unfolded: set[Field]) -> list[Field]:
    """The columns on show: of the stops' own, only those in use or `unfolded`."""
    shown = unfolded | fields_in_use(problem)
    return [
        *(NAME, *axes_of(problem.instance)),
        *(field for field in STOP_FIELDS if field in shown),
        *(Field("note", heading) for heading in problem.instance.notes),
        ROLE,
    ]


def write_cells(
    problem: Problem, cities: Sequence[int], fields: Sequence[Field], rows: Rows, decimal: str
) -> Revision:
    columns = dict(zip(fields, zip(*rows, strict=True), strict=False))
    typed, by_role = Typed(decimal), {field.role: field for field in STOP_FIELDS}
    asked: dict[Field, dict[int, object]] = {}
    for field in (field for field in STOP_FIELDS if field in columns):
        for city, text in zip(cities, columns.pop(field), strict=True):
            try:
                for role, value in typed.values(field.role, text).items():
                    asked.setdefault(by_role[role], {})[city] = value
            except InputError as error:
                name = problem.instance.mention(city) if city < problem.size else f"city {city + 1}"
                raise InputError(located(sentence(f"{name}, {field.title}"), str(error))) from None
    return write_block(problem, Block(cities, columns, asked, typed.saw_unit), decimal)


def write_block(problem: Problem, block: Block, decimal: str) -> Revision:
    cities = block.cities
    edit = _with_texts(grown(problem.instance, max(cities) + 1), block, decimal)
    carried, instance = following(problem, edit), edit.instance
    data, columns = carried.fields["stop_data"] or StopData(), {}
    for field, cells in block.asked.items():
        old = getattr(data, field.role)
        columns[field.role] = column = [None] * instance.size if old is None else list(old)
        for city, value in cells.items():
            column[city] = value
    done = edit.message
    if others := [*block.asked, *(field for field in block.texts if field.role == "note")]:
        whom = instance.mention(cities[0]) if len(cities) == 1 else f"{len(cities)} cities"
        done += f" Changed {', '.join(field.title for field in others)} for {whom}."
    if set(cities) <= problem.depots and block.asked.keys() - _HOURS:
        done += " At a depot, only the hours count."
    changed = {"stop_data": replace(data, **columns), "clock": problem.clock or block.clock}
    return Revision(carried.fields | changed, growth(problem.size, instance) + done.strip())


def _with_texts(instance: Instance, block: Block, decimal: str) -> Edit:
    cities, texts = block.cities, block.texts
    if any(field.role == "z" for field in texts):
        raise InputError("The third coordinate cannot be changed. Paste the cells around it.")
    edit = Edit(_with_notes(instance, block), "")
    names = instance.names or ("",) * instance.size
    if NAME in texts and list(texts[NAME]) != [names[city] for city in cities]:
        edit = editing.rename_cities(edit.instance, dict(zip(cities, texts[NAME], strict=True)))
    axes, shown = axes_of(instance)[:2], coordinates(instance)[1]
    if shown is not None and any(axis in texts for axis in axes):
        values = shown[list(cities), :2]
        for place, axis in enumerate(axes):
            if axis in texts:
                values[:, place] = [parse_number(text, decimal) for text in texts[axis]]
        positions = values[:, ::-1] if instance.geographic else values
        edit = editing.move_cities(edit.instance, cities, positions)
    return edit


def _with_notes(instance: Instance, block: Block) -> Instance:
    """A column of the user's own goes with its last cell."""
    notes = dict(instance.notes)
    for field in (field for field in block.texts if field.role == "note"):
        cells = list(notes.get(field.title, ("",) * instance.size))
        for city, text in zip(block.cities, block.texts[field], strict=True):
            cells[city] = text
        notes[field.title] = tuple(cells)
        if not any(cells):
            del notes[field.title]
    return instance if notes == instance.notes else replace(instance, notes=notes)
