"""Real roads through the commands and from Python."""

import json
import shutil
from itertools import pairwise, permutations

import pytest

import toursmith as ts
from cli import app
from core.formats.project import read_project
from core.model.ways import missing_ways
from tests.support import alderford as town
from tests.support.stand_in import stand_in
from tests.support.streets import needs_osrm, osrm_processes, write_places

CREDIT = "© OpenStreetMap contributors"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    def run(words, *more):
        status = app.run([*words.split(), *map(str, more)], open_window=None)
        return status, *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    spots = {"North": town.NORTH_BANK, "Depot": town.MARKET, "South": town.SOUTH_BANK}
    write_places(tmp_path / "stops.csv", **spots, Stall=town.ONE_WAY_END)
    (tmp_path / "routes.json").write_text("[[2, 1, 3, 4, 2]]")
    return run


@needs_osrm
def test_solve_finds_the_best_drive_and_ends_its_server(run):
    before = osrm_processes()
    status, out, err = run("solve stops.csv --json --workers 1 --cost time --roads", town.MAP)
    minutes = ts.read_problem("stops.csv", roads=town.MAP).travel.table.values
    tours = ((1, *order, 1) for order in permutations((0, 2, 3)))
    best = min(sum(minutes[leg] for leg in pairwise(tour)) for tour in tours)
    answer = json.loads(out)
    assert (status, answer["status"], answer["routes"][0][0]) == (0, "optimal", 2)
    assert [answer["value"], *answer["durations"]] == pytest.approx([best, best])
    assert "minutes on real roads" in err and CREDIT in err
    assert osrm_processes() == before


@needs_osrm
@pytest.mark.parametrize("suffix", ["gpx", "geojson", "kml"])
def test_exports_follow_the_streets_and_give_credit(run, tmp_path, suffix):
    assert run(f"convert stops.csv o.{suffix} --routes routes.json --roads", town.MAP)[0] == 0
    text = (tmp_path / f"o.{suffix}").read_text("utf-8")
    assert CREDIT in text and text.count("52.4") > 100
    positions = (
        ts.read_instance(f).instance.positions.tolist() for f in ("stops.csv", f"o.{suffix}")
    )
    assert next(positions) == next(positions)


@needs_osrm
def test_a_project_needs_neither_its_map_nor_osrm(run, tmp_path, monkeypatch):
    shutil.copy(town.MAP, "town.osm.pbf")
    run("convert stops.csv day.toursmith --routes routes.json --roads town.osm.pbf")
    expected = json.loads(run("check stops.csv routes.json --json --roads town.osm.pbf")[1])
    (tmp_path / "town.osm.pbf").unlink()
    monkeypatch.setenv("OSRM_DIR", str(tmp_path))
    assert json.loads(run("check day.toursmith routes.json --json")[1]) == expected
    timed = json.loads(run("check day.toursmith routes.json --json --cost time")[1])
    assert timed["value"] == pytest.approx(expected["durations"][0])
    assert not missing_ways(read_project("day.toursmith").instance, [(1, 0, 2, 3, 1)])
    (tmp_path / "other.json").write_text("[[2, 4, 3, 1, 2]]")
    status, _, err = run("convert day.toursmith other.gpx --routes other.json")
    assert status == 0 and "drawn as straight lines" in err and "There is no map file" in err


def test_a_server_is_asked_only_once_the_user_has_named_it(run, monkeypatch):
    with stand_in() as peer:
        address = peer.address.replace("//", "//me:secret@")
        _, _, err = run("convert stops.csv day.toursmith --travel foot --roads", address)
        assert "ignores the one that is chosen" in err
        assert read_project("day.toursmith").instance.streets.source == peer.address
        monkeypatch.setattr("workers.streets.files._named_servers", set())
        peer.asked.clear()
        _, _, err = run("convert day.toursmith o.gpx --routes routes.json")
        assert "name that server (--roads)" in err and not peer.asked


def test_a_failing_server_leaves_the_old_file_whole(run, tmp_path):
    (tmp_path / "day.toursmith").write_text("old")
    with stand_in() as peer:
        peer.faults = ["short"]
        status, _, err = run("convert stops.csv day.toursmith --roads", peer.address)
    assert (status, (tmp_path / "day.toursmith").read_text()) == (2, "old")
    assert "left out a part" in err


def test_a_script_writes_routes_along_the_streets(run, tmp_path):
    with stand_in() as peer:
        problem = ts.read_problem("stops.csv", roads=peer.address, service="5 min")
        result = ts.solve(problem)
        ts.write_routes("o.geojson", problem, result)
    line = json.loads((tmp_path / "o.geojson").read_text("utf-8"))["features"][0]["geometry"]
    assert len(line["coordinates"]) == 1 + 4 * 4
    assert result.durations[0] == pytest.approx(result.value * 1000 / 600 + 15)


def test_without_roads_the_terminal_says_that_lines_are_straight(run):
    err = run("check stops.csv routes.json")[2]
    assert "Distances are straight lines." in err and "(--roads)" in err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--roads town.osm --speed 30", "bring their own travel times"),
        ("--roads town.osm --durations stops.csv", "bring their own travel times"),
        ("--cost time", "needs real roads (--roads)"),
        ("--travel foot", "needs a map file (--roads)"),
        ("--roads localhost:5000", "There is no map file localhost:5000"),
        ("--roads routes.json", "is not an OpenStreetMap extract"),
        ("--roads town.osm", "-m pip install --no-deps"),
    ],
)
def test_what_cannot_work_is_refused_with_the_cure(run, tmp_path, monkeypatch, words, message):
    (tmp_path / "town.osm").touch()
    monkeypatch.delenv("OSRM_DIR", raising=False)
    monkeypatch.setattr("workers.streets.programs._usual_folders", list)
    status, _, err = run(f"check stops.csv routes.json {words}")
    assert status == 2 and message in err


def test_roads_need_latitudes_and_longitudes():
    with pytest.raises(ts.InputError, match="need the latitude and longitude"):
        ts.read_problem(ts.EXAMPLES / "path7.atsp", roads=town.MAP)


def test_a_map_in_the_place_of_the_stops_is_called_a_map(run):
    status, _, err = run("solve", town.MAP)
    assert status and "is a map, and holds no stops" in err and "--roads" in err
