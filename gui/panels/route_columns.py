"""The columns of Routes and Stops. Loads and times appear only where the problem has them."""

from collections.abc import Callable, Sequence
from functools import partial
from math import inf

from core.arrays import Cities
from core.model.problem import Problem
from core.model.schedule import speaks_of_time
from core.model.solution import Routes, Schedule
from core.model.text import figure
from core.model.timetable import Timetable
from gui.model import wording
from gui.model.run import in_column
from gui.model.wording import time_of_day
from gui.panels.listing import Column

_SAMPLE = 24
_TIMES = {
    "Arrive": "When he gets there",
    "Wait": "How long he waits for the stop to open",
    "Begin": "When the visit begins",
    "Leave": "When he goes on",
}


def route_columns(
    problem: Problem, routes: Routes, lengths: Sequence[float], skipped: Cities
) -> list[Column]:
    """A row for each route, and then one for the stops that are left out."""

    def each(text: Callable[[int], str], last: str = "") -> Callable[[int], str]:
        return lambda place: text(place) if place < len(routes) else last

    def title(place: int) -> str:
        is_open = routes[place][-1] != routes[place][0] and not problem.fleet
        return wording.salesman_of(problem, routes, place) + "  open" * is_open

    def timed(text: Callable[[Schedule], str]) -> Callable[[int], str]:
        return each(lambda k: text(when) if (when := wording.schedule_in(routes[k])) else "")

    name = each(title, "Left out")
    stops = each(lambda k: str(len(problem.stops_on(routes[k]))), str(len(skipped)))
    columns = [
        Column("Salesman" if problem.fleet else "Route", name, _widest(name, len(routes))),
        Column("Stops", stops, "0" * len(str(problem.size))),
    ]
    if wording.has_loads(problem):
        load = each(lambda k: wording.load_of(problem, routes[k], "/"))
        hint = "The demand of all its stops, and the capacity"
        columns.append(Column("Load", load, _widest(load, len(routes)), hint))
    if speaks_of_time(problem):
        hours = timed(partial(wording.hours_of, problem))
        taken = timed(partial(wording.day_of, problem))
        columns += [
            Column("Hours", hours, _widest(hours, len(routes)), "When he sets out, and is done"),
            Column("Day", taken, _widest(taken, len(routes)), "With service and waiting"),
        ]
    length = each(lambda k: in_column(problem, lengths, lengths[k]))
    return [*columns, Column("Length", length, _widest(length, len(routes)))]


def stop_columns(problem: Problem, route: Sequence[int], lengths: Sequence[float]) -> list[Column]:
    instance = problem.instance

    def name(place: int) -> str:
        passed = instance.way(route[place - 1], route[place])[1:-1] if place else ()
        via = f" (via {', '.join(map(instance.label, passed))})" if passed else ""
        return instance.label(route[place]) + via

    def leg(place: int) -> str:
        return wording.leg_to(problem, route, place, sum(lengths))

    def time(field: int, place: int) -> str:
        return wording.times_at(problem, route, place)[field]

    columns = [Column("City", name), *_demand(problem, route)]
    if speaks_of_time(problem):
        schedule = wording.schedule_in(route)
        last = time_of_day(problem, schedule.leave[-1] if schedule else 0)
        waits = schedule and any(map(Timetable(problem, schedule).wait, range(1, len(route))))
        for field, (heading, hint) in enumerate(_TIMES.items()):
            cell = partial(time, field)
            sample = max(
                "00 min" if heading == "Wait" else last, _widest(cell, len(route)), key=len
            )
            idle = heading in ("Wait", "Begin") and not waits
            columns.append(Column(heading, cell, sample, hint, idle))
    longest = in_column(problem, lengths, max(lengths)) if lengths else ""
    return [*columns, Column("Leg", leg, max(longest, _widest(leg, len(route)), key=len))]


def skipped_columns(problem: Problem, skipped: list[int], *, priced: bool) -> list[Column]:
    columns = [Column("City", lambda k: problem.instance.label(skipped[k]))]
    columns += _demand(problem, skipped)
    if problem.has_windows:
        columns.append(_fitted("Open", lambda k: wording.window_of(problem, skipped[k]), skipped))
    if priced and problem.has_optional_stops:
        costs = problem.skip_costs[skipped]  # a compulsory one has none
        columns.append(
            _fitted("Cost", lambda k: figure(costs[k]) if costs[k] < inf else "", skipped)
        )
    return columns


def _demand(problem: Problem, cities: Sequence[int]) -> list[Column]:
    def demand(place: int) -> str:
        return "" if cities[place] in problem.depots else figure(problem.demands[cities[place]])

    column = _fitted("Load", demand, cities)._replace(hint="The stop's demand")
    return [column] if wording.has_loads(problem) else []


def _fitted(heading: str, text: Callable[[int], str], cities: Sequence[int]) -> Column:
    return Column(heading, text, _widest(text, len(cities)))


def _widest(text: Callable[[int], str], count: int) -> str:
    """Of some cells, and with room to spare for the others."""
    widest = max(map(text, range(0, count, count // _SAMPLE + 1)), key=len, default="")
    return widest + "0" * (count > _SAMPLE)
