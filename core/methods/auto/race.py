"""Branch and price beside the proof over legs.

The shorter the routes, the stronger an LP over routes and the quicker its pricing; an LP over legs
is the other way round. The incumbent's longest route says which to favour. After that the bound
does: whichever raised it last leads, and pricing loses its share for as long as it does not.
"""

from core.methods.auto.provers import Prover
from core.methods.branch_and_cut import engine as cutting
from core.methods.branch_and_price import engine as pricing
from core.methods.branch_and_price.route_pool import RoutePool
from core.methods.local_search.traits import is_tight
from core.methods.subset_dp import suits_subsets
from core.methods.table import method_named
from core.model.problem import Objective, Problem
from core.runs.monitor import Monitor
from core.runs.options import Options
from core.runs.work import SLICE, Work, advance

MOST_PRICED, MOST_PRICED_ALONE = 300, 120  # stops; one worker's search needs its time sooner
SHORT, LONG = 24, 40  # stops on a route: favoured up to the one, and hopeless past the other
WINDOWED = 2.5  # windows order the stops, so that routes may be so many times as long
HEAD_START = 12  # slices for the proof over legs, which settles the easy problems
LEADING, FAVOURED, DOUBTED, LEAST = 0.96, 0.85, 0.3, 0.1  # shares of pricing
HALF_LIFE = 1000  # slices of pricing without the lead


def may_be_priced(problem: Problem, workers: int) -> bool:
    """Whether something ties the stops into routes, in a problem that is not too large."""
    if problem.stop_count > (MOST_PRICED if workers > 1 else MOST_PRICED_ALONE):
        return False
    if problem.objective is Objective.BOTTLENECK or suits_subsets(problem):
        return False
    balanced = problem.objective is not Objective.TOTAL and max(problem.fleet_sizes, default=0) > 1
    limited = problem.has_route_limits or is_tight(problem) or not cutting.tree_takes(problem)
    method = method_named("branch-and-price")
    return (balanced or limited) and method.workers_that_fit(problem) >= workers


def promise(monitor: Monitor) -> float:
    """The share that pricing deserves by the shape of the incumbent alone."""
    problem, incumbent = monitor.ledger.problem, monitor.incumbent
    if incumbent is None:
        return DOUBTED
    longest = max((len(problem.stops_on(route)) for route in incumbent.routes), default=0)
    stops = longest / (WINDOWED if problem.has_windows else 1.0)
    return FAVOURED if stops <= SHORT else DOUBTED if stops <= LONG else 0.0


def both_proofs(
    problem: Problem,
    options: Options,
    monitor: Monitor,
    prover: Prover,
    over_legs: Work[None],
    pool: RoutePool,
) -> Work[None]:
    """Both proofs in turn, until both have ended. Pricing never begins on hopeless routes."""
    priced = pricing.prove(problem, options, monitor, pool)
    owed, leads, behind = -float(HEAD_START) * FAVOURED, False, 0
    while True:
        share = promise(monitor)
        if leads or (share and prover is not Prover.TREE):
            share = LEADING if leads else FAVOURED
        elif share:
            share = max(LEAST, share * 0.5 ** (behind / HALF_LIFE))
        owed, before = owed + share, monitor.bound
        if pricing_now := owed >= 1:
            owed, behind = owed - 1, behind + 1
        if not advance(priced if pricing_now else over_legs):
            break
        if monitor.bound > before:
            leads, behind = pricing_now, 0 if pricing_now else behind
        pool.collect()
        yield SLICE
    if pricing_now or leads or promise(monitor):
        for seconds in over_legs if pricing_now else priced:
            pool.collect()
            yield seconds


def assist_either(
    problem: Problem, options: Options, monitor: Monitor, prover: Prover, meanwhile: Work[None]
) -> Work[None]:
    """Help with the tree over routes, and with the one over legs unless pricing is favoured."""
    if prover is Prover.TREE and promise(monitor) < FAVOURED:
        meanwhile = cutting.assist(problem, options, monitor, meanwhile)
    yield from pricing.assist(problem, options, monitor, meanwhile)
