"""The search for routes that are judged one by one: by the longest, under limits, or in number.

It anneals again and again, each time for longer, and stretches the last annealing to the budget.
"""

import math

from core.methods.local_search.annealing import Annealing
from core.methods.local_search.context import Context
from core.methods.local_search.fleet import Rules
from core.methods.local_search.improvement import constructed, descended, typical_leg
from core.methods.local_search.knobs import K
from core.methods.local_search.pace import Paced
from core.methods.local_search.paths import plan_of, stops_of
from core.methods.local_search.split import split
from core.model.checker import length_limit
from core.model.problem import Objective

_FIRST_EFFORT = 5.0  # iterations a stop in the first annealing
_GROWTH = 3
_FRUITLESS = 6  # so many annealings in a row that find nothing, at full effort, end the search


def search_fleet(context: Context) -> Paced[None]:
    yield from context.choose_candidates(K["fwidth"])
    rules = yield from _begin(context)
    size = context.problem.stop_count
    full_effort = min(30_000, max(60, size**2))
    effort, expense, fruitless = min(_FIRST_EFFORT, full_effort), 0.0, 0
    while fruitless < _FRUITLESS and (left := context.left()) > 0:
        yield from context.choose_candidates(K["fwidth"])
        if routes := context.news():
            Annealing(context, rules, plan_of(context.graph, routes))
        before, start = context.score, context.spent()
        annealing = Annealing(context, rules, context.best)
        if context.monitor.proved:
            yield from annealing.finish(kicks=1)
            return
        iterations = max(300.0, effort * size)
        if expense * effort * (1 + _GROWTH) > left:  # no longer annealing could follow
            effort, iterations = left / expense, math.inf
        for seconds in annealing.cool(_heat(context, effort), iterations, 0.9 * left):
            yield seconds
            if context.monitor.proved:
                break
        yield from annealing.finish(kicks=effort * K["kicks"])
        expense = (context.spent() - start) / effort
        fruitless = fruitless + (effort >= full_effort) if context.score == before else 0
        effort = min(effort * _GROWTH, full_effort)


def _begin(context: Context) -> Paced[Rules]:
    """Offer the first plan: the given routes, or a tour through all the stops cut into routes."""
    graph, start = context.graph, context.options.start
    tour = yield from constructed(context, 1)
    rules = _rules(context, typical_leg(context, tour))
    if start is not None:
        Annealing(context, rules, plan_of(graph, stops_of(context.problem, start)))
        return rules
    for improvement in (iter(()), descended(context, tour)):
        yield from improvement
        Annealing(context, rules, plan_of(graph, split(graph, rules, tour[1:-1], context.routes)))
        yield 1e-6 * len(tour)
    return rules


def _heat(context: Context, effort: float) -> float:
    """A short annealing must stay cool. A tiny problem is quick to melt, and varies its heat."""
    heat = K["hot"] * min(1.0, max(0.05, effort / K["melt"]) ** 0.5)
    return heat * (10 ** context.random.uniform(0, 1.5) if context.problem.stop_count < 30 else 1)


def _rules(context: Context, unit: float) -> Rules:
    problem = context.problem
    return Rules(
        needed=problem.fleet_sizes[0],
        open_routes=problem.open_among(context.routes),
        min_stops=problem.min_stops,
        max_stops=min(problem.max_stops or problem.size, problem.size),
        max_length=float(length_limit(problem)) + context.drift,
        salesman_cost=float(problem.salesman_cost),
        required_legs=len(problem.required_legs),
        balanced=problem.objective is Objective.LONGEST_ROUTE,
        unit=unit,
        drift=context.drift,
    )
