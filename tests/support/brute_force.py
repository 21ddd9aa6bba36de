"""The optimum of a small problem by exhaustion, sharing no code with the methods or the checker."""

import math
from itertools import combinations, permutations
from operator import add

from tests.support.rulebook import NOISE, Rulebook


def brute_force(problem):
    """The least value, or None where no routes exist. Good for up to 8 stops, or 7 with times."""
    book = Rulebook(problem)
    best = _least_value(book, _all_routes(book))
    return best and best[0]


def best_plan(problem):
    """An optimal plan as `Rulebook` reads it, or None."""
    book = Rulebook(problem)
    best = _least_value(book, _all_routes(book))
    return best and dict(best[1])


def best_value_and_total(problem):
    """The least value, and the least total length among the routes that reach it."""
    book = Rulebook(problem)
    routes = _all_routes(book)
    best = _least_value(book, routes)
    if best is None or problem.objective == "total":
        return best and (best[0], None)
    within = [
        [(length, length, order) for value, length, order in row if value <= best[0] + NOISE]
        for row in routes
    ]
    return best[0], _best_cover(book, within, add)[0]


def _least_value(book, routes):
    return _best_cover(book, routes, add if book.problem.objective == "total" else max)


def _all_routes(book):
    """For each row, the (value, length, order) of every route that its salesmen may take."""
    return [
        [
            (*worth, order)
            for count in range(1, len(book.stops) + 1)
            for stops in combinations(book.stops, count)
            if book.may_serve(row, stops)
            for order in permutations(stops)
            if (worth := book.worth(row, order))
        ]
        for row in range(len(book.rows))
    ]


def _best_cover(book, routes, combine):
    """Lets one salesman after another take any route, or stay at home."""
    cheapest = [{frozenset(r[2]): r for r in sorted(row, reverse=True)} for row in routes]
    plans = {(frozenset(), 0): (0.0 if combine is add else -math.inf, ())}
    for who in book.salesmen:
        his = {s: r for s, r in cheapest[who[0]].items() if book.keeps_pins(who, s)}
        if who in book.locks:
            his = {frozenset(r[2]): r for r in routes[who[0]] if r[2] == book.locks[who]}
        longer = {} if book.must_set_out(who) else dict(plans)
        for (served, count), (value, plan) in plans.items():
            for stops in filter(served.isdisjoint, his):
                key, joined = (served | stops, count + 1), combine(value, his[stops][0])
                if key not in longer or joined < longer[key][0]:
                    longer[key] = joined, (*plan, (who, his[stops][2]))
        plans = longer
    finished = [
        (value + sum(book.skip_cost[city] for city in book.stops if city not in served), plan)
        for (served, count), (value, plan) in plans.items()
        if book.least <= count <= book.most and book.drivable
    ]
    return min((each for each in finished if each[0] < math.inf), default=None)
