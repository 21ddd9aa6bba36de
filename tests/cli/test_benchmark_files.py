"""`check` and `convert` on the files of vehicle routing, the published solutions among them."""

import json

import numpy as np
import pytest

from cli import app
from core.formats.options import ReadOptions
from core.formats.problems import problem_of
from core.formats.project import read_project
from core.formats.reading import read_instance
from core.formats.routes import read_routes
from tests.support.data import vrp_files
from tests.support.files import INPUTS

FILES = INPUTS / "benchmarks"


@pytest.fixture
def toursmith(capsys):
    def run(*words):
        status = app.run([str(word) for word in words], open_window=None)
        return status, *capsys.readouterr()

    return run


def published(solution):
    return float(solution.read_text().rpartition("Cost")[2].strip(": \n"))


def checked(toursmith, solution, rounding):
    file = next(file for file in solution.parent.glob(f"{solution.stem}.*") if file != solution)
    words = ("check", file, solution, "--json", "--file-rules", "--rounding", rounding)
    status, out, err = toursmith(*words)
    assert (status, err, json.loads(out)["violations"]) == (0, "", []), solution.name
    return json.loads(out)["value"]


@pytest.mark.parametrize(
    ("folder", "rounding", "scale"),
    [
        *(("x", "nearest", 1), ("belgium", "nearest", 1)),
        *(("solomon", "tenths", 1), ("homberger", "tenths", 1), ("prizes", "tenths", 10)),
    ],
)
def test_published_solutions_have_their_published_values(folder, rounding, scale, toursmith):
    for solution in vrp_files(f"{folder}/*.sol"):
        assert checked(toursmith, solution, rounding) == published(solution) / scale, solution.name


@pytest.mark.parametrize("folder", ["multi-depot-windows", "site-dependent"])
def test_solutions_published_in_thousandths_of_each_leg(folder, toursmith):
    for solution in vrp_files(f"{folder}/*.sol"):
        reading = read_instance(solution.with_suffix(".vrp"))
        routes, _ = read_routes(solution, problem_of(reading, {}, pytest.fail))
        points = reading.instance.distances.points
        legs = np.concatenate([np.hypot(*np.diff(points[list(r)], axis=0).T) for r in routes])
        assert np.rint(1000 * legs).sum() == published(solution)
        assert checked(toursmith, solution, "none") == pytest.approx(legs.sum())


@pytest.mark.parametrize("pattern", ["augerat/*.vrp", "cordeau/*"])
def test_files_without_solutions_give_loads_and_a_capacity(pattern):
    for file in vrp_files(pattern):
        reading = read_instance(file, ReadOptions(file_rules=True))
        problem = problem_of(reading, {}, pytest.fail)
        assert (reading.warnings, problem.salesmen) == ((), "any")
        assert 0 < problem.demands.max() <= problem.capacity


def test_check_tells_the_salesmen_loads_durations_and_skipped_stops(toursmith):
    status, out, _ = toursmith("check", FILES / "depots.vrp", FILES / "depots.sol", "--json")
    assert status == 0
    assert json.loads(out) == {
        **{"valid": True, "value": 29, "objective": "total", "lengths": [12, 10], "violations": []},
        **{"salesmen": ["vehicles 1-2", "vehicle 4"], "loads": [9, 12], "durations": [20.5, 11]},
        "skipped": [6],
    }


def test_the_wrong_vehicle_breaks_its_capacity(toursmith, tmp_path):
    (tmp_path / "r.sol").write_text("Route #1: 2 3\nRoute #3: 4")
    status, out, _ = toursmith("check", FILES / "depots.vrp", tmp_path / "r.sol")
    assert (status, out.partition(".")[0]) == (1, "Not valid, 1 rule broken")


def test_convert_keeps_rules_in_vrplib_and_names_those_that_tsplib_loses(toursmith, tmp_path):
    assert toursmith("convert", FILES / "loads.vrp", tmp_path / "a.vrp") == (0, "", "")
    assert "CAPACITY : 10\n" in (tmp_path / "a.vrp").read_text()
    _, _, err = toursmith("convert", FILES / "depots.vrp", tmp_path / "a.tsp")
    assert "not kept: max duration, the stops' loads and times and fleet" in err


def test_convert_takes_options_into_a_project(toursmith, tmp_path):
    toursmith("convert", FILES / "loads.vrp", tmp_path / "a.toursmith")
    toursmith("convert", FILES / "loads.vrp", tmp_path / "b.toursmith", "--service", "2")
    plain, ruled = (read_project(tmp_path / f"{name}.toursmith").problem for name in "ab")
    assert (plain.capacity, ruled.capacity, ruled.service, ruled.demands.sum()) == (None, 10, 2, 18)


def test_routes_keep_their_vehicles_through_a_project(toursmith, tmp_path):
    file, project = FILES / "depots.vrp", tmp_path / "a.toursmith"
    toursmith("convert", file, project, "--routes", FILES / "depots.sol")
    toursmith("convert", file, tmp_path / "b.sol", "--routes", project)
    assert (tmp_path / "b.sol").read_text() == (FILES / "depots.sol").read_text()
