"""Routes as a table, one row a visit."""

from collections.abc import Iterator
from typing import BinaryIO

from core.errors import InputError, located
from core.files.source import Source
from core.formats.itinerary import coordinates, visits
from core.formats.options import Row
from core.formats.tables import delimited, workbook
from core.formats.tables.cells import is_number, rough_number
from core.formats.tables.sheet import Sheet, cell_at, place
from core.formats.tables.writing import Rows
from core.formats.tsplib.tours import routes_of_tours
from core.model.cities import find_city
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
    cities = _Cities(source, sheet, problem)
    if (header := _header(sheet)) is None:
        return routes_of_tours(source, problem, _bare_tours(sheet, cities))
    top, columns = header
    routes: dict[str, list[tuple[float | None, int]]] = {}
    route = ""
    for row in sheet.rows_from(top + 1):
        route = cell_at(row, columns.get("route", -1)).strip() or route  # as under merged cells
        stop = rough_number(cell_at(row, columns.get("stop", -1)).strip())
        routes.setdefault(route, []).append((stop, cities.of_visit(row, columns)))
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


def _bare_tours(sheet: Sheet, cities: "_Cities") -> list[list[int]]:
    """With no header: a route on each row, or one city on each."""
    rows = [
        [cities.at(row, column) for column, cell in enumerate(row.cells) if cell.strip()]
        for row in sheet.rows()
    ]
    return rows if any(len(row) > 1 for row in rows) else [[row[0] for row in rows]]


class _Cities:
    """`find_city` for a whole file, which cannot afford to search the names for each row."""

    def __init__(self, source: Source, sheet: Sheet, problem: Problem) -> None:
        self._source, self._sheet, self._instance = source, sheet, problem.instance
        self._places: dict[str, int | None] = {}  # None for a name that several cities share
        for city, name in enumerate(problem.instance.names or ()):
            self._places[name] = None if name in self._places else city
        self._warned = False

    def of_visit(self, row: Row, columns: dict[str, int]) -> int:
        name = self._sheet.name_in(cell_at(row, columns.get("name", -1)))
        if "city" not in columns or (name and not cell_at(row, columns["city"]).strip()):
            return self.at(row, columns["name"], by_name=True)
        city = self.at(row, columns["city"], confirmed=name)
        label = self._instance.label(city)
        if name and self._instance.names and name_key(name) != name_key(label):
            self._warn_once(
                f"Row {row.number}: city {city + 1} is {label}, not {name}. Numbers are followed."
            )
        return city

    def at(self, row: Row, column: int, *, by_name: bool = False, confirmed: str = "") -> int:
        text = self._sheet.name_in(cell_at(row, column))
        namesake = self._places.get(text)
        if not by_name and is_number(text):
            number = rough_number(text) or 0.0
            text = str(plain(number))
            quiet = namesake is None or confirmed or self._warned or namesake + 1 == number
            if quiet and number.is_integer() and 1 <= number <= self._instance.size:
                return int(number) - 1
        elif namesake is not None:
            return namesake
        try:
            named = by_name and self._instance.names
            city, warning = find_city(self._instance, f"name={text}" if named else text)
        except InputError as error:
            raise InputError(located(place(row.number, column), error.message)) from error
        if warning:
            self._warn_once(warning)
        return city

    def _warn_once(self, warning: str) -> None:
        if not self._warned:
            self._source.warn(warning)
        self._warned = True
