import multiprocessing
from functools import partial
from threading import Event

from tests.support.brute_force import brute_force
from tests.support.suites import ENDLESS, SMALL, table_of
from workers.events import Started
from workers.experiments.local import run_locally
from workers.experiments.runner import Ended, fill
from workers.pool import Pool


def ends(table, jobs, stop=None):
    reports = fill(table, partial(run_locally, jobs=jobs), stop)
    return (news for news in reports if isinstance(news, Ended))


def test_two_warm_workers_make_every_run_and_a_refusal_ends_nothing(tmp_path):
    text = SMALL.replace('["path', '["adjacency-lexisearch", "path')
    table, workers = table_of(tmp_path, text), set()
    for _ in ends(table, jobs=2):
        workers |= {child.pid for child in multiprocessing.active_children()}
    assert [row.status for row in table.rows()] == ["refused", "optimal"] * 6
    optima = [brute_force(case.problem) for case in table.suite.cases[1::2]]
    assert [row.value for row in table.rows()[1::2]] == optima
    assert len(workers) <= 2
    assert multiprocessing.active_children() == []


def test_a_stopped_run_leaves_no_row(tmp_path):
    table, stop = table_of(tmp_path, ENDLESS), Event()
    for _ in ends(table, 2, stop):
        if len(table.rows()) == 2:
            stop.set()
    assert [case.problem.size for case in table_of(tmp_path, ENDLESS).pending()] == [90]
    assert multiprocessing.active_children() == []


def test_a_killed_worker_fails_its_run_and_no_other(tmp_path, monkeypatch):
    def start_and_kill(pool, problem, options, start=Pool.start):
        run = start(pool, problem, options)
        events = run.events()

        def watched():
            for event in events:
                if problem.size == 90 and isinstance(event, Started):
                    multiprocessing.active_children()[0].kill()
                yield event

        run.events = watched
        return run

    monkeypatch.setattr(Pool, "start", start_and_kill)
    table = table_of(tmp_path, ENDLESS)
    assert len(list(ends(table, jobs=1))) == 3
    assert [row.status for row in table.rows()] == ["optimal", "failed", "optimal"]
    assert table.rows()[1].reason.startswith("A worker")
