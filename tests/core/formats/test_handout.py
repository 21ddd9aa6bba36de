"""A salesman's sheet in a workbook, and the links for his phone."""

import csv
from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

import openpyxl
import pytest

from core.formats.navigation import stages
from core.formats.routes import write_routes
from core.formats.tables.handout import Handout
from core.formats.tables.salesman_sheets import sheet_titles
from core.model.distances import Distances
from core.model.fleet import Pin
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.problem import Problem
from core.model.result import Status
from core.model.solution import Route
from core.runs.monitor import Monitor
from core.runs.options import Options
from tests.support.town import DAY, ROUTES, TOWN

PROBLEM = Problem(replace(TOWN, notes={"Phone": ("", "007", "=1+1", "+44 1632", "")}), **DAY)


@pytest.fixture
def result():
    monitor = Monitor(PROBLEM, Options())
    monitor.report_routes(ROUTES)
    return monitor.ledger.result()


def columns_of(sheet, header):
    columns = sheet.iter_cols(min_row=header)
    return {heading.value: cells for heading, *cells in columns}


def test_a_workbook_has_a_sheet_for_each_salesman_where_notes_stay_text(result, tmp_path):
    write_routes(path := tmp_path / "routes.xlsx", PROBLEM, result)
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["Routes", "Summary", "van 2", "bike"]
    van = columns_of(book["van 2"], header=4)
    assert [cell.value for cell in van["City"]] == ["Yard", "Mill", "Quay", "Yard"]
    assert [cell.value for cell in van["Arrive"]] == [None, "09:00", "09:50", "11:00"]
    assert [cell.value for cell in van["So far"]] == [None, 30, 70, 120]
    for phones in (van["Phone"], columns_of(book["Routes"], header=1)["Phone"]):
        assert [(cell.value, cell.data_type) for cell in phones[1:3]] == [
            ("007", "s"),
            ("=1+1", "s"),
        ]


def test_the_routes_csv_keeps_leading_zeros(result, tmp_path):
    write_routes(path := tmp_path / "routes.csv", PROBLEM, result)
    rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    assert rows[1]["Phone"] == "007"


def test_any_names_give_titles_that_a_spreadsheet_takes():
    names = ["routes", "A/B: [north]", "History", "'?'", "x" * 40, "X" * 40]
    assert list(sheet_titles(names, ["Routes"])) == [
        "routes (2)",
        "A B north",
        "History (2)",
        "Salesman",
        "x" * 31,
        "X" * 27 + " (2)",
    ]


def test_a_broken_rule_is_told_to_the_salesman_who_breaks_it():
    handout = Handout(PROBLEM, (Route((0, 1, 0), 0, 1), Route((4, 2, 3), 1, 0)))
    assert handout.violations(0) == []
    assert [told.startswith("The route of bike") for told in handout.violations(1)] == [True]


def test_links_take_four_stops_each_in_the_order_of_the_route():
    places = [(50 + city, -city / 2) for city in range(6)]
    instance = Instance(Distances.from_points(places, Metric.GREAT_CIRCLE))
    first, second = stages(instance, (0, 5, 4, 3, 2, 1, 0))
    assert (first.places, second.places) == (range(1, 5), range(5, 7))
    assert parse_qs(urlsplit(first.link).query) == {
        "api": ["1"],
        "waypoints": ["55.00000,-2.50000|54.00000,-2.00000|53.00000,-1.50000"],
        "destination": ["52.00000,-1.00000"],
    }
    assert parse_qs(urlsplit(second.link).query)["destination"] == ["50.00000,0.00000"]


def test_points_on_a_plane_get_no_links():
    assert not list(stages(TOWN, (0, 1, 0)))


@pytest.mark.parametrize(
    ("status", "verdict"),
    [
        (Status.OPTIMAL, "Proven optimal for these pins: 180"),
        (Status.UNKNOWN, "By hand: these routes break the rules"),
    ],
)
def test_a_file_claims_no_more_of_its_routes_than_the_window(result, status, verdict, tmp_path):
    pinned, result = replace(PROBLEM, pins=(Pin(1, 0, 1),)), replace(result, status=status)
    write_routes(book := tmp_path / "routes.xlsx", pinned, result)
    write_routes(tour := tmp_path / "routes.tour", pinned, result)
    assert ("result", verdict) in [
        row[:2] for row in openpyxl.load_workbook(book)["Summary"].values
    ]
    assert f"COMMENT : {verdict}" in tour.read_text().splitlines()
