"""Sample files, and answers to write to them."""

from core.model.checker import check
from core.model.result import Moment, Result, Status
from tests.support.data import ROOT

INPUTS = ROOT / "tests" / "inputs"


def result_of(problem, routes):
    solution = check(problem, routes)
    return Result(
        status=Status.FEASIBLE,
        value=solution.value,
        bound=None,
        objective=problem.objective,
        method="local-search",
        routes=solution.routes,
        lengths=solution.lengths,
        history=(Moment(0.25, None, 1.5), Moment(0.5, solution.value, 1.5)),
    )
