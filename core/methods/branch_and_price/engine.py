"""Branch and price as engines: one worker owns the proof, and any others may assist it."""

import math

from core.compiled.rng import seeded
from core.methods.branch_and_bound.goal import Goal
from core.methods.branch_and_bound.tree import Abandoned, Node, Tree
from core.methods.branch_and_bound.work_sharing import Coordinator, borrow_subtrees
from core.methods.branch_and_price.columns import concatenated
from core.methods.branch_and_price.formulation import goal_of
from core.methods.branch_and_price.nodes import LOWEST, NodeSolver
from core.methods.branch_and_price.pricing.resources import Steps
from core.methods.branch_and_price.route_pool import RoutePool
from core.methods.branch_and_price.space import first_space
from core.methods.branch_and_price.strengthening import Subproblem
from core.model.problem import Objective, Problem
from core.runs.monitor import Monitor
from core.runs.options import Options
from core.runs.work import Work

TOPIC = "branch-and-price"
RUNGS = (0.1, 0.05, 0.025)  # how far below the best value a bound is sought, before at it
RUNG_CLEARANCE = 0.4  # of its depth: a rung that is nearer to the bound is passed over
POOLED_COLUMNS = 5  # a row, in the root's first LP


def prove(
    problem: Problem, options: Options, monitor: Monitor, pool: RoutePool | None = None
) -> Work[None]:
    """Raise the bound until it meets the incumbent, or shows that there are no routes.

    It needs no incumbent, finds routes of its own, and uses any that the monitor comes to hold.
    It takes its first columns from the pool, and adds the routes of its LPs.
    """
    if not problem.fleet_sizes:
        monitor.report_bound(math.inf)
        return
    proof = _Proof(problem, options, monitor, pool)
    yield from proof.of_total() if problem.objective is Objective.TOTAL else proof.of_longest()


def assist(
    problem: Problem, options: Options, monitor: Monitor, meanwhile: Work[None]
) -> Work[None]:
    """Work on the owner's subtrees, and on `meanwhile` whenever there is none to be had."""
    rng = seeded(options.seed, monitor.worker)
    return borrow_subtrees(
        monitor, TOPIC, lambda _: Tree(NodeSolver(Steps(problem), monitor, rng)), meanwhile
    )


class _Proof:
    def __init__(
        self, problem: Problem, options: Options, monitor: Monitor, pool: RoutePool | None
    ) -> None:
        steps, rng = Steps(problem), seeded(options.seed, monitor.worker)
        self._problem, self._monitor, self._goal = problem, monitor, goal_of(steps, monitor)
        self._pool = pool or RoutePool(monitor)
        self._solver = NodeSolver(steps, monitor, rng, pool.add if pool else None)
        self._tree = Tree(self._solver)
        self._coordinator = Coordinator(self._tree, monitor, TOPIC)

    def of_total(self) -> Work[None]:
        for seconds in self._search(math.inf):
            self._report_total(self._coordinator.bound)
            yield seconds
            if self._monitor.proved:
                return
        self._explain()
        self._report_total(self._tree.abandoned.bound)

    def of_longest(self) -> Work[None]:
        """A tree for each of some rising limits. One that holds no routes becomes the bound."""
        monitor = self._monitor
        while not monitor.proved:
            target = _next_target(self._goal, monitor.bound, monitor.cutoff)
            limit = self._goal.below(target)
            yield from self._search(limit)
            if self._explain():
                return
            if monitor.incumbent is None or monitor.cutoff > limit:
                exact = self._problem.step or target >= monitor.cutoff
                monitor.report_bound(target if exact else limit)
            if monitor.ledger.faulty:
                return

    def _search(self, limit: float) -> Work[None]:
        formulation = self._solver.formulation(limit)
        self._tree.abandoned = Abandoned()
        if formulation.fewest_routes > formulation.most_routes:
            return
        space, rows = first_space(formulation), formulation.rows()
        seen = self._pool.columns().first_few(POOLED_COLUMNS * rows.size)
        columns = concatenated([seen, self._solver.last_columns])
        root = Subproblem(limit, rows, columns.only(space.holds(formulation, columns)), space)
        yield from self._coordinator.search(Node(root, LOWEST))

    def _report_total(self, bound: float) -> None:
        if bound > LOWEST:
            past = bound > self._solver.cutoff
            self._monitor.report_bound(math.inf if past else self._goal.rounded(bound))

    def _explain(self) -> bool:
        """Say why the tree proves nothing, if it does not."""
        undecided = self._tree.abandoned.bound <= self._solver.cutoff
        if undecided:
            self._monitor.report_reason(self._tree.abandoned.reason)
        return undecided


def _next_target(goal: Goal, bound: float, best: float) -> float:
    """The first rung that is well above the bound."""
    for share in RUNGS if best < math.inf else ():
        drop = share * abs(best)
        if drop > 0 and best - (1 + RUNG_CLEARANCE) * drop > bound:
            return min(best, goal.rounded(best - drop))
    return best
