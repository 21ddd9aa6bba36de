"""One question to an engine: are there routes with no leg above a threshold?"""

import math
from collections.abc import Callable
from dataclasses import replace

from core.model.diagnosis import obvious_obstacle
from core.model.problem import Objective, Problem
from core.model.solution import Solution
from core.runs.insight import Insight
from core.runs.monitor import Monitor
from core.runs.options import Options
from core.runs.work import Work

Engine = Callable[[Problem, Options, Monitor], Work[None]]


class Trial(Monitor):
    """The monitor of the total-cost problem that has only the roads up to a threshold.

    Its routes are routes of the bottleneck problem too, and go on to the run's monitor. Its bounds
    are on another objective, and stay here.
    """

    def __init__(self, outer: Monitor, threshold: float, seed: int = 0) -> None:
        problem, options = outer.ledger.problem, outer.ledger.options
        distances = problem.instance.distances.capped(threshold)
        self.problem = replace(
            problem,
            instance=replace(problem.instance, distances=distances),
            objective=Objective.TOTAL,
        )
        start = outer.incumbent.routes if outer.incumbent else None
        seed = hash((options.seed, outer.worker, seed))
        self.options = replace(options, workers=1, seed=seed, start=start)
        super().__init__(self.problem, self.options)
        self.ledger.clock = outer.ledger.clock
        self.ledger.on_fault = outer.ledger.enter_fault
        self.exhausted = False  # the engine had nothing more to offer
        self._outer, self._threshold = outer, threshold
        if start is not None:
            self.report_routes(start)

    @property
    def refuted(self) -> bool:
        return self.proved and self.incumbent is None

    @property
    def moot(self) -> bool:
        """Whether the question has its answer, from this trial or from another worker."""
        found = self._outer.incumbent is not None and self._outer.cutoff <= self._threshold
        return found or self._outer.bound > self._threshold

    def run(self, engine: Engine, slices: float, *, polish: bool = False) -> Work[None]:
        """Let the engine work for that many slices at most. To `polish` is to go on when moot."""
        if self.incumbent is None and obvious_obstacle(self.problem):
            self.report_bound(math.inf)
            return
        for done, seconds in enumerate(engine(self.problem, self.options, self), 1):
            if done >= slices or self.proved or (self.moot and not polish):
                return
            yield seconds
        self.exhausted = True

    def should_stop(self) -> bool:
        return self._outer.should_stop() or self.proved

    def iterations_left(self) -> int:
        return self._outer.iterations_left()

    def report_solution(self, solution: Solution) -> None:
        if self.ledger.enter_solution(solution):
            self._outer.report_routes(solution.routes)

    def count(self, *, iterations: int = 0, nodes: int = 0, cuts: int = 0) -> None:
        super().count(iterations=iterations, nodes=nodes, cuts=cuts)
        self._outer.count(iterations=iterations, nodes=nodes, cuts=cuts)

    def show(self, insight: Insight) -> None:
        self._outer.show(insight)
