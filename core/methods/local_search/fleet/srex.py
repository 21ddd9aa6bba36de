"""SREX, the selective route exchange (Nagata and Kobayashi, 2010): a crossover of whole routes.

The donor gives some routes that lie near one another. They replace the receiver's routes that serve
much the same stops, and the stops that are left over go to the pool.
"""

import numpy as np

from core.arrays import Cities
from core.methods.local_search.context import Context
from core.methods.local_search.paths import plan_of, stops_in

_MOST_GIVEN = 0.5  # of the donor's routes
_OVERLAP = 0.3, 0.7  # a route is replaced if a share of its stops in this range is given


def srex(context: Context, receiver: Cities, donor: Cities) -> Cities:
    """A plan with routes of both plans. Each keeps its kind of salesman."""
    size, kinds = context.problem.size, context.kinds
    ours, theirs = _routes(context, receiver), _routes(context, donor)
    if not theirs:
        return receiver
    gifts = _near_one_another(context, theirs)
    given = np.zeros(size, np.bool_)
    given[np.concatenate([theirs[route] for route in gifts])] = True
    overlap, replaced = np.full(len(kinds), np.inf), context.random.uniform(*_OVERLAP)
    offspring = [np.empty(0, np.int32)] * len(kinds)
    for route, stops in ours.items():
        if (share := given[stops].mean()) < replaced:
            offspring[route], overlap[route] = stops[~given[stops]], share
    for gift in gifts:  # to a salesman who is free, or else to the one who has lost most
        route = int(np.argmax(np.where(kinds == kinds[gift], overlap, -1.0)))
        offspring[route], overlap[route] = theirs[gift], -0.5
    return plan_of(context.graph, offspring)


def _routes(context: Context, plan: Cities) -> dict[int, Cities]:
    """The stops of each route that has any."""
    return {route: stops for route, stops in enumerate(stops_in(context.graph, plan)) if len(stops)}


def _near_one_another(context: Context, routes: dict[int, Cities]) -> list[int]:
    """A random number of the routes, those that pass nearest to a random stop."""
    problem, random = context.problem, context.random
    away = problem.instance.distances.between(random.choice(problem.stops), np.arange(problem.size))
    ranked = sorted(routes, key=lambda route: away[routes[route]].min())
    return ranked[: random.integers(1, 2 + int(_MOST_GIVEN * len(ranked)))]
