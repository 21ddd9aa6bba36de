"""The default method: local search finds routes, and branch and cut proves how good they are.

Every worker holds both engines and takes turns between them. The first owns the proof. The others
search, and join its tree once their search has stalled. Turns are counted in slices, never timed,
so that one worker repeats a run exactly.
"""

from core.methods.bottleneck import search_thresholds
from core.methods.bounds import raise_bound
from core.methods.branch_and_cut.engine import assist, prove, tree_takes
from core.methods.branch_and_cut.ties import shorten_total
from core.methods.branch_and_cut.work_sharing import OWNER
from core.methods.local_search.engine import search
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


def solve(problem: Problem, options: Options, monitor: Monitor) -> None:
    if problem.objective is not Objective.BOTTLENECK:
        monitor.drive(_portfolio(problem, options, monitor))
    elif monitor.workers == 1:
        monitor.drive(search_thresholds(problem, monitor, search, prove))
    elif monitor.worker == 1:
        monitor.drive(search_thresholds(problem, monitor, search, prove, find=False))
    else:
        monitor.drive(search_thresholds(problem, monitor, search, None))


def _portfolio(problem: Problem, options: Options, monitor: Monitor) -> Work[None]:
    """Both engines in turn, for the total or the longest route."""
    searching = Search(problem, options, monitor)
    try:
        if monitor.worker == OWNER:
            yield from _take_turns(searching, _own_proof(problem, options, monitor), monitor)
        elif _within_reach(problem, monitor):
            helping = assist(problem, options, monitor, meanwhile=searching.slices)
            yield from _take_turns(searching, helping, monitor)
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


def _take_turns(searching: Search, proof: Work[None], monitor: Monitor) -> Work[None]:
    """Until the proof ends."""
    owed = 0.0  # slices, to the proof
    while not monitor.proved:
        owed += 1.0 if searching.ended else _proof_share(searching, monitor)
        if owed >= 1:
            owed -= 1
            if not advance(proof):
                return
        else:
            advance(searching.slices)
        yield SLICE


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


def _own_proof(problem: Problem, options: Options, monitor: Monitor) -> Work[None]:
    """The quick bounds stand in for the tree, or come first where they know more than its LP."""
    within_reach = _within_reach(problem, monitor)
    if lengths_matter(problem) or not within_reach:
        yield from raise_bound(problem, options, monitor)
    if within_reach and not monitor.proved:
        yield from prove(problem, options, monitor)


def _within_reach(problem: Problem, monitor: Monitor) -> bool:
    method = method_named("branch-and-cut")
    fits = method.workers_that_fit(problem) >= monitor.workers
    return tree_takes(problem) and not method.caution(problem) and fits
