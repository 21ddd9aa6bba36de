"""A working day from its files to its answer, on a town small enough to plan by hand.

Mill and Forge lie 10 and 20 along one road, and Quay 24 along another, 26 from Mill.
At a speed of 60 a leg takes as many minutes as it is long.
"""

import argparse
import csv
import json
from xml.etree import ElementTree

import openpyxl
import pytest

from cli import app
from cli.problem_options import problem_from
from cli.reading import reading_from
from cli.solve import add_parser
from tests.support.problems import record

DAY = """name,x,y,phone,parcels,open from,open until
Mill,10,0,0100,5,08:30,09:00
Depot,0,0,,,08:00,17:00
Forge,20,0,+44 1,6,08:00,08:25
Quay,0,24,007,4,10:00,11:00
"""
FLEET = "name,count,end,capacity,cost\nvan,2,,11,3\nbike,1,anywhere,4,\n"
TIMES = ("--speed", "60", "--service", "5")
ONE_VAN = (*TIMES, "--capacity", "11", "--salesmen", "1")
WITH_FLEET = (*TIMES, "--fleet", "fleet.csv")


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "day.csv").write_text(DAY)
    (tmp_path / "fleet.csv").write_text(FLEET)
    (tmp_path / "plan.json").write_text("[[2, 3, 1, 2], [2, 4]]")

    def run(command, *words, file="day.csv"):
        alone = ("--workers", "1") if command == "solve" else ()
        return app.run([command, file, *words, *alone], open_window=None), *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("options", "value"),
    [
        (TIMES, 20 + 10 + 26 + 24),
        ((*TIMES, "--capacity", "20", "--max-duration", "1h"), 40 + 48),
        ((*TIMES, "--salesmen", "1..3", "--objective", "longest-day"), 24 + 5 + 24),
        ((*ONE_VAN, "--skip-cost", "50"), 40 + 50),
        (WITH_FLEET, 40 + 3 + 24),
    ],
)
def test_a_day_is_proved(run, options, value):
    """In this process, which spares each case the start of a worker."""
    add_parser((parser := argparse.ArgumentParser()).add_subparsers())
    arguments = parser.parse_args(["solve", "day.csv", *options])
    recorder = record(problem_from(arguments, reading_from(arguments)), "auto")
    assert recorder.proved and recorder.incumbent.value == value


def test_without_its_rules_a_day_is_the_tour_that_it_always_was(run):
    _, out, err = run("solve", "--json")
    answer = json.loads(out)
    assert answer["value"] == pytest.approx(10 + 10 + (20**2 + 24**2) ** 0.5 + 24)
    assert answer["routes"][0][0] == 1 and "--file-rules" in err


def test_clock_times_need_a_speed(run):
    status, _, err = run("solve", "--file-rules")
    assert status == 2 and "--speed" in err


def test_a_day_that_cannot_be_done_says_why_and_offers_the_most_stops(run):
    status, out, err = run("solve", *TIMES, "--capacity", "5")
    assert status == 1 and "Forge wants 6" in out and "--most-stops" in err


def test_the_most_stops_are_not_offered_where_none_can_be_served(run):
    status, _, err = run("solve", *TIMES, "--capacity", "1")
    assert status == 1 and "--most-stops" not in err


def test_the_most_stops_are_told_without_the_prices_that_force_them(run, tmp_path):
    status, out, _ = run("solve", *ONE_VAN, "--most-stops", "--output", "most.json")
    assert status == 0
    assert out.splitlines()[:2] == [
        "Planned 2 of 3 stops: no plan leaves out fewer",
        "Proven optimal: 40",
    ]
    assert out.splitlines()[-1] == "Left out, 1 stop: Quay"
    answer = json.loads((tmp_path / "most.json").read_text())
    assert (answer["value"], answer["bound"], answer["skipped"]) == (40, 40, [4])


def test_where_no_stop_can_be_served_the_cause_is_still_named(run):
    status, out, _ = run("solve", *TIMES, "--capacity", "1", "--most-stops")
    assert status == 1 and "Leaving out stops does not help." in out and " wants " in out


def test_the_terminal_shows_salesmen_loads_and_clock_times(run):
    assert run("check", "plan.json", *WITH_FLEET)[1].splitlines()[1:] == [
        "Route 1 (van): 2 stops, length 40, load 11 of 11, 08:00 to 08:50 (50 min), closed",
        "  08:00  Depot",
        "  08:20  Forge  demand 6  open 08:00-08:25",
        "  08:35  Mill   demand 5  open 08:30-09:00",
        "  08:50  Depot",
        "Route 2 (bike): 1 stop, length 24, load 4 of 4, 09:36 to 10:05 (29 min), open",
        "  09:36  Depot",
        "  10:00  Quay   demand 4  open 10:00-11:00",
    ]


def test_the_json_has_salesmen_loads_and_schedules(run, tmp_path):
    run("convert", "out.json", "--routes", "plan.json", *WITH_FLEET)
    answer = json.loads((tmp_path / "out.json").read_text())
    facts = [answer[key] for key in ("salesmen", "loads", "durations", "skipped")]
    assert facts == [["van", "bike"], [11, 4], [50, 29], []]
    assert answer["schedules"][1] == {
        "arrive": [576, 600],
        "begin": [576, 600],
        "leave": [576, 605],
    }


def test_the_table_of_routes_gains_only_the_columns_that_apply(run, tmp_path):
    def table(*options):
        run("convert", "out.csv", "--routes", "plan.json", *options)
        return list(csv.reader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))

    header, _, forge, *_ = table(*WITH_FLEET)
    assert header[:8] == ["route", "stop", "city", "name", "leg", "cumulative", "x", "y"]
    assert header[8:] == ["salesman", "arrive", "begin", "leave", "demand", "load", "phone"]
    assert forge[8:] == ["van", "08:20", "08:20", "08:25", "6", "6", "'+44 1"]
    assert table()[0][8:] == ["phone", "parcels", "open from", "open until"]


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "json", "tour"])
def test_routes_read_back_with_their_depots_ends_and_salesmen(run, tmp_path, suffix):
    """Left to itself, the checker would give Quay to the cheaper of the two who can take it."""
    (tmp_path / "two.csv").write_text(
        "name,start,end,cost\ncheap,Mill,Depot,1\n=dear,Mill,Depot,9\n"
    )
    (tmp_path / "given.csv").write_text("route,name,salesman\n1,Mill,=dear\n,Quay,\n,Depot,\n")
    options = (*TIMES, "--fleet", "two.csv", "--skip-cost", "100")
    run("convert", f"out.{suffix}", "--routes", "given.csv", *options)
    finding = json.loads(run("check", f"out.{suffix}", *options, "--json")[1])
    assert (finding["valid"], finding["value"]) == (True, 26 + 24 + 9 + 100)
    assert (finding["salesmen"], finding["skipped"]) == (["=dear"], [3])


def test_a_salesman_who_is_not_in_the_fleet_is_refused_with_his_row(run, tmp_path):
    (tmp_path / "given.csv").write_text("route,name,salesman\n1,Depot,lorry\n1,Quay,lorry\n")
    status, _, err = run("check", "given.csv", *WITH_FLEET)
    assert status == 2 and "Row 2: There is no salesman 'lorry'" in err


def test_maps_tell_depots_from_stops_and_mark_those_left_out(run, tmp_path):
    (tmp_path / "geo.csv").write_text("name,lat,lon,city\nA,0,0,a\nB,0,1,b\nC,0,2,c\nD,0,3,d\n")
    (tmp_path / "fleet.csv").write_text("name,start,end\nvan,B,D\n")
    (tmp_path / "plan.json").write_text("[[2, 1, 4]]")
    options = ("--routes", "plan.json", "--fleet", "fleet.csv", "--skip-cost", "1")
    for name in ("out.geojson", "out.gpx"):
        assert run("convert", name, *options, file="geo.csv")[0] == 0
    features = json.loads((tmp_path / "out.geojson").read_text())["features"]
    line, *points = (feature["properties"] for feature in features)
    assert (line["salesman"], line["cities"]) == ("van", [2, 1, 4])
    assert [point.get("route") for point in points] == [1, None, None, None]
    assert points[2] == {"name": "C", "city": 3, "skipped": True, "city (note)": "c"}
    notes = [each.text for each in ElementTree.parse(tmp_path / "out.gpx").findall(".//{*}desc")]
    assert {"route: left out; city: c", "salesman: van"} <= set(notes)


def test_a_workbook_takes_the_whole_day(run, tmp_path):
    status, _, err = run("convert", "day.xlsx", "--fleet", "fleet.csv")
    assert status == 0 and "Warning" not in err
    assert openpyxl.load_workbook(tmp_path / "day.xlsx").sheetnames == ["Cities", "Fleet"]
    status, out, _ = run("check", "plan.json", *TIMES, file="day.xlsx")
    assert (status, out.splitlines()[0]) == (0, "Valid. Value (total): 67")


def test_rules_that_cannot_be_read_do_not_stop_a_conversion(run, tmp_path):
    (tmp_path / "day.csv").write_text(DAY.replace("09:00", "soon"))
    status, _, err = run("convert", "out.csv")
    assert status == 0 and "--file-rules" in err
    assert "08:30,soon" in (tmp_path / "out.csv").read_text()
