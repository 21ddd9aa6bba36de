import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from core.methods.published.tables import sort_legs
from core.methods.run import admit, prepare, solve, work
from core.methods.table import METHODS
from core.runs.monitor import Monitor
from core.runs.options import Options
from tests.support.brute_force import brute_force
from tests.support.problems import (
    Recorder,
    assert_proved,
    matrix_problem,
    random_problem,
    record,
    scattered,
)
from tests.support.published import example, steps_of
from workers.pool import Pool

EXACT = [name for name, method in METHODS.items() if method.traces and method.exact]
each_method = pytest.mark.parametrize("method", EXACT)
seeds = st.integers(0, 2**32)


def problem_for(method, seed, most_cities=7):
    return random_problem(seed, most_cities, *METHODS[method].scope)


def points_for(method, size):
    return scattered(size, objective=METHODS[method].scope.objectives[0])


@pytest.fixture(scope="module")
def pool():
    with Pool() as pool:
        yield pool


@each_method
@given(seeds)
def test_one_worker_agrees_with_brute_force(method, seed):
    problem = problem_for(method, seed)
    recorder = record(problem, method)
    assert_proved(problem, recorder.ledger.result(), recorder.bounds)
    assert all(solution.feasible for solution in recorder.offered)


@each_method
@given(seeds, st.integers(1, 60))
def test_the_bound_is_valid_wherever_the_search_stops(method, seed, iterations):
    problem = problem_for(method, seed)
    recorder = record(problem, method, iterations=iterations)
    optimum = brute_force(problem)
    assert recorder.ledger.result().nodes <= iterations
    assert optimum is None or max(recorder.bounds) <= optimum + 1e-9


@each_method
@given(seeds, st.integers(2, 3))
def test_the_shares_of_workers_cover_every_block(method, seed, workers):
    problem, options = problem_for(method, seed), Options(method=method)
    prepare(admit(problem, options))
    shares = [Monitor(problem, options, worker, workers) for worker in range(workers)]
    for share in shares:
        work(problem, options, share)
    optimum = brute_force(problem)
    assert min(share.cutoff for share in shares) == pytest.approx(
        math.inf if optimum is None else optimum
    )


@each_method
@pytest.mark.parametrize("huge", [1e9 + 0.1, 1e30])
def test_a_huge_cost_does_not_drown_the_small_ones(method, huge):
    for seed in range(5):
        matrix = np.random.default_rng(seed).uniform(1, 100, (7, 7)).round(seed % 2)
        matrix[0, 3] = matrix[4, 0] = matrix[2, 5] = huge
        problem = matrix_problem(matrix, objective=METHODS[method].scope.objectives[0])
        recorder = record(problem, method)
        assert_proved(problem, recorder.ledger.result(), recorder.bounds)


@each_method
def test_two_shares_are_about_even_and_hardly_overlap(method):
    problem, options = points_for(method, 13), Options(method=method)
    best = solve(problem, options).routes
    nodes = []
    for worker, workers in ((0, 1), (0, 2), (1, 2)):
        monitor = Monitor(problem, options, worker, workers)
        work(problem, Options(method=method, start=best), monitor)
        nodes.append(sum(monitor.ledger.nodes))
    assert max(nodes[1:]) <= 0.7 * nodes[0] + 5000


@each_method
def test_two_workers_agree_with_brute_force(method, pool):
    for seed in range(20):
        problem = problem_for(method, seed)
        assert_proved(problem, pool.solve(problem, Options(method=method, workers=2)))


@each_method
@given(seeds)
def test_a_trace_is_the_same_search_with_a_row_for_each_node(method, seed):
    problem = problem_for(method, seed, most_cities=6)
    plain, traced = record(problem, method), record(problem, method, trace=True)
    steps = steps_of(traced)
    assert traced.offered == plain.offered
    assert_proved(problem, traced.ledger.result())
    assert [int(step.cells[0]) for step in steps] == list(range(1, traced.iterations + 1))
    assert sum(step.found_incumbent for step in steps) == len(traced.incumbents)
    for step in steps:
        assert len(step.cells) == len(traced.insights[0].step_columns)
        assert "nan" not in (*step.cells, *step.explanation.split())
        assert all(0 <= city < problem.size for leg in step.legs for city in leg)


@each_method
def test_a_start_is_the_first_incumbent_and_prunes(method):
    problem = points_for(method, 10)
    cold = record(problem, method)
    warm = record(problem, method, start=cold.incumbent.routes)
    assert warm.proved
    assert len(warm.offered) == 1
    assert warm.iterations < cold.iterations


@each_method
def test_a_search_that_is_cut_short_claims_no_proof(method):
    result = solve(points_for(method, 60), Options(method=method, iterations=5000))
    assert result.status in ("feasible", "unknown")
    assert (result.nodes, result.reason) == (5000, "The iteration limit was reached.")
    assert result.bound > -math.inf


@each_method
def test_a_large_alphabet_is_cut_with_a_note(method):
    alphabet = record(points_for(method, 220), method, trace=True, iterations=5).insights[0]
    assert len(alphabet.rows) * len(alphabet.columns) <= 90_000
    assert "Only the first" in alphabet.note


@pytest.mark.parametrize(
    ("method", "settings", "cause"),
    [
        ("path-lexisearch", {"open_routes": 1}, "open routes"),
        ("adjacency-lexisearch", {}, "total objective"),
        ("adjacency-lexisearch", {"objective": "bottleneck", "salesmen": 2}, "more than one"),
        ("pattern-lexisearch", {"salesmen": "any"}, "range of salesmen"),
        ("savings-branch-and-bound", {"max_stops": 3}, "limits on the stops"),
    ],
)
def test_a_problem_outside_the_scope_is_refused_with_the_cause(method, settings, cause):
    with pytest.raises(InputError, match=cause):
        solve(example("path7", **settings), Options(method=method))


def test_patience_ends_a_hopeless_search_without_a_proof():
    problem = scattered(60)
    result = solve(problem, Options(method="path-lexisearch", patience=1e-4, time_limit=None))
    assert result.status == "feasible"
    assert "patience" in result.reason
    assert result.bound < result.value


def test_patience_that_lasts_changes_nothing():
    result = solve(example("path7", salesmen=2), Options(method="path-lexisearch", patience=600))
    assert (result.status, result.value) == ("optimal", 225)


def test_savings_branch_and_bound_has_less_to_do_with_more_salesmen():
    def nodes(salesmen):
        problems = (scattered(12, seed, salesmen=salesmen) for seed in range(4))
        return sum(record(p, "savings-branch-and-bound").iterations for p in problems)

    assert all(more < fewer for fewer, more in pairwise(map(nodes, (1, 2, 3, 4))))


def test_legs_sorted_in_bands_keep_ties_in_the_order_of_rows_and_columns():
    costs = np.random.default_rng(0).integers(0, 50, (700, 701)).astype(float)
    costs[costs == 7] = math.inf

    def built():
        yield (yield from sort_legs(costs))

    *_, legs = built()
    cells = np.argsort(costs, axis=None, kind="stable")[: np.isfinite(costs).sum()]
    assert np.array_equal(legs.tail * 701 + legs.head, cells)


def test_a_leap_spares_rows_but_no_incumbent():
    problem, options = scattered(13), Options(method="path-lexisearch", trace=True)
    plain, leaper = record(problem, "path-lexisearch"), Recorder(problem, options)
    leaper.leaping = True
    work(problem, options, leaper)
    steps = steps_of(leaper)
    assert leaper.incumbents == plain.incumbents
    assert sum(step.found_incumbent for step in steps) == len(plain.incumbents)
    assert len(steps) < int(steps[-1].cells[0]) / 2
