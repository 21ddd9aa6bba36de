"""All that a method knows of the outside.

This plain monitor serves a run in the caller's own process. A worker's monitor extends it to
share everything with the other workers.
"""

import math
import sys
from collections.abc import Iterable, Sequence

from core.arrays import Ints
from core.model.checker import check
from core.model.problem import Problem
from core.model.solution import Solution
from core.runs.insight import Insight
from core.runs.ledger import Ledger
from core.runs.options import Options
from core.runs.work import Work


class Monitor:
    """Takes a method's findings, offers those of the other workers, and says when to stop."""

    def __init__(
        self, problem: Problem, options: Options, worker: int = 0, workers: int = 1
    ) -> None:
        self.ledger = Ledger(problem, options, workers)
        self.worker = worker  # which of the run's workers this is, from 0
        self.workers = workers
        self.iterations = 0
        self.leaping = False  # the viewer is after the next incumbent, and may be spared rows

    def seconds(self) -> float:
        return self.ledger.clock.seconds()

    def seconds_left(self) -> float:
        limit = self.ledger.options.time_limit
        return math.inf if limit is None else max(0.0, limit - self.seconds())

    def iterations_left(self) -> int:
        limit = self.ledger.options.iterations
        return sys.maxsize if limit is None else max(0, limit - self.iterations)

    def should_stop(self) -> bool:
        """Ask between slices. It does not return while the run is paused."""
        return self.ledger.settled or self.ledger.out_of_time or self.iterations_left() == 0

    def drive(self, engine: Work[None]) -> None:
        """Run an engine until it ends or must stop."""
        for _ in engine:
            if self.should_stop():
                return

    @property
    def incumbent(self) -> Solution | None:
        """The best routes of any worker: the same object until better ones come."""
        return self.ledger.incumbent

    @property
    def cutoff(self) -> float:
        """The value to beat."""
        incumbent = self.incumbent
        return incumbent.value if incumbent else math.inf

    @property
    def bound(self) -> float:
        """The best bound of any worker."""
        return self.ledger.bound

    @property
    def proved(self) -> bool:
        """Under a minimax objective, the cue to shorten the total briefly and return."""
        return self.ledger.proved

    def report_routes(self, routes: Iterable[Sequence[int] | Ints]) -> Solution:
        """Offer routes, and get the checker's finding. Only feasible, better ones are kept."""
        solution = check(self.ledger.problem, routes)
        self.report_solution(solution)
        return solution

    def report_solution(self, solution: Solution) -> None:
        """Offer routes that the checker has seen."""
        self.ledger.enter_solution(solution)

    def report_bound(self, bound: float, *, share: bool = False) -> None:
        """No routes are better than both `bound` and the incumbent.

        So a finished search reports its `cutoff`, which proves the incumbent optimal or, without
        one, the problem infeasible. With `share`, the bound covers only this worker's part of a
        search that all the workers divide; the run's bound is then the least of their shares.
        """
        self.ledger.enter_bound(min(bound, self.cutoff), self.worker if share else None)

    def report_reason(self, reason: str) -> None:
        """Say why there are no routes or no proof. Give it before the bound that it explains."""
        self.ledger.reason = reason

    def count(self, *, iterations: int = 0, nodes: int = 0, cuts: int = 0) -> None:
        """Add to this worker's tallies. The iterations count against `Options.iterations`."""
        self.iterations += iterations
        self.ledger.nodes[self.worker] += nodes
        self.ledger.cuts[self.worker] += cuts

    def show(self, insight: Insight) -> None:
        """Pass on something for the user to watch."""

    def steps_wanted(self) -> int:
        """How many more steps a traced run may take. It waits for the viewer, and is 0 at Stop."""
        return sys.maxsize

    def peers(self) -> set[int]:
        """The other workers that are still at work on this run."""
        return set()

    def send(self, topic: str, message: object, to: int | None = None) -> None:
        """Post a picklable message to one other worker, or to all."""

    def receive(self, topic: str, timeout: float = 0.0) -> list[tuple[int, object]]:
        """The (sender, message) pairs that have come on a topic, waiting a while if none has."""
        return []
