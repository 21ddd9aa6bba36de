"""The monitor inside a worker, which shares everything with the run and the other workers."""

import math
import pickle
import sys
from collections import defaultdict
from collections.abc import Callable
from queue import Empty, SimpleQueue

from core.model.solution import Solution
from core.runs.insight import Insight, Steps
from core.runs.monitor import Monitor
from workers.messages import (
    Allow,
    Bound,
    Fault,
    Found,
    Job,
    Left,
    Letter,
    Pause,
    Reason,
    Stop,
    Tally,
)

_TALLY_SECONDS = 0.05


class WorkerMonitor(Monitor):
    """News is taken in only between slices, so nothing changes under a method's feet."""

    def __init__(
        self, job: Job, inbox: SimpleQueue[object], post: Callable[[object], None]
    ) -> None:
        super().__init__(job.problem, job.options, job.worker, job.options.workers or 1)
        self.ledger.clock = job.clock
        self.ledger.on_fault = lambda evidence: post(Fault(evidence))
        self._inbox, self._post = inbox, post
        self._peers = set(range(self.workers)) - {self.worker}
        self._letters: dict[str, list[tuple[int, object]]] = defaultdict(list)
        self._steps_allowed = 0 if job.stepping else sys.maxsize
        self._stopped = self._paused = False
        self._share_bound = -math.inf
        self._tally_due = 0.0

    def should_stop(self) -> bool:
        self._wait_until(lambda: not self._paused)
        return self._stopped or super().should_stop()

    def report_solution(self, solution: Solution) -> None:
        if self.ledger.enter_solution(solution):
            self._post(Found(solution))

    def report_bound(self, bound: float, *, share: bool = False) -> None:
        bound = float(min(bound, self.cutoff))
        if bound > (self._share_bound if share else self.bound) and not self.ledger.faulty:
            self._share_bound = bound if share else self._share_bound
            super().report_bound(bound, share=share)
            self._post(Bound(bound, share))

    def report_reason(self, reason: str) -> None:
        super().report_reason(reason)
        self._post(Reason(reason))

    def count(self, *, iterations: int = 0, nodes: int = 0, cuts: int = 0) -> None:
        super().count(iterations=iterations, nodes=nodes, cuts=cuts)
        if (nodes or cuts) and self.seconds() >= self._tally_due:
            self.post_tally()

    def post_tally(self) -> None:
        self._tally_due = self.seconds() + _TALLY_SECONDS
        self._post(Tally(int(self.ledger.nodes[self.worker]), int(self.ledger.cuts[self.worker])))

    def show(self, insight: Insight) -> None:
        if isinstance(insight, Steps):
            self._steps_allowed -= len(insight.rows)
        self._post(insight)

    def steps_wanted(self) -> int:
        if self._steps_allowed <= 0:
            self.post_tally()
        self._wait_until(lambda: self._steps_allowed > 0 and not self._paused)
        return 0 if self._stopped else self._steps_allowed

    def peers(self) -> set[int]:
        return set(self._peers)

    def send(self, topic: str, message: object, to: int | None = None) -> None:
        if self._peers:
            self._post(Letter(topic, pickle.dumps(message), self.worker, to))

    def receive(self, topic: str, timeout: float = 0.0) -> list[tuple[int, object]]:
        self._take_news(0.0 if self._letters[topic] or self._stopped else timeout)
        return self._letters.pop(topic)

    def _wait_until(self, condition: Callable[[], bool]) -> None:
        """Take in the news, and wait for more with the clock halted until the condition holds."""
        self._take_news(0.0)
        if condition():
            return
        self.ledger.clock.set_paused(True)
        while not (condition() or self._stopped):
            self._take_news(None)
        self.ledger.clock.set_paused(False)

    def _take_news(self, timeout: float | None) -> None:
        """Whatever follows `Stop` belongs to the next job, and stays in the inbox."""
        while not self._stopped:
            try:
                self._note(self._inbox.get(timeout=timeout))
            except Empty:
                return
            timeout = 0.0

    def _note(self, message: object) -> None:
        match message:
            case Stop():
                self._stopped = True
            case Pause(paused):
                self._paused = paused
            case Allow(steps, leap):
                self._steps_allowed += steps
                self.leaping = leap
            case Left(worker):
                self._peers.discard(worker)
            case Found(solution):
                self.ledger.enter_solution(solution)
            case Bound(bound):
                self.ledger.enter_bound(bound)
            case Fault(evidence):
                self.ledger.enter_fault(evidence)
            case Letter(topic, content, sender):
                self._letters[topic].append((sender, pickle.loads(content)))
