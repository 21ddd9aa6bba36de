import itertools
import multiprocessing
import threading

import numpy as np
import pytest

from core.errors import InputError
from core.model.checker import check
from core.runs.options import Options
from tests.support.problems import assert_proved, random_problem, scattered
from tests.support.processes import worker_processes
from workers.events import Finished, Improved, Progress, Started
from workers.messages import collect, transmit
from workers.pool import Pool

ENDLESS = Options(workers=2, time_limit=None)


@pytest.fixture(scope="module")
def pool():
    with Pool() as pool:
        yield pool


@pytest.mark.parametrize("workers", [1, 2, 3])
def test_the_default_method_proves_any_mix_of_rules(pool, workers):
    for seed in range(1000 * workers, 1000 * workers + 50):
        problem = random_problem(seed, most_cities=8)
        assert_proved(problem, pool.solve(problem, Options(workers=workers)))


def test_workers_stay_warm_between_runs(pool):
    pool.solve(scattered(8), ENDLESS)
    before = worker_processes()
    pool.solve(scattered(9), ENDLESS)
    assert worker_processes() == before != []


def test_events_run_from_started_through_better_routes_to_the_result(pool):
    problem = scattered(60, salesmen=3)
    events = list(pool.start(problem, ENDLESS).events())
    kinds = [type(event) for event in events]
    assert kinds.index(Started) < kinds.index(Improved) < kinds.index(Finished) == len(kinds) - 1
    values = [event.solution.value for event in events if isinstance(event, Improved)]
    assert values == sorted(values, reverse=True)
    assert events[-1].result.value == values[-1] == check(problem, events[-1].result.routes).value


def test_stopping_keeps_the_best_routes_and_claims_no_proof(pool):
    problem = scattered(3000, salesmen=2)
    run = pool.start(problem, ENDLESS)
    for event in run.events():
        if isinstance(event, Improved):
            run.stop()
    assert (event.result.status, event.result.reason) == ("feasible", "The run was stopped.")
    assert check(problem, event.result.routes).feasible


def test_a_run_that_is_stopped_before_it_starts_keeps_the_routes_it_was_given(pool):
    run = pool.start(scattered(4), Options(start=((0, 1, 2, 3, 0),)))
    run.stop()
    *_, finished = run.events()
    assert (finished.result.status, finished.result.routes) == ("feasible", ((0, 1, 2, 3, 0),))


def test_running_out_of_time_without_routes_is_unknown(pool):
    result = pool.solve(scattered(500_000), Options(time_limit=1e-4, workers=1))
    assert (result.status, result.routes) == ("unknown", ())
    assert result.reason == "The time limit was reached."


def test_the_clock_stands_still_during_a_pause(pool):
    run = pool.start(scattered(3000), ENDLESS)
    moments = (event.moment for event in run.events() if isinstance(event, Progress))
    next(moments)
    run.pause()
    _, first, second = itertools.islice(moments, 3)
    run.resume()
    _, later = itertools.islice(moments, 2)
    moments.close()
    assert first.seconds == second.seconds < later.seconds


def test_one_worker_a_seed_and_an_iteration_limit_repeat_the_routes(pool):
    options = Options(workers=1, iterations=50, seed=7)
    first, second = (pool.solve(scattered(400, salesmen=2), options) for _ in range(2))
    assert first.routes == second.routes != ()


def test_a_start_that_breaks_a_rule_is_refused_with_the_rule(pool):
    with pytest.raises(InputError, match="City 4 is not visited"):
        pool.start(scattered(4), Options(start=((0, 1, 2, 0),)))


def test_a_large_array_crosses_a_pipe_whole_and_writable():
    matrix, (near, far) = np.arange(700.0 * 700).reshape(700, 700), multiprocessing.Pipe()
    with near, far:
        threading.Thread(target=transmit, args=(near, ("costs", matrix))).start()
        _, received = collect(far)
    assert np.array_equal(received, matrix)
    assert received.flags.writeable
