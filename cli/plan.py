"""Routes in the terminal. A working day's have salesmen, loads, times and stops left out."""

import math
from collections.abc import Iterator, Sequence

from core.formats.plan import Plan
from core.model.problem import Problem
from core.model.schedule import time_of_day
from core.model.solution import Route, Routes
from core.model.text import counted, figure
from core.model.timetable import Timetable

_LONGEST_LISTED = 200  # stops; a longer route is shown by its ends, and a larger day has no times


def print_routes(problem: Problem, routes: Routes, lengths: Sequence[float]) -> None:
    plan, label = Plan(problem, routes), problem.instance.label
    timetables = plan.timed and sum(map(len, routes)) <= _LONGEST_LISTED + 2 * len(routes)
    for index, (route, length) in enumerate(zip(routes, lengths, strict=True)):
        stops = len(problem.stops_on(route))
        shape = "closed" if route[-1] == (route[0] if problem.fleet else problem.depot) else "open"
        facts = [counted(stops, "stop"), f"length {figure(length)}", *_facts(plan, index), shape]
        print(f"Route {index + 1}{_salesman(plan, index)}: {', '.join(facts)}")
        if timetables and plan.solution:
            print(*_timetable(plan, plan.solution.routes[index]), sep="\n")
            continue
        labels = [*map(label, route)]
        if stops > _LONGEST_LISTED:
            labels[10:-10] = ["..."]
        print("  " + " > ".join(labels))
    if plan.skipped:
        labels = [*map(label, plan.skipped[:_LONGEST_LISTED]), "..."][: len(plan.skipped)]
        print(f"Left out, {counted(len(plan.skipped), 'stop')}: {', '.join(labels)}")
    if any(len(route) > _LONGEST_LISTED + 2 for route in routes):
        print("Long routes are cut short here; --output and --json give them whole.")
    elif plan.solution and plan.timed and not timetables:
        print("--output and --json give the time of each visit.")


def _salesman(plan: Plan, index: int) -> str:
    facts = plan.of_route(index)
    words = [str(facts[key]) for key in ("salesman", "salesman_number") if key in facts]
    if words and not plan.problem.fleet:
        words = ["salesman", words[-1]]
    return f" ({' '.join(words)})" if words else ""


def _facts(plan: Plan, index: int) -> Iterator[str]:
    if plan.solution is None:
        return
    problem, route = plan.problem, plan.solution.routes[index]
    if plan.loaded:
        capacity = problem.rows[route.row or 0].capacity
        limit = "" if capacity is None else f" of {figure(capacity)}"
        yield f"load {figure(plan.solution.loads[index])}{limit}"
    if route.schedule:
        times = Timetable(problem, route.schedule)
        start, finish = times.at(times.leave(0)), times.at(times.leave(-1))
        yield f"{start} to {finish} ({times.lasting(times.duration)})"


def _timetable(plan: Plan, route: Route) -> Iterator[str]:
    """A line for each city: when the visit begins, its demand, its window and any waiting."""
    problem, schedule = plan.problem, route.schedule
    assert schedule is not None
    times, rows = Timetable(problem, schedule), []
    for place, city in enumerate(route):
        is_stop, wait = city not in problem.depots, times.wait(place)
        rows.append(
            (
                times.at(times.begin(place)),
                problem.instance.label(city),
                f"demand {figure(problem.demands[city])}" if is_stop and plan.loaded else "",
                _window(problem, city) if is_stop else "",
                f"waits {times.lasting(wait)}" if wait else "",
            )
        )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (cell.ljust(width) for cell, width in zip(row, widths, strict=True) if width)
        yield "  " + "  ".join(cells).rstrip()


def _window(problem: Problem, city: int) -> str:
    opens, closes = (
        time_of_day(problem, time) if math.isfinite(time) else ""
        for time in (problem.opens[city], problem.closes[city])
    )
    if opens and closes:
        return f"open {opens}-{closes}"
    return f"open from {opens}" if opens else closes and f"open until {closes}"
