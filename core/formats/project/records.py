"""What a project holds, and the JSON records of its parts. In a file, cities count from 1."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from core.model.instance import Instance, Leg
from core.model.problem import Objective, Problem
from core.model.result import Moment, Result, Status
from core.model.solution import Routes
from core.model.warm_start import Settings
from core.runs.options import Options

SUFFIX = ".toursmith"

Record = dict[str, Any]
_T = TypeVar("_T")


@dataclass(frozen=True)
class SavedRun:
    """A finished run, with the problem as it was then."""

    problem: Problem
    options: Options
    result: Result
    outdated: bool = False  # the instance or the settings were edited since
    title: str = ""
    ticked: bool = True  # overlaid in the convergence plot
    incumbents: tuple[tuple[float, Routes], ...] = ()  # the best routes at some of its seconds


@dataclass(frozen=True)
class Project:
    """Work in progress, which may have too few cities or clashing settings as yet."""

    instance: Instance
    settings: Settings = field(default_factory=dict)
    options: Options = field(default_factory=Options)
    runs: tuple[SavedRun, ...] = ()

    @property
    def problem(self) -> Problem:
        """Raises `InputError` where the settings make no problem."""
        return Problem(self.instance, **self.settings)


def typed(kind: type[_T], value: object) -> _T:
    """`value`, checked, since a damaged file must fail here and not in the middle of a run."""
    if type(value) is not kind:
        raise ValueError(f"{value!r:.40} should be of the type {kind.__name__}")
    return value


def number(value: Any) -> float:
    if type(value) not in (int, float) or not math.isfinite(value):
        raise ValueError(f"{value!r:.40} should be a number")
    return float(value)


def city_from(value: object, size: int) -> int:
    if not 1 <= typed(int, value) <= max(1, size):
        raise ValueError(f"there is no city {value}")
    return typed(int, value) - 1


def legs_from(pairs: Any, size: int) -> tuple[Leg, ...]:
    return tuple((city_from(a, size), city_from(b, size)) for a, b in pairs)


def from_one(groups: Any) -> list[list[int]]:
    """Legs or routes as a file holds them."""
    return [[int(city) + 1 for city in group] for group in groups]


def settings_record(settings: Mapping[str, Any]) -> Record:
    record = dict(settings)
    for name in ("depot", "end"):
        if record.get(name) is not None:
            record[name] = int(record[name]) + 1
    for name in record.keys() & {"forbidden", "required"}:
        record[name] = from_one(record[name])
    return record


def settings_from(record: Record, size: int) -> Settings:
    def salesmen(value: Any) -> Any:
        if isinstance(value, list):
            least, most = map(_whole, value)
            return least, most
        return value if value == "any" else _whole(value)

    readers: dict[str, Callable[[Any], Any]] = {
        "objective": Objective,
        "salesmen": salesmen,
        "open_routes": lambda value: value if value == "all" else _whole(value),
        "depot": lambda value: city_from(value, size),
        "end": _optional(lambda value: city_from(value, size)),
        "min_stops": _whole,
        "max_stops": _optional(_whole),
        "max_length": _optional(number),
        "salesman_cost": number,
        "forbidden": lambda value: legs_from(value, size),
        "required": lambda value: legs_from(value, size),
    }
    return {name: readers[name](value) for name, value in typed(dict, record).items()}


def options_record(options: Options) -> Record:
    """The routes to start from, and tracing, belong to a moment and are not kept."""
    return {name: getattr(options, name) for name in _OPTIONS}


def options_from(record: Record) -> Options:
    return Options(
        **{name: read(record[name]) for name, read in _OPTIONS.items() if name in record}
    )


def result_from(answer: Record, size: int) -> Result:
    """The inverse of `answer_of`."""
    maybe = _optional(number)
    routes = tuple(tuple(city_from(city, size) for city in route) for route in answer["routes"])
    if len(routes) != len(answer["lengths"]) or not all(routes):
        raise ValueError("the routes and their lengths do not match")
    return Result(
        status=Status(answer["status"]),
        value=maybe(answer["value"]),
        bound=maybe(answer["bound"]),
        objective=Objective(answer["objective"]),
        method=_text(answer["method"]),
        routes=routes,
        lengths=tuple(map(number, answer["lengths"])),
        seconds=number(answer["seconds"]),
        seconds_to_best=maybe(answer["seconds_to_best"]),
        seed=_whole(answer["seed"]),
        reason=_optional(_text)(answer["reason"]),
        history=tuple(
            Moment(number(moment["seconds"]), maybe(moment["value"]), maybe(moment["bound"]))
            for moment in answer["history"]
        ),
        nodes=_whole(answer["nodes"]),
        cuts=_whole(answer["cuts"]),
    )


def _whole(value: object) -> int:
    return typed(int, value)


def _text(value: object) -> str:
    return typed(str, value)


def _optional(read: Callable[[Any], _T]) -> Callable[[Any], _T | None]:
    return lambda value: None if value is None else read(value)


_OPTIONS: dict[str, Callable[[Any], Any]] = {
    "method": _text,
    "time_limit": _optional(number),
    "iterations": _optional(_whole),
    "workers": _optional(_whole),
    "seed": _whole,
    "patience": _optional(number),
}
