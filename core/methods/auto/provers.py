"""Which proof over legs a problem gets: the strongest that has a hope at its size."""

from enum import Enum, auto
from itertools import islice

from core.methods.bounds import raise_bound
from core.methods.branch_and_cut.engine import prove, tree_bounds, tree_takes
from core.methods.plain import PLAIN, lists_all_legs
from core.methods.subset_dp import suits_subsets
from core.methods.table import method_named
from core.model.problem import Problem
from core.model.rules import lengths_matter
from core.runs.monitor import Monitor
from core.runs.options import Options
from core.runs.work import Work

QUICK_ROOT = 1500  # cities; past these, the quick bounds come before the tree
MOST_ROOTED = 5000  # cities; past these, its root takes more than a usual time limit

# Under the rules of a working day:
MOST_PROVED = 80  # stops; past these, the search needs the time more than the tree does
MOST_BOUNDED = 250  # stops; past these, the tree's share would not even see its root solved
BEFORE_FAINT_TREE = 3  # slices of the quick bounds, which by then have most of their value


class Prover(Enum):
    """What stands beside the search."""

    TREE = auto()  # with every hope of a proof; it hands a few plain problems to the subsets
    SUBSETS = auto()
    FAINT_TREE = auto()  # for its bound
    BOUNDS = auto()


def prover_for(problem: Problem, monitor: Monitor) -> Prover:
    if PLAIN.covers(problem):
        return Prover.TREE if _within_reach(problem, monitor) else Prover.BOUNDS
    if suits_subsets(problem):
        return Prover.SUBSETS
    if problem.stop_count <= MOST_PROVED and tree_takes(problem):
        return Prover.TREE
    bounded = problem.stop_count <= MOST_BOUNDED and tree_bounds(problem)
    return Prover.FAINT_TREE if bounded else Prover.BOUNDS


def bound_over_legs(
    problem: Problem, options: Options, monitor: Monitor, prover: Prover
) -> Work[None]:
    """The quick bounds stand in for the tree, or come first where they know more than its LP."""
    tree_first = prover is Prover.TREE and not lengths_matter(problem)
    tree_first &= problem.size <= QUICK_ROOT
    if not (tree_first or prover is Prover.SUBSETS):
        slices = BEFORE_FAINT_TREE if prover is Prover.FAINT_TREE else None
        yield from islice(raise_bound(problem, options, monitor), slices)
    if prover is not Prover.BOUNDS and not monitor.proved:
        yield from prove(problem, options, monitor)


def last_resort(problem: Problem, options: Options, monitor: Monitor, prover: Prover) -> Work[None]:
    """Once the search has ended by itself, the time that is left goes to a tree of any size."""
    fits = method_named("branch-and-cut").workers_that_fit(problem) > 0
    if prover is Prover.BOUNDS and fits and tree_takes(problem):
        yield from prove(problem, options, monitor)


def _within_reach(problem: Problem, monitor: Monitor) -> bool:
    """Past the reach of its proofs, the tree's root still has the best bound on the total."""
    lean = not (lists_all_legs(problem) or lengths_matter(problem))
    fits = method_named("branch-and-cut").workers_that_fit(problem) >= monitor.workers
    return fits and problem.size <= (MOST_ROOTED if lean else QUICK_ROOT)
