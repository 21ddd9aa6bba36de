"""Edits of the fleet's table, which the stops that name a row and the pins on it follow."""

from collections.abc import Sequence
from dataclasses import replace

from core.model.fleet import FleetRow
from core.model.problem import Problem
from core.model.settings import Settings
from core.model.text import counted, name_key, sentence
from gui.model.edits import Revision
from gui.model.wording import listed


def table_of(problem: Problem) -> list[FleetRow]:
    """The fleet's rows. Without a table, rows that say what the form does."""
    if problem.fleet:
        return list(problem.fleet)
    return [
        FleetRow(count=row.count, end=None if row.end == row.start else row.end)
        for row in problem.rows
    ]


def add_row(problem: Problem) -> Revision:
    rows = table_of(problem)
    if problem.fleet:
        return with_rows(problem, [*rows, FleetRow()], range(len(rows)), "Added a row.")
    return with_rows(problem, rows, range(len(rows)), "The salesmen are now in a table.")


def remove_rows(problem: Problem, gone: range) -> Revision:
    rows = problem.fleet or ()
    kept = [place for place in range(len(rows)) if place not in gone]
    places = [kept.index(place) if place in kept else None for place in range(len(rows))]
    done = f"Removed {counted(len(gone), 'row')}."
    if not kept:
        done = "Removed the fleet's table: the salesmen are alike again."
    elif len(gone) == 1:
        done = f"Removed '{problem.rows[gone[0]].name}'."
    return with_rows(problem, [rows[place] for place in kept], places, done)


def replace_rows(problem: Problem, rows: Sequence[FleetRow], done: str) -> Revision:
    """Another table, in which an old row lives on if one has its name."""
    keys = [name_key(name) for name in _names(rows)]
    olds = (name_key(row.name) for row in problem.rows)
    return with_rows(problem, rows, [keys.index(k) if k in keys else None for k in olds], done)


def with_rows(
    problem: Problem, rows: Sequence[FleetRow], places: Sequence[int | None], done: str
) -> Revision:
    """`places` holds each old row's place among the new, or None if it is gone."""
    fields: Settings = {"fleet": tuple(rows) or None}
    if rows and problem.open_routes:
        fields |= {"open_routes": 0, "end": None}
        done += " The table now says which routes are open."
    if not rows and problem.depot not in problem.depots:
        fields["depot"] = problem.rows[0].start
    if problem.stop_data and problem.stop_data.salesman:
        wanted = _renamed(problem, problem.stop_data.salesman, _names(rows), places)
        fields["stop_data"] = replace(problem.stop_data, salesman=wanted)
        pairs = enumerate(zip(problem.stop_data.salesman, wanted, strict=True))
        if freed := [city for city, (then, now) in pairs if then and not now]:
            done += " " + sentence(
                f"{listed(problem.instance, freed)} may now be served by anyone."
            )
    for name, noun in (("pins", "pin"), ("locks", "lock")):
        ties = getattr(problem, name)
        fields[name] = tuple(
            tie._replace(row=row)
            for tie in ties
            if (row := places[tie.row]) is not None and tie.number < rows[row].count
        )
        if lifted := len(ties) - len(fields[name]):
            done += f" Lifted {counted(lifted, noun)} of salesmen who are gone."
    return Revision(fields, done)


def _names(rows: Sequence[FleetRow]) -> list[str]:
    return [row.name.strip() or str(place + 1) for place, row in enumerate(rows)]


def _renamed(
    problem: Problem,
    wanted: Sequence[tuple[str, ...]],
    names: Sequence[str],
    places: Sequence[int | None],
) -> tuple[tuple[str, ...], ...]:
    """Each stop's salesmen by the names that their rows have now."""
    olds = [name_key(row.name) for row in problem.rows]

    def heirs(cell: tuple[str, ...]) -> tuple[str, ...]:
        keys = set(map(name_key, cell))
        kept = (new for old, new in zip(olds, places, strict=True) if old in keys)
        return tuple(dict.fromkeys(names[place] for place in kept if place is not None))

    cells = {cell: heirs(cell) for cell in set(wanted)}
    return tuple(cells[cell] for cell in wanted)
