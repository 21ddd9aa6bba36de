"""Work sharing in one tree: its owner hands out subtrees, and answers for them until they return.

A helper works on a subtree for a short while and gives back what is still open of it. The owner
keeps its root meanwhile, so the bound stays valid and a lost helper costs only time.
"""

import math
from dataclasses import dataclass
from typing import cast

from core.methods.branch_and_cut.nodes import Briefing, Node
from core.methods.branch_and_cut.tree import Tree
from core.model.solution import Solution
from core.runs.monitor import Monitor

OWNER = 0
SUBTREES, REMAINDERS = "subtrees", "remainders"


@dataclass(frozen=True)
class Subtree:
    node: Node
    briefing: Briefing | None  # with a helper's first subtree


@dataclass(frozen=True)
class Remainder:
    """What is left of a subtree, and a request for the next."""

    nodes: tuple[Node, ...] = ()
    abandoned: float = math.inf
    incumbent: Solution | None = None  # what the helper pruned by, which the owner may not have yet


class Coordinator:
    """The owner's record of the subtrees that are away."""

    def __init__(self, tree: Tree, monitor: Monitor) -> None:
        self.assigned: dict[int, Node] = {}
        self._tree = tree
        self._monitor = monitor
        self._asking: set[int] = set()
        self._briefed: set[int] = set()

    @property
    def bound(self) -> float:
        """On the total of any better routes, wherever they are."""
        return min([self._tree.bound, *(node.bound for node in self.assigned.values())])

    def serve(self, timeout: float = 0.0) -> None:
        """Take remainders, take back what lost helpers held, and hand out what can be spared."""
        for helper, message in self._monitor.receive(REMAINDERS, timeout):
            self._settle(helper, cast(Remainder, message))
        peers = self._monitor.peers()
        self._tree.add([self.assigned.pop(helper) for helper in set(self.assigned) - peers])
        self._asking &= peers
        while self._asking and len(self._tree) > 1:
            helper = self._asking.pop()
            briefing = None if helper in self._briefed else self._tree.solver.briefing()
            self._briefed.add(helper)
            self.assigned[helper] = self._tree.take()
            self._monitor.send(SUBTREES, Subtree(self.assigned[helper], briefing), to=helper)

    def _settle(self, helper: int, remainder: Remainder) -> None:
        if remainder.incumbent:
            self._monitor.report_solution(remainder.incumbent)
        self._tree.add(list(remainder.nodes))
        self._tree.abandoned = min(self._tree.abandoned, remainder.abandoned)
        self.assigned.pop(helper, None)
        self._asking.add(helper)
