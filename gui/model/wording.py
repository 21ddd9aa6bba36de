"""What the panels, the map and the report say of stops, salesmen and routes, said one way."""

import math
from collections.abc import Sequence

import numpy as np

from core.arrays import Cities
from core.formats import losses
from core.model.figures import length_scale, unit_of
from core.model.instance import Instance
from core.model.phrases import load_of as load_of
from core.model.phrases import salesman_named as salesman_named
from core.model.phrases import salesman_of as salesman_of
from core.model.phrases import time_of_day as time_of_day
from core.model.phrases import time_taken as time_taken
from core.model.phrases import window_of as window_of
from core.model.problem import Problem
from core.model.solution import Route, Routes, Schedule
from core.model.text import figure
from core.model.timetable import Timetable

_MOST_NAMED = 6  # cities in a sentence


def has_loads(problem: Problem) -> bool:
    return problem.stop_data is not None and problem.stop_data.demand is not None


def schedule_in(route: Sequence[int]) -> Schedule | None:
    return route.schedule if isinstance(route, Route) else None


def hours_of(problem: Problem, schedule: Schedule) -> str:
    return Timetable(problem, schedule).hours


def day_of(problem: Problem, schedule: Schedule) -> str:
    """How long those hours are."""
    times = Timetable(problem, schedule)
    return times.lasting(times.duration)


def leg_to(problem: Problem, route: Sequence[int], place: int, total: float) -> str:
    """In a column of legs that make `total`. One in minutes agrees with the times beside it."""
    instance, schedule = problem.instance, schedule_in(route)
    if place == 0:
        return ""
    cost = float(instance.distances.between(route[place - 1], route[place]))
    if schedule and unit_of(instance) == "min" and math.isfinite(cost):
        times = Timetable(problem, schedule)
        return times.lasting(times.drive(place))
    return length_scale(instance, total)(cost)


def times_at(problem: Problem, route: Sequence[int], place: int) -> tuple[str, str, str, str]:
    """Arrive, wait, begin and leave at a city of a route; empty where one does not apply."""
    if (schedule := schedule_in(route)) is None:
        return "", "", "", ""
    return Timetable(problem, schedule).texts(place, at_depot=route[place] in problem.depots)


def role_of(problem: Problem, city: int) -> str:
    """Whether it is a depot or an end, or whose it is by a pin or a lock."""
    if city in problem.depots:
        return "Depot" if city in starts_of(problem) else "End"
    for pin in (pin for pin in problem.pins if pin.city == city):
        return f"Pinned to {salesman_named(problem, pin.row, pin.number)}"
    for lock in (lock for lock in problem.locks if city in lock.stops):
        return f"Locked to {salesman_named(problem, lock.row, lock.number)}"
    return ""


def starts_of(problem: Problem) -> list[int]:
    """The depots that routes leave. At the others they only end."""
    return sorted({row.start for row in problem.rows if row.start is not None})


def demands_of(problem: Problem, city: int) -> list[str]:
    """What a city asks of a salesman, a line for each thing."""
    data, window = problem.stop_data, window_of(problem, city)
    if city in problem.depots:
        return [f"Open {window}"] if window else []
    wanted = data.salesman[city] if data and data.salesman else ()
    lines = (
        window and f"Open {window}",
        has_loads(problem) and f"Demand {figure(problem.demands[city])}",
        problem.services[city] > 0 and f"Service {time_taken(problem, problem.services[city])}",
        bool(wanted) and f"Only by {' or '.join(wanted)}",
        role_of(problem, city),
    )
    return [line for line in lines if isinstance(line, str) and line]


def notes_on(instance: Instance, city: int) -> list[str]:
    return [f"{key}: {cells[city]}" for key, cells in instance.notes.items() if cells[city]]


def left_out(problem: Problem, routes: Routes) -> Cities:
    """The stops that feasible routes do not visit."""
    served = sum(len(route) - 1 - (route[-1] in problem.depots) for route in routes)
    if served in (0, problem.stop_count):
        return np.empty(0, np.int32)
    visited = np.zeros(problem.size, np.bool_)
    visited[np.concatenate(routes)] = True
    return problem.stops[~visited[problem.stops]]


def listed(instance: Instance, cities: Sequence[int]) -> str:
    """As in "Mill, Quay and 3 more"."""
    names = [instance.mention(city) for city in cities[: _MOST_NAMED + 1]]
    return losses.listed(names + [""] * (len(cities) - len(names)), _MOST_NAMED)
