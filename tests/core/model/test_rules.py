import math

import pytest

from core.methods.table import METHODS
from core.model.fleet import FleetRow, Lock, Pin
from core.model.rules import Rule, rules_of
from core.model.stop_data import StopData
from tests.support.problems import scattered

PARCELS = StopData(demand=[0, 1, 2, 3])
ASKING = {
    Rule.MIN_LENGTH: {"min_length": 5},
    Rule.CAPACITY: {"capacity": 5, "stop_data": PARCELS},
    Rule.WINDOWS: {"stop_data": StopData(latest=[None, 5, None, None])},
    Rule.SHIFT: {"stop_data": StopData(latest=[5, None, None, None])},
    Rule.MAX_DURATION: {"max_duration": 5},
    Rule.OPTIONAL_STOPS: {"skip_cost": 5},
    Rule.FLEET_TABLE: {"fleet": (FleetRow(),)},
    Rule.PINS: {"pins": (Pin(1, 0, 0),)},
    Rule.LOCKS: {"locks": (Lock((1, 2, 3), 0, 0),)},
}


@pytest.mark.parametrize("rule", ASKING)
def test_a_rule_of_the_working_day_is_found_and_refused_by_name(rule):
    problem = scattered(4, salesmen=1, **ASKING[rule])
    assert rules_of(problem) == [rule]
    assert METHODS["savings"].refusal(problem) == f"Savings cannot take {rule.value}."
    assert METHODS["auto"].refusal(problem) is None


def test_the_cells_of_a_table_are_rules_too():
    fleet = FleetRow("van", max_stops=2, cost=1), FleetRow("bike", max_length=5)
    wishes = StopData(salesman=[None, "van", None, None])
    assert set(rules_of(scattered(4, salesmen=1, fleet=fleet, stop_data=wishes))) == {
        Rule.FLEET_TABLE,
        Rule.STOP_LIMITS,
        Rule.MAX_LENGTH,
        Rule.SALESMAN_COST,
        Rule.ALLOWED_SALESMEN,
    }


@pytest.mark.parametrize(
    "settings",
    [
        {"stop_data": PARCELS},
        {"stop_data": PARCELS, "capacity": 6},
        {"service": 5, "speed": 40, "shift": (480, math.inf)},
    ],
)
def test_data_that_binds_nobody_is_no_rule(settings):
    assert rules_of(scattered(4, salesmen=1, **settings)) == []


def test_the_published_methods_refuse_the_longest_day():
    refusal = METHODS["path-lexisearch"].refusal(scattered(4, objective="longest-day"))
    assert refusal == "Path lexisearch cannot take the longest-day objective."
