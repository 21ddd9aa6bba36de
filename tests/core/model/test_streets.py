import math
from dataclasses import replace

import numpy as np
import pytest

from core.errors import InputError
from core.formats.project import Project, read_project, write_project
from core.model import editing
from core.model.checker import check
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.problem import Problem
from core.model.streets import Cost, Streets, Travel
from core.model.ways import decoded, encoded, ends_of, missing_ways, route_line

PLACES = np.array([(11.0, 50.0), (11.02, 50.0), (11.02, 50.01)])
BEND = np.array([(11.0001, 50.0), (11.01, 49.995), (11.02, 50.0001)])


@pytest.fixture
def instance():
    streets = Streets(
        source="town.osm",
        travel=Travel.CAR,
        cost=Cost.DISTANCE,
        kilometres=Distances.from_matrix([[0, 2, 3], [2.5, 0, 1], [4, 1, 0]]),
        minutes=Distances.from_matrix([[0, 5, 7], [6, 0, 3], [9, 3, 0]]),
        places=PLACES,
        offsets=np.array([7.0, 11.0, 0.0]),
    )
    made = Instance(streets.costs, display=PLACES, display_geographic=True, streets=streets)
    streets.ways[ends_of(made, (0, 1))] = encoded(BEND)
    return made


def test_polylines_agree_with_the_example_of_their_specification():
    text = "_p~iF~ps|U_ulLnnqC_mqNvxq`@"  # which has five decimals
    line = np.array([(-120.2, 38.5), (-120.95, 40.7), (-126.453, 43.252)]) / 10
    assert decoded(text) == pytest.approx(line)
    assert encoded(line) == text


@pytest.mark.parametrize("text", ["", "_p~iF", "_p~iF~ps|", "a b?", "ä??"])
def test_other_text_is_no_polyline(text):
    with pytest.raises(ValueError):
        decoded(text)


def test_a_route_follows_the_ways_that_are_known_through_each_stop(instance):
    assert route_line(instance, (0, 1, 2)) == pytest.approx(
        np.vstack([PLACES[0], BEND, PLACES[1:]])
    )
    assert missing_ways(instance, [(0, 1, 2, 0)]) == [(1, 2), (2, 0)]


def test_travel_times_come_from_the_roads(instance):
    solution = check(Problem(instance, clock=True), ((0, 1, 2, 0),))
    assert (solution.value, solution.durations) == (7, (17,))
    with pytest.raises(InputError, match="their own travel times"):
        Problem(instance, speed=30)


def test_the_roads_follow_their_cities_through_edits(instance):
    fewer = editing.remove_cities(instance, [2]).instance
    assert fewer.streets.minutes.values.tolist() == [[0, 5], [6, 0]]
    more = editing.add_cities(fewer, ["New"], [(11.0, 50.02)]).instance
    assert more.streets.kilometres.values[2].tolist() == [math.inf, math.inf, 0]
    assert len(route_line(more, (0, 1))) == 5
    moved = editing.move_cities(more, [1], [(11.03, 50.0)]).instance
    assert len(route_line(moved, (0, 1))) == 2


def test_a_project_keeps_the_tables_and_the_ways(instance, tmp_path):
    streets = replace(instance.streets, cost=Cost.TIME, travel=Travel.FOOT)
    timed = replace(instance, distances=streets.costs, streets=streets)
    write_project(tmp_path / "p.toursmith", Project(timed))
    read = read_project(tmp_path / "p.toursmith").instance
    assert read.distances is read.streets.minutes
    assert (read.streets.source, read.streets.travel) == ("town.osm", "foot")
    assert read.streets.kilometres.values[2, 0] == 4
    assert route_line(read, (0, 1))[1:-1] == pytest.approx(BEND)
