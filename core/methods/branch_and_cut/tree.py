"""The open nodes, taken lowest bound first so that the bound rises, each followed by a dive."""

import heapq
import math

from core.methods.branch_and_cut.nodes import Node, NodeSolver, NumericalTroubleError
from core.runs.work import Work

DIVE_DEPTH = 0.2  # a dive ends this far from the bound to the cutoff; without routes, it goes on
MOST_WAITING = 20_000  # nodes; past this the search is depth first, which takes no more memory


class Tree:
    """The part of the search that one worker holds."""

    def __init__(self, solver: NodeSolver) -> None:
        self.solver = solver
        self.abandoned = math.inf  # the least bound of the nodes whose LP could not be solved
        self._waiting: list[Node] = []  # a heap
        self._dive: list[Node] = []  # a stack; the node being expanded stays on top

    def __len__(self) -> int:
        return len(self._waiting) + len(self._dive)

    @property
    def bound(self) -> float:
        """On the total of any better routes in this part."""
        return min([self.abandoned, *(node.bound for node in self._waiting[:1] + self._dive)])

    def add(self, nodes: list[Node]) -> None:
        for node in nodes:
            heapq.heappush(self._waiting, node)

    def take(self) -> Node:
        """Remove the node that is likely to hold the most work. The one in hand goes last."""
        return heapq.heappop(self._waiting) if self._waiting else self._dive.pop(0)

    def step(self) -> Work[None]:
        """Expand one node."""
        if not self._dive:
            self._dive.append(heapq.heappop(self._waiting))
        try:
            children = yield from self.solver.expand(self._dive[-1])
        except NumericalTroubleError:
            self.abandoned, children = min(self.abandoned, self._dive[-1].bound), []
        bound, cutoff = self.bound, self.solver.goal.cutoff
        self._dive.pop()
        for rank, child in enumerate(sorted(children, key=lambda child: child.estimate)):
            promising = rank == 0 and child.estimate <= bound + DIVE_DEPTH * (cutoff - bound)
            hopeless = child.estimate > cutoff  # pruned at once, while the LP is warm
            if promising or hopeless or len(self._waiting) > MOST_WAITING:
                self._dive.append(child)
            else:
                self.add([child])
