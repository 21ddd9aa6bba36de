"""Branch and cut as an engine: slices of work that end in a proof."""

import math

from core.methods.branch_and_cut.network import Network
from core.methods.branch_and_cut.nodes import Node, NodeSolver
from core.methods.branch_and_cut.separation.separator import reach_of
from core.methods.branch_and_cut.simplex import Work
from core.methods.branch_and_cut.tree import Tree
from core.methods.monitor import Monitor, Slices
from core.methods.options import Options
from core.model.problem import Objective, Problem

SLICE_SECONDS = 0.01
NUMERICAL_TROUBLE = "Numerical trouble in a linear program prevented a proof."


def prove(problem: Problem, options: Options, monitor: Monitor) -> Slices:
    """Raise the bound until it meets the incumbent, or shows that there are no routes.

    It needs no incumbent, finds routes of its own, and uses any that the monitor comes to hold.
    """
    tree = plant(problem, options, monitor)
    if tree is None:
        monitor.report_bound(math.inf)
        return
    tree.solver.relaxation.add_near_legs()
    if monitor.incumbent:
        relaxation = tree.solver.relaxation
        relaxation.add_legs(relaxation.network.keys_of(monitor.incumbent.routes))
    tree.add([Node()])
    while tree and not monitor.proved:
        for _ in in_slices(_grow(tree)):
            monitor.report_bound(tree.solver.goal.value_bound(tree.bound))
            yield
    if tree.abandoned <= tree.solver.goal.ceiling:
        monitor.report_reason(NUMERICAL_TROUBLE)
    monitor.report_bound(tree.solver.goal.value_bound(tree.bound))


def _grow(tree: Tree) -> Work[None]:
    while tree:
        yield from tree.step()


def plant(problem: Problem, options: Options, monitor: Monitor) -> Tree | None:
    """A tree without nodes, or None where the legs alone show that there are no routes."""
    network, matrix = Network(problem), problem.matrix()
    legs = network.legs(matrix)
    if legs is None:
        return None
    limited = problem.max_length is not None or problem.objective is Objective.LONGEST_ROUTE
    reach = reach_of(network, matrix) if limited else None
    return Tree(NodeSolver(network, legs, reach, options.seed, monitor))


def in_slices(work: Work[None]) -> Slices:
    seconds = 0.0
    for more in work:
        seconds += more
        if seconds >= SLICE_SECONDS:
            seconds = 0.0
            yield
