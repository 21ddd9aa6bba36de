"""How a worker divides its slices between the search and the proof."""

import math

from core.methods.auto.provers import Prover
from core.methods.auto.race import promise
from core.methods.auto.searching import Search
from core.methods.branch_and_bound.work_sharing import OWNER
from core.methods.plain import PLAIN
from core.model.result import gap
from core.runs.monitor import Monitor
from core.runs.work import SLICE, Work, advance

CLOSABLE_GAP = 4.0  # in average legs; a tree seldom closes more
SMALL = 30  # cities; up to here it may close any gap
FAINT_SHARE = 0.04  # of the slices, for what only gives a bound


def take_turns(
    searching: Search, proof: Work[None], monitor: Monitor, prover: Prover, priced: bool
) -> Work[None]:
    """Until the proof ends."""
    owed = 2.0 if prover is Prover.SUBSETS else 0.0  # slices, to the proof; most need no more
    steady = prover is not Prover.TREE and not PLAIN.covers(monitor.ledger.problem)
    while not monitor.proved:
        if searching.ended:
            owed += 1.0
        elif priced and promise(monitor):
            owed += _priced_share(searching, monitor)
        elif steady:
            owed += _steady_share(prover, monitor)
        else:
            owed += _proof_share(searching, monitor)
        if owed >= 1:
            owed -= 1
            if not advance(proof):
                return
        else:
            advance(searching.slices)
        yield SLICE


def _priced_share(searching: Search, monitor: Monitor) -> float:
    """Pricing takes long to reach its bound, so that a wide gap says little against it."""
    if monitor.worker != OWNER:
        return _proof_share(searching, monitor)
    if monitor.peers():
        return 1.0
    if monitor.incumbent is None:  # a fleet that is barely enough needs all the search it can get
        return 2 * FAINT_SHARE
    return 0.3 if not searching.stalled else 0.7 if _may_close(monitor) else 0.5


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
