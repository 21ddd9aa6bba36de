from dataclasses import fields

import pytest

from core.model.problem import Problem
from core.model.settings import SETTINGS, overridden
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
