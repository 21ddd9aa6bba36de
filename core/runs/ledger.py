"""The books of one run: its incumbent, its bound and their history. Only they decide the status."""

import logging
import math
import time
from collections.abc import Callable

from core.model.details import detailed
from core.model.problem import Objective, Problem
from core.model.result import History, Moment, Result, Status
from core.model.solution import Solution
from core.runs.options import Options

MOST_MOMENTS = 1000
ROUNDING_NOISE = 1e-12  # relative; two sums of the same fractional costs may differ by this much
PROOF_NOISE = 1e-9  # relative; well above the gains that a proof over fractional costs passes over
FAULT = "Routes beat a bound, which is a fault in Toursmith. They are valid, but nothing is proved."

_EXACT_SUMS = 2.0**50  # steps; up to here, proofs tell values apart exactly


def log_fault(evidence: str) -> None:
    logging.getLogger(__name__).error("%s %s", FAULT, evidence)


class Clock:
    """Seconds since the start of a run, without its pauses."""

    def __init__(self) -> None:
        self._state: tuple[float, float | None] = (0.0, time.perf_counter())

    def seconds(self) -> float:
        before, running_since = self._state
        return before if running_since is None else before + time.perf_counter() - running_since

    def set_paused(self, paused: bool) -> None:
        self._state = (self.seconds(), None if paused else time.perf_counter())


class Ledger:
    """What is known of a problem so far. A proof is nothing but a bound that meets the value.

    Checked routes that beat the bound show that some reasoning was wrong, and not which. From then
    on the ledger is `faulty`: it keeps routes, and holds no bound.
    """

    def __init__(self, problem: Problem, options: Options, workers: int = 1) -> None:
        self.problem = problem
        self.options = options
        self.clock = Clock()
        self.incumbent: Solution | None = None
        self.bound = -math.inf  # infinity where no routes exist
        self.nodes = [0] * workers
        self.cuts = [0] * workers
        self.reason: str | None = None
        self.history: History = ()
        self.faulty = False
        self.on_fault: Callable[[str], None] = log_fault  # called once, with the evidence
        self._share_bounds = [-math.inf] * workers
        self._seconds_to_best: float | None = None

    @property
    def proved(self) -> bool:
        """Whether the incumbent is optimal or, without one, the problem infeasible."""
        if self.incumbent is None:
            return self.bound == math.inf
        value = self.incumbent.value
        return self.bound >= value - (0 if self.problem.step else ROUNDING_NOISE * abs(value))

    @property
    def settled(self) -> bool:
        """Whether nothing is left to do. Under a minimax objective, ties are yet to be broken."""
        return self.proved and (self.incumbent is None or self.problem.objective is Objective.TOTAL)

    @property
    def out_of_time(self) -> bool:
        limit = self.options.time_limit
        return limit is not None and self.clock.seconds() >= limit

    def enter_solution(self, solution: Solution) -> bool:
        """Make checked routes the incumbent if they beat it, and say whether they did."""
        if not (solution.feasible and solution.beats(self.incumbent)):
            return False
        better_value = self.incumbent is None or solution.value < self.incumbent.value
        self.incumbent = solution
        if better_value:
            self._audit(self.bound)
            self._seconds_to_best = self._record().seconds
        return True

    def enter_bound(self, bound: float, share: int | None = None) -> bool:
        """Take a bound on all routes, or on one worker's share, and say whether the run's rose."""
        if share is not None:
            self._share_bounds[share] = max(self._share_bounds[share], bound)
            bound = min(self._share_bounds)
        self._audit(bound)  # it may have crossed better routes on its way from a worker
        if self.faulty or self.proved or not bound > self.bound:
            return False
        self.bound = float(bound)
        self._record()
        return True

    def enter_fault(self, evidence: str) -> None:
        """Drop every bound, past and future."""
        if self.faulty:
            return
        self.faulty, self.bound = True, -math.inf
        firsts = {then.value: then.seconds for then in reversed(self.history)}
        firsts.pop(None, None)
        self.history = tuple(sorted(Moment(at, value, None) for value, at in firsts.items()))
        self.on_fault(evidence)

    def moment(self) -> Moment:
        value = self.incumbent.value if self.incumbent else None
        bound = self.bound if math.isfinite(self.bound) else None
        return Moment(self.clock.seconds(), value, value if self.proved else bound)

    def result(self, early_end: str | None = None) -> Result:
        """The answer so far. `early_end` says what cut the run short, if anything did."""
        now, incumbent = self.moment(), self.incumbent
        reason: str | None
        if self.proved and incumbent:
            status, reason = Status.OPTIMAL, None
        elif self.proved:
            status, reason = Status.INFEASIBLE, self.reason or "No routes meet all the rules."
        else:
            status = Status.FEASIBLE if incumbent else Status.UNKNOWN
            reason = " ".join(filter(None, (early_end, FAULT if self.faulty else self.reason)))
            reason = reason or (None if incumbent else "The method ended without finding routes.")
        result = Result(
            status=status,
            value=now.value,
            bound=now.bound,
            objective=self.problem.objective,
            method=self.options.method,
            routes=incumbent.routes if incumbent else (),
            lengths=incumbent.lengths if incumbent else (),
            seconds=now.seconds,
            seconds_to_best=self._seconds_to_best,
            seed=self.options.seed,
            reason=reason,
            history=_thinned(self.history),
            nodes=sum(self.nodes),
            cuts=sum(self.cuts),
        )
        return detailed(result, self.problem, incumbent)

    def _audit(self, bound: float) -> None:
        """Hold a bound on all routes against the incumbent."""
        best = self.incumbent
        if best and bound > best.value and bound > best.value + _noise(self.problem, best):
            self.enter_fault(
                f"Value {best.value}, bound {bound}, objective {self.problem.objective}, "
                f"{self.problem.size} cities, method {self.options.method}, "
                f"seed {self.options.seed}."
            )

    def _record(self) -> Moment:
        now = self.moment()
        if now.value is not None or now.bound is not None:
            self.history += (now,)
        if len(self.history) > 2 * MOST_MOMENTS:
            self.history = _thinned(self.history)
        return now


def _noise(problem: Problem, solution: Solution) -> float:
    """How far rounding may lift a sound bound above a value, even one whose legs cancel out."""
    between = problem.instance.distances.between
    legs = (between(route[:-1], route[1:]) for route in solution.routes)
    size = max(abs(solution.value), sum(float(abs(costs).sum()) for costs in legs))
    step = problem.step
    return min(PROOF_NOISE * size, step / 2 if size < _EXACT_SUMS * step else math.inf)


def _thinned(history: History) -> History:
    """At most `MOST_MOMENTS`: the first quarter whole, then the last of each equal span of time."""
    if len(history) <= MOST_MOMENTS:
        return history
    early, late = history[: MOST_MOMENTS // 4], history[MOST_MOMENTS // 4 :]
    start, spans = late[0].seconds, MOST_MOMENTS - len(early) - 1
    length = max(late[-1].seconds - start, 1e-9)
    return early + tuple({int((m.seconds - start) / length * spans): m for m in late}.values())
