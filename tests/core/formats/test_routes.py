import json
from xml.etree import ElementTree

import openpyxl
import pytest

from core.errors import InputError
from core.formats.reading import ReadOptions, read_text
from core.formats.routes import read_routes, write_routes
from core.model.distances import Distances
from core.model.fleet import Pin
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.solution import Route
from tests.support.files import result_of
from tests.support.problems import matrix_problem

NAMES = ("Depot", "=1+1", "Mühle", "2")
COSTS = [[0, 1, 20, 3], [1, 0, 4, 5], [19, 4, 0, 6], [3, 5, 6, 0]]


def read(tmp_path, name, text, **settings):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return read_routes(tmp_path / name, matrix_problem(COSTS, NAMES, **settings))


def written(tmp_path, name, problem, routes):
    write_routes(tmp_path / name, problem, result_of(problem, routes))
    return tmp_path / name


def test_the_csv_has_a_mark_a_row_a_visit_and_no_formula(tmp_path):
    problem = matrix_problem(COSTS, NAMES, salesmen=2, open_routes=1)
    assert written(tmp_path, "r.csv", problem, [(0, 2, 0), (0, 1, 3)]).read_bytes().decode() == (
        "\ufeffroute,stop,city,name,leg,cumulative\r\n"
        "1,0,1,Depot,0,0\r\n1,1,3,Mühle,20,20\r\n1,2,1,Depot,19,39\r\n"
        "2,0,1,Depot,0,0\r\n2,1,2,'=1+1,1,1\r\n2,2,4,2,5,6\r\n"
    )


def test_a_name_in_a_workbook_is_an_unchanged_string(tmp_path):
    path = written(tmp_path, "r.xlsx", matrix_problem(COSTS, NAMES), [(0, 1, 2, 3, 0)])
    page = openpyxl.load_workbook(path)["Routes"]
    assert [(cell.value, cell.data_type) for cell in page["D"][1:5]] == [(n, "s") for n in NAMES]
    assert page["F6"].value == 14


@pytest.mark.parametrize(
    ("name", "text", "settings", "routes"),
    [
        ("a.tour", "TOUR_SECTION\n3 4 1 2 -1", {}, [(0, 1, 2, 3, 0)]),
        ("a.tour", "TOUR_SECTION\n0 1 2 3 -1", {}, [(0, 1, 2, 3, 0)]),
        ("a.tour", "TOUR_SECTION\n1 2 3 4", {"open_routes": "all"}, [(0, 1, 2, 3)]),
        ("a.tour", "TOUR_SECTION\n1 2 1 3 4 -1", {"salesmen": 2}, [(0, 1, 0), (0, 2, 3, 0)]),
        ("a.tour", "TOUR_SECTION\n1 2 5 3 4 -1", {"salesmen": 2}, [(0, 1, 0), (0, 2, 3, 0)]),
        ("a.txt", "1 2 1\n1 3 4", {}, [(0, 1, 0), (0, 2, 3)]),
        ("a.csv", "1\n3\n2\n4", {}, [(0, 2, 1, 3, 0)]),
        ("a.csv", "Name\nDepot\nmühle\n2\n'=1+1", {}, [(0, 2, 3, 1, 0)]),
        ("a.csv", "Plan\nCity;Route\n1;a\n3;a\n1;\n1;b\n4;b", {}, [(0, 2, 0), (0, 3)]),
        ("a.csv", "route,stop,city\n1,2,1\n1,0,1\n1,1,3", {}, [(0, 2, 0)]),
        ("a.csv", "route,city\n1,Depot\n1,name=2", {}, [(0, 3)]),
        ("a.json", "[[1, 2, 1], [1, 4]]", {}, [(0, 1, 0), (0, 3)]),
    ],
)
def test_routes_as_others_write_them(tmp_path, name, text, settings, routes):
    assert list(read(tmp_path, name, text, **settings)[0]) == routes


def test_a_number_is_a_position_even_where_it_is_a_name(tmp_path):
    routes, warnings = read(tmp_path, "a.csv", "route,city\n1,1\n1,2")
    assert routes == ((0, 1),)
    assert "name=2" in warnings[0]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.csv", "route,city\n1,1\n1,9", "Row 3, column B: There is no city 9"),
        ("a.csv", "route,city\n1,Muhle", "Did you mean 'Mühle'"),
        ("a.csv", "route,city", "no routes"),
        ("a.tour", "TOUR_SECTION\n1\n9\n-1", "Line 3: there is no city 9"),
        ("a.tour", "DIMENSION: 3\nTOUR_SECTION\n1 2 3 -1", "DIMENSION is 3"),
        ("a.json", '{"routes": [[1, 0]]}', "numbered from 1 to 4"),
    ],
)
def test_bad_routes_are_refused(tmp_path, name, text, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, name, text)


def test_exports_show_the_cities_that_a_leg_passes(tmp_path):
    roads = read_text("from,to,km\nA,B,1\nB,C,0\nC,D,4", ReadOptions(pass_through=True))
    problem, routes = Problem(roads.instance), [(0, 1, 2, 3, 0)]
    assert written(tmp_path, "r.csv", problem, routes).read_text("utf-8").endswith("5,10,C > B\n")
    ways = json.loads(written(tmp_path, "r.json", problem, routes).read_text())["ways"]
    assert ways == [[1, 2, 3, 4, 3, 2, 1]]


def test_map_formats_hold_each_route_and_no_markup(tmp_path):
    problem = Problem(read_text("name,lat,lon\n<b>&,0,170\nB,10,-170").instance)
    gpx = ElementTree.parse(written(tmp_path, "r.gpx", problem, [(0, 1, 0)]))
    points = [(point.get("lon"), point[0].text) for point in gpx.iterfind("{*}rte/{*}rtept")]
    assert points == [("170.0", "<b>&"), ("-170.0", "B"), ("170.0", "<b>&")]
    line = json.loads(written(tmp_path, "r.geojson", problem, [(0, 1, 0)]).read_text())
    assert line["features"][0]["geometry"]["coordinates"][0] == [[170, 0], [180, 5]]


def test_a_map_format_needs_geographic_cities(tmp_path):
    with pytest.raises(InputError, match="latitude and longitude"):
        written(tmp_path, "r.gpx", matrix_problem(COSTS), [(0, 1, 2, 3, 0)])
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx", "plan.json"])
def test_with_pins_a_file_tells_alike_salesmen_apart(tmp_path, name):
    instance = Instance(Distances.from_points([[0, 0], [1, 0], [0, 1], [2, 2]]))
    problem = Problem(instance, salesmen=3, pins=(Pin(1, 0, 1),))
    routes = (Route((0, 2, 0), 0, 2), Route((0, 1, 0), 0, 1), Route((0, 3, 0), 0, 0))
    write_routes(tmp_path / name, problem, result_of(problem, routes))
    found = read_routes(tmp_path / name, problem)[0]
    assert {route[1]: route.number for route in found} == {2: 2, 1: 1, 3: 0}
