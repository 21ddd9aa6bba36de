"""Branch and cut as engines: one worker owns the proof, and any others may assist it."""

import math
from typing import cast

from core.compiled.rng import seeded
from core.methods.branch_and_cut.alike import ALIKE, BoundsOnly, with_alike_salesmen
from core.methods.branch_and_cut.first_legs import first_legs
from core.methods.branch_and_cut.goal import Goal
from core.methods.branch_and_cut.network import Network
from core.methods.branch_and_cut.nodes import Briefing, Node, NodeSolver
from core.methods.branch_and_cut.relaxation import Relaxation
from core.methods.branch_and_cut.separation.separator import Separator
from core.methods.branch_and_cut.tree import Tree
from core.methods.branch_and_cut.work_sharing import (
    OWNER,
    REMAINDERS,
    SUBTREES,
    Coordinator,
    Remainder,
    Subtree,
)
from core.methods.subset_dp import prove_by_subsets, suits_subsets
from core.methods.table import method_named
from core.model.problem import Problem
from core.runs.monitor import Monitor
from core.runs.options import Options
from core.runs.work import SLICE, Work, advance, in_slices

SLICE_SECONDS = 0.01
SUBTREE_SECONDS = 0.3
NUMERICAL_TROUBLE = "Numerical trouble in a linear program prevented a proof."


def prove(problem: Problem, options: Options, monitor: Monitor) -> Work[None]:
    """Raise the bound until it meets the incumbent, or shows that there are no routes.

    It needs no incumbent, finds routes of its own, and uses any that the monitor comes to hold.
    Outside the scope of the subsets and the tree, it only raises the bound as far as it can.
    """
    if suits_subsets(problem):
        yield from prove_by_subsets(problem, monitor)
    if monitor.proved:
        return
    if tree_takes(problem):
        yield from search_tree(problem, options, monitor)
    elif tree_bounds(problem):
        if relaxation := with_alike_salesmen(problem):
            yield from search_tree(relaxation, options, BoundsOnly(relaxation, monitor))
        else:
            monitor.report_bound(math.inf)


def tree_takes(problem: Problem) -> bool:
    """Whether the tree knows the problem's objective and all its rules, whatever its size."""
    return method_named("branch-and-cut").scope.covers(problem)


def tree_bounds(problem: Problem) -> bool:
    """Whether it can at least give a bound, from a relaxation. That may fall short of a proof."""
    return ALIKE.covers(problem)


def search_tree(problem: Problem, options: Options, monitor: Monitor) -> Work[None]:
    """The proof by branch and cut alone."""
    tree = _plant(problem, options, monitor)
    if tree is None:
        monitor.report_bound(math.inf)
        return
    tree.add([Node()])
    coordinator, goal = Coordinator(tree, monitor), tree.solver.goal
    for seconds in in_slices(_grow(tree, coordinator), SLICE_SECONDS):
        coordinator.serve()
        monitor.report_bound(goal.value_bound(coordinator.bound))
        yield seconds
        if monitor.proved:
            return
    if tree.abandoned <= goal.cutoff:
        monitor.report_reason(NUMERICAL_TROUBLE)
    monitor.report_bound(goal.value_bound(tree.abandoned))


def assist(
    problem: Problem, options: Options, monitor: Monitor, meanwhile: Work[None]
) -> Work[None]:
    """Work on the owner's subtrees, and on `meanwhile` whenever there is none to be had."""
    tree = None
    monitor.send(REMAINDERS, Remainder(), to=OWNER)
    while OWNER in monitor.peers() and not monitor.proved:
        idle = not advance(meanwhile)
        for _, message in monitor.receive(SUBTREES, SLICE_SECONDS if idle else 0.0):
            subtree = cast(Subtree, message)
            if subtree.briefing:
                tree = _plant(problem, options, monitor, subtree.briefing)
            assert tree is not None
            yield from in_slices(_work_off(tree, subtree.node, monitor), SLICE_SECONDS)
        yield SLICE_SECONDS if idle else SLICE


def _plant(
    problem: Problem, options: Options, monitor: Monitor, briefing: Briefing | None = None
) -> Tree | None:
    """A tree without nodes, or None where the legs alone show that there are no routes."""
    network = Network(problem)
    legs = network.legs()
    if legs is None:
        return None
    solver = NodeSolver(
        Goal(problem, legs.cost, monitor),
        Relaxation(network, briefing.legs if briefing else legs),
        Separator(network, seeded(options.seed, monitor.worker)),
        monitor,
    )
    if briefing:
        solver.take_over(briefing)
    else:
        solver.relaxation.add_legs(first_legs(network, legs))
        if monitor.incumbent:
            solver.relaxation.add_legs(network.keys_of(monitor.incumbent.routes))
    return Tree(solver)


def _grow(tree: Tree, coordinator: Coordinator) -> Work[None]:
    while tree or coordinator.assigned:
        if tree:
            yield from tree.step()
        else:
            coordinator.serve(timeout=SLICE_SECONDS)
            yield SLICE_SECONDS


def _work_off(tree: Tree, node: Node, monitor: Monitor) -> Work[None]:
    tree.add([node])
    due = monitor.seconds() + SUBTREE_SECONDS
    while tree and monitor.seconds() < due:
        yield from tree.step()
    left = tuple(tree.take() for _ in range(len(tree)))
    monitor.send(REMAINDERS, Remainder(left, tree.abandoned, monitor.incumbent), to=OWNER)
