"""The work at one node of the tree: solve, cut and price in turn, and then prune or branch."""

import math
from dataclasses import dataclass

import numpy as np

from core.arrays import Ints
from core.methods.branch_and_bound.goal import Goal
from core.methods.branch_and_bound.simplex import Outcome
from core.methods.branch_and_bound.tree import NUMERICAL_TROUBLE, Node, UndecidedError
from core.methods.branch_and_cut.branching import Brancher, Side
from core.methods.branch_and_cut.cuts import Cuts
from core.methods.branch_and_cut.network import ANYWHERE, Legs
from core.methods.branch_and_cut.relaxation import NO_LIMITS, Limits, Prices, Relaxation
from core.methods.branch_and_cut.separation.separator import Separator
from core.runs import insight
from core.runs.monitor import Monitor
from core.runs.work import Work

SHOW_SECONDS = 0.25
SECONDS_A_PORT_AND_ATTEMPT = 2e-6


@dataclass(frozen=True)
class Briefing:
    """What one worker has learnt, for another to start from."""

    legs: Legs
    root_prices: Prices | None
    core: Ints  # keys
    cuts: Cuts
    pool: Cuts


@dataclass(frozen=True)
class Effort:
    """Cutting ends once the last `rounds` rounds have closed less than `progress` of the gap."""

    rounds: int
    progress: float
    attempts: int  # at finding combs, each round
    crowd: int = 4  # a round's cuts at one spot
    idle_solves: int = 3  # a cut leaves the LP once it has had no dual for this long


AT_ROOT = Effort(rounds=3, progress=0.04, attempts=3)
IN_TREE = Effort(rounds=1, progress=0.2, attempts=2)
# Capacity cuts overlap and are soon needed again, and the trees that they leave are wide.
IN_PACKED_TREE = Effort(rounds=2, progress=0.02, attempts=1, crowd=12, idle_solves=8)
ASSUMED_GAP = 0.01  # of the LP's value, until there is an incumbent as near


class NodeSolver:
    """One worker's LP, which it carries from node to node."""

    def __init__(
        self, goal: Goal, relaxation: Relaxation, separator: Separator, monitor: Monitor
    ) -> None:
        self.goal = goal
        self.relaxation = relaxation
        self._separator = separator
        self._monitor = monitor
        self._brancher = Brancher(relaxation, separator.limits.resources)
        self._in_tree = IN_PACKED_TREE if separator.limits.resources else IN_TREE
        self._root_prices: Prices | None = None
        self._eliminated_at = math.inf
        self._shown_at = -math.inf

    @property
    def cutoff(self) -> float:
        return self.goal.cutoff

    def briefing(self) -> Briefing:
        legs, core, cuts = (
            self.relaxation.root_legs,
            self.relaxation.core,
            self.relaxation.rows.cuts,
        )
        return Briefing(legs, self._root_prices, legs.key[core], cuts, self._separator.pool)

    def take_over(self, briefing: Briefing) -> None:
        """The relaxation must be a new one, over the briefing's legs."""
        self._root_prices = briefing.root_prices
        self.relaxation.add_legs(briefing.core)
        self.relaxation.add_cuts(briefing.cuts)
        self._separator.shelve(briefing.pool)

    def expand(self, node: Node[Limits]) -> Work[list[Node[Limits]]]:
        self._eliminate()
        if node.bound > self.goal.cutoff or not self.relaxation.move_to(node.subproblem):
            return []
        self._monitor.count(nodes=1)
        prices = yield from self._cut_and_price(node)
        if prices is None:
            return []
        limits = self.relaxation.limits(prices, self.goal.cutoff)._replace(
            sets=node.subproblem.sets
        )
        if not node.depth:
            self._root_prices, limits = prices, NO_LIMITS
        sides = yield from self._brancher.split(self.goal.cutoff)
        children = [_child(node, limits, side) for side in sides]
        return [child for child in children if child.bound <= self.goal.cutoff]

    def _cut_and_price(self, node: Node[Limits]) -> Work[Prices | None]:
        """The prices of the last LP, or None once the node is pruned.

        The root prices every round, since its core still lacks legs and its bound is watched.
        Other nodes price only when they have done cutting.
        """
        relaxation, at_root = self.relaxation, node.depth == 0
        effort, values = AT_ROOT if at_root else self._in_tree, []
        while (yield from self._solve(effort)):
            values.append(relaxation.value)
            if not at_root and (yield from self._cut(values, effort)):
                continue
            prices = yield from relaxation.prices()
            node.bound = max(node.bound, prices.bound)
            if node.bound > self.goal.cutoff:
                break
            if at_root and self._worth_eliminating(prices):
                relaxation.eliminate(prices, self.goal.cutoff)
                relaxation.move_to(NO_LIMITS)
                values.pop()
                continue
            cut = at_root and (yield from self._cut(values, effort))
            if relaxation.widen(prices):
                values = values[-1:] if at_root else values  # new legs lower the value
            elif not (cut or (relaxation.whole and self._report_routes())):
                return prices
        return None

    def _solve(self, effort: Effort) -> Work[bool]:
        """Whether the node's LP has a solution."""
        outcome = yield from self.relaxation.solve()
        self._monitor.count(iterations=1)
        if outcome is Outcome.FAILED:
            raise UndecidedError(NUMERICAL_TROUBLE)
        if outcome is Outcome.SOLVED:
            self._separator.shelve(self.relaxation.retire_cuts(effort.idle_solves))
            self._show()
        return outcome is Outcome.SOLVED

    def _gains(self, values: list[float], effort: Effort) -> bool:
        if len(values) <= effort.rounds:
            return True
        before = values[-1 - effort.rounds]
        gap = min(self.goal.cutoff - before, ASSUMED_GAP * abs(before))
        return values[-1] - before > effort.progress * gap + self.relaxation.simplex.cost_noise

    def _cut(self, values: list[float], effort: Effort) -> Work[bool]:
        """Add cuts, unless they have stopped paying. A whole solution is always examined."""
        relaxation = self.relaxation
        if values[-1] > self.goal.cutoff or not (relaxation.whole or self._gains(values, effort)):
            return False
        cuts = self._separator.separate(
            *relaxation.support(),
            relaxation.rows.cuts,
            self.goal.length_limit,
            effort.attempts,
            effort.crowd,
        )
        if count := len(cuts.rhs):
            relaxation.add_cuts(cuts)
            self._monitor.count(cuts=count)
        seconds = relaxation.network.size * (effort.attempts + 2) * SECONDS_A_PORT_AND_ATTEMPT
        yield seconds + 3e-4 + self._separator.seconds
        return count > 0

    def _report_routes(self) -> bool:
        """Offer the LP's whole solution, and say whether it is the new incumbent."""
        legs, taken = self.relaxation.support()
        routes = self.relaxation.network.routes_of(legs, np.rint(taken))
        return self._monitor.report_routes(routes) is self._monitor.incumbent

    def _worth_eliminating(self, prices: Prices) -> bool:
        """Whether a third of the legs can go."""
        dear = (prices.bound + prices.reduced > self.goal.cutoff) & (
            self.relaxation.legs.lower == 0
        )
        return 3 * int(dear.sum()) > max(len(dear), 300)

    def _eliminate(self) -> None:
        """Each better incumbent lets the root's prices rule out more legs."""
        cutoff = self.goal.cutoff
        if self._root_prices is not None and cutoff < self._eliminated_at:
            self._root_prices = self.relaxation.eliminate(self._root_prices, cutoff)
            self._eliminated_at = cutoff

    def _show(self) -> None:
        if self._monitor.worker or self._monitor.seconds() < self._shown_at + SHOW_SECONDS:
            return
        self._shown_at = self._monitor.seconds()
        legs, taken = self.relaxation.support()
        ends = self.relaxation.network.cities_of(legs)
        real = (ends[:, 0] != ends[:, 1]) & (ends[:, 1] != ANYWHERE)
        real &= legs.tail < self.relaxation.network.start
        self._monitor.show(insight.Relaxation(ends[real], np.minimum(taken[real], 1.0)))


def _child(node: Node[Limits], limits: Limits, side: Side) -> Node[Limits]:
    more = side.limits
    lower, upper = np.append(limits.lower, more.lower), np.append(limits.upper, more.upper)
    limits = Limits(np.append(limits.key, more.key), lower, upper, limits.sets + more.sets)
    return Node(limits, max(node.bound, side.bound), side.estimate, node.depth + 1)
