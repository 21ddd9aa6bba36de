"""TSPLIB tours. Each route is a tour that ends with -1; a comment says which ones are open."""

import re
from collections.abc import Iterable
from itertools import pairwise
from typing import BinaryIO

from core.errors import InputError
from core.files.atomic import as_text
from core.files.source import Source
from core.formats.tsplib.scanner import Section, scan
from core.model.checker import check
from core.model.phrases import verdict_of
from core.model.problem import Problem
from core.model.result import Result
from core.model.solution import Route, Routes
from core.model.text import plain

_OPEN = "Open routes:"
_ROWS = "Rows of the fleet:"


def write(file: BinaryIO, problem: Problem, result: Result) -> None:
    closed = [route[-1] == route[0] for route in result.routes]
    with as_text(file) as text:
        text.write(f"NAME : {' '.join(problem.instance.name.split()) or 'routes'}.tour\n")
        text.write(f"COMMENT : {verdict_of(problem, result)}\n")
        if not all(closed):
            numbers = (str(number) for number, home in enumerate(closed, 1) if not home)
            text.write(f"COMMENT : {_OPEN} {' '.join(numbers)}\n")
        if problem.fleet:
            rows = (str((route.row or 0) + 1) for route in check(problem, result.routes).routes)
            text.write(f"COMMENT : {_ROWS} {' '.join(rows)}\n")
        text.write(f"TYPE : TOUR\nDIMENSION : {problem.size}\nTOUR_SECTION\n")
        for route, home in zip(result.routes, closed, strict=True):
            text.writelines(f"{city + 1}\n" for city in (route[:-1] if home else route))
            text.write("-1\n")
        text.write("-1\nEOF\n" if len(closed) > 1 else "EOF\n")


def read(source: Source, problem: Problem) -> Routes:
    document = scan(source, ("TOUR_SECTION",))
    if "TOUR_SECTION" not in document.sections:
        raise InputError("TOUR_SECTION is missing.")
    tours = _tours(source, document.sections["TOUR_SECTION"], problem)
    listed = sum(map(len, tours))
    if document.dimension not in (None, problem.size) and not problem.size <= listed:
        cause = f"DIMENSION is {document.dimension}, but the instance has {problem.size} cities."
        raise document.fault("DIMENSION", cause)
    open_ones, rows = (_stated(document.comments, opening) for opening in (_OPEN, _ROWS))
    if rows is not None and open_ones is None:
        open_ones = []
    routes = routes_of_tours(source, problem, tours, None if open_ones is None else {*open_ones})
    if (
        problem.fleet
        and rows
        and len(rows) == len(routes)
        and 0 < min(rows) <= max(rows) <= len(problem.fleet)
    ):
        return tuple(Route(route, row - 1) for route, row in zip(routes, rows, strict=True))
    return routes


def _stated(comments: Iterable[str], opening: str) -> list[int] | None:
    lines = (line for line in comments if line.startswith(opening))
    return next(([*map(int, re.findall("[0-9]{1,9}", line))] for line in lines), None)


def routes_of_tours(
    source: Source, problem: Problem, tours: list[list[int]], open_ones: set[int] | None = None
) -> Routes:
    """Lists of cities as routes. The problem says which are open, unless that is given."""
    trips = [trip for tour in tours if tour for trip in _trips_under(problem, tour)]
    homeward = [len(tour) > 1 and tour[0] == tour[-1] for tour in tours if tour]
    if open_ones is None and any(homeward) and len(homeward) == len(trips):
        open_ones = {number for number, closed in enumerate(homeward, 1) if not closed}
    if open_ones is None and problem.fleet:
        return tuple(_finished(problem, trip) for trip in trips)
    if open_ones is None:
        open_ones = _open_ones(source, problem, trips)
    return tuple(
        trip if number in open_ones else (*trip, trip[0]) for number, trip in enumerate(trips, 1)
    )


def _tours(source: Source, section: Section, problem: Problem) -> list[list[int]]:
    numbers = section.numbers.tolist()
    first = 0 if 0 in numbers and problem.size not in numbers else 1
    if first == 0:
        source.warn("The tour numbers its cities from 0, so each is read as one higher.")
    copies = (problem.asked_salesmen[1] or problem.size) - 1  # of the depot, as LKH numbers them
    tours: list[list[int]] = [[]]
    for index, number in enumerate(numbers):
        if number == -1:
            tours.append([])
        elif number.is_integer() and 0 <= number - first < problem.size:
            tours[-1].append(int(number) - first)
        elif number.is_integer() and 0 <= number - first < problem.size + copies:
            source.warn(f"Numbers above {problem.size} are read as returns to the depot.")
            tours[-1].append(problem.depot)
        else:
            cause = f"there is no city {plain(number)}: the instance has {problem.size} cities."
            raise section.fault(index, cause)
    return tours


def _trips_under(problem: Problem, tour: list[int]) -> list[tuple[int, ...]]:
    """With a fleet, a tour belongs to the first city in it where a salesman starts."""
    if not problem.fleet:
        return _trips(tour, problem.depot)
    starts = {kind.start for kind in problem.kinds}
    return _trips(tour, next((city for city in tour if city in starts), tour[0]))


def _finished(problem: Problem, trip: tuple[int, ...]) -> tuple[int, ...]:
    """The trip with the end that salesmen from its start have, their own depot if any returns."""
    ends = [kind.end for kind in problem.kinds if kind.start == trip[0]]
    end = trip[0] if trip[0] in ends or not ends else ends[0]
    return trip if end is None or trip[-1] in problem.depots else (*trip, end)


def _trips(tour: list[int], depot: int) -> list[tuple[int, ...]]:
    """A tour is a cycle, which may begin anywhere and may call at the depot several times."""
    if len(tour) > 1 and tour[0] == tour[-1]:
        tour = tour[:-1]
    if depot not in tour:
        return [tuple(tour)]
    tour = tour[tour.index(depot) :] + tour[: tour.index(depot)]
    starts = [place for place, city in enumerate(tour) if city == depot]
    return [tuple(tour[start:stop]) for start, stop in pairwise([*starts, len(tour)])]


def _open_ones(source: Source, problem: Problem, trips: list[tuple[int, ...]]) -> set[int]:
    if problem.end is not None:
        return {number for number, trip in enumerate(trips, 1) if trip[-1] == problem.end}
    count = problem.open_among(len(trips))
    if 0 < count < len(trips):
        source.warn(f"The file does not say which routes are open, so the last {count} are.")
    return set(range(len(trips) - count + 1, len(trips) + 1))
