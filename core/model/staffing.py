"""Which kind of salesman takes each route, where the routes do not say, or not in full."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import count

import numpy as np

from core.model.problem import Problem
from core.model.solution import Route


def kind_taking(problem: Problem, route: Route) -> int:
    """The place in `Problem.kinds` for a route that the checker has seen."""
    return _candidates(problem, route)[0]


def staffed(
    problem: Problem, routes: Sequence[Route], misfit: Callable[[int, int], int]
) -> list[int]:
    """A kind for each route, so that the fewest rules are broken, at the least cost.

    `misfit(route, kind)` counts the rules that the route would break in that kind's hands.
    """
    choices = [_candidates(problem, route) for route in routes]
    if all(len(kinds) == 1 for kinds in choices):
        return [kinds[0] for kinds in choices]
    from scipy.optimize import linear_sum_assignment  # slow to import, and seldom needed

    costs = np.array([kind.cost for kind in problem.kinds])
    broken = 1 + 2 * len(routes) * np.abs(costs).max()  # one broken rule outweighs all costs
    prices = np.full((len(routes), len(costs)), np.inf)
    for route, kinds in enumerate(choices):
        prices[route, kinds] = [broken * misfit(route, kind) + costs[kind] for kind in kinds]
    # A column for each salesman, and dearer ones for those that a kind would have too many.
    seats = [
        (place, broken * ((seat >= kind.count) - (seat < kind.least)))
        for place, kind in enumerate(problem.kinds)
        for seat in range(sum(place in kinds for kinds in choices))
    ]
    kind_of_seat, extra = map(np.array, zip(*seats, strict=True))
    chosen: list[int] = kind_of_seat[
        linear_sum_assignment(prices[:, kind_of_seat] + extra)[1]
    ].tolist()
    return chosen


def numbered(problem: Problem, routes: Sequence[Route], kinds: Sequence[int]) -> list[int]:
    """Each salesman's number in his row: the one that his route gives, or else the first free."""
    rows = [problem.kinds[kind].row for kind in kinds]
    apart = {(kind.row, kind.number) for kind in problem.kinds}
    claims = Counter((route.row, route.number) for route in routes)
    taken = apart | set(claims)
    free = {row: (n for n in count()) for row in rows}
    numbers = []
    for route, kind, row in zip(routes, kinds, rows, strict=True):
        number, claim = problem.kinds[kind].number, (row, route.number)
        if number is None and claims[claim] == 1 and claim not in apart:
            number = route.number
        if number is None:
            number = next(n for n in free[row] if (row, n) not in taken)
        numbers.append(number)
    return numbers


def _candidates(problem: Problem, route: Route) -> list[int]:
    """The kinds that agree with all that a route says of itself, as far as any does."""
    kinds, places = problem.kinds, list(range(len(problem.kinds)))
    if len(places) == 1:
        return places
    end = route[-1] if route[-1] in problem.depots else None
    tests: list[Callable[[int], bool]] = [
        lambda k: (kinds[k].end == problem.depot) == (end == problem.depot)
    ]
    if problem.fleet:
        tests = [
            lambda k: kinds[k].row == route.row,
            lambda k: kinds[k].start == route[0],
            lambda k: kinds[k].end == end,
        ]
    if route.number is not None:
        tests += [lambda k: kinds[k].number == route.number, lambda k: kinds[k].number is None]
    for test in tests:
        places = list(filter(test, places)) or places
    return places
