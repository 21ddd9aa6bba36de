"""Set partitioning as a heuristic: the best choice among all the routes of the pool.

The pool stands in for a list of routes, so this is the proof's own tree without any labelling. The
list is not complete, and so the tree's bounds go nowhere.
"""

import math

from core.compiled.rng import seeded
from core.methods.branch_and_bound.tree import Node, Tree
from core.methods.branch_and_price.formulation import goal_of
from core.methods.branch_and_price.nodes import LOWEST, NodeSolver
from core.methods.branch_and_price.pricing.resources import Steps
from core.methods.branch_and_price.route_pool import RoutePool
from core.methods.branch_and_price.space import first_space
from core.methods.branch_and_price.strengthening import Subproblem
from core.model.problem import Objective, Problem
from core.runs.monitor import Monitor
from core.runs.options import Options
from core.runs.work import CALL, Work, in_slices

FIRST_BATCHES = 20  # that the pool must gain between two attempts, and a share of all before
GROWTH = 0.25
SECONDS = 1.0  # for an attempt
FIRST_COLUMNS = 3  # a row


def recombine(problem: Problem, options: Options, monitor: Monitor, pool: RoutePool) -> Work[None]:
    """It never ends, and costs next to nothing while it waits for the pool to grow."""
    due = FIRST_BATCHES
    while True:
        if pool.batches_seen >= due and monitor.incumbent:
            due = pool.batches_seen + FIRST_BATCHES + int(GROWTH * pool.batches_seen)
            spent = 0.0
            for seconds in in_slices(choose_best(problem, options, monitor, pool)):
                yield seconds
                if (spent := spent + seconds) > SECONDS:
                    break
        yield CALL


def choose_best(
    problem: Problem, options: Options, monitor: Monitor, pool: RoutePool
) -> Work[None]:
    """Report better routes, if the pool holds any: for the total, the best that it holds."""
    steps = Steps(problem)
    solver = NodeSolver(steps, monitor, seeded(options.seed, monitor.worker))
    total = problem.objective is Objective.TOTAL
    limit = math.inf if total else goal_of(steps, monitor).worst_value
    formulation = solver.formulation(limit)
    if formulation.fewest_routes > formulation.most_routes:
        return
    space, columns, rows = first_space(formulation), pool.columns(), formulation.rows()
    listing = columns.only(space.real_routes(formulation, columns))
    first = listing.first_few(FIRST_COLUMNS * rows.size)
    tree = Tree(solver)
    tree.add([Node(Subproblem(limit, rows, first, space._replace(listing=listing)), LOWEST)])
    while tree:
        yield from tree.step()
