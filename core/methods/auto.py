"""The default method: local search finds routes, and a proof says how good they are.

Every worker holds both engines and takes turns between them. The first owns the proof. The others
search, and join its tree once their search has stalled. Turns are counted in slices, never timed,
so that one worker repeats a run exactly.
"""

import math
from enum import Enum, auto
from itertools import islice

from core.methods.bottleneck import search_thresholds
from core.methods.bounds import raise_bound
from core.methods.branch_and_cut.engine import assist, prove, tree_bounds, tree_takes
from core.methods.branch_and_cut.ties import shorten_total
from core.methods.branch_and_cut.work_sharing import OWNER
from core.methods.local_search.engine import search
from core.methods.plain import PLAIN
from core.methods.subset_dp import suits_subsets
from core.methods.table import method_named
from core.model.problem import Objective, Problem
from core.model.result import gap
from core.model.rules import lengths_matter
from core.runs.monitor import Monitor
from core.runs.options import Options
from core.runs.work import SLICE, Work, advance

PATIENCE = 10  # slices without better routes, at the least, before a search counts as stalled
PAIRS_A_SLICE = 1500  # of cities: larger problems get longer
CLOSABLE_GAP = 4.0  # in average legs; a tree seldom closes more
SMALL = 30  # cities; up to here it may close any gap
# Under the rules of a working day:
MOST_PROVED = 80  # stops; past these, the search needs the time more than the tree does
MOST_BOUNDED = 250  # stops; past these, the tree's share would not even see its root solved
BEFORE_FAINT_TREE = 3  # slices of the quick bounds, which by then have most of their value
FAINT_SHARE = 0.04  # of the slices, for what only gives a bound


class Prover(Enum):
    """What stands beside the search."""

    TREE = auto()  # with every hope of a proof; it hands a few plain problems to the subsets
    SUBSETS = auto()
    FAINT_TREE = auto()  # for its bound
    BOUNDS = auto()


def solve(problem: Problem, options: Options, monitor: Monitor) -> None:
    prover = _prover_for(problem, monitor)
    if problem.objective is not Objective.BOTTLENECK or prover is Prover.SUBSETS:
        monitor.drive(_portfolio(problem, options, monitor, prover))
        return
    refuting = PLAIN.covers(problem) or prover is Prover.TREE
    if refuting and monitor.workers == 1:
        monitor.drive(search_thresholds(problem, monitor, search, prove))
    elif refuting and monitor.worker == 1:
        monitor.drive(search_thresholds(problem, monitor, search, prove, find=False))
    else:
        monitor.drive(search_thresholds(problem, monitor, search, None))


def _prover_for(problem: Problem, monitor: Monitor) -> Prover:
    if PLAIN.covers(problem):
        return Prover.TREE if _within_reach(problem, monitor) else Prover.BOUNDS
    if suits_subsets(problem):
        return Prover.SUBSETS
    if problem.stop_count <= MOST_PROVED and tree_takes(problem):
        return Prover.TREE
    bounded = problem.stop_count <= MOST_BOUNDED and tree_bounds(problem)
    return Prover.FAINT_TREE if bounded else Prover.BOUNDS


def _portfolio(problem: Problem, options: Options, monitor: Monitor, prover: Prover) -> Work[None]:
    """Both engines in turn."""
    searching = Search(problem, options, monitor)
    try:
        if monitor.worker == OWNER:
            proof = _own_proof(problem, options, monitor, prover)
            yield from _take_turns(searching, proof, monitor, prover)
        elif prover is Prover.TREE:
            helping = assist(problem, options, monitor, meanwhile=searching.slices)
            yield from _take_turns(searching, helping, monitor, prover)
        while not monitor.proved and advance(searching.slices):
            yield SLICE
    finally:
        searching.close()
    if monitor.worker == OWNER:
        yield from shorten_total(problem, options, monitor)


class Search:
    """Local search, and whether it is still getting anywhere."""

    def __init__(self, problem: Problem, options: Options, monitor: Monitor) -> None:
        self.ended = False
        self._taken = self._improved_at = 0
        self._patience = PATIENCE + problem.size**2 // PAIRS_A_SLICE
        if problem.objective is Objective.BOTTLENECK:
            self.slices = self._watch(search_thresholds(problem, monitor, search, None), monitor)
        else:
            self.slices = self._watch(search(problem, options, monitor), monitor)
        self.close = self.slices.close

    @property
    def stalled(self) -> bool:
        return self._taken > 1.5 * self._improved_at + self._patience

    def _watch(self, slices: Work[None], monitor: Monitor) -> Work[None]:
        best = monitor.cutoff
        for seconds in slices:
            self._taken += 1
            if monitor.cutoff < best:
                best, self._improved_at = monitor.cutoff, self._taken
            yield seconds
        self.ended = True


def _take_turns(
    searching: Search, proof: Work[None], monitor: Monitor, prover: Prover
) -> Work[None]:
    """Until the proof ends."""
    owed = 2.0 if prover is Prover.SUBSETS else 0.0  # slices, to the proof; most need no more
    steady = prover is not Prover.TREE and not PLAIN.covers(monitor.ledger.problem)
    while not monitor.proved:
        share = _steady_share(prover, monitor) if steady else _proof_share(searching, monitor)
        owed += 1.0 if searching.ended else share
        if owed >= 1:
            owed -= 1
            if not advance(proof):
                return
        else:
            advance(searching.slices)
        yield SLICE


def _steady_share(prover: Prover, monitor: Monitor) -> float:
    """For a working day without a hopeful tree: nearly all or nearly nothing."""
    if prover is Prover.SUBSETS:
        return 1.0 if monitor.peers() else 0.8
    if monitor.incumbent and monitor.bound == -math.inf:
        return 0.5
    return 2 * FAINT_SHARE if monitor.peers() else FAINT_SHARE


def _proof_share(searching: Search, monitor: Monitor) -> float:
    """The share of this worker's slices that goes to the proof."""
    if monitor.worker != OWNER:
        return 0.9 if searching.stalled and _may_close(monitor) else 0.0
    hopeful = monitor.ledger.nodes[OWNER] <= 1 or _may_close(monitor)
    if monitor.peers():
        return 1.0 if hopeful else 0.25
    if not (hopeful and (monitor.incumbent or searching.stalled)):
        return 0.2
    return 0.9 if searching.stalled else 0.6


def _may_close(monitor: Monitor) -> bool:
    share, size = gap(monitor.cutoff, monitor.bound), monitor.ledger.problem.size
    return size <= SMALL or not monitor.incumbent or share is None or share * size <= CLOSABLE_GAP


def _own_proof(problem: Problem, options: Options, monitor: Monitor, prover: Prover) -> Work[None]:
    """The quick bounds stand in for the tree, or come first where they know more than its LP."""
    tree_first = prover is Prover.TREE and not lengths_matter(problem)
    if not (tree_first or prover is Prover.SUBSETS):
        slices = BEFORE_FAINT_TREE if prover is Prover.FAINT_TREE else None
        yield from islice(raise_bound(problem, options, monitor), slices)
    if prover is not Prover.BOUNDS and not monitor.proved:
        yield from prove(problem, options, monitor)


def _within_reach(problem: Problem, monitor: Monitor) -> bool:
    method = method_named("branch-and-cut")
    fits = method.workers_that_fit(problem) >= monitor.workers
    return not method.caution(problem) and fits
