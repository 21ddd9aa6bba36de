"""Which of a method's kernels a problem needs, so that a first solve compiles no others.

A wrong guess costs only time: a kernel that was not prepared is compiled when it is first called.
"""

from typing import NamedTuple

from core.compiled.cache import modules_under
from core.compiled.kernel import KERNELS, Kernel
from core.methods.method import Method
from core.model.problem import Problem

_SEARCH = ("core.compiled.", "core.methods.local_search.")


class Needs(NamedTuple):
    search: list[Kernel]  # these come first
    proof: list[Kernel]
    reserve: list[Kernel]  # to be compiled, and loaded only if a run comes to call them


def needs_of(method: Method, problem: Problem | None) -> Needs:
    """Without a problem, all of the method's kernels. Its module must have been imported."""
    modules, (never, seldom) = modules_under(method.module), _idle(method, problem)
    kernels = [k for k in KERNELS if k.__module__ in modules and not k.__module__.startswith(never)]
    search = [kernel for kernel in kernels if kernel.__module__.startswith(_SEARCH)]
    proof = [kernel for kernel in kernels if kernel not in search]
    reserve = [kernel for kernel in proof if kernel.__module__.startswith(seldom)]
    return Needs(search, [kernel for kernel in proof if kernel not in reserve], reserve)


def _idle(method: Method, problem: Problem | None) -> tuple[tuple[str, ...], tuple[str, ...]]:
    if method.traces or not (problem and problem.fleet_sizes):
        return (), ()
    from core.methods import idle  # which loads engines that a published method has no use for

    return idle.never_called(method, problem), idle.seldom_called(method, problem)
