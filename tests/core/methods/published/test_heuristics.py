import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.formats.reading import read_instance
from core.methods.run import solve
from core.methods.table import METHODS
from core.model.problem import Problem
from core.runs.options import Options
from resources import reference
from tests.support.brute_force import brute_force
from tests.support.data import tsplib_file
from tests.support.problems import matrix_problem, random_problem, record, scattered
from tests.support.published import example, search_table, steps_of

INSERTION = "shortest-path-insertion"
each_method = pytest.mark.parametrize("method", ["savings", INSERTION])
seeds = st.integers(0, 2**32)


@cache
def unrounded(name):
    instance = read_instance(tsplib_file(name)).instance
    return replace(instance, distances=instance.distances.unrounded())


def clarke_and_wright(matrix, salesmen):
    """The cost that the textbook's list of savings gives on a symmetric matrix, from city 0."""
    cities = range(1, len(matrix))
    paths = {city: [city] for city in cities}
    pairs = [(a, b) for a in cities for b in cities if a < b]
    pairs.sort(key=lambda pair: matrix[pair] - matrix[0, pair[0]] - matrix[0, pair[1]])
    total, count = 2 * matrix[0].sum(), len(cities)
    for a, b in pairs:
        first, second = paths[a], paths[b]
        at_ends = a in (first[0], first[-1]) and b in (second[0], second[-1])
        if count > salesmen and first is not second and at_ends:
            path = (first if first[-1] == a else first[::-1]) + (
                second if second[0] == b else second[::-1]
            )
            paths.update(dict.fromkeys(path, path))
            total, count = total + matrix[a, b] - matrix[0, a] - matrix[0, b], count - 1
    return total


@each_method
@given(seeds, st.booleans())
def test_routes_are_valid_and_the_bound_holds(method, seed, trace):
    problem = random_problem(seed, 7, *METHODS[method].scope)
    recorder = record(problem, method, trace=trace)
    result, optimum = recorder.ledger.result(), brute_force(problem)
    if result.value is not None:
        assert result.bound - 1e-9 <= optimum <= result.value + 1e-9
    elif result.status == "infeasible":
        assert optimum is None
    else:
        assert np.isinf(problem.matrix()).any()
        assert "road is missing" in result.reason
    for number, step in enumerate(steps_of(recorder), 1):
        assert step.cells[0] == str(number)
        assert len(step.cells) == len(recorder.insights[0].step_columns)


@given(seeds, st.sampled_from([1, 2, 3, (2, 4), "any"]))
def test_savings_is_the_first_dive_of_the_branch_and_bound(seed, salesmen):
    matrix = np.random.default_rng(seed).integers(0, 12, (8, 8))
    problem = matrix_problem(matrix, salesmen=salesmen, depot=seed % 8)
    dive = record(problem, "savings-branch-and-bound").offered[0]
    assert record(problem, "savings").incumbent.routes == dive.routes


@pytest.mark.parametrize("salesmen", [1, 4])
def test_savings_joins_at_either_end_like_clarke_and_wright(salesmen):
    problem = scattered(80, salesmen=salesmen)
    value = solve(problem, Options(method="savings")).value
    assert value == pytest.approx(clarke_and_wright(problem.matrix(), salesmen))


def test_savings_spares_the_missing_roads_of_the_depot_first():
    x = math.inf
    problem = matrix_problem([[0, 1, x, 1], [1, 0, 9, 1], [x, 9, 0, 9], [1, 1, 9, 0]])
    assert solve(problem, Options(method="savings")).value == 20


def test_insertion_is_within_the_printed_values():
    for case in reference("fleets"):
        problem = Problem(unrounded(case["instance"]), salesmen=int(case["salesmen"]))
        value = solve(problem, Options(method=INSERTION)).value
        assert value == pytest.approx(float(case["insertion_printed"]), rel=0.006), case


def test_insertion_lays_shorter_routes_when_cities_are_few():
    _, rows = search_table(example("savings6", salesmen=2), INSERTION, "Cities", "Verdict")
    assert rows == [("1-2-3-4-1", "lay"), ("1-5-6-1", "lay"), ("", "done")]


@pytest.mark.parametrize(("method", "name"), [("savings", "pcb3038"), (INSERTION, "usa13509")])
def test_a_large_instance_gets_routes(method, name):
    problem = Problem(read_instance(tsplib_file(name)).instance, salesmen=5)
    result = solve(problem, Options(method=method, time_limit=None))
    assert (result.status, len(result.routes)) == ("feasible", 5)
