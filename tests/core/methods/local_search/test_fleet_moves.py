"""Each fleet move's predicted change, from the compiled code, against a recomputation."""

import math

import numpy as np
import pytest

from core.methods.local_search.fleet.penalties import ByRule, PenaltyWeights, penalised_cost
from core.methods.local_search.fleet.reassignment import reassign
from core.methods.local_search.fleet.routes import Totals, lay_out, plan_along
from core.methods.local_search.fleet.scores import take_stock
from core.methods.local_search.fleet.search import FleetSearch
from core.methods.local_search.fleet.sisr import empty_state, sisr
from core.methods.local_search.fleet.swap_star import swap_star
from core.methods.local_search.fleet.tuning import tuning_for
from core.methods.local_search.fleet.two_opt_star import two_opt_star
from core.methods.local_search.paths import routes_along
from core.methods.local_search.tour.chained_lk import constructed
from core.model.checker import check
from core.model.problem import Objective
from tests.support.searches import context_of, finished
from tests.support.workdays import random_workday

SEARCHED = (Objective.TOTAL, Objective.LONGEST_ROUTE, Objective.LONGEST_DAY)


class Walk:
    """A fleet that wanders at a high temperature, under weights that let it break rules."""

    def __init__(self, problem):
        self.context = context = context_of(problem)
        search = FleetSearch(context, tour := finished(constructed(context, 1)))
        finished(search.begin(tour))
        self.graph, self.rules, unit = context.graph, search.rules, search.rules.unit
        self.heat = 3 * unit
        rule = ByRule(*context.random.uniform(unit, 9 * unit, len(ByRule._fields)).tolist())
        self.weights = PenaltyWeights(rule, 12 * unit, 0.5, 20 * unit, 10 * unit, 3.0)
        self.tuning = tuning_for(problem, unit, 4.0, worker=1)
        self.state = self.laid_out(context.best)

    def laid_out(self, plan):
        state = empty_state(self.graph, self.rules)
        lay_out(self.graph, self.rules, state.fleet, plan)
        return state

    def plan(self):
        return plan_along(self.graph, self.state.fleet.after)

    def recomputed(self):
        problem, salesmen, plan = self.context.problem, self.rules.salesmen, self.plan()
        assert len(set(plan.tolist())) == len(plan)
        totals = [Totals(*row) for row in self.laid_out(plan).fleet.totals]
        used = np.bincount(salesmen.kind, [each.stops > 0 for each in totals], len(salesmen.least))
        miscounted = max(0, salesmen.fewest - used.sum(), used.sum() - salesmen.most)
        miscounted += np.maximum(0, salesmen.least - used).sum()
        prices = problem.skip_costs[np.setdiff1d(problem.stops, plan)]
        return (
            sum(
                penalised_cost(self.graph, self.rules, self.weights, *row)
                for row in enumerate(totals)
            )
            + self.weights.rule.counts * salesmen.shortage * miscounted
            + np.where(np.isinf(prices), self.weights.absence, prices).sum()
        )

    def one_stop(self):
        return self.context.random.choice(self.context.problem.stops, 1)

    def sisr(self):
        setting = (self.graph, self.context.candidates, self.rules, self.weights)
        return sisr(*setting, self.tuning, self.state, self.context.rng, self.one_stop(), self.heat)

    def two_opt_star(self):
        setting = (self.graph, self.context.candidates, self.rules, self.weights, self.state.fleet)
        return two_opt_star(*setting, self.context.rng, self.one_stop(), self.heat)

    def swap_star(self):
        setting = (self.graph, self.context.candidates, self.rules, self.weights, self.state.fleet)
        centres = self.context.problem.stops[: 0 if self.rules.timed else None]
        return swap_star(*setting, self.context.rng, centres, self.heat)

    def reassign(self):
        setting = (self.graph, self.rules, self.weights, self.state.fleet)
        return reassign(*setting, self.context.rng, self.context.problem.stops, 20 * self.heat)


def walks(count):
    problems = (random_workday(seed, 14, SEARCHED, least_stops=6) for seed in range(count))
    return (Walk(problem) for problem in problems if problem.fleet_sizes)


def test_every_move_changes_the_penalised_cost_by_what_it_predicts():
    made = dict.fromkeys((Walk.sisr, Walk.two_opt_star, Walk.swap_star, Walk.reassign), 0)
    for walk in walks(40):
        walk.tuning = walk.tuning._replace(most_missing=0)  # or the price of an absence would move
        value = walk.recomputed()
        for move in 10 * list(made):
            predicted, before, value = move(walk), value, walk.recomputed()
            assert predicted == pytest.approx(value - before, rel=1e-6, abs=1e-6)
            made[move] += predicted != 0
    assert min(made.values()) > 20


def test_the_score_agrees_with_the_checker():
    verdicts = []
    for walk in walks(60):
        context, state = walk.context, walk.state
        for _ in range(8):
            score = take_stock(walk.graph, walk.rules, state.fleet, state.pool, state.record)
            routes = routes_along(context.problem, walk.graph, context.kinds, walk.plan())
            solution = check(context.problem, routes)
            assert (score.violations <= 0) == solution.feasible
            assert not solution.feasible or math.isclose(score.value, solution.value, abs_tol=1e-6)
            verdicts.append(solution.feasible)
            walk.sisr()
    assert 50 < sum(verdicts) < len(verdicts) - 50
