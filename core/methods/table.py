"""The one list of methods, which the window, the command line and the tests all read."""

from core.errors import InputError
from core.methods.method import Method
from core.methods.plain import PLAIN, is_free, lists_all_legs
from core.model.problem import Objective, Problem
from core.model.rules import ONE_DEPOT, Rule, Scope, lengths_matter

_SEARCH = Scope(
    (Objective.TOTAL, Objective.LONGEST_ROUTE, Objective.LONGEST_DAY, Objective.BOTTLENECK),
    (
        *ONE_DEPOT,
        Rule.STOP_LIMITS,
        Rule.MAX_LENGTH,
        Rule.REQUIRED_LEGS,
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

_PRICING_BYTES = 640 * 2**20  # the caps on labels, listed routes and waiting nodes


def _cutting_bytes(problem: Problem) -> int:
    if lists_all_legs(problem):
        return (70 if problem.reversible else 160) * problem.size**2
    return 60_000 * problem.size


def _cutting_reach(problem: Problem) -> int:
    shared = lengths_matter(problem) and max(problem.fleet_sizes, default=0) > 1
    return 100 if shared or not PLAIN.covers(problem) else 1500


_ROWS = (
    Method(
        name="auto",
        title="Automatic",
        summary="Finds good routes at once, and proves how good they are.",
        module="core.methods.auto",
        scope=_SEARCH,
        exact=True,
        is_trifle=lambda problem: problem.size <= 30 and is_free(problem),
    ),
    Method(
        name="branch-and-cut",
        title="Branch and cut",
        summary="Proves the optimum with linear programming.",
        module="core.methods.branch_and_cut",
        scope=Scope(
            (Objective.TOTAL, Objective.LONGEST_ROUTE, Objective.BOTTLENECK),
            (
                *ONE_DEPOT,
                Rule.STOP_LIMITS,
                Rule.MAX_LENGTH,
                Rule.REQUIRED_LEGS,
                Rule.MIN_LENGTH,
                Rule.CAPACITY,
                Rule.WINDOWS,
                Rule.SHIFT,
                Rule.MAX_DURATION,
            ),
        ),
        exact=True,
        memory=_cutting_bytes,
        reach=_cutting_reach,
    ),
    Method(
        name="branch-and-price",
        title="Branch and price",
        summary="Proves the optimum where loads, hours or other limits keep the routes short.",
        module="core.methods.branch_and_price",
        scope=_SEARCH,
        exact=True,
        memory=lambda problem: _PRICING_BYTES + 100 * (2 + len(problem.kinds)) * problem.size**2,
        reach=lambda problem: 200,
    ),
    Method(
        name="local-search",
        title="Local search",
        summary="Keeps improving routes of any size, without a proof.",
        module="core.methods.local_search",
        scope=_SEARCH,
    ),
    Method(
        name="path-lexisearch",
        title="Path lexisearch",
        summary="Proves the optimum by growing a path from the depot (Ahmed and Al-Dayel, 2020).",
        module="core.methods.published.path",
        scope=Scope((Objective.TOTAL, Objective.BOTTLENECK), (Rule.SEVERAL_SALESMEN,)),
        exact=True,
        traces=True,
        patient=True,
        memory=lambda problem: 32 * (problem.size + max(problem.fleet_sizes, default=0)) ** 2,
        reach=lambda problem: 26 if problem.symmetric else 33,
    ),
    Method(
        name="adjacency-lexisearch",
        title="Adjacency lexisearch",
        summary="Proves the least bottleneck by choosing each city's successor (Ahmed, 2010).",
        module="core.methods.published.adjacency",
        scope=Scope((Objective.BOTTLENECK,), ()),
        exact=True,
        traces=True,
        memory=lambda problem: 24 * problem.size**2,
        reach=lambda problem: 30,
    ),
    Method(
        name="pattern-lexisearch",
        title="Pattern lexisearch",
        summary="Proves closed and open routes, leg by leg (Thenepalle and Singamsetty, 2019).",
        module="core.methods.published.pattern",
        scope=Scope((Objective.TOTAL,), (Rule.SEVERAL_SALESMEN, Rule.OPEN_ROUTES)),
        exact=True,
        traces=True,
        memory=lambda problem: 56 * problem.size**2,
        reach=lambda problem: 17,
    ),
    Method(
        name="savings-branch-and-bound",
        title="Savings branch and bound",
        summary="Proves the optimum by branching on the greatest saving (Husban, 1989).",
        module="core.methods.published.savings_tree",
        scope=Scope((Objective.TOTAL,), (Rule.SEVERAL_SALESMEN, Rule.FREE_FLEET)),
        exact=True,
        traces=True,
        memory=lambda problem: 56 * problem.size**2,
        reach=lambda problem: 30,
    ),
    Method(
        name="savings",
        title="Savings",
        summary="Joins the cities that save most, once, without a proof (Clarke and Wright, 1964).",
        module="core.methods.published.savings",
        scope=Scope((Objective.TOTAL,), (Rule.SEVERAL_SALESMEN, Rule.FREE_FLEET)),
        traces=True,
        parallel=False,
    ),
    Method(
        name="shortest-path-insertion",
        title="Shortest-path insertion",
        summary="Fills routes laid to far cities, without a proof (Nuriyeva and Kizilates, 2017).",
        module="core.methods.published.insertion",
        scope=Scope((Objective.TOTAL,), (Rule.SEVERAL_SALESMEN,)),
        traces=True,
        parallel=False,
    ),
)

METHODS = {method.name: method for method in _ROWS}


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f"There is no method '{name}'. The methods are: {', '.join(METHODS)}.")
    return METHODS[name]
