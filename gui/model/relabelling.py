"""Names and notes decide no route, so runs take over new ones and stay up to date."""

from collections.abc import Iterable
from dataclasses import fields, replace
from functools import cache, partial

from core.model.fleet import FleetRow
from core.model.instance import Instance
from core.model.most_stops import MostStops
from core.model.problem import Problem
from core.model.settings import Settings
from gui.model.fleet_edits import with_rows
from gui.model.run import Run

_LABELS = ("name", "comment", "names", "notes")


def relabel(runs: Iterable[Run], present: Problem) -> None:
    """A run on other settings gets the names too, as long as it is on the same cities."""
    renamed = cache(partial(_renamed, present=present))
    for run in runs:
        problem = renamed(run.problem)
        if run.most and problem is not run.problem:
            run.most = MostStops(renamed(run.asked), problem)
        run.problem = problem


def _renamed(problem: Problem, present: Problem) -> Problem:
    if not _same_cities(problem.instance, present.instance):
        return problem
    new: Settings = {"instance": present.instance}
    rows = present.fleet or ()
    if problem.fleet != present.fleet and _nameless(problem.fleet or ()) == _nameless(rows):
        new |= with_rows(problem, rows, range(len(rows)), "").fields
    if all(value == getattr(problem, name) for name, value in new.items()):
        return problem
    whole = {each.name: getattr(problem, each.name) for each in fields(Problem)} | new
    if all(value == getattr(present, name) for name, value in whole.items()):
        return present  # which has worked out its properties already
    return replace(problem, **new)


def _same_cities(one: Instance, other: Instance) -> bool:
    """An edit keeps the very arrays that it does not change."""
    names = (each.name for each in fields(Instance) if each.name not in _LABELS)
    pairs = ((getattr(one, name), getattr(other, name)) for name in names)
    return all(a is b or (isinstance(a, int | tuple) and a == b) for a, b in pairs)


def _nameless(rows: Iterable[FleetRow]) -> list[FleetRow]:
    return [replace(row, name="") for row in rows]
