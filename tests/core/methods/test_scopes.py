"""Whatever has not claimed a rule leaves a problem with that rule alone."""

import math
from enum import Enum

import pytest

from core.methods import bounds, subset_dp
from core.methods.bottleneck.levels import exact_levels
from core.methods.branch_and_cut import engine
from core.methods.published.exits import bound_by_exits
from core.methods.table import METHODS, method_named
from core.model import rules
from core.model.problem import Objective
from core.model.rules import Rule
from core.runs.options import Options
from tests.support.problems import Recorder, scattered

NEW = Enum("Rule", {"FERRIES": "ferries"}).FERRIES
OPTIONS = Options(time_limit=None)
ENGINES = {
    "bounds": bounds.raise_bound,
    "proof": engine.prove,
    "exits": lambda problem, options, monitor: bound_by_exits(problem, monitor),
    "levels": lambda problem, options, monitor: exact_levels(problem, monitor),
}


def add_a_rule(monkeypatch):
    known = rules.rules_of
    monkeypatch.setattr(rules, "rules_of", lambda problem: [*known(problem), NEW])


def run(work, problem, options=OPTIONS):
    recorder = Recorder(problem, options)
    recorder.drive(work(problem, options, recorder))
    return recorder


@pytest.mark.parametrize("name", METHODS)
def test_a_method_refuses_a_new_rule_by_name(monkeypatch, name):
    method = METHODS[name]
    problem = scattered(6, objective=method.scope.objectives[0])
    assert method.refusal(problem) is None
    add_a_rule(monkeypatch)
    assert method.refusal(problem) == f"{method.title} cannot take ferries."


@pytest.mark.parametrize("name", ["auto", "branch-and-price", "local-search"])
def test_the_general_methods_take_every_rule(name):
    assert set(METHODS[name].scope.rules) == set(Rule)
    assert set(METHODS[name].scope.objectives) == set(Objective)


@pytest.mark.parametrize(
    ("name", "objective"),
    [
        ("bounds", "total"),
        ("bounds", "longest-route"),
        ("bounds", "longest-day"),
        ("bounds", "bottleneck"),
        ("proof", "total"),
        ("proof", "longest-route"),
        ("exits", "total"),
        ("levels", "bottleneck"),
    ],
)
def test_no_bound_is_claimed_under_a_new_rule(monkeypatch, name, objective):
    problem = scattered(7, salesmen=2, objective=objective)
    assert run(ENGINES[name], problem).bound > 0
    add_a_rule(monkeypatch)
    assert run(ENGINES[name], problem).bound == -math.inf
    assert not subset_dp.suits_subsets(problem)


def test_no_cut_is_sought_under_a_new_rule(monkeypatch):
    problem = scattered(30, salesmen=3, open_routes=2, max_stops=11, max_length=1900)
    options = Options(time_limit=None, iterations=20)
    assert run(engine.search_tree, problem, options).ledger.cuts[0] > 0
    add_a_rule(monkeypatch)
    assert run(engine.search_tree, problem, options).ledger.cuts == [0]


def test_a_refusal_lists_its_rules_as_a_sentence_does():
    problem = scattered(5, min_length=1, max_duration=900, skip_cost=5)
    assert method_named("path-lexisearch").refusal(problem) == (
        "Path lexisearch cannot take a least route length, a greatest duration or optional stops."
    )
