"""What the printable report says."""

from collections.abc import Sequence
from itertools import accumulate
from unicodedata import bidirectional

from core.formats.navigation import stages
from core.formats.tables.handout import Handout
from core.model.figures import has_other_costs, unit_of
from core.model.problem import Objective, Problem
from core.model.settings import SETTINGS
from core.model.text import counted, figure, percent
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
    skipped = wording.left_out(run.problem, result.routes)
    priced = problem.objective is Objective.TOTAL and has_other_costs(problem)
    aim = f"{OBJECTIVES[problem.objective][0]}{' and costs' * priced}: {run.best}"
    lines = [
        ("Stops", f"{problem.stop_count}"),
        ("From", wording.listed(problem.instance, starts)),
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
    lines, unit = [], unit_of(problem.instance)
    units = {"min_length": unit, "max_length": unit, "speed": "km/h" * (unit == "km")}
    for name, setting in SETTINGS.items():
        value = getattr(problem, name)
        if setting.title and name not in _TOLD_OTHERWISE and value != setting.default:
            shown = setting.shown(value, clock=problem.in_minutes)
            lines.append(
                f"Open routes end at {problem.instance.mention(value)}"
                if name == "end"
                else f"{setting.title}: {shown} {units.get(name, '')}".rstrip()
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
    figures["Length"] = [in_column(problem, solution.lengths, each) for each in solution.lengths]
    rows = [Row("", handout.name(route), colour=LIGHT.series(route)) for route in places]
    return rows, figures | {"Page": [*map(str, pages)]}


def stops(handout: Handout, route: int) -> Contents:
    instance, cities, legs = handout.problem.instance, handout.routes[route], handout.legs(route)
    rows = []
    for place, city in enumerate(cities):
        remarks = [] if place and city == cities[0] else _remarks(handout, city)
        if passed := instance.way(cities[place - 1], city)[1:-1] if place else ():
            remarks.insert(0, f"Reached via {', '.join(map(instance.label, passed))}")
        number = str(place) if city not in handout.problem.depots else "End" if place else "Start"
        rows.append(Row(number, instance.label(city), remarks))
    figures = handout.visits(route) | _loads(handout, cities)
    figures["Leg"] = ["", *(handout.scale(leg) for leg in legs[1:])]
    if not handout.times(route):
        figures["So far"] = ["", *(handout.scale(length) for length in accumulate(legs[1:]))]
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


def _remarks(handout: Handout, city: int) -> list[str]:
    """An address that is the city's name is not said twice."""
    address, name = handout.address(city), handout.problem.instance.label(city)
    notes = (f"{_isolated(heading)}: {_isolated(note)}" for heading, note in handout.remarks(city))
    return [*notes] if address in ("", name) else [_isolated(address), *notes]


def _isolated(text: str) -> str:
    """Or Arabic and Hebrew would turn round the groups of a phone number that follows them."""
    leftwards = any(bidirectional(letter) in ("R", "AL") for letter in text)
    return f"\N{FIRST STRONG ISOLATE}{text}\N{POP DIRECTIONAL ISOLATE}" if leftwards else text


def _loads(handout: Handout, cities: Sequence[int]) -> dict[str, Sequence[str]]:
    problem = handout.problem
    if not handout.loaded:
        return {}
    return {"Load": ["" if c in problem.depots else figure(problem.demands[c]) for c in cities]}
