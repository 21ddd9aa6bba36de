"""The signs, colours and tooltips of the rows of Routes and Stops."""

from collections.abc import Callable
from typing import Any

from core.model.draft import Salesman
from core.model.pinning import is_locked, pinned_to
from core.model.problem import Problem
from core.model.solution import Route
from gui.icons import dot, sign
from gui.model import wording
from gui.model.by_hand import told
from gui.panels.listing import Role
from gui.session import Session
from gui.theme import theme
from gui.widgets import tip

Text = Callable[[], str]  # of a row's first cell, which only its tooltip needs


def route_look(session: Session, place: int, title: Text, field: int, role: int) -> Any:
    """The row after the last route is that of the stops left out."""
    run, routes = session.runs.current, session.runs.routes
    if run is None or role not in (Role.DecorationRole, Role.ForegroundRole, Role.ToolTipRole):
        return None
    route = place if place < len(routes) else None
    broken = session.adjuster.broken
    faults = told(broken, broken.broken_on.get(route, ())) if broken else []
    locked = route is not None and _is_locked(run.problem, routes[route])
    if role == Role.ToolTipRole:
        return tip("\n".join((title(), *["Locked"] * locked, *faults)))
    if role == Role.ForegroundRole:
        if session.outdated(run):
            return theme().muted
        return theme().bad if faults or route is None else None
    if field or (route is None and not faults):
        return None
    colour = theme().bad if route is None else theme().series(route)
    return sign("broken" if faults else "lock", colour) if faults or locked else dot(colour)


def stop_look(
    session: Session, problem: Problem, city: int, name: Text, field: int, role: int
) -> Any:
    if role not in (Role.DecorationRole, Role.ForegroundRole, Role.ToolTipRole):
        return None
    broken = session.adjuster.broken
    faults = told(broken, broken.broken_at.get(city, ())) if broken else []
    if role == Role.ToolTipRole:
        facts = (*wording.demands_of(problem, city), *wording.notes_on(problem.instance, city))
        return tip("\n".join((name(), *faults, *facts)))
    if role == Role.ForegroundRole:
        return theme().bad if faults else None
    if field == 0 and (faults or pinned_to(problem, city)):
        return sign("broken" if faults else "pin")
    return None


def _is_locked(problem: Problem, route: tuple[int, ...]) -> bool:
    return isinstance(route, Route) and is_locked(
        problem, Salesman(route.row or 0, route.number or 0)
    )
