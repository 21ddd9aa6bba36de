"""Matrices as JSON, in the layouts that the services document."""

import json
import math

import pytest

import toursmith
from core.errors import InputError
from core.formats.reading import ReadOptions, read_instance, read_text

METRES = [[0, 1500, 700], [1400, 0, None], [800, 2100, 0]]
SECONDS = [[0, 90, 30], [120, 0, None], [60, 150, 0]]
COSTS = [[0, 1500, 700], [1400, 0, math.inf], [800, 2100, 0]]
MINUTES = [[0, 1.5, 0.5], [2, 0, math.inf], [1, 2.5, 0]]
NAMES = ["Yard", "Mill", "Quay"]
SPOTS = [{"name": name, "location": [8 + at / 100, 50]} for at, name in enumerate(NAMES)]


def element(a, b):
    if METRES[a][b] is None:
        return {"status": "ZERO_RESULTS"}
    amounts = {"distance": {"value": METRES[a][b]}, "duration": {"value": SECONDS[a][b]}}
    return {**amounts, "status": "OK"}


def route_element(a, b):
    given = {"originIndex": a, "destinationIndex": b, "distanceMeters": METRES[a][b]}
    found = {"duration": f"{SECONDS[a][b]}s", "condition": "ROUTE_EXISTS"}
    rest = {"condition": "ROUTE_NOT_FOUND"} if METRES[a][b] is None else found
    return {key: value for key, value in given.items() if value} | {"status": {}} | rest


OSRM = {"code": "Ok", "distances": METRES, "durations": SECONDS}
OSRM |= {"sources": SPOTS, "destinations": SPOTS}
GOOGLE = {"origin_addresses": NAMES, "destination_addresses": NAMES, "status": "OK"}
GOOGLE["rows"] = [{"elements": [element(a, b) for b in range(3)]} for a in range(3)]
REPLIES = {
    "osrm": OSRM,
    "openrouteservice": {"durations": SECONDS, "distances": METRES, "metadata": {"query": {}}},
    "distance matrix": GOOGLE,
    "routes": [route_element(a, b) for b in (2, 0, 1) for a in range(3)],
}


def read(document, **options):
    return read_text(json.dumps(document), ReadOptions(**options), "reply.json")


@pytest.mark.parametrize("service", REPLIES)
def test_distances_are_costs_and_durations_are_minutes_of_travel(service):
    reading = read_text(json.dumps(REPLIES[service], indent=1))  # pasted, and so without a suffix
    assert reading.instance.distances.values.tolist() == COSTS
    assert reading.settings["durations"].values.tolist() == MINUTES
    assert reading.settings["clock"] and not reading.warnings


def test_a_bare_array_and_durations_alone_keep_their_numbers():
    for document in (METRES, {"code": "Ok", "durations": METRES}):
        reading = read(document)
        assert (reading.instance.distances.values.tolist(), reading.settings) == (COSTS, {})


def test_the_durations_may_be_chosen_as_the_costs():
    assert read(OSRM, columns={"cost": "duration"}).instance.distances.values[0, 1] == 90


def test_a_speed_takes_the_place_of_the_durations(tmp_path):
    (tmp_path / "reply.json").write_text(json.dumps(OSRM))
    problem = toursmith.read_problem(tmp_path / "reply.json", speed=30_000)
    assert (problem.speed, problem.durations) == (30_000, None)
    unused = read(OSRM, file_times=False)
    assert not unused.settings and "durations are not used" in unused.summary


def test_what_stands_beside_a_matrix_gives_its_names_or_is_named_as_unused():
    reading = read({"distance_matrix": METRES, "addresses": NAMES, "num_vehicles": 2})
    assert reading.instance.names == tuple(NAMES)
    assert reading.summary.endswith("Not used for the routes: 'num_vehicles'.")


def test_places_give_names_and_positions_and_match_the_columns_to_the_rows():
    turned = {"distances": [row[::-1] for row in METRES], "destinations": SPOTS[::-1]}
    instance = read(turned | {"sources": SPOTS}).instance
    assert (instance.distances.values.tolist(), instance.names) == (COSTS, tuple(NAMES))
    assert instance.geographic and instance.positions[1].tolist() == [8.01, 50]


def test_a_reply_serves_as_the_travel_times_of_another_file(tmp_path):
    (tmp_path / "times.json").write_text(json.dumps(OSRM))
    (tmp_path / "stops.csv").write_text("name,x,y\nA,0,0\nB,1,0\nC,0,1\n")
    reading = read_instance(tmp_path / "stops.csv", ReadOptions(durations=tmp_path / "times.json"))
    assert reading.settings["durations"].values.tolist() == MINUTES
    assert "by their order" in reading.warnings[0]


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        ({"status": "optimal", "routes": [[1, 2, 1]]}, "holds routes, not cities"),
        ({"code": "Ok", "routes": [{"legs": []}]}, "holds no matrix"),
        ({"name": "left-pad"}, "holds no matrix"),
        ({"code": "TooBig", "message": "Too many coordinates"}, "Too many coordinates"),
        ({"rows": [], "status": "REQUEST_DENIED"}, "REQUEST_DENIED"),
        ([[0, 1, 2], [1, 0, 3]], "2 rows of 3 numbers"),
        ([[0, True], [1, 0]], "Row 1, column 2"),
        ({"code": "Ok", "durations": [[50, 70], [60, 90]]}, "different places"),
        (GOOGLE | {"destination_addresses": ["Yard", "Mill", "Inn"]}, "different places"),
        (REPLIES["routes"][1:], "no element for origin 0 and destination 2"),
    ],
)
def test_other_json_is_told_what_it_is(document, cause):
    with pytest.raises(InputError, match=cause):
        read(document)
