"""The search for routes that are judged one by one: by the longest, under limits, or in number.

It works in ever longer rounds, and stretches the last to the budget. Annealing seldom changes which
route serves which region, so a long round tries fresh starts before it anneals the best routes.
"""

import math

import numpy as np

from core.arrays import Cities
from core.methods.local_search.context import Context
from core.methods.local_search.fleet.annealing import Annealing, offer_plan
from core.methods.local_search.fleet.penalties import (
    Rules,
)
from core.methods.local_search.fleet.split import split
from core.methods.local_search.paths import plan_of, stops_of
from core.methods.local_search.tour.chained_lk import constructed, descended, typical_leg
from core.model.checker import length_limit
from core.model.problem import Objective
from core.runs.work import Work

_CANDIDATES = 16
_FIRST_EFFORT = 5.0  # effort is iterations a stop
_MOST_EFFORT = 20_000.0
_GROWTH = 4
_FRUITLESS = 6  # so many rounds in a row that find nothing, at full effort, end the search
_LEAST_TRIAL = 80  # the effort that a fresh start needs to show its worth
_MOST_TRIALS = 12
_HEAT = 5.0  # in typical legs
_EFFORT_TO_MELT = 100  # with less, the routes could not set again, so the heat is lower
_REHEAT = 0.5  # of the heat, for good routes, whose regions are to stay
_TINY = 30  # stops; a few legs say little about the right heat, so it is varied


def search_fleet(context: Context) -> Work[None]:
    yield from context.choose_candidates(_CANDIDATES)
    rules = yield from _begin(context)
    full_effort = min(_MOST_EFFORT, max(60.0, context.problem.stop_count**2))
    effort, expense, fruitless = _FIRST_EFFORT, 0.0, 0
    while fruitless < _FRUITLESS and not context.monitor.proved:
        before, start = context.score, context.spent()
        last = expense * effort * (1 + _GROWTH) > context.left()  # no longer round could follow
        if last:
            effort = max(1.0, context.left() / expense)
        used = yield from _start_afresh(context, rules, effort)
        _adopt(context, rules)
        yield from _anneal(context, rules, context.best, effort - used, _REHEAT, last=last)
        expense = max(1e-9, (context.spent() - start) / effort)
        fruitless = fruitless + (effort >= full_effort) if context.score == before else 0
        effort = min(effort * _GROWTH, full_effort)
    if context.monitor.proved:
        _adopt(context, rules)
        yield from Annealing(context, rules, context.best).finish(kicks=1)


def _begin(context: Context) -> Work[Rules]:
    """Offer the first plan: the given routes, or a tour through all the stops cut into routes."""
    start = context.options.start
    tour = yield from constructed(context, 1)
    rules = rules_for(context, typical_leg(context, tour))
    if start is None:
        offer_plan(context, rules, _cut_up(context, rules, tour))
        yield from descended(context, tour)
        offer_plan(context, rules, _cut_up(context, rules, tour))
    else:
        offer_plan(context, rules, plan_of(context.graph, stops_of(context.problem, start)))
    return rules


def _start_afresh(context: Context, rules: Rules, effort: float) -> Work[float]:
    """Anneal new tours briefly, and the best of them for longer. Return the effort used."""
    trials = min(_MOST_TRIALS, int(effort / 2 / _LEAST_TRIAL))
    fresh = []
    for trial in range(trials):
        tour = yield from constructed(context, 1, varied=True)
        yield from descended(context, tour)
        if trial % 3:  # good tours are alike, so most are cut at other places
            tour[1:-1] = np.roll(tour[1:-1], context.random.integers(len(tour)))
        plan = _cut_up(context, rules, tour)
        fresh.append((yield from _anneal(context, rules, plan, effort / 2 / trials, 1.0)))
    if not fresh:
        return 0.0
    winner = min(fresh, key=lambda annealing: annealing.score)
    yield from _anneal(context, rules, winner.best(), effort / 4, _REHEAT)
    return 3 * effort / 4


def _cut_up(context: Context, rules: Rules, tour: Cities) -> Cities:
    return plan_of(context.graph, split(context.graph, rules, tour[1:-1], context.routes))


def _adopt(context: Context, rules: Rules) -> None:
    if routes := context.news():
        offer_plan(context, rules, plan_of(context.graph, routes))


def _anneal(
    context: Context,
    rules: Rules,
    plan: Cities,
    effort: float,
    warmth: float,
    *,
    last: bool = False,
) -> Work[Annealing]:
    """Anneal for `effort` iterations a stop or, the last time, for nearly all of the budget."""
    stops = context.problem.stop_count
    heat = warmth * _HEAT * min(1.0, effort / _EFFORT_TO_MELT)
    if stops < _TINY:
        heat = _HEAT * 10 ** context.random.uniform(-0.5, 1)
    annealing = Annealing(context, rules, plan)
    iterations = math.inf if last else max(300.0, effort * stops)
    yield from annealing.cool(heat, iterations, 0.9 * context.left())
    yield from annealing.finish(kicks=effort * (0.002 if rules.balanced else 0.01))
    return annealing


def rules_for(context: Context, unit: float) -> Rules:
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
