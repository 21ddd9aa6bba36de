"""OSRM's real programs on the made-up town."""

import bz2
import gzip
import json
import os
import subprocess
import sys
from contextlib import closing
from types import SimpleNamespace
from urllib.request import ProxyHandler, build_opener

import numpy as np
import psutil
import pytest
from filelock import FileLock

from core.errors import InputError
from core.model.metrics import Metric, measure
from core.model.streets import Cost, Travel
from core.model.ways import route_line
from core.streets.tables import awaiting_streets
from tests.support import alderford as town
from tests.support.data import ROOT
from tests.support.processes import has_ended, wait_for
from tests.support.streets import needs_osrm, osrm_processes, places
from workers.streets import memory, preparing
from workers.streets.router import Router

pytestmark = needs_osrm

LANE = """<osm version="0.6"><node id="1" lat="50" lon="10"/><node id="2" lat="50.01" lon="10"/>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="{}"/></way></osm>"""


@pytest.fixture(scope="module")
def car():
    with closing(Router(str(town.MAP), Travel.CAR)) as router:
        yield router


@pytest.fixture
def lane(tmp_path, monkeypatch):
    """A map of one street, 1.11 km long, and an empty cache."""
    monkeypatch.setattr(preparing, "cache_folder", lambda: tmp_path)
    (path := tmp_path / "-a lane.osm.gz").write_bytes(
        gzip.compress(LANE.format("service").encode())
    )
    with closing(Router(str(path), Travel.CAR)) as router:
        yield router


@pytest.fixture
def tmp_path(tmp_path):
    """OSRM would end a path at its first blank."""
    (folder := tmp_path / "Jo's own\\files").mkdir(parents=True)
    return folder


def on_roads(router, *spots, names=None):
    instance = places(*spots, names=names)
    return router.measured(awaiting_streets(instance, router.source, router.travel, Cost.DISTANCE))


def cached(tmp_path):
    return [path for path in tmp_path.glob("roads/*") if path.is_dir()]


def kilometres_along(line):
    return measure(Metric.GREAT_CIRCLE, line[:-1, ::-1], line[1:, ::-1]).sum()


def test_a_one_way_street_binds_a_car_and_no_walker(car):
    ends = town.ONE_WAY_START, town.ONE_WAY_END
    driven = on_roads(car, *ends).distances.values
    assert driven[1, 0] > 1.5 * driven[0, 1]
    with closing(Router(str(town.MAP), Travel.FOOT)) as foot:
        walked = on_roads(foot, *ends)
    assert walked.distances.values == pytest.approx(driven[0, 1] * (1 - np.eye(2)), abs=0.005)
    assert walked.streets.minutes.values[0, 1] == pytest.approx(driven[0, 1] / 5 * 60, rel=0.05)


def test_the_way_across_the_river_takes_the_bridge_and_is_as_long_as_its_leg(car):
    instance = on_roads(car, town.NORTH_BANK, town.SOUTH_BANK)
    car.draw(instance, [(0, 1)])
    line = route_line(instance, (0, 1))
    assert np.hypot(*(line - town.BRIDGE).T).min() < 0.0002
    assert kilometres_along(line[1:-1]) == pytest.approx(instance.distances.values[0, 1], rel=0.01)
    assert line[[0, -1]].tolist() == [[*town.NORTH_BANK], [*town.SOUTH_BANK]]


def test_legs_equal_the_routes_that_osrm_gives_one_by_one(car):
    spots = [town.MARKET, town.NORTH_BANK, town.SOUTH_BANK, town.ONE_WAY_END]
    streets = on_roads(car, *spots).streets
    for a, b in np.argwhere(1 - np.eye(4)):
        leg = "{:.6f},{:.6f};{:.6f},{:.6f}".format(*spots[a], *spots[b])
        with build_opener(ProxyHandler({})).open(f"{car.address}/route/v1/car/{leg}") as answer:
            route = json.load(answer)["routes"][0]
        assert streets.kilometres.values[a, b] * 1000 == pytest.approx(route["distance"], abs=1)
        assert streets.minutes.values[a, b] * 60 == pytest.approx(route["duration"], abs=0.3)


def test_stops_that_are_far_or_cut_off_are_named(car):
    spots = town.MARKET, town.BRIDGE, town.ISLAND, town.spot(0, 2000)
    far, apart = car.findings(
        on_roads(car, *spots, names=("Market", "Toll", "Isle", "Moor")), np.arange(4)
    )
    assert far.startswith("Far from a road: Moor (") and "Isle" not in far
    assert apart.startswith("Cut off from the other stops: Isle. ")
    with pytest.raises(InputError, match=r"No road is within 10 km of Away \(\d\d\.\d km\)"):
        on_roads(car, town.MARKET, town.spot(0, 30_000), names=("Market", "Away"))


def test_an_island_is_named_on_a_map_so_large_that_osrm_would_pass_it_over(lane, tmp_path):
    spots = [(10 + k // 2 / 1000, 50 + k % 2 / 5000) for k in range(800)]
    spots += [(10.1, 49.9985), (10.101, 49.9985)]
    teeth = [(k, k + 1) for k in range(1, 803, 2)]  # of a comb, and last the island's street
    text = "".join(f'<node id="{k}" lon="{x}" lat="{y}"/>' for k, (x, y) in enumerate(spots, 1))
    for number, nodes in enumerate([range(1, 800, 2), *teeth], 1):
        members = "".join(f'<nd ref="{node}"/>' for node in nodes)
        text += f'<way id="{number}">{members}<tag k="highway" v="residential"/></way>'
    (path := tmp_path / "coast.osm").write_text(f'<osm version="0.6">{text}</osm>')
    with closing(Router(str(path), Travel.CAR)) as router:
        stops = on_roads(router, (10, 50), (10.05, 49.9985), spots[-1], names=("A", "B", "Isle"))
        (found,) = router.findings(stops, np.arange(3))
    assert found.startswith("On a road that is cut off from the rest: Isle (167 m). ")


def test_the_server_listens_on_loopback_only(car):
    car.server()
    sockets = [each for child in osrm_processes() for each in child.net_connections()]
    assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}


def test_the_server_ends_with_a_toursmith_that_is_killed():
    script = (
        "import sys; from workers.streets.router import Router, Travel\n"
        "router = Router(sys.argv[1], Travel.CAR); router.server(); print(flush=True); input()"
    )
    command, pipe = [sys.executable, "-c", script, town.MAP], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, cwd=ROOT) as parent:
        parent.stdout.readline()
        family = psutil.Process(parent.pid).children(recursive=True)
        assert osrm_processes(parent.pid)
        parent.kill()
    wait_for(lambda: all(map(has_ended, family)))


def test_a_map_is_prepared_once_and_again_only_if_the_cache_is_damaged(lane, tmp_path):
    def prepares():
        heard = []
        lane.server(lambda doing, share: heard.append(doing))
        lane.close()
        return any("Preparing" in doing for doing in heard)

    assert [prepares(), prepares()] == [True, False]
    next(cached(tmp_path)[0].glob("*.hsgr")).unlink()
    assert prepares()
    assert on_roads(lane, (10, 50), (10, 50.01)).distances.values[0, 1] == pytest.approx(1.11, 0.01)


def test_the_cache_keeps_the_eight_maps_last_used_and_a_draft_in_the_making(lane, tmp_path):
    lane.server()
    lane.close()
    (own,) = (each for each in (tmp_path / "roads").iterdir() if each.is_dir())
    names = [own.name, *(f"{k}-car" for k in range(9)), "killed.draft", "busy.draft"]
    for age, name in enumerate(names):
        own.with_name(name).mkdir(exist_ok=True)
        os.utime(own.with_name(name), (age, age))
    with FileLock(own.with_name("busy.lock")):
        lane.server()
    kept = {each.name for each in own.parent.iterdir() if each.is_dir()}
    assert kept == {own.name, *(f"{k}-car" for k in range(2, 9)), "busy.draft"}


def test_cancelling_leaves_no_process_and_nothing_in_the_cache(lane, tmp_path):
    def watch(doing, share):
        if "Preparing" in doing:
            raise KeyboardInterrupt

    before = osrm_processes()
    with pytest.raises(KeyboardInterrupt):
        lane.server(watch)
    assert (osrm_processes(), cached(tmp_path)) == (before, [])


def test_a_map_too_large_for_the_memory_is_refused_beforehand(lane, monkeypatch):
    needed = memory.needed_memory(town.MAP, lambda doing, share: None)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=needed - 1))
    monkeypatch.setattr(preparing, "Child", None)
    with pytest.raises(InputError, match="Take an extract of a smaller region"):
        Router(str(town.MAP), Travel.CAR).server()


@pytest.mark.parametrize(
    ("text", "message"),
    [(LANE.format("footway"), "has no roads for travel by car"), ("<osm", "damaged or cut short")],
)
def test_a_useless_map_is_refused(lane, tmp_path, text, message):
    (path := tmp_path / "bad.osm").write_text(text)
    with pytest.raises(InputError, match=message):
        Router(str(path), Travel.CAR).server()
    assert not cached(tmp_path)


@pytest.mark.parametrize(
    ("suffix", "spoilt"),
    [
        ("pbf", lambda: town.MAP.read_bytes()[:20_000]),
        ("pbf", lambda: town.MAP.read_bytes()[:2000] + bytes(40_000)),
        ("pbf", lambda: b"<html>Not found</html>"),
        ("gz", lambda: gzip.compress(LANE.encode())[:-20]),
        ("bz2", lambda: bz2.compress(LANE.encode())[:-20]),
    ],
)
def test_a_broken_download_is_called_so(lane, tmp_path, suffix, spoilt):
    (path := tmp_path / f"bad.osm.{suffix}").write_bytes(spoilt())
    with pytest.raises(InputError, match=f"{path.name}: The map is damaged"):
        Router(str(path), Travel.CAR).server()
