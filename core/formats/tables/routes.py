"""Routes as a table, one row a visit."""

from collections.abc import Iterator
from typing import BinaryIO

from core.files.source import Source
from core.formats.itinerary import coordinates, visits
from core.formats.tables import delimited, workbook
from core.formats.tables.cells import rough_number
from core.formats.tables.city_cells import CityFinder
from core.formats.tables.sheet import Sheet, cell_at
from core.formats.tables.writing import Rows
from core.formats.tsplib.tours import routes_of_tours
from core.model.problem import Problem
from core.model.result import Result
from core.model.solution import Routes
from core.model.text import name_key, plain


def write_text(file: BinaryIO, problem: Problem, result: Result, separator: str = ",") -> None:
    delimited.write_rows(file, _visit_rows(problem, result), separator)


def write_workbook(file: BinaryIO, problem: Problem, result: Result) -> None:
    sheets = {"Routes": _visit_rows(problem, result), "Summary": _summary_rows(problem, result)}
    workbook.write_sheets(file, sheets)


def _visit_rows(problem: Problem, result: Result) -> Rows:
    instance = problem.instance
    axes, points = coordinates(instance)
    passing = instance.predecessors is not None
    yield ["route", "stop", "city", "name", "leg", "cumulative", *axes, *["via"] * passing]
    for route, stop, city, leg, cumulative, via in visits(instance, result.routes):
        yield [
            *(route, stop, city + 1, instance.label(city), plain(leg), plain(cumulative)),
            *(() if points is None else map(plain, points[city].tolist())),
            *[" > ".join(map(instance.label, via))] * passing,
        ]


def _summary_rows(problem: Problem, result: Result) -> Rows:
    yield ["route", "stops", "length", "returns"]
    for number, (route, length) in enumerate(zip(result.routes, result.lengths, strict=True), 1):
        stops = len(problem.stops_on(route))
        yield [number, stops, plain(length), "yes" if route[-1] == route[0] else "no"]
    yield []
    yield ["instance", problem.instance.name]
    yield ["objective", str(result.objective)]
    yield ["method", result.method]
    yield ["value", "" if result.value is None else plain(result.value)]
    yield ["result", result.verdict]


def read_text(source: Source, problem: Problem) -> Routes:
    return _read(source, delimited.sheet_of(source), problem)


def read_workbook(source: Source, problem: Problem) -> Routes:
    with workbook.sheets_of(source) as (_, sheets):
        headed = (sheet for sheet in sheets if _header(sheet))
        return _read(source, next(headed, sheets[0]), problem) if sheets else ()


def _header(sheet: Sheet) -> tuple[int, dict[str, int]] | None:
    """The header's number, and the column of each heading."""
    for row in sheet.head()[0]:
        columns = {name_key(cell): at for at, cell in reversed(list(enumerate(row.cells)))}
        if "city" in columns or "name" in columns:
            return row.number, columns
    return None


def _read(source: Source, sheet: Sheet, problem: Problem) -> Routes:
    cities = CityFinder(source, sheet, problem.instance)
    if (header := _header(sheet)) is None:
        return routes_of_tours(source, problem, _bare_tours(sheet, cities))
    top, columns = header
    routes: dict[str, list[tuple[float | None, int]]] = {}
    route = ""
    for row in sheet.rows_from(top + 1):
        route = cell_at(row, columns.get("route", -1)).strip() or route  # as under merged cells
        stop = rough_number(cell_at(row, columns.get("stop", -1)).strip())
        routes.setdefault(route, []).append((stop, cities.of_row(row, columns)))
    ordered = [list(_in_order(source, stops)) for stops in routes.values()]
    if "route" not in columns:
        return routes_of_tours(source, problem, ordered)
    return tuple(map(tuple, ordered))


def _in_order(source: Source, stops: list[tuple[float | None, int]]) -> Iterator[int]:
    numbers = [stop for stop, _ in stops if stop is not None]
    if len(set(numbers)) == len(stops) and numbers != sorted(numbers):
        source.warn("The rows are not in the order of their stops. The stop numbers are followed.")
        stops = sorted(stops)
    return (city for _, city in stops)


def _bare_tours(sheet: Sheet, cities: CityFinder) -> list[list[int]]:
    """With no header: a route on each row, or one city on each."""
    rows = [
        [cities.at(row, column) for column, cell in enumerate(row.cells) if cell.strip()]
        for row in sheet.rows()
    ]
    return rows if any(len(row) > 1 for row in rows) else [[row[0] for row in rows]]
