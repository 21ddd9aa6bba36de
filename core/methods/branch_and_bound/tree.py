"""The open nodes, taken lowest bound first so that the bound rises, each followed by a dive."""

import heapq
import math
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from core.runs.work import Work

WAITING_BYTES = 160 * 2**20  # past these the search is depth first, which takes little more
DIVE_DEPTH = 0.2  # a dive ends this far from the bound to the cutoff; without routes, it goes on
NUMERICAL_TROUBLE = "Numerical trouble in a linear program prevented a proof."

Subproblem = TypeVar("Subproblem")


@dataclass(order=True)
class Node(Generic[Subproblem]):
    """A part of the search that is still open."""

    subproblem: Subproblem = field(compare=False)
    bound: float = -math.inf  # safe
    estimate: float = -math.inf
    depth: int = field(default=0, compare=False)
    nbytes: int = field(default=2**13, compare=False)  # about what it holds


class UndecidedError(ArithmeticError):
    """A node can be neither pruned nor split. The message tells the user why."""


class Abandoned(NamedTuple):
    """The least bound among the undecided nodes, which no proof gets past."""

    bound: float = math.inf
    reason: str = ""


class Solver(Protocol):
    """The work at one node."""

    @property
    def cutoff(self) -> float:
        """A node with a higher bound holds nothing worth finding."""

    def expand(self, node: Node[Any]) -> Work[list[Node[Any]]]:
        """The children of a node; none if it holds nothing better. Its bound rises meanwhile."""

    def briefing(self) -> object:
        """What this worker has learnt, for another to start from."""


class Tree:
    """The part of the search that one worker holds."""

    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self.abandoned = Abandoned()
        self._waiting_bytes = 0
        self._waiting: list[Node[Any]] = []  # a heap
        self._dive: list[Node[Any]] = []  # a stack; the node being expanded stays on top

    def __len__(self) -> int:
        return len(self._waiting) + len(self._dive)

    @property
    def bound(self) -> float:
        """On any better routes in this part."""
        nodes = (*self._waiting[:1], *self._dive)
        return min([self.abandoned.bound, *(node.bound for node in nodes)])

    def add(self, nodes: list[Node[Any]]) -> None:
        for node in nodes:
            heapq.heappush(self._waiting, node)
            self._waiting_bytes += node.nbytes

    def take(self) -> Node[Any]:
        """Remove the node that is likely to hold the most work. The one in hand goes last."""
        return self._pop() if self._waiting else self._dive.pop(0)

    def step(self) -> Work[None]:
        """Expand one node."""
        if not self._dive:
            self._dive.append(self._pop())
        try:
            children = yield from self.solver.expand(self._dive[-1])
        except UndecidedError as error:
            self.abandoned = min(self.abandoned, Abandoned(self._dive[-1].bound, str(error)))
            children = []
        bound, cutoff = self.bound, self.solver.cutoff
        self._dive.pop()
        for rank, child in enumerate(sorted(children, key=lambda child: child.estimate)):
            promising = rank == 0 and child.estimate <= bound + DIVE_DEPTH * (cutoff - bound)
            hopeless = child.estimate > cutoff  # pruned at once, while the LP is warm
            if promising or hopeless or self._waiting_bytes > WAITING_BYTES:
                self._dive.append(child)
            else:
                self.add([child])

    def _pop(self) -> Node[Any]:
        self._waiting_bytes -= self._waiting[0].nbytes
        return heapq.heappop(self._waiting)
