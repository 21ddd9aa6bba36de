"""The setting of a local search, for tests of its parts."""

import numpy as np

from core.methods.local_search.context import Context
from core.methods.local_search.engine import salesmen_to_hold
from core.methods.local_search.paths import giant_tour_of, routes_along
from core.model.checker import check
from core.runs.monitor import Monitor
from core.runs.options import Options
from tests.support.problems import matrix_problem


def context_of(problem):
    options = Options()
    context = Context(problem, options, Monitor(problem, options), salesmen_to_hold(problem))
    list(context.choose_candidates(8))
    return context


def random_costs(symmetric, **settings):
    matrix = np.random.default_rng(0).integers(-20, 100, (40, 40))
    return matrix_problem(matrix + matrix.T if symmetric else matrix, **settings)


def random_routes(context):
    return np.array_split(context.random.permutation(context.problem.stops), context.routes)


def random_tour(context):
    return giant_tour_of(context.graph, random_routes(context))


def checked(context, path):
    solution = check(
        context.problem, routes_along(context.problem, context.graph, context.kinds, path)
    )
    assert solution.violations == ()
    return solution


def finished(work):
    """The result of some work."""
    while True:
        try:
            next(work)
        except StopIteration as end:
            return end.value
