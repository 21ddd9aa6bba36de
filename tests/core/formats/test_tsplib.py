import gzip
import math

import pytest

from core.errors import InputError
from core.formats.reading import read_instance, read_text
from core.formats.routes import read_routes
from core.model.checker import check
from core.model.problem import Problem
from resources import reference
from tests.support.data import tsplib_file

MATRIX = [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
POINTS = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 8\n"
TOURS = (
    "a280 att48 bayg29 bays29 berlin52 brg180 ch130 ch150 eil101 eil51 eil76 fri26 gr120 gr202 "
    "gr24 gr48 gr666 gr96 kroA100 kroC100 kroD100 lin105 pa561 pcb442 pr1002 pr2392 pr76 rd100 "
    "st70 tsp225 ulysses16 ulysses22"
)


@pytest.mark.parametrize("name", TOURS.split())
def test_each_published_tour_has_its_published_length(name):
    problem = Problem(read_instance(tsplib_file(name)).instance)
    routes, warnings = read_routes(tsplib_file(f"{name}.opt.tour"), problem)
    solution = check(problem, routes)
    optimum = next(row["total"] for row in reference("single_tour") if row["instance"] == name)
    assert (solution.value, solution.violations, warnings) == (int(optimum), (), ())


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "9 1 2 3 1 9 4 5 2 4 9 6 3 5 6 9"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
    ],
)
def test_explicit_layouts(layout, numbers):
    text = f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
    instance = read_text(f"{text}EDGE_WEIGHT_SECTION\n{numbers}").instance
    assert instance.distances.values.tolist() == MATRIX


@pytest.mark.parametrize(
    ("metric", "far", "cost"),
    [
        ("EUC_2D", "1.5 2", 3),
        ("EUC_3D", "2 3 6.2", 7),
        ("CEIL_2D", "3 4.01", 6),
        ("MAN_2D", "1.3 -2.3", 4),
        ("MAN_3D", "1.3 2.3 1", 5),
        ("MAX_2D", "1.3 -2.5", 3),
        ("MAX_3D", "1 2 7.4", 7),
        ("ATT", "10 0", 4),
        ("GEO", "0.30 0", 56),  # thirty minutes of latitude
    ],
)
def test_metrics(metric, far, cost):
    origin = " 0" * len(far.split())
    text = f"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {metric}\nNODE_COORD_SECTION\n1{origin}\n2 {far}"
    assert read_text(text).instance.distances.between(0, 1) == cost


def test_fixed_edges_are_required_of_every_problem():
    problem = Problem(read_instance(tsplib_file("linhp318")).instance)
    assert problem.required_legs == ((0, 213),)


def test_display_data_places_the_cities_of_a_matrix():
    instance = read_instance(tsplib_file("bays29")).instance
    assert instance.positions[0].tolist() == [1150, 1760]
    assert instance.distances.between(0, 1) == 107


def test_a_cvrp_file_gives_its_depot_and_warns_of_its_demands():
    demands = "DEMAND_SECTION\n1 4\n2 0\n3 4\nDEPOT_SECTION\n 2\n -1\nEOF"
    reading = read_text(f"TYPE : CVRP\nCAPACITY : 9\n{POINTS}{demands}")
    assert reading.instance.depot == 1
    assert "Left unused: CAPACITY and DEMAND_SECTION" in reading.warnings[0]


def test_cities_listed_out_of_order_keep_their_numbers():
    instance = read_text(POINTS.replace("1 0 0\n2 3 4", "2 3 4\n1 0 0")).instance
    assert (instance.positions.tolist(), instance.names) == ([[0, 0], [3, 4], [6, 8]], None)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (POINTS + "BACKHAUL_SECTION\n1 5", "Line 7: BACKHAUL_SECTION is not supported"),
        (POINTS + "FIXED_EDGES_SECTION\n1 7\n-1", "Line 8: there is no city 7"),
        (POINTS + "FIXED_EDGES_SECTION\n1 2 3\n-1", "Line 8: a fixed edge joins two"),
        (POINTS + "4 1 1", "DIMENSION is 3, but NODE_COORD_SECTION lists 4"),
        (POINTS + "DIMENSION: 4", "Line 7: DIMENSION is given twice"),
        (POINTS.replace("3 4", "3 4o"), "Line 5: '4o' is not a number"),
        (POINTS.replace("3 4", "3 nan"), "Line 5: 'nan' is not a number"),
        (POINTS.replace("3 4", "3 1e999"), "Line 5: inf is too large"),
        (POINTS.replace("3 4", "3"), "Line 5: a line of NODE_COORD_SECTION holds"),
        (POINTS.replace("3 6", "2 6"), "Line 6: city 2 is listed twice"),
        (POINTS.replace("EUC_2D", "XRAY1"), "Line 2: EDGE_WEIGHT_TYPE 'XRAY1'"),
        (POINTS.replace(": 3", ": three"), "Line 1: DIMENSION must be a number"),
        (POINTS.replace(": 3", ": 1000001"), "the limit is 1,000,000"),
        ("TYPE: SOP\n" + POINTS, "Line 1: TYPE 'SOP'"),
    ],
)
def test_a_bad_file_is_refused_with_its_line_and_cause(text, cause):
    with pytest.raises(InputError) as refusal:
        read_text(text)
    assert cause in str(refusal.value)


def test_a_packed_matrix_on_one_long_line(tmp_path):
    size = 300
    numbers = " ".join(str(a * size + b) for a in range(size) for b in range(size))
    head = f"DIMENSION: {size}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
    path = tmp_path / "long.atsp.gz"
    path.write_bytes(gzip.compress(f"{head}EDGE_WEIGHT_SECTION\n{numbers}".encode(), 1))
    values = read_instance(path).instance.distances.values
    assert (values[299, 298], values[150, 7]) == (89_998, 45_007)
    assert math.isfinite(values.sum())


def test_geom_is_whole_metres_between_decimal_degrees():
    places = "1 0 0\n2 0 0.5\n3 90 0\n4 0 180"
    text = f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: GEOM\nNODE_COORD_SECTION\n{places}"
    legs = read_text(text).instance.distances.between(0, [1, 2, 3])
    assert legs.tolist() == [55_662, 10_019_149, 20_038_297]  # of a girth of 40,076,593.8
