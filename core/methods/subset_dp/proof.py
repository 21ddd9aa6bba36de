"""From the relaxed optimum to the true one, under a target that rises until routes meet it.

A route is worth at most the target, less the relaxed best for all the stops that it leaves to
others: that is its budget. The best routes within their budgets hold every plan that meets the
target. So either their best partition is optimal, or the target is a bound.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from core.arrays import Floats
from core.methods.subset_dp.crews import stages_of
from core.methods.subset_dp.depth_first import path_at_start, search_on
from core.methods.subset_dp.held_karp import UNLIMITED, allowances_for, route_bounds
from core.methods.subset_dp.labels import BestRoutes, label_routes, stops_in_order
from core.methods.subset_dp.meet_in_the_middle import search_band
from core.methods.subset_dp.partition import Partition, Plan
from core.methods.subset_dp.salesman import Salesman, salesman_of, subset_sums
from core.model.limits import GAIN_TOLERANCE
from core.model.problem import Objective, Problem
from core.runs.monitor import Monitor
from core.runs.work import Work

NOISE = 1e-13  # relative; how far two orders of summing may differ
MARGINS = (0.01, 0.04, 0.12, 0.35, 1.0)  # of the targets, as shares of a typical value
HEAD_START = 4  # turns
NARROW = 1e-5  # relative; so few routes lie in a band of this width that each may be followed
WORTH_SHARING_OUT = 11  # stops; the band of a smaller subset takes less time than a partition


class Proof:
    """With a `ceiling` on a minimax objective, it seeks the least total, and reports no bound."""

    def __init__(self, problem: Problem, monitor: Monitor, ceiling: float | None = None) -> None:
        self._problem, self._monitor, self._ceiling = problem, monitor, ceiling
        self._minimax = problem.objective is not Objective.TOTAL and ceiling is None
        self._step = problem.step if ceiling is None else problem.instance.distances.step_with()
        self._partition = partial(
            Partition,
            stages_of(problem),
            skipping=subset_sums(problem.skip_costs[problem.stops]),
            minimax=self._minimax,
        )
        self._salesmen: list[Salesman] = []
        self._bounds: list[Floats] = []  # for each kind and subset
        self._best: list[BestRoutes] = []
        self._spent: list[Floats] = []  # the budget within which there is no better route

    def run(self) -> Work[None]:
        for each in self._problem.kinds:
            self._salesmen.append(salesman_of(self._problem, each, self._ceiling))
            self._bounds.append((yield from route_bounds(self._salesmen[-1])))
            self._best.append(BestRoutes(*np.full((2, len(self._bounds[-1])), math.inf)))
            self._spent.append(np.full(len(self._bounds[-1]), -math.inf))
        relaxed = self._partition(self._bounds)
        bound, plan = yield from relaxed.best()
        if not (self._settles(bound) or any(self._padded(kind) for kind, _ in plan)):
            yield from self._try(plan)
        if self._settles(bound):
            return
        remainders = yield from relaxed.remainders()
        for target in self._targets(bound):
            for kind, remainder in enumerate(remainders):
                yield from self._route(kind, partial(self._budgets, kind, remainder, target))
            if (value := (yield from self._share_out())) is None:
                return
            if self._settles(math.inf if value <= target else target):
                return

    def _targets(self, bound: float) -> Iterator[float]:
        """Those well short of the incumbent, since a low target is quick. Then no limit but it."""
        steps = np.abs(self._salesmen[0].resources.steps[0])
        typical = float(np.median(steps[steps < math.inf])) if steps.min() < math.inf else 0.0
        scale = abs(bound) if self._minimax else typical * self._problem.stop_count / 2
        for margin in MARGINS if scale else ():
            if bound + 2 * margin * scale < self._worth_finding:
                yield bound + margin * scale
        yield math.inf

    def _budgets(self, kind: int, remainder: Floats, target: float) -> Floats:
        """Minus infinity for a subset that is of no use, or that has been searched with as much."""
        target, bounds = min(target, self._worth_finding, UNLIMITED), self._bounds[kind]
        if self._minimax:
            budgets = np.where(remainder <= target + self._noise(target), target, -math.inf)
        else:
            budgets = target - remainder
        known = self._below(self._best[kind].value + self._salesmen[kind].cost)
        budgets = np.minimum(budgets + self._noise(target), known)
        return np.where((bounds <= budgets) & (budgets > self._spent[kind]), budgets, -math.inf)

    def _route(self, kind: int, budgets: Callable[[], Floats]) -> Work[None]:
        """Enter his best route through each subset that has one within its budget.

        Depth-first search takes over where the labels have no room. Under a least length it also
        has the first turns, since it soon meets that length closely, and labels do not. What that
        leaves is a narrow band of values, for meeting in the middle.
        """
        salesman, best = self._salesmen[kind], self._best[kind]
        path, labelling = path_at_start(salesman.resources), HEAD_START * self._padded(kind)
        for turn in itertools.count():
            if turn == labelling and (yield from self._label(kind, budgets())):
                break
            if turn >= labelling:
                yield from self._search_bands(kind, budgets)
            allowances, calls = (yield from allowances_for(salesman, budgets())), int(3 * 1.5**turn)
            if not (yield from search_on(salesman.resources, allowances, path, best, calls)):
                break
            yield from self._share_out()  # better routes lower the budgets
        np.maximum(self._spent[kind], budgets(), out=self._spent[kind])

    def _search_bands(self, kind: int, budgets: Callable[[], Floats]) -> Work[None]:
        """Finish the subsets whose budgets are barely above what a least length calls for."""
        salesman, best, now = self._salesmen[kind], self._best[kind], budgets()
        floor = np.broadcast_to(salesman.floor, now.shape)
        wanted = np.flatnonzero((now > -math.inf) & (floor > -math.inf))
        narrow = wanted[now[wanted] - salesman.cost - floor[wanted] < NARROW * abs(floor[wanted])]
        if not len(narrow):
            return
        allowances = yield from allowances_for(salesman, now)
        for subset in sorted(narrow.tolist(), key=int.bit_count):
            if (budget := now[subset]) > -math.inf:
                known, noise = best.value[subset], NOISE * (abs(budget) + abs(floor[subset]))
                band = floor[subset] - noise, budget - salesman.cost + noise
                yield from search_band(salesman.resources, allowances, best, subset, band)
                self._spent[kind][subset] = budget
                if best.value[subset] < known and subset.bit_count() > WORTH_SHARING_OUT:
                    yield from self._share_out()
                    now = budgets()

    def _padded(self, kind: int) -> bool:
        """Whether his routes may have to be longer than they could be."""
        return self._problem.kinds[kind].min_length > -math.inf

    def _label(self, kind: int, budgets: Floats) -> Work[bool]:
        """Says whether the labels had room."""
        if budgets.max() == -math.inf:
            return True
        salesman = self._salesmen[kind]
        allowances = yield from allowances_for(salesman, budgets)
        return (yield from label_routes(salesman.resources, allowances, self._best[kind]))

    def _try(self, plan: Plan) -> Work[None]:
        """The relaxed optimum is the true one, if its subsets have routes at their bounds."""
        for kind, subset in plan:
            budgets, bound = np.full(len(self._bounds[kind]), -math.inf), self._bounds[kind][subset]
            budgets[subset] = bound + self._noise(bound)
            yield from self._label(kind, budgets)
            if self._best[kind].value[subset] == math.inf:
                return
        self._offer(plan)

    def _share_out(self) -> Work[float | None]:
        """Offer the best partition of the routes so far, and return its value.

        None says that the checker refused it: a limit is met so narrowly that sums disagree.
        """
        routes = [
            best.value + each.cost for best, each in zip(self._best, self._salesmen, strict=True)
        ]
        value, plan = yield from self._partition(routes).best()
        return value if not plan or self._offer(plan) else None

    def _offer(self, plan: Plan) -> bool:
        problem, routes = self._problem, []
        for kind, subset in plan:
            order = stops_in_order(subset, self._best[kind].order[subset])
            routes.append(problem.route(kind, problem.stops[order].tolist()))
        return self._monitor.report_routes(routes).feasible

    def _settles(self, bound: float) -> bool:
        """Report a bound, and say whether it leaves anything worth finding."""
        settled = bound == math.inf or bound > self._worth_finding
        if self._ceiling is None:
            self._monitor.report_bound(math.inf if settled else self._rounded(bound))
        return settled

    def _rounded(self, bound: float) -> float:
        bound -= self._noise(bound)
        parts = round(1 / self._step) if self._step else 0
        return math.ceil(bound * parts) / parts if parts else bound

    @property
    def _worth_finding(self) -> float:
        best = self._monitor.incumbent
        if best is None:
            return math.inf
        return float(self._below(np.array(best.value if self._ceiling is None else best.total)))

    def _below(self, values: Floats) -> Floats:
        """What a value may be at most, to count as better than these."""
        if self._step:
            return values - self._step / 2
        return np.minimum(values * (1 - GAIN_TOLERANCE), values * (1 + GAIN_TOLERANCE))

    def _noise(self, value: float) -> float:
        if self._step == 1 and abs(value) < 2.0**52:
            return 0.0
        return NOISE * abs(value) + max(float(each.resources.slack[0]) for each in self._salesmen)
