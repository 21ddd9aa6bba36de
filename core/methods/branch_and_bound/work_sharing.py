"""Work sharing in one tree: its owner hands out subtrees, and answers for them until they return.

A helper works on a subtree for a short while and gives back what is still open of it. The owner
keeps its root meanwhile, so the bound stays valid and a lost helper costs only time. The letters
about each tree have a topic of their own, so that a run may hold more than one.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, cast

from core.methods.branch_and_bound.tree import Abandoned, Node, Tree
from core.model.solution import Solution
from core.runs.monitor import Monitor
from core.runs.work import SLICE, Work, advance, in_slices

OWNER = 0
SLICE_SECONDS = 0.01
SUBTREE_SECONDS = 0.3


@dataclass(frozen=True)
class Subtree:
    node: Node[Any]
    briefing: object  # with a helper's first subtree


@dataclass(frozen=True)
class Remainder:
    """What is left of a subtree, and a request for the next."""

    nodes: tuple[Node[Any], ...] = ()
    abandoned: Abandoned = Abandoned()  # noqa: RUF009 (it is immutable)
    incumbent: Solution | None = None  # what the helper pruned by, which the owner may not have yet


class Coordinator:
    """The owner's tree, and its record of the subtrees that are away."""

    def __init__(self, tree: Tree, monitor: Monitor, topic: str) -> None:
        self._tree, self._monitor, self._topic = tree, monitor, topic
        self._assigned: dict[int, Node[Any]] = {}
        self._asking: set[int] = set()
        self._briefed: set[int] = set()

    @property
    def bound(self) -> float:
        """On any better routes, wherever they are."""
        return min([self._tree.bound, *(node.bound for node in self._assigned.values())])

    def search(self, root: Node[Any]) -> Work[None]:
        """In slices, until no node is left here or with a helper."""
        self._tree.add([root])
        for seconds in in_slices(self._grow(), SLICE_SECONDS):
            self._serve()
            yield seconds

    def _grow(self) -> Work[None]:
        while self._tree or self._assigned:
            if self._tree:
                yield from self._tree.step()
            else:
                self._serve(timeout=SLICE_SECONDS)
                yield SLICE_SECONDS

    def _serve(self, timeout: float = 0.0) -> None:
        """Take remainders, take back what lost helpers held, and hand out what can be spared."""
        for helper, message in self._monitor.receive(self._topic, timeout):
            self._settle(helper, cast(Remainder, message))
        peers = self._monitor.peers()
        self._tree.add([self._assigned.pop(helper) for helper in set(self._assigned) - peers])
        self._asking &= peers
        while self._asking and len(self._tree) > 1:
            helper = self._asking.pop()
            briefing = None if helper in self._briefed else self._tree.solver.briefing()
            self._briefed.add(helper)
            self._assigned[helper] = self._tree.take()
            self._monitor.send(self._topic, Subtree(self._assigned[helper], briefing), to=helper)

    def _settle(self, helper: int, remainder: Remainder) -> None:
        if remainder.incumbent:
            self._monitor.report_solution(remainder.incumbent)
        self._tree.add(list(remainder.nodes))
        self._tree.abandoned = min(self._tree.abandoned, remainder.abandoned)
        self._assigned.pop(helper, None)
        self._asking.add(helper)


def borrow_subtrees(
    monitor: Monitor, topic: str, plant: Callable[[Any], Tree], meanwhile: Work[None]
) -> Work[None]:
    """Work on the owner's subtrees, and on `meanwhile` whenever there is none to be had.

    `plant` makes a tree without nodes from the owner's briefing.
    """
    tree = None
    monitor.send(topic, Remainder(), to=OWNER)
    while OWNER in monitor.peers() and not monitor.proved:
        idle = not advance(meanwhile)
        for _, message in monitor.receive(topic, SLICE_SECONDS if idle else 0.0):
            subtree = cast(Subtree, message)
            tree = plant(subtree.briefing) if tree is None else tree
            yield from in_slices(_work_off(tree, subtree.node, monitor, topic), SLICE_SECONDS)
        yield SLICE_SECONDS if idle else SLICE


def _work_off(tree: Tree, node: Node[Any], monitor: Monitor, topic: str) -> Work[None]:
    tree.add([node])
    due = monitor.seconds() + SUBTREE_SECONDS
    while tree and monitor.seconds() < due:
        yield from tree.step()
    left = tuple(tree.take() for _ in range(len(tree)))
    monitor.send(topic, Remainder(left, tree.abandoned, monitor.incumbent), to=OWNER)
    tree.abandoned = Abandoned()
