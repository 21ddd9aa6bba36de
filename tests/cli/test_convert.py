"""`convert`, and the reading of real files, through the command line."""

import csv
import json
from contextlib import nullcontext

import pytest

from cli import app, solve
from core.formats.project import read_project
from core.formats.reading import ReadOptions, read_instance
from core.methods.run import admit
from core.model.problem import Problem
from core.runs.options import Options
from resources.catalogue import EXAMPLES
from tests.support.brute_force import brute_force
from tests.support.files import INPUTS
from workers.pool import Pool

EXPECTED = [
    row | {"path": listing.with_name(row["file"])}
    for listing in (INPUTS / "expected.csv", INPUTS / "reported" / "expected.csv")
    for row in csv.DictReader(listing.read_text("utf-8").splitlines())
]


def toursmith(*words):
    return app.run([str(word) for word in words], open_window=None)


@pytest.fixture(scope="module")
def pool():
    with Pool() as pool:
        yield pool


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_each_sample_file_gives_its_answer(row, pool, monkeypatch, capsys):
    monkeypatch.setattr(solve, "Pool", lambda: nullcontext(pool))  # one worker for all
    status = toursmith("solve", row["path"], "--json", "--workers", 1, *row["options"].split())
    out, err = capsys.readouterr()
    if "warns" in row:
        warnings = " ".join(line for line in err.splitlines() if line.startswith("Warning"))
        assert row["warns"] in warnings
    if row["expected"].startswith("error: "):
        assert (status, out) == (2, "")
        assert row["expected"].removeprefix("error: ") in err.replace(row["file"], "")
    elif row["expected"] == "infeasible":
        assert (status, json.loads(out)["status"]) == (1, "infeasible")
        assert "León" in json.loads(out)["reason"]
    else:
        assert (status, json.loads(out)["status"]) == (0, "optimal")
        assert json.loads(out)["value"] == pytest.approx(float(row["expected"]), rel=1e-9)


def test_what_was_understood_is_one_line_on_standard_error(tmp_path, capsys):
    file = INPUTS / "reported" / "one_cell_and_other_numbers.csv"
    assert toursmith("convert", file, tmp_path / "a.csv") == 0
    out, err = capsys.readouterr()
    (line,) = err.splitlines()
    assert out == "" and line.startswith(f"Read {file.name}: 6 cities by latitude and longitude")
    assert line.endswith("Not used for the routes: 'rating' and 'reviews'.")


@pytest.mark.parametrize(
    "example", [each for each in EXAMPLES if not each.map_file], ids=lambda example: example.file
)
def test_each_example_opens_cleanly_and_suits_its_method(example):
    reading = read_instance(example.path, ReadOptions(file_rules=True))
    assert reading.warnings == ()
    problem = Problem(reading.instance, **reading.settings, **example.settings)
    method = admit(problem, Options(method=example.method))
    assert method.name == example.method


def test_converting_keeps_the_optimum_and_says_what_is_dropped(tmp_path, capsys):
    assert toursmith("convert", INPUTS / "no_road.csv", tmp_path / "a.atsp") == 0
    assert "names are not kept" in capsys.readouterr().err
    assert toursmith("convert", tmp_path / "a.atsp", tmp_path / "b.xlsx") == 0
    assert brute_force(Problem(read_instance(tmp_path / "b.xlsx").instance)) == 194


def test_a_table_gets_a_files_rules_only_when_asked(tmp_path):
    lines = ["TYPE: CVRP", "DIMENSION: 2", "CAPACITY: 9", "EDGE_WEIGHT_TYPE: EUC_2D"]
    lines += ["NODE_COORD_SECTION", "1 0 0", "2 3 4", "DEMAND_SECTION", "1 0", "2 5"]
    (given := tmp_path / "a.vrp").write_text("\n".join(lines))
    for flags in ((), ("--file-rules",)):
        assert toursmith("convert", given, tmp_path / "a.csv", *flags) == 0
        assert ("demand" in (tmp_path / "a.csv").read_text()) == bool(flags)


def test_reading_options_reach_the_reader(tmp_path):
    (tmp_path / "t.txt").write_bytes("Plan 2\nwho!a!b\nÅ!1.000!2\nB!3!4".encode("cp850"))
    options = ["--separator", "!", "--decimal", "comma", "--encoding", "cp850", "--first-row", 2]
    options += ["--kind", "points", "--columns", "x=b,y=2"]
    assert toursmith("convert", tmp_path / "t.txt", tmp_path / "t.csv", *options) == 0
    assert (tmp_path / "t.csv").read_text("utf-8-sig") == "name,x,y\nÅ,2,1000\nB,4,3\n"


def test_routes_are_converted_for_their_instance(tmp_path):
    (tmp_path / "r.txt").write_text("1 2 3 1\n1 4 5 6")
    words = (
        "convert",
        INPUTS / "triangle.csv",
        tmp_path / "r.json",
        "--routes",
        tmp_path / "r.txt",
    )
    assert toursmith(*words) == 0
    assert json.loads((tmp_path / "r.json").read_text())["lengths"] == [161, 125]


def test_a_project_keeps_its_runs(tmp_path):
    assert toursmith("convert", INPUTS / "version1.toursmith", tmp_path / "p.toursmith") == 0
    assert read_project(tmp_path / "p.toursmith").runs[0].result.value == 362


@pytest.mark.parametrize(
    ("name", "cause"), [("a.docx", "must end in"), ("a.tour", "--routes"), ("a.gpx", "latitude")]
)
def test_an_impossible_conversion_writes_nothing(tmp_path, capsys, name, cause):
    assert toursmith("convert", INPUTS / "triangle.csv", tmp_path / name) == 2
    assert cause in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
