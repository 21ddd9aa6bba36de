import math
from dataclasses import fields

import numpy as np
import pytest

from core.model.distances import Distances
from core.model.editing import remove_cities
from core.model.fleet import FleetRow, Lock, Pin
from core.model.problem import Problem
from core.model.settings import SETTINGS, TYPED, carry_settings, overridden, speak_of_a_workday
from core.model.stop_data import StopData
from tests.support.problems import scattered


def test_every_keyword_of_a_problem_has_its_row():
    assert SETTINGS.keys() == {field.name for field in fields(Problem) if field.kw_only}


def test_released_settings_keep_their_keys():
    released = "objective salesmen open depot end min_stops max_stops max_length salesman_cost"
    keys = [setting.key for setting in SETTINGS.values()]
    assert {*released.split(), "forbid", "require"} <= set(keys)
    assert len(set(keys)) == len(keys)


@pytest.mark.parametrize(
    ("stored", "given", "merged"),
    [
        ({}, {"end": "3"}, {"depot": 0, "end": 2, "open_routes": "all"}),
        ({}, {"end": "3", "open_routes": 0}, {"depot": 0, "end": 2, "open_routes": 0}),
        ({"open_routes": 1}, {"end": 3}, {"depot": 0, "end": 2, "open_routes": 1}),
        ({"depot": 3, "max_stops": 2}, {"max_stops": 4}, {"depot": 3, "max_stops": 4}),
        (
            {"forbidden": ((0, 1),)},
            {"forbidden": ["2:4"]},
            {"depot": 0, "forbidden": ((0, 1), (1, 3))},
        ),
    ],
)
def test_given_values_override_stored_ones_and_legs_add_up(stored, given, merged):
    assert overridden(stored, given, scattered(5).instance, pytest.fail) == merged


def typed(**texts):
    given = {name: SETTINGS[name].kind.parse(text) for name, text in texts.items()}
    return overridden({}, given, scattered(5).instance, pytest.fail)


@pytest.mark.parametrize(
    ("name", "text", "value", "clock"),
    [
        ("service", "10", 10, False),
        ("service", "1 h 5 min", 65, True),
        ("max_duration", "8:30", 510, True),
        ("shift", "8:00-17:00", (480, 1020), True),
        ("shift", "8.30 am - 25:30", (510, 1530), True),
        ("shift", "8:00", (480, math.inf), True),
        ("shift", "-900", (0, 900), False),
        ("shift", "2.5-90", (2.5, 90), False),
    ],
)
def test_only_a_time_with_a_unit_sets_the_clock_and_it_reads_back(name, text, value, clock):
    settings = typed(**{name: text})
    assert (settings[name], settings.get("clock", False)) == (value, clock)
    assert typed(**{name: SETTINGS[name].shown(value, clock=clock)}) == settings


def test_only_the_settings_of_a_working_day_switch_rules_on():
    switching = {name for name in TYPED if speak_of_a_workday({name: 1})}
    assert switching == {"capacity", "service", "shift", "max_duration", "skip_cost", "speed"}
    assert speak_of_a_workday({"objective": "longest-day"})
    assert not speak_of_a_workday({"objective": "longest-route", "capacity": None})


DAY = {
    "depot": 1,
    "stop_data": StopData(demand=[1, 0, 3, 4, 5], salesman=["", "", "van", "", "bike"]),
    "durations": Distances.from_matrix(np.arange(25).reshape(5, 5)),
    "fleet": (FleetRow("van", count=2, start=1, end="anywhere"), FleetRow("bike", start=3, end=1)),
    "pins": (Pin(0, 0, 0),),
    "locks": (Lock((4, 2), 0, 1),),
}


def test_a_working_day_follows_a_removal():
    edit = remove_cities(scattered(5).instance, [0, 2])
    problem = Problem(edit.instance, **carry_settings(DAY, edit.places, 3))
    assert problem.stop_data == StopData(demand=[0, 4, 5], salesman=["", "", "bike"])
    assert problem.durations.values.tolist() == [[0, 8, 9], [16, 0, 19], [21, 23, 0]]
    assert [(row.start, row.end) for row in problem.fleet] == [(0, "anywhere"), (1, 0)]
    assert (problem.pins, problem.locks) == ((), (Lock((2,), 0, 1),))


def test_a_stop_that_stands_in_for_the_depot_loses_its_pin():
    edit = remove_cities(scattered(5).instance, [1])
    problem = Problem(edit.instance, **carry_settings(DAY, edit.places, 4))
    assert (problem.depots, problem.pins, problem.locks) == ({0, 2}, (), (Lock((3, 1), 0, 1),))


def test_a_new_city_has_blank_cells_and_no_travel_times():
    carried = carry_settings(DAY, None, 6)
    assert carried["stop_data"].filled("demand", 6, -1).tolist() == [1, 0, 3, 4, 5, -1]
    assert carried["durations"].values[4].tolist() == [20, 21, 22, 23, 0, math.inf]
    assert carry_settings(DAY, None, 5)["durations"] is DAY["durations"]


@pytest.mark.parametrize(
    ("shift", "speed", "warned"),
    [("8-12", 30, True), ("8-12", None, False), ("8:00-12:00", 30, False), ("480-720", 30, False)],
)
def test_a_shift_in_bare_hours_gets_a_warning_where_times_are_minutes(shift, speed, warned):
    given, warnings = {"shift": SETTINGS["shift"].kind.parse(shift)}, []
    overridden({"speed": speed}, given, scattered(5).instance, warnings.append)
    text = "The shift has no unit, so 8 means 00:08. For a time of day, write it like 8:00."
    assert warnings == [text] * warned
