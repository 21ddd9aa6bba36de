"""The tables that may come beside the cities: the stops', the fleet's and the travel times."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from core.model.problem import Problem
from core.model.text import counted
from gui import preferences
from gui.model import edits, importing
from gui.model.city_cells import fields_in_use
from gui.model.edits import Revision
from gui.model.fleet_edits import remove_rows
from gui.session import Session
from gui.widgets import ask_open_path

_FILTERS = "Tables (*.csv *.tsv *.txt *.xlsx);;All files (*)"


class SideTable(NamedTuple):
    name: str  # of the problem's field
    title: str
    hint: str
    summary: Callable[[Problem], str]  # where the problem has one
    read: Callable[[Problem, Path], Revision]
    remove: Callable[[Problem], Revision]


SIDE_TABLES = (
    SideTable(
        "durations",
        "Travel times",
        "A matrix of how long each leg takes, in place of a speed",
        lambda problem: "A matrix",
        importing.with_durations,
        lambda problem: Revision({"durations": None}, "Removed the travel times."),
    ),
    SideTable(
        "stop_data",
        "Stops' table",
        "Demands and hours, in rows that are matched by a city's name or number",
        lambda problem: counted(len(fields_in_use(problem)), "column"),
        importing.with_stops,
        lambda problem: Revision({"stop_data": None}, "Removed the stops' loads and times."),
    ),
    SideTable(
        "fleet",
        "Fleet",
        "A table with a row for each kind of salesman",
        lambda problem: counted(len(problem.rows), "row"),
        importing.with_fleet,
        lambda problem: remove_rows(problem, range(len(problem.rows))),
    ),
)


def import_table(parent: QWidget, session: Session, table: SideTable) -> None:
    if path := ask_open_path(parent, f"Import {table.title}", _FILTERS):
        preferences.remember_folder(path)
        edits.revise(session.document, "Import", lambda old: table.read(old, path), slow=True)


def remove_table(session: Session, table: SideTable) -> None:
    edits.revise(session.document, "Removal of Table", table.remove)
