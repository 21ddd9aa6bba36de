"""Routes as a .sol file. Route k is vehicle k's, cities count from 0, and depots are left out."""

import re
from bisect import bisect_right
from typing import BinaryIO

from core.errors import InputError
from core.files.atomic import as_text
from core.files.source import Source, quoted
from core.formats.tables import routes as table_routes
from core.formats.vrplib.vehicles import check_listed, first_numbers
from core.model.checker import check
from core.model.fleet import ANYWHERE
from core.model.problem import Problem
from core.model.result import Result
from core.model.solution import Route, Routes
from core.model.text import counted, plain

SIGNATURE = r"(?im)^[ \t]*Route[ \t]*#[ \t]*[01][ \t]*:[ \t0-9]*$"
_ROUTE = re.compile(r"(?i)\s*Route\s*#?\s*([0-9]{1,18})\s*:(.*)")


def write(file: BinaryIO, problem: Problem, result: Result) -> None:
    """A vehicle that stays at home has an empty route, unless no later one sets out."""
    solution, firsts = check(problem, result.routes), first_numbers(problem.rows)
    stops: dict[int, tuple[int, ...]] = {}
    for route in solution.routes:
        vehicle = firsts[route.row or 0] + (route.number or 0)
        if vehicle in stops or (len(firsts) > 2 and vehicle >= firsts[(route.row or 0) + 1]):
            raise InputError("A .sol file has one route for each vehicle, and there are too few.")
        stops[vehicle] = problem.stops_on(tuple(route))
    check_listed(last := max(stops, default=0))
    with as_text(file) as text:
        for vehicle in range(1, last + 1):
            cities = "".join(f" {city}" for city in stops.get(vehicle, ()))
            text.write(f"Route #{vehicle}:{cities}\n")
        if result.value is not None:
            text.write(f"Cost {plain(result.value)}\n")


def read(source: Source, problem: Problem) -> Routes:
    """The cost and any other remarks are passed over. Without any "Route", it is a table."""
    routes, firsts = [], first_numbers(problem.rows)
    lines = [
        (number, line)
        for number, line in enumerate(source.lines(), 1)
        if re.match(r"(?i)\s*Route[\s#]*[0-9]", line)
    ]
    if not lines:
        return table_routes.read_text(source, problem)
    first = 0 if (found := _ROUTE.match(lines[0][1])) and int(found[1]) == 0 else 1
    for number, line in lines:
        try:
            if not (found := _ROUTE.match(line)):
                raise InputError("a route is written as 'Route #1: 4 2 7'.")
            stops = [_city(word, problem) for word in found[2].replace(",", " ").split()]
            routes.append(_route(problem, firsts, int(found[1]) - first + 1, stops))
        except InputError as error:
            raise InputError(f"Line {number}: {error}") from error
    return tuple(route for route in routes if route)


def _city(word: str, problem: Problem) -> int:
    if not (re.fullmatch("[0-9]{1,18}", word) and int(word) < problem.size):
        raise InputError(
            f"there is no city {quoted(word)}: here they count from 0 to {problem.size - 1}."
        )
    return int(word)


def _route(problem: Problem, firsts: list[int], vehicle: int, stops: list[int]) -> Route | None:
    """Without a table of the fleet, a vehicle too many is for the checker to count."""
    place = min(max(0, bisect_right(firsts, vehicle) - 1), len(problem.rows) - 1)
    row, number = problem.rows[place], vehicle - firsts[place]
    assert row.start is not None
    assert row.end is not None
    stops = stops[stops[:1] == [row.start] :]
    stops = stops[: len(stops) - (stops[-1:] == [row.end])]
    if not stops:
        return None
    known = 0 <= number < row.count
    if problem.fleet and not known:
        raise InputError(f"the fleet has only {counted(firsts[-1] - 1, 'vehicle')}.")
    cities = [row.start, *stops] if row.end == ANYWHERE else [row.start, *stops, row.end]
    return Route(cities, place, number if known else None)
