"""Routes as a table, one row a visit."""

from collections.abc import Iterator
from functools import partial
from typing import BinaryIO

from core.errors import InputError, located
from core.files.source import Source
from core.formats.itinerary import coordinates, visits
from core.formats.options import Row
from core.formats.plan import Plan, staffed_route
from core.formats.tables import delimited, workbook
from core.formats.tables.cells import rough_number
from core.formats.tables.city_cells import CityFinder
from core.formats.tables.handout import Handout
from core.formats.tables.salesman_sheets import add_salesmen
from core.formats.tables.sheet import Sheet, cell_at
from core.formats.tables.writing import Rows, note_headings
from core.formats.tsplib.tours import routes_of_tours
from core.model.phrases import verdict_of
from core.model.problem import Problem
from core.model.result import Result
from core.model.solution import Route, Routes
from core.model.text import name_key, plain

_SALESMAN = ("salesman", "salesman_number")


def write_text(file: BinaryIO, problem: Problem, result: Result, separator: str = ",") -> None:
    delimited.write_rows(file, _visit_rows(problem, result), separator)


def write_workbook(file: BinaryIO, problem: Problem, result: Result) -> None:
    sheets = {"Routes": _visit_rows(problem, result), "Summary": _summary_rows(problem, result)}
    handout = Handout(problem, result.routes)
    workbook.write_sheets(file, sheets, partial(add_salesmen, handout=handout))


def _visit_rows(problem: Problem, result: Result) -> Rows:
    instance, plan = problem.instance, Plan(problem, result.routes)
    axes, points = coordinates(instance)
    passing = instance.predecessors is not None
    headings = ["route", "stop", "city", "name", "leg", "cumulative", *axes, *["via"] * passing]
    headings += next(plan.all_visits(result.routes), {})
    yield [*headings, *note_headings(instance, {*headings, *_SALESMAN}.__contains__)]
    for visit, facts in zip(
        visits(instance, result.routes), plan.all_visits(result.routes), strict=True
    ):
        route, stop, city, leg, cumulative, via = visit
        yield [
            *(route, stop, city + 1, instance.label(city), plain(leg), plain(cumulative)),
            *(() if points is None else map(plain, points[city].tolist())),
            *[" > ".join(map(instance.label, via))] * passing,
            *facts.values(),
            *(cells[city] for cells in instance.notes.values()),
        ]


def _summary_rows(problem: Problem, result: Result) -> Rows:
    plan = Plan(problem, result.routes)
    yield ["route", "stops", "length", "returns", *plan.of_route(0)]
    for index, (route, length) in enumerate(zip(result.routes, result.lengths, strict=True)):
        stops, returns = len(problem.stops_on(route)), "yes" if route[-1] == route[0] else "no"
        yield [index + 1, stops, plain(length), returns, *plan.of_route(index).values()]
    yield []
    yield ["instance", problem.instance.name]
    yield ["objective", str(result.objective)]
    yield ["method", result.method]
    yield ["value", "" if result.value is None else plain(result.value)]
    yield ["result", verdict_of(problem, result)]
    for city in plan.skipped:
        yield ["left out", problem.instance.label(city), city + 1]


def read_text(source: Source, problem: Problem) -> Routes:
    sheet = delimited.sheet_of(source)
    if source.opening.startswith("route,stop,"):  # whatever separators the notes are full of
        sheet = delimited.sheet_of(source, ",")
    return _read(source, sheet, problem)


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
    naming: dict[str, Row] = {}  # the first row of each route that names its salesman
    route, salesman = "", columns.get("salesman", -1)
    for row in sheet.rows_from(top + 1):
        route = cell_at(row, columns.get("route", -1)).strip() or route  # as under merged cells
        stop = rough_number(cell_at(row, columns.get("stop", -1)).strip())
        routes.setdefault(route, []).append((stop, cities.of_row(row, columns)))
        if problem.fleet or problem.pins or problem.locks:
            _note_salesman(naming, route, row, salesman)
    ordered = {route: list(_in_order(source, stops)) for route, stops in routes.items()}
    if "route" not in columns:
        return routes_of_tours(source, problem, [*ordered.values()])
    return tuple(
        _staffed(problem, path, sheet, naming[route], columns) if route in naming else tuple(path)
        for route, path in ordered.items()
    )


def _note_salesman(naming: dict[str, Row], route: str, row: Row, column: int) -> None:
    if name := name_key(cell_at(row, column)):
        first = naming.setdefault(route, row)
        if name != name_key(cell_at(first, column)):
            raise InputError(
                f"Row {row.number} names another salesman than row {first.number}, "
                "which is on the same route."
            )


def _staffed(
    problem: Problem, path: list[int], sheet: Sheet, row: Row, columns: dict[str, int]
) -> Route:
    name, number = (cell_at(row, columns.get(heading, -1)).strip() for heading in _SALESMAN)
    try:
        return staffed_route(problem, path, sheet.name_in(name), rough_number(number))
    except InputError as error:
        raise InputError(located(f"Row {row.number}", error.message)) from None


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
