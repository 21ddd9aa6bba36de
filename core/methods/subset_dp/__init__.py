"""The optimum of a few stops under any rules, by dynamic programming over their subsets.

- `resources`, `salesman`: the rules of one kind of salesman, in one form.
- `held_karp`: bounds for each subset. `labels`, `depth_first`, `meet_in_the_middle`: its best
  route.
- `crews`, `partition`: sharing the stops among the salesmen.
- `proof`: the bounds first, and then routes for only those subsets that may matter.
"""

from core.methods.plain import PLAIN
from core.methods.subset_dp.crews import stages_of
from core.methods.subset_dp.proof import Proof
from core.model.problem import Objective, Problem
from core.model.rules import Rule, Scope, lengths_matter
from core.runs.monitor import Monitor
from core.runs.work import Work, in_slices

SCOPE = Scope(
    (Objective.TOTAL, Objective.LONGEST_ROUTE, Objective.LONGEST_DAY, Objective.BOTTLENECK),
    (
        *PLAIN.rules,
        Rule.MIN_LENGTH,
        Rule.CAPACITY,
        Rule.WINDOWS,
        Rule.SHIFT,
        Rule.MAX_DURATION,
        Rule.OPTIONAL_STOPS,
        Rule.FLEET_TABLE,
        Rule.ALLOWED_SALESMEN,
        Rule.PINS,
        Rule.LOCKS,
    ),
)

MOST_STOPS = 18  # an order of more would not fit the digits of a float
MOST_SHARINGS = 3e9  # steps of one partition, where the tree could take over
MOST_WORKDAY_SHARINGS = 1e10
MOST_CELLS = 2**25  # in the tables of all stages and kinds
SLICE_SECONDS = 0.01
_TABLES_A_STAGE, _TABLES_A_KIND = 3, 7


def suits_subsets(problem: Problem) -> bool:
    """Whether this is the best proof. On plain problems it is only where the LP is weak."""
    stops, plain = problem.stop_count, PLAIN.covers(problem)
    if stops > MOST_STOPS or not SCOPE.covers(problem):
        return False
    if plain:
        fleet, by_thresholds = problem.fleet_sizes[-1], problem.objective is Objective.BOTTLENECK
        quick = (fleet - 2) * 3**stops <= MOST_SHARINGS
        return lengths_matter(problem) and fleet > 1 and quick and not by_thresholds
    stages = stages_of(problem)
    sharings = sum(exits.sending is not None for exits in stages.values()) * 3**stops
    tables = _TABLES_A_STAGE * len(stages) + _TABLES_A_KIND * len(problem.kinds)
    return bool(sharings <= MOST_WORKDAY_SHARINGS and tables * 2**stops <= MOST_CELLS)


def prove_by_subsets(problem: Problem, monitor: Monitor) -> Work[None]:
    """It needs no incumbent, and is quicker with any that the monitor comes to hold."""
    return in_slices(Proof(problem, monitor).run(), SLICE_SECONDS)


def shorten_by_subsets(problem: Problem, monitor: Monitor) -> Work[None]:
    """The least total among the routes that tie with the incumbent under a minimax objective."""
    return in_slices(Proof(problem, monitor, ceiling=monitor.cutoff).run(), SLICE_SECONDS)
