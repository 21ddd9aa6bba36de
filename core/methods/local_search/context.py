"""What the parts of one search share: the graph, randomness, the budget and the best routes."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from core.arrays import Cities
from core.compiled.rng import seeded
from core.methods.local_search.candidates import Candidates, candidates_of
from core.methods.local_search.graph import graph_of
from core.methods.local_search.neighbours import assignment_legs
from core.methods.local_search.paths import routes_along
from core.model.checker import check
from core.model.problem import Problem
from core.model.solution import Route, Solution
from core.runs.monitor import Monitor
from core.runs.options import Options
from core.runs.work import Work

Score = tuple[float, ...]  # the violations of rules, then the value, then whatever breaks ties
RoutesListener = Callable[[Sequence[Route]], None]

_CITIES_A_SLICE = 2000  # routes through this many cities may be reported after every slice
_SECONDS_A_CITY = 1.5e-6  # about what a report takes


class Context:
    """One worker's search of one problem."""

    candidates: Candidates

    def __init__(self, problem: Problem, options: Options, monitor: Monitor, kinds: Cities) -> None:
        self.on_routes: RoutesListener | None = None
        self.problem, self.options, self.monitor = problem, options, monitor
        self.kinds, self.routes = kinds, len(kinds)  # a place in `Problem.kinds` for each route
        self.graph = graph_of(problem, kinds)
        self.drift = (
            0.0 if problem.whole and problem.instance.distances.whole else 64 * self.graph.noise
        )
        self.assignment = assignment_legs(problem.instance.distances, problem.stops)
        self.rng = seeded(options.seed, monitor.worker)
        self.random = np.random.default_rng(self.rng[0])
        self.best = np.empty(0, np.int32)  # a giant tour or a plan
        self.score: Score = (math.inf,)
        self._seen: Solution | None = None
        self._unreported = False
        self._slices_to_wait = 0
        self._hurried = False

    def choose_candidates(self, width: int) -> Work[None]:
        self.candidates = yield from candidates_of(self.problem, self.graph, width, self.assignment)

    def spent(self) -> float:
        """Iterations if they are limited, so that the clock decides nothing; otherwise seconds."""
        return (
            self.monitor.seconds() if self.options.iterations is None else self.monitor.iterations
        )

    def left(self) -> float:
        """What remains of the budget, in the unit of `spent`."""
        if self.options.iterations is None:
            return max(0.0, self.monitor.seconds_left() - self._report_seconds())
        return self.monitor.iterations_left()

    @property
    def feasible(self) -> bool:
        return self.score[0] <= 0

    def is_better(self, score: Score) -> bool:
        for new, old, margin in zip(
            score, self.score, (1e-9, self.drift, self.drift), strict=False
        ):
            if abs(new - old) > margin:
                return new < old
        return False

    def offer(self, path: Cities, score: Score) -> None:
        """Keep a path if it is the best so far. It is reported when the next report is due."""
        if self.is_better(score):
            self.best, self.score = path.copy(), score
            self._unreported = self.feasible

    def pass_on(self, plan: Cities, score: Score) -> None:
        """Tell the listener of a local optimum that keeps the rules, best or not."""
        if self.on_routes and score[0] <= 0:
            routes = routes_along(self.problem, self.graph, self.kinds, plan)
            self.on_routes(check(self.problem, routes).routes)

    def news(self) -> tuple[Route, ...] | None:
        """The incumbent's routes, if another search found them since the last call."""
        incumbent = self.monitor.incumbent
        if incumbent is None or incumbent is self._seen:
            return None
        self._seen = incumbent
        return incumbent.routes

    def report_if_due(self) -> None:
        """Call after every slice. Reports take a small share of the time at any size."""
        self._slices_to_wait -= 1
        if not self._hurried and self.monitor.seconds_left() < self._report_seconds():
            self._hurried, self._slices_to_wait = True, 0
        if self._slices_to_wait <= 0:
            self.report()

    def report(self) -> None:
        if self._unreported:
            self._unreported = False
            self._slices_to_wait = self.problem.size // _CITIES_A_SLICE
            routes = routes_along(self.problem, self.graph, self.kinds, self.best)
            solution = self.monitor.report_routes(routes)
            if solution is self.monitor.incumbent:
                self._seen = solution

    def _report_seconds(self) -> float:
        return 0.03 + _SECONDS_A_CITY * self.problem.size
