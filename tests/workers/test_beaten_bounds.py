"""A beaten bound, wherever it is noticed, reaches the run's log and every worker."""

from queue import SimpleQueue

from core.runs.ledger import FAULT, Clock
from core.runs.options import Options
from tests.support.problems import matrix_problem, scattered
from workers.events import Improved, Progress
from workers.messages import Bound, Fault, Job
from workers.monitor import WorkerMonitor
from workers.pool import Pool
from workers.worker import Worker


def test_a_worker_drops_its_bound_when_told_of_a_fault():
    inbox = SimpleQueue()
    job = Job(matrix_problem([[0, 1], [1, 0]]), Options(workers=2), 0, Clock(), False)
    monitor = WorkerMonitor(job, inbox, lambda message: None)
    monitor.report_bound(monitor.report_routes([(0, 1, 0)]).value)
    assert monitor.should_stop()
    inbox.put(Fault("Seen elsewhere."))
    inbox.put(Bound(2))
    assert not monitor.should_stop()


def test_a_fault_that_only_one_worker_sees_ends_all_proof(beaten_bounds, monkeypatch):
    told, post = set(), Worker.post

    def post_with_a_false_bound(worker, message):
        post(worker, message)
        if isinstance(message, Job) and message.worker == 0:
            post(worker, Bound(1e12))
        if isinstance(message, Fault):
            told.add(worker)

    monkeypatch.setattr(Worker, "post", post_with_a_false_bound)
    with Pool() as pool:
        run, live = pool.start(scattered(300), Options(workers=2, time_limit=60)), None
        for event in run.events():
            if beaten_bounds and isinstance(event, Improved | Progress) and event.history:
                live = event
                run.stop()
    assert (event.result.status, event.result.bound, len(told)) == ("feasible", None, 2)
    assert FAULT in event.result.reason
    assert {moment.bound for moment in (live.moment, *live.history)} == {None}
    assert len(beaten_bounds) == 1
    beaten_bounds.clear()
