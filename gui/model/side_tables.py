"""The tables that may come beside the cities: the stops', the fleet's and the travel times."""

from collections.abc import Callable
from typing import NamedTuple

from core.files.source import Source
from core.formats.options import STOP_ROLES, ReadOptions
from core.model.problem import Problem
from core.model.text import counted
from gui.model import importing
from gui.model.city_cells import fields_in_use
from gui.model.edits import Revision
from gui.model.fleet_edits import remove_rows
from gui.model.importing import Imported


class SideTable(NamedTuple):
    name: str  # of the problem's field
    title: str
    hint: str
    summary: Callable[[Problem], str]  # where the problem has one
    read: Callable[[Problem, Source, ReadOptions], Imported]
    remove: Callable[[Problem], Revision]
    roles: tuple[str, ...] = ()  # whose columns can be chosen in its preview


SIDE_TABLES = (
    SideTable(
        "durations",
        "Travel times",
        "A matrix of how long each leg takes, in place of a speed",
        lambda problem: "A matrix",
        importing.durations,
        lambda problem: Revision({"durations": None}, "Removed the travel times."),
    ),
    SideTable(
        "stop_data",
        "Stops' table",
        "Demands and hours, in rows that are matched by a city's name or number",
        lambda problem: counted(len(fields_in_use(problem)), "column"),
        importing.stops,
        lambda problem: Revision({"stop_data": None}, "Removed the stops' loads and times."),
        STOP_ROLES,
    ),
    SideTable(
        "fleet",
        "Fleet",
        "A table with a row for each kind of salesman",
        lambda problem: counted(len(problem.rows), "row"),
        importing.fleet,
        lambda problem: remove_rows(problem, range(len(problem.rows))),
    ),
)
