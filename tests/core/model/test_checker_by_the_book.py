"""The checker against a second reading of the rules, on random mixes of them all."""

from itertools import permutations

import numpy as np
import pytest

from core.model.checker import check
from core.model.solution import Route
from tests.support.brute_force import best_plan
from tests.support.rulebook import Rulebook
from tests.support.workdays import random_workday

SEEDS = range(150)


def plans_near_the_best(book, seed):
    """The optimum, and what becomes of it as stops are moved or left out, and routes handed on."""
    random, best = np.random.default_rng(seed), best_plan(book.problem)
    best = best or {book.salesmen[0]: book.stops}
    yield best
    for _ in range(6):
        plan = {who: list(stops) for who, stops in best.items()}
        giver, taker = (book.salesmen[k] for k in random.integers(len(book.salesmen), size=2))
        given, taken = plan.setdefault(giver, []), plan.setdefault(taker, [])
        if random.random() < 0.3:
            plan[giver], plan[taker] = taken, given
        elif given:
            city = given.pop(random.integers(len(given)))
            if random.random() < 0.8:
                taken.insert(random.integers(len(taken) + 1), city)
        yield {who: stops for who, stops in plan.items() if stops}


def cities_of(book, row, stops):
    row = book.rows[row]
    return (row.start, *stops) if row.end is None else (row.start, *stops, row.end)


def value_of(solution):
    return pytest.approx(solution.value, abs=1e-9) if solution.feasible else None


def test_routes_that_name_their_salesmen_are_judged_by_the_book():
    verdicts = []
    for seed in SEEDS:
        book = Rulebook(random_workday(seed, 5))
        for plan in plans_near_the_best(book, seed):
            routes = [Route(cities_of(book, who[0], stops), *who) for who, stops in plan.items()]
            verdicts.append(book.value(plan))
            assert verdicts[-1] == value_of(check(book.problem, routes)), (seed, plan)
    assert 0.2 < verdicts.count(None) / len(verdicts) < 0.8


def test_routes_without_salesmen_get_the_best_that_can_take_them():
    for seed in SEEDS:
        book = Rulebook(random_workday(seed, 5))
        for plan in plans_near_the_best(book, seed):
            routes = [cities_of(book, who[0], stops) for who, stops in plan.items()]
            values = (
                book.value(dict(zip(crew, plan.values(), strict=True)))
                for crew in permutations(book.salesmen, len(plan))
                if routes
                == [cities_of(book, w[0], s) for w, s in zip(crew, plan.values(), strict=True)]
            )
            best = min((value for value in values if value is not None), default=None)
            assert best == value_of(check(book.problem, routes)), (seed, plan)
