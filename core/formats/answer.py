"""The JSON answer of a run."""

import json
import math
from typing import Any, BinaryIO

from core.errors import InputError
from core.files.atomic import as_text
from core.files.documents import read_json
from core.files.source import Source, quoted
from core.formats.itinerary import full_way
from core.formats.plan import staffed_route
from core.model.checker import check
from core.model.details import detailed
from core.model.problem import Problem
from core.model.result import Result
from core.model.solution import Routes
from core.model.text import plain

GIVEN = "given"  # the method in an answer whose routes came from a file


def answer_of(result: Result) -> dict[str, Any]:
    """Without what follows from the routes. Cities count from 1, and a missing value is None."""
    return {
        "status": str(result.status),
        "value": _number(result.value),
        "bound": _number(result.bound),
        "objective": str(result.objective),
        "method": result.method,
        "routes": [[int(city) + 1 for city in route] for route in result.routes],
        "lengths": [_number(length) for length in result.lengths],
        "seconds": result.seconds,
        "seconds_to_best": result.seconds_to_best,
        "seed": result.seed,
        "reason": result.reason,
        "history": [
            {"seconds": seconds, "value": _number(value), "bound": _number(bound)}
            for seconds, value, bound in result.history
        ],
        "nodes": result.nodes,
        "cuts": result.cuts,
    }


def full_answer(problem: Problem, result: Result) -> dict[str, Any]:
    """With the salesmen, loads, times and skipped stops."""
    result = result if result.schedules else detailed(result, problem)
    answer = answer_of(result) | {
        "salesmen": list(result.salesmen),
        "loads": [*map(_number, result.loads)],
        "durations": [*map(_number, result.durations)],
        "schedules": [
            {name: [*map(_number, times.tolist())] for name, times in schedule._asdict().items()}
            for schedule in result.schedules
        ],
        "skipped": [city + 1 for city in result.skipped],
    }
    if problem.pins or problem.locks:
        numbers = (route.number for route in check(problem, result.routes).routes)
        answer["salesman_numbers"] = [None if number is None else number + 1 for number in numbers]
    return answer


def write(file: BinaryIO, problem: Problem, result: Result) -> None:
    """The answer, with the full ways where legs pass through other cities."""
    answer, instance = full_answer(problem, result), problem.instance
    if instance.predecessors is not None:
        ways = (full_way(instance, route) for route in result.routes)
        answer["ways"] = [[city + 1 for city in way] for way in ways]
    with as_text(file) as text:
        json.dump(answer, text, ensure_ascii=False)
        text.write("\n")


def read(source: Source, problem: Problem) -> Routes:
    """The routes of an answer, or a bare list of routes."""
    document = read_json(source)
    fields = document if isinstance(document, dict) else {"routes": document}
    routes = fields.get("routes")
    if not isinstance(routes, list) or not all(isinstance(route, list) for route in routes):
        raise InputError('"routes" must be a list of routes, each a list of city numbers.')
    names, numbers = (
        given if isinstance(given, list) and len(given) == len(routes) else [None] * len(routes)
        for given in map(fields.get, ("salesmen", "salesman_numbers"))
    )
    return tuple(
        staffed_route(
            problem,
            [_city(city, problem) for city in route],
            "" if name is None else str(name),
            number if isinstance(number, int) else None,
        )
        for route, name, number in zip(routes, names, numbers, strict=True)
    )


def _city(given: object, problem: Problem) -> int:
    text = str(given).removesuffix(".0")
    if not (text.isdecimal() and len(text) < 10 and 1 <= int(text) <= problem.size):
        raise InputError(
            f"A route visits {quoted(given)}, but the cities are numbered from 1 to {problem.size}."
        )
    return int(text) - 1


def _number(value: float | None) -> float | None:
    return None if value is None or not math.isfinite(value) else plain(value)
