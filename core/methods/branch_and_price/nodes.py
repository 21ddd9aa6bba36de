"""The work at one node: strengthen its relaxation, and then prune or branch."""

import math
import sys
from collections.abc import Callable
from functools import partial

import numpy as np

from core.compiled.rng import Rng
from core.methods.branch_and_bound.tree import NUMERICAL_TROUBLE, Node, UndecidedError
from core.methods.branch_and_price.branching import Branch, fence, strong_branches
from core.methods.branch_and_price.columns import NO_COLUMNS, Columns
from core.methods.branch_and_price.formulation import Formulation
from core.methods.branch_and_price.master import Master
from core.methods.branch_and_price.pricing.pricer import OutOfRoomError, Pricer
from core.methods.branch_and_price.pricing.resources import Steps
from core.methods.branch_and_price.rows import stacked
from core.methods.branch_and_price.strengthening import Relaxation, Subproblem, Tools
from core.runs import insight
from core.runs.monitor import Monitor
from core.runs.work import Work

OUT_OF_ROOM = "Pricing reached its cap on memory, which prevented a proof."
LOWEST = -sys.float_info.max  # a root's first bound, which a cutoff of -inf prunes
SHOW_SECONDS = 0.25
ROOT_CANDIDATES, FEWER_A_LEVEL, FEWEST_CANDIDATES = 30, 4, 8  # of strong branching


class NodeSolver:
    def __init__(
        self,
        steps: Steps,
        monitor: Monitor,
        rng: Rng,
        on_support: Callable[[Columns], None] | None = None,
    ) -> None:
        """`on_support` hears the routes of each LP that is optimal."""
        self.last_columns = NO_COLUMNS
        self._steps, self._monitor, self._rng, self._on_support = steps, monitor, rng, on_support
        self._formulation: Formulation | None = None
        self._pricer = Pricer()
        self._shown_at, self._offered = -math.inf, math.inf

    @property
    def cutoff(self) -> float:
        return self._formulation.cutoff if self._formulation else math.inf

    def briefing(self) -> None:
        """There is nothing that the nodes do not carry."""

    def formulation(self, limit: float) -> Formulation:
        if self._formulation is None or self._formulation.limit != limit:
            self._formulation = Formulation(self._steps, limit, self._monitor)
        return self._formulation

    def expand(self, node: Node[Subproblem]) -> Work[list[Node[Subproblem]]]:
        formulation = self.formulation(node.subproblem.limit)
        if node.bound > formulation.cutoff:
            return []
        self._monitor.count(nodes=1)
        self._offered = math.inf
        tools = Tools(self._pricer, self._rng, partial(self._watch, node), self._after_round)
        relaxation = Relaxation(formulation, node.subproblem, tools)
        try:
            still_open = yield from relaxation.strengthen()
        except OutOfRoomError:
            raise UndecidedError(OUT_OF_ROOM) from None
        self.last_columns = relaxation.master.columns
        if not still_open:
            return []
        branches = yield from self._branches(relaxation, node.depth)
        parent = relaxation.subproblem
        return [_child(node, parent, branch) for branch in branches]

    def _branches(self, relaxation: Relaxation, depth: int) -> Work[list[Branch]]:
        master = relaxation.master
        yield from master.solve()
        master.retire_cuts()
        candidates = max(FEWEST_CANDIDATES, ROOT_CANDIDATES - FEWER_A_LEVEL * depth)
        branches = yield from strong_branches(master, candidates)
        if not branches:
            branches = self._around_whole(master, relaxation.subproblem.space.listing is not None)
        yield from master.solve()
        master.tidy(always=True)
        return branches

    def _around_whole(self, master: Master, listed: bool) -> list[Branch]:
        """A list keeps only the best order of each route, so it is void if one of those fails."""
        formulation, (support, _) = master.formulation, master.support()
        if not master.whole:
            raise UndecidedError(NUMERICAL_TROUBLE)
        if not self._monitor.report_routes(formulation.routes_of(support)).feasible and listed:
            raise UndecidedError(NUMERICAL_TROUBLE)
        return fence(master)

    def _watch(self, node: Node[Subproblem], master: Master, bound: float) -> bool:
        node.bound = max(node.bound, bound)
        if bound == -math.inf:
            self._monitor.count(iterations=1)
            self._show(master)
            if master.whole and self._offered != master.value <= self.cutoff:
                self._offered = master.value
                self._monitor.report_routes(master.formulation.routes_of(master.support()[0]))
        return node.bound > self.cutoff

    def _after_round(self, master: Master, cuts: int) -> None:
        self._monitor.count(cuts=cuts)
        if self._on_support:
            self._on_support(master.support()[0])

    def _show(self, master: Master) -> None:
        if self._monitor.worker or self._monitor.seconds() < self._shown_at + SHOW_SECONDS:
            return
        self._shown_at, (support, x) = self._monitor.seconds(), master.support()
        column, tails, heads = support.legs()
        real = heads < master.formulation.problem.size
        legs, leg = np.unique(np.column_stack((tails, heads))[real], axis=0, return_inverse=True)
        weights = np.bincount(leg.ravel(), x[column][real], len(legs))
        self._monitor.show(insight.Relaxation(legs, np.minimum(weights, 1.0)))


def _child(node: Node[Subproblem], parent: Subproblem, branch: Branch) -> Node[Subproblem]:
    """A row that allows none of its legs closes them instead."""
    space, closing = parent.space, branch.rows.upper == 0
    if closing.any():
        space = space.without_legs_of(branch.rows.only(closing))
    child = parent._replace(
        rows=stacked(parent.rows, branch.rows.only(~closing)),
        columns=parent.columns.only(space.drives(parent.columns)),
        space=space,
    )
    nbytes = space.nbytes + child.columns.nbytes + 2 * child.rows.heads.nbytes
    return Node(child, node.bound, branch.estimate, node.depth + 1, nbytes)
