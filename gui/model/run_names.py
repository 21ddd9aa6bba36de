"""Names for runs that say what sets them apart: "Three salesmen", "Longest route, capacity 40"."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from core.model.problem import Objective, Problem
from core.model.settings import SETTINGS, Setting
from core.model.text import counted, figure, span
from core.runs.options import Options
from gui.model.run import Run, method_title

_MOST_TRAITS = 3  # in a name
_SMALL_NUMBERS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_OBJECTIVES = {
    Objective.TOTAL: "total length",
    Objective.LONGEST_ROUTE: "longest route",
    Objective.LONGEST_DAY: "longest day",
    Objective.BOTTLENECK: "longest leg",
}
_TABLES = {"stop_data": "stops", "fleet": "fleet", "durations": "travel times"}
_COUNTED = {"forbidden": "forbidden leg", "required": "required leg"}


class _Trait(NamedTuple):
    value: object
    words: str
    notable: bool = False  # worth telling even if the run before had it too


def name_apart(runs: Sequence[Run]) -> None:
    """Tell first what changed since the run before, and then what else is unusual among them."""
    traits = [dict(_traits(run)) for run in runs]
    varying = {key for each in traits for key in each if each[key].value != traits[0][key].value}
    for place, (run, own) in enumerate(zip(runs, traits, strict=True)):
        beside = traits[place - 1 if place else min(1, len(runs) - 1)]
        changed = [key for key in own if own[key].value != beside[key].value]
        if place and not changed:
            run.traits = runs[place - 1].traits
            continue
        # A seed or a time limit is told only where nothing weightier changed with it.
        told = [key for key in changed if not hasattr(Options, key)] or changed
        told = [key for key in told if place or not key.startswith("edited")]
        told += [key for key in own if key in varying and own[key].notable]
        if run.title != method_title(run.options.method):
            told.insert(0, "title")
        words = ", ".join([own[key].words for key in dict.fromkeys(told)][:_MOST_TRAITS])
        run.traits = words if told[:1] == ["title"] else _as_heading(words)


def _as_heading(words: str) -> str:
    """It follows the run's number, and "2. 3 salesmen" would read as a decimal."""
    first, space, rest = words.partition(" ")
    first = {str(k): word for k, word in enumerate(_SMALL_NUMBERS, 1)}.get(first, first)
    return "With " * first.isdigit() + first.capitalize() + space + rest


def _traits(run: Run) -> Iterator[tuple[str, _Trait]]:
    problem, options = run.asked, run.options
    yield "title", _Trait(run.title, run.title, run.title != method_title(Options().method))
    yield "size", _Trait(problem.size, counted(problem.size, "city", "cities"))
    for name, setting in SETTINGS.items():
        value = getattr(problem, name)
        if name in _TABLES:
            yield f"edited {name}", _Trait(value, f"{'other' if value else 'no'} {_TABLES[name]}")
        elif name not in ("clock", "pins", "locks"):
            yield name, _Trait(value, _words(problem, setting), value != setting.default)
    ties = {"pin": problem.pins, "lock": problem.locks}  # one trait, so that neither is cut off
    words = " and ".join(counted(len(each), noun) for noun, each in ties.items() if each)
    yield "pins", _Trait(ties, words or "no pins", bool(words))
    yield "edited distances", _Trait(problem.instance.distances, "other distances")
    limit, workers, iterations = options.time_limit, options.workers, options.iterations
    yield "time_limit", _Trait(limit, f"up to {figure(limit)} s" if limit else "no time limit")
    yield "seed", _Trait(options.seed, f"seed {options.seed}")
    yield "workers", _Trait(workers, counted(workers, "worker") if workers else "all cores")
    words = counted(iterations, "iteration") if iterations else "any iterations"
    yield "iterations", _Trait(iterations, words)


def _words(problem: Problem, setting: Setting) -> str:
    value, title = getattr(problem, setting.name), setting.title.lower()
    match setting.name, value:
        case "objective", _:
            return _OBJECTIVES[value]
        case "salesmen", int():
            return counted(value, "salesman", "salesmen")
        case "salesmen", (least, most):
            return f"{least} to {most} salesmen"
        case "salesmen", _:
            return "any number of salesmen"
        case "open_routes", _:
            return f"{value or 'none'} open"
        case "depot", _:
            return f"from {problem.instance.mention(value)}"
        case "end", _:
            return "no fixed end" if value is None else f"to {problem.instance.mention(value)}"
        case "min_stops", _:
            return f"at least {counted(value, 'stop')}"
        case "max_stops", _:
            return f"at most {counted(value, 'stop')}" if value else "any number of stops"
        case "max_duration", None:  # whose title is also that of an objective
            return "days of any length"
        case "max_duration", _:
            return f"days up to {span(value) if problem.in_minutes else figure(value)}"
        case name, _ if name in _COUNTED:
            return counted(len(value), _COUNTED[name]) if value else f"no {_COUNTED[name]}s"
        case _, None:
            return f"{title}: {setting.blank.lower()}"
    return f"{title} {setting.shown(value, clock=problem.in_minutes)}"
