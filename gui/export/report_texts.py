"""What the printable report says."""

from collections.abc import Sequence
from itertools import accumulate

from core.formats.navigation import stages
from core.formats.tables.handout import Handout
from core.model.figures import length_scale
from core.model.problem import Problem
from core.model.settings import SETTINGS
from core.model.text import counted, figure, percent
from gui.export.paper import MUTED, PLAIN, Style
from gui.export.stop_lists import Code, Row
from gui.model import wording
from gui.model.run import Run, in_column
from gui.panels.problem_form import OBJECTIVES
from gui.theme import LIGHT

Contents = tuple[list[Row], dict[str, Sequence[str]]]  # of a table: its rows, and their figures

_TOLD_OTHERWISE = ("objective", "salesmen", "depot", "open_routes")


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
        ("Method", "" if run.by_hand else f"{run.title}, {result.seconds:.2f} s"),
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


def salesmen(handout: Handout, pages: list[int]) -> Contents:
    """The overview's, with the figures that the window shows."""
    problem, routes, solution = handout.problem, handout.routes, handout.solution
    places = range(len(routes))
    figures: dict[str, Sequence[str]] = {"Stops": [str(len(problem.stops_on(r))) for r in routes]}
    if handout.loaded:
        figures["Load"] = [wording.load_of(problem, route) for route in routes]
    if days := [times for times in map(handout.times, places) if times]:
        figures["Hours"] = [day.hours for day in days]
        figures["Day"] = [day.lasting(day.duration) for day in days]
    figures["Length"] = [*map(length_scale(problem.instance, solution.total), solution.lengths)]
    rows = [Row("", handout.name(route), colour=LIGHT.series(route)) for route in places]
    return rows, figures | {"Page": [*map(str, pages)]}


def stops(handout: Handout, route: int) -> Contents:
    instance, cities, legs = handout.problem.instance, handout.routes[route], handout.legs(route)
    rows = []
    for place, city in enumerate(cities):
        remarks = [] if place and city == cities[0] else _remarks(handout, city)
        if passed := instance.way(cities[place - 1], city)[1:-1] if place else ():
            remarks.insert(0, (f"Reached via {', '.join(map(instance.label, passed))}", MUTED))
        number = "" if city in handout.problem.depots else str(place)
        rows.append(Row(number, instance.label(city), remarks))
    figures = handout.visits(route) | _loads(handout, cities)
    figures["Leg"] = ["", *map(handout.scale, legs[1:])]
    if not handout.times(route):
        figures["So far"] = ["", *map(handout.scale, accumulate(legs[1:]))]
    return rows, figures


def left_out(handout: Handout, cities: list[int]) -> Contents:
    problem = handout.problem
    rows = [Row("", problem.instance.label(city), _remarks(handout, city)) for city in cities]
    windows: Sequence[str] = [wording.window_of(problem, city) for city in cities]
    return rows, ({"Open": windows} if any(windows) else {}) | _loads(handout, cities)


def codes(handout: Handout, route: int) -> list[Code]:
    problem, cities = handout.problem, handout.routes[route]

    def caption(places: range) -> str:
        visited = [at for at in places if cities[at] not in problem.depots]
        last = "back" if cities[-1] == cities[0] else "end"
        if not visited:
            return "The way back" if last == "back" else "To the end"
        told = f"Stops {visited[0]}–{visited[-1]}" if visited[1:] else f"Stop {visited[0]}"
        return told if len(visited) == len(places) else f"{told}, {last}"

    return [Code(at, caption(at), link) for at, link in stages(problem.instance, cities)]


def _remarks(handout: Handout, city: int) -> list[tuple[str, Style]]:
    """An address that is the city's name is not said twice."""
    address = handout.address(city)
    if address == handout.problem.instance.label(city):
        address = ""
    return [(text, PLAIN) for text in (address, " · ".join(handout.remarks(city))) if text]


def _loads(handout: Handout, cities: Sequence[int]) -> dict[str, Sequence[str]]:
    problem = handout.problem
    if not handout.loaded:
        return {}
    return {"Load": ["" if c in problem.depots else figure(problem.demands[c]) for c in cities]}
