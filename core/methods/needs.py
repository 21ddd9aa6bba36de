"""Which of a method's kernels a problem needs, so that a first solve compiles no others.

A wrong guess costs only time: a kernel that was not prepared is compiled when it is first called.
"""

from typing import NamedTuple

from core.compiled.cache import modules_under
from core.compiled.kernel import KERNELS, Kernel
from core.methods.auto.provers import QUICK_ROOT
from core.methods.auto.race import may_be_priced
from core.methods.branch_and_cut.effort import FEWEST_FOR_LOCAL_CUTS
from core.methods.local_search.engine import is_one_tour
from core.methods.method import Method
from core.methods.one_trees import suits_one_trees
from core.methods.plain import is_free, lists_all_legs
from core.model.problem import Objective, Problem

_SEARCH = ("core.compiled.", "core.methods.local_search.")
_CUTTING = "core.methods.branch_and_cut."
_ROUTE_LIMITS = ("capacity", "growth", "lengths", "paths", "tabu", "tournaments")


class Needs(NamedTuple):
    search: list[Kernel]  # these come first
    proof: list[Kernel]
    reserve: list[Kernel]  # to be compiled, and loaded only if a run comes to call them


def needs_of(method: Method, problem: Problem | None) -> Needs:
    """Without a problem, all of the method's kernels. Its module must have been imported."""
    modules = modules_under(method.module)
    spared = _spared(method, problem) if problem and problem.fleet_sizes else ()
    kernels = [
        k for k in KERNELS if k.__module__ in modules and not k.__module__.startswith(spared)
    ]
    search = [kernel for kernel in kernels if kernel.__module__.startswith(_SEARCH)]
    proof = [kernel for kernel in kernels if kernel not in search]
    quick = problem and method.name == "auto" and suits_one_trees(problem)
    reserve = [kernel for kernel in proof if quick and kernel.__module__.startswith(_CUTTING)]
    return Needs(search, [kernel for kernel in proof if kernel not in reserve], reserve)


def _spared(method: Method, problem: Problem) -> tuple[str, ...]:
    """The beginnings of the names of modules that no run on this problem calls."""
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
