import pickle
import re
from dataclasses import fields, replace

import pytest

from core.errors import InputError
from core.experiments.case import Case
from core.experiments.outcome import outcome_of
from core.experiments.suite_schema import READING_KEYS
from core.experiments.table import row_of
from core.formats.options import ReadOptions
from core.formats.project import Project, write_project
from core.model.distances import Distances
from core.model.fleet import FleetRow, Pin
from core.model.solution import Route
from core.model.stop_data import StopData
from core.runs.options import Options
from tests.support.data import ROOT
from tests.support.files import INPUTS, result_of
from tests.support.problems import scattered
from tests.support.suites import table_of

FILES = {
    "monday.csv": "name,x,y,parcels\nMill,0,3,4\nDepot,0,0,\nQuay,4,3,5",
    "vans.csv": "name,count,capacity,cost\nvan,3,9,2",
    "bikes.csv": "name,count,capacity\nbike,2,5",
}


@pytest.fixture
def folder(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def test_every_reading_option_is_a_key():
    assert READING_KEYS.keys() == {field.name for field in fields(ReadOptions)} - {
        "file_times",  # which follows from `speed`
        "geocode",
        "left_out",
    }


def test_the_manuals_working_day_lays_fleets_over_instances_over_the_suite(folder):
    manual = (ROOT / "docs" / "experiments.md").read_text(encoding="utf-8")
    text = re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)[1]
    cases = table_of(
        folder, text.replace('tuesday.xlsx", sheet = "Stops', "monday.csv")
    ).suite.cases
    assert [case.problem.speed for case in cases] == [30, 30, 15, 25, 25]
    assert {(c.problem.depot, c.problem.salesmen, c.problem.demands.sum()) for c in cases} == {
        (1, "any", 9)
    }
    assert re.fullmatch(
        "depot=2 service=10min speed=15 stops=#[0-9a-f]{6} fleet=bikes.csv",
        row_of(cases[2], None).rules,
    )


def test_a_file_stays_plain_beside_a_fleet_that_switches_its_rules_on(folder):
    suite = table_of(folder, "instances = 'monday.csv'\nfleets = [1, { capacity = 9 }]").suite
    assert [case.problem.demands.sum() for case in suite.cases] == [0, 9]
    assert suite.warnings[0].endswith("(file_rules = true).")


def test_a_benchmark_file_brings_its_fleet_and_takes_a_rounding(folder):
    text = f"instances = '{INPUTS / 'benchmarks' / 'solomon.txt'}'\nrounding = 'tenths'"
    (case,) = table_of(folder, text).suite.cases
    assert (case.problem.salesmen, case.problem.step) == ((1, 2), 0.1)


def test_a_random_instance_takes_a_fleet(folder):
    (case,) = table_of(folder, "instances = [{ cities = 5 }]\nfleet = 'vans.csv'").suite.cases
    assert [(kind.name, kind.count) for kind in case.problem.kinds] == [("van", 3)]


def test_a_projects_settings_count_only_with_the_rules_on(folder):
    write_project(folder / "p.toursmith", Project(scattered(4).instance, {"salesmen": 2}))
    suite = table_of(
        folder, "instances = 'p.toursmith'\nfleets = [{}, { file_rules = true }]"
    ).suite
    assert [case.problem.salesmen for case in suite.cases] == [1, 2]
    assert "left unused" in suite.warnings[0]


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("service = '10 min'", r"On monday: .*\(speed, durations\)"),
        ("service = 'soon'", "'soon' is not a time"),
        ("shift = 8", "'shift' must be a shift"),
        ("fleet = 'gone.csv'", r"no file .*gone\.csv"),
        ("rounding = 'up'", "'rounding' must be one of"),
    ],
)
def test_a_mistake_is_named_in_the_suites_own_words(folder, line, named):
    with pytest.raises(InputError, match=named):
        table_of(folder, f"instances = 'monday.csv'\n{line}")


def test_keys_tell_the_contents_of_tables_apart():
    def keys():
        variants = [
            {},
            *({"stop_data": StopData(demand=[0, 1, last])} for last in (1, 2, None)),
            {"stop_data": StopData(service=[0, 1, 1])},
            *({"fleet": (FleetRow(capacity=capacity),)} for capacity in (5, 6)),
            *({"durations": Distances.from_matrix([[time] * 3] * 3)} for time in (1, 2)),
            *({"pins": (Pin(city, 0, 0),)} for city in (1, 2)),
        ]
        return [Case("a", replace(scattered(3), **each), Options()).key for each in variants]

    assert len(set(keys())) == 11
    assert keys() == keys()


def test_an_outcome_keeps_its_salesmen_on_its_way_from_a_worker_and_in_the_journal(folder):
    text = "instances = 'monday.csv'\nfleet = 'vans.csv'"
    table = table_of(folder, text)
    (case,) = table.suite.cases
    result = result_of(pickle.loads(pickle.dumps(case.problem)), [Route((1, 0, 2, 1), 0, 2)])
    table.add(case, pickle.loads(pickle.dumps(outcome_of(result))))
    resumed = table_of(folder, text)
    saved = resumed.outcome(case).result
    assert (saved.routes[0].number, saved.salesmen, saved.loads) == (2, ("van",), (9,))
    assert resumed.rows()[0].total == 14
    (folder / "vans.csv").write_text(FILES["vans.csv"].replace("9", "10"))
    assert len(table_of(folder, text).pending()) == 1
