"""How several workers share one tree: its owner lends nodes, and answers for them until repaid.

A helper works on a node for a short while and gives back what is still open of it. The owner keeps
its own copy meanwhile, so the bound stays valid and a lost helper costs only time.
"""

import math
from dataclasses import dataclass
from typing import cast

from core.methods.branch_and_cut.nodes import Briefing, Node
from core.methods.branch_and_cut.tree import Tree
from core.model.solution import Solution
from core.runs.monitor import Monitor

OWNER = 0
LOANS, REPAYMENTS = "loans", "repayments"


@dataclass(frozen=True)
class Loan:
    node: Node
    briefing: Briefing | None  # with a helper's first loan


@dataclass(frozen=True)
class Repayment:
    """What is left of a loan, and a request for the next."""

    nodes: tuple[Node, ...] = ()
    abandoned: float = math.inf
    incumbent: Solution | None = None  # what the helper pruned by, which the owner may not have yet


class Lender:
    """The owner's account of the nodes that are away."""

    def __init__(self, tree: Tree, monitor: Monitor) -> None:
        self.lent: dict[int, Node] = {}
        self._tree = tree
        self._monitor = monitor
        self._asking: set[int] = set()
        self._briefed: set[int] = set()

    @property
    def bound(self) -> float:
        """On the total of any better routes, wherever they are."""
        return min([self._tree.bound, *(node.bound for node in self.lent.values())])

    def serve(self, timeout: float = 0.0) -> None:
        """Take repayments, take back the loans of lost helpers, and lend what can be spared."""
        for helper, message in self._monitor.receive(REPAYMENTS, timeout):
            self._settle(helper, cast(Repayment, message))
        peers = self._monitor.peers()
        self._tree.add([self.lent.pop(helper) for helper in set(self.lent) - peers])
        self._asking &= peers
        while self._asking and len(self._tree) > 1:
            helper = self._asking.pop()
            briefing = None if helper in self._briefed else self._tree.solver.briefing()
            self._briefed.add(helper)
            self.lent[helper] = self._tree.take()
            self._monitor.send(LOANS, Loan(self.lent[helper], briefing), to=helper)

    def _settle(self, helper: int, repayment: Repayment) -> None:
        if repayment.incumbent:
            self._monitor.report_solution(repayment.incumbent)
        self._tree.add(list(repayment.nodes))
        self._tree.abandoned = min(self._tree.abandoned, repayment.abandoned)
        self.lent.pop(helper, None)
        self._asking.add(helper)
