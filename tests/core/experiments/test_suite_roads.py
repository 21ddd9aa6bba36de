import pickle
import shutil

import numpy as np
import pytest

import toursmith as ts
from core.errors import InputError
from core.experiments.table import row_of
from resources import EXAMPLES
from tests.support.alderford import MAP
from tests.support.streets import needs_osrm
from tests.support.suites import table_of
from workers.streets.files import road_readers

STOPS = EXAMPLES / "alderford.csv"


def cases_of(folder, text):
    shutil.copy(MAP, folder / "town.osm.pbf")
    return table_of(folder, text, on_roads=road_readers()).suite.cases


@needs_osrm
def test_fleets_differ_in_their_roads_and_the_table_says_how(tmp_path):
    text = f"instances = '{STOPS}'\nroads = 'town.osm.pbf'\nfleets = [3, {{ cost = 'time' }}]"
    by_length, by_time = pickle.loads(pickle.dumps(cases_of(tmp_path, text)))
    streets = ts.read_problem(STOPS, roads=MAP).instance.streets
    assert np.array_equal(by_length.problem.instance.distances.values, streets.kilometres.values)
    assert np.array_equal(by_time.problem.instance.distances.values, streets.minutes.values)
    assert by_length.problem.demands.sum() == 175
    assert row_of(by_time, None).rules.startswith("roads=town.osm.pbf cost=time ")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("", r'name a map file .* \(roads = "MAP"\)'),
        ("roads = 'http://127.0.0.1:1'", "must be a map file, and no server"),
        ("roads = 'gone.osm.pbf'", "There is no map file .*gone.osm.pbf"),
        ("travel = 'horse'", "one of car, bicycle, foot"),
        pytest.param("roads = 'town.osm.pbf'\nspeed = 30", "own travel", marks=needs_osrm),
    ],
)
def test_mistakes_about_roads_are_named(tmp_path, keys, words):
    with pytest.raises(InputError, match=words):
        cases_of(tmp_path, f"instances = '{STOPS}'\n{keys}")


def test_a_random_instance_has_no_roads(tmp_path):
    with pytest.raises(InputError, match="'roads' is not for a random instance"):
        cases_of(tmp_path, "instances = [{ cities = 5 }]\nroads = 'town.osm.pbf'")
