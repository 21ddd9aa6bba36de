"""The modules of the modern methods that a run on some problem never calls, or seldom."""

from core.methods.auto.provers import QUICK_ROOT
from core.methods.auto.race import may_be_priced
from core.methods.branch_and_cut.effort import FEWEST_FOR_LOCAL_CUTS
from core.methods.local_search.engine import is_one_tour
from core.methods.method import Method
from core.methods.one_trees import suits_one_trees
from core.methods.plain import is_free, lists_all_legs
from core.model.problem import Objective, Problem

Prefixes = tuple[str, ...]  # of the names of modules

_CUTTING = "core.methods.branch_and_cut."
_ROUTE_LIMITS = ("capacity", "growth", "lengths", "paths", "tabu", "tournaments")


def seldom_called(method: Method, problem: Problem) -> Prefixes:
    return (_CUTTING,) if method.name == "auto" and suits_one_trees(problem) else ()


def never_called(method: Method, problem: Problem) -> Prefixes:
    total, free = problem.objective is Objective.TOTAL, is_free(problem)
    priced = method.name == "branch-and-price" or any(may_be_priced(problem, w) for w in (1, 2))
    idle = {
        "core.methods.local_search.fleet.": total and is_one_tour(problem),
        "core.methods.local_search.tour.rotations": free and _any_order_will_do(problem),
        "core.methods.one_trees.": not suits_one_trees(problem),
        "core.methods.subset_dp.": free,
        "core.methods.bounds.": free and problem.size <= QUICK_ROOT and not priced,
        "core.methods.branch_and_price.": not priced,
        f"{_CUTTING}unlisted": lists_all_legs(problem),
        f"{_CUTTING}branching_sets": free and not priced,
    }
    separation = dict.fromkeys(_ROUTE_LIMITS, free and not priced)
    separation |= dict.fromkeys(("local_cuts.", "tightening"), problem.size < FEWEST_FOR_LOCAL_CUTS)
    idle |= {f"{_CUTTING}separation.{name}": spare for name, spare in separation.items()}
    return tuple(name for name, spare in idle.items() if spare)


def _any_order_will_do(problem: Problem) -> bool:
    ruled = problem.forbidden_legs or problem.required_legs
    return problem.instance.distances.complete and not ruled
