"""Routes as a table, one row a visit."""

import csv
from collections.abc import Iterator
from typing import BinaryIO

from core.formats.atomic import as_text
from core.formats.itinerary import coordinates, visits
from core.formats.source import Source
from core.model.problem import Problem
from core.model.result import Result
from core.model.solution import Routes
from core.model.text import plain


def write_csv(file: BinaryIO, problem: Problem, result: Result) -> None:
    with as_text(file, "utf-8-sig") as text:
        csv.writer(text).writerows(_rows(problem, result))


def _rows(problem: Problem, result: Result) -> Iterator[list[str | float]]:
    instance = problem.instance
    axes, points = coordinates(instance)
    yield ["route", "stop", "city", "name", "leg", "cumulative", *axes]
    for route, stop, city, leg, cumulative, _ in visits(instance, result.routes):
        name = instance.label(city)
        name = "'" + name if name[0] in "=+-@" else name
        place = [] if points is None else map(plain, points[city])
        yield [route, stop, city + 1, name, plain(leg), plain(cumulative), *place]


def read_text(source: Source, problem: Problem) -> Routes:
    routes: dict[str, list[int]] = {}
    for row in csv.DictReader(source.lines()):
        routes.setdefault(row["route"], []).append(int(row["city"]) - 1)
    return tuple(map(tuple, routes.values()))
