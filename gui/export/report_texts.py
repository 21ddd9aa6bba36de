"""What the printable report says."""

from collections.abc import Callable
from typing import NamedTuple

from core.formats.itinerary import Visit
from core.model.problem import Problem
from core.model.schedule import speaks_of_time
from core.model.settings import SETTINGS
from core.model.text import counted, figure, percent
from gui.model import wording
from gui.model.run import Run, in_column
from gui.panels.problem_form import OBJECTIVES

_TOLD_OTHERWISE = ("objective", "salesmen", "depot", "open_routes")


class StopColumn(NamedTuple):
    heading: str
    width: float  # as a share of the page
    text: Callable[[Visit], str]


def facts(run: Run) -> list[tuple[str, str]]:
    problem, result = run.asked, run.result
    starts, fleet = wording.starts_of(problem), counted(len(result.routes), "salesman", "salesmen")
    depots = f"{'the depot' if len(starts) == 1 else 'depots'} at"
    skipped = wording.left_out(run.problem, result.routes)
    aim = f"{OBJECTIVES[problem.objective][0]}: {run.best}"
    lines = [
        ("Cities", f"{problem.size}, with {depots} {wording.listed(problem.instance, starts)}"),
        ("Routes", f"{fleet}, {in_column(problem, result.lengths, sum(result.lengths))} in all"),
        ("Left out", counted(len(skipped), "stop") if len(skipped) else ""),
        ("Minimised", "The stops left out, and then the total" if run.most else aim),
        ("Limits", "; ".join(limits(problem))),
        ("Method", f"{run.title}, {result.seconds:.2f} s"),
    ]
    if result.bound is not None and result.gap and not run.most:
        lines.append(("Bound", f"{run.bound} (a gap of {percent(result.gap)})"))
    return [line for line in lines if line[1]]


def limits(problem: Problem) -> list[str]:
    """The settings in use, under the titles that they have in the form."""
    lines = []
    for name, setting in SETTINGS.items():
        value = getattr(problem, name)
        if setting.title and name not in _TOLD_OTHERWISE and value != setting.default:
            shown = setting.shown(value, clock=problem.in_minutes)
            lines.append(
                f"Open routes end at {problem.instance.mention(value)}"
                if name == "end"
                else f"{setting.title}: {shown}"
            )
    counts = {
        "forbidden leg": len(problem.forbidden_legs),
        "required leg": len(problem.required_legs),
        "pinned stop": len(problem.pins),
        "locked route": len(problem.locks),
    }
    return lines + [counted(count, noun) for noun, count in counts.items() if count]


def salesman(run: Run, route: int) -> str:
    name = wording.salesman_of(run.problem, run.result.routes, route)
    return name if run.problem.fleet and not name[0].isdigit() else f"Salesman {name}"


def route_title(run: Run, route: int) -> str:
    problem, cities, lengths = run.problem, run.result.routes[route], run.result.lengths
    parts = [
        counted(len(problem.stops_on(cities)), "stop"),
        f"length {in_column(problem, lengths, lengths[route])}",
    ]
    if wording.has_loads(problem):
        parts.append(f"load {wording.load_of(problem, cities)}")
    if schedule := wording.schedule_in(cities):
        taken = wording.day_of(problem, schedule)
        parts.append(f"{wording.hours_of(problem, schedule)} ({taken})")
    ending = ", does not return" if cities[0] != cities[-1] else ""
    return f"{salesman(run, route)}: {', '.join(parts)}{ending}"


def city_columns(problem: Problem) -> list[StopColumn]:
    """What a city asks for, whether or not it is visited."""

    def demand(visit: Visit) -> str:
        return "" if visit.city in problem.depots else figure(problem.demands[visit.city])

    columns = [StopColumn("Load", 0.07, demand)] * wording.has_loads(problem)
    window = StopColumn("Open", 0.135, lambda visit: wording.window_of(problem, visit.city))
    return columns + [window] * problem.has_windows


def visit_columns(run: Run) -> list[StopColumn]:
    """Those after the stop's number and name."""
    problem, routes = run.problem, run.result.routes

    def cost(visit: Visit, length: float) -> str:
        return in_column(problem, run.result.lengths, length) if visit.stop else ""

    def time(heading: str, field: int) -> StopColumn:
        return StopColumn(
            heading,
            0.08,
            lambda visit: wording.times_at(problem, routes[visit.route - 1], visit.stop)[field],
        )

    columns = city_columns(problem)
    if speaks_of_time(problem):
        columns += map(time, ("Arrive", "Wait", "Begin", "Leave"), range(4))
    width = 0.09 if len(columns) > 2 else 0.15
    return [
        *columns,
        StopColumn("Leg", width, lambda visit: cost(visit, visit.leg)),
        StopColumn("So far", width, lambda visit: cost(visit, visit.cumulative)),
    ]
