"""The search for routes that are judged one by one: by the longest, under limits, or in number.

It works in ever longer rounds, and stretches the last to the budget. Annealing seldom changes which
route serves which region, so a long round tries fresh starts before it anneals the best routes.
"""

import math

import numpy as np

from core.arrays import Cities
from core.methods.local_search.context import Context
from core.methods.local_search.fleet.annealing import Annealing, Setting
from core.methods.local_search.fleet.from_problem import rules_for
from core.methods.local_search.fleet.penalty_manager import PenaltyManager
from core.methods.local_search.fleet.starts import cut_up, inserted, may_be_split
from core.methods.local_search.fleet.tuning import is_tight
from core.methods.local_search.paths import plan_for
from core.methods.local_search.tour.chained_lk import constructed, descended, typical_leg
from core.model.checker import check
from core.runs.work import Work

_CANDIDATES = 16
_TIGHT_CANDIDATES = 32
_TIGHT_TRIAL = 10**9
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
    yield from context.choose_candidates(
        _TIGHT_CANDIDATES if is_tight(context.problem) else _CANDIDATES
    )
    tour = yield from constructed(context, 1)
    search = FleetSearch(context, tour)
    yield from search.begin(tour)
    yield from search.rounds()


class FleetSearch:
    def __init__(self, context: Context, tour: Cities) -> None:
        self.context, stops = context, tour[1:-1].copy()
        self.rules = rules = rules_for(context, stops, typical_leg(context, tour))
        self.penalties = PenaltyManager(rules)
        self.setting = Setting(context, rules, self.penalties, stops)
        self.tight = is_tight(context.problem)
        self.splits = may_be_split(context, rules)

    def begin(self, tour: Cities) -> Work[None]:
        """Offer the first plan: the given routes, or some that are made from the tour."""
        context, rules = self.context, self.rules
        if context.options.start is not None:
            routes = check(context.problem, context.options.start).routes
            Annealing(self.setting, plan_for(context.problem, context.graph, context.kinds, routes))
            return
        if self.splits:
            Annealing(self.setting, cut_up(context, rules, tour))
            yield from descended(context, tour)
            Annealing(self.setting, cut_up(context, rules, tour))
        if not self.splits or (self.tight and not context.feasible):
            Annealing(self.setting, (yield from inserted(context, rules, self.penalties, tour)))

    def rounds(self) -> Work[None]:
        context = self.context
        full_effort = min(_MOST_EFFORT, max(60.0, context.problem.stop_count**2))
        effort, expense, fruitless = _FIRST_EFFORT, 0.0, 0
        while fruitless < _FRUITLESS and not context.monitor.proved:
            if self.tight and not context.feasible:
                annealing = Annealing(self.setting, context.best)
                yield from annealing.fit_in(
                    4 * effort * context.problem.stop_count, context.left() / 2
                )
            before, start = context.score, context.spent()
            last = expense * effort * (1 + _GROWTH) > context.left()  # no longer round could follow
            if last:
                effort = max(1.0, context.left() / expense)
            used = yield from self._start_afresh(effort)
            self._adopt()
            yield from self._anneal(context.best, effort - used, _REHEAT, last=last)
            expense = max(1e-9, (context.spent() - start) / effort)
            fruitless = fruitless + (effort >= full_effort) if context.score == before else 0
            effort = min(effort * _GROWTH, full_effort)
        if context.monitor.proved:
            self._adopt()
            yield from Annealing(self.setting, context.best).finish(kicks=1)

    def _start_afresh(self, effort: float) -> Work[float]:
        """Anneal new tours briefly, and the best of them for longer. Return the effort used."""
        context = self.context
        trials = min(_MOST_TRIALS, int(effort / 2 / (_TIGHT_TRIAL if self.tight else _LEAST_TRIAL)))
        fresh = []
        for trial in range(trials):
            tour = yield from constructed(context, 1, varied=True)
            if self.splits:
                yield from descended(context, tour)
            if trial % 3:  # good tours are alike, so most are cut at other places
                tour[1:-1] = np.roll(tour[1:-1], context.random.integers(len(tour)))
            if self.splits:
                plan = cut_up(context, self.rules, tour)
            else:
                plan = yield from inserted(context, self.rules, self.penalties, tour)
            fresh.append((yield from self._anneal(plan, effort / 2 / trials, 1.0)))
        if not fresh:
            return 0.0
        winner = min(fresh, key=lambda annealing: annealing.score)
        yield from self._anneal(winner.best(), effort / 4, _REHEAT)
        return 3 * effort / 4

    def _adopt(self) -> None:
        context = self.context
        if routes := context.news():
            Annealing(self.setting, plan_for(context.problem, context.graph, context.kinds, routes))

    def _anneal(
        self, plan: Cities, effort: float, warmth: float, *, last: bool = False
    ) -> Work[Annealing]:
        """Anneal for `effort` iterations a stop or, the last time, for nearly all of the budget."""
        context, stops = self.context, self.context.problem.stop_count
        heat = warmth * _HEAT * min(1.0, effort / _EFFORT_TO_MELT)
        if stops < _TINY:
            heat = _HEAT * 10 ** context.random.uniform(-0.5, 1)
        annealing = Annealing(self.setting, plan)
        iterations = math.inf if last else max(300.0, effort * stops)
        yield from annealing.cool(heat, iterations, (0.97 if self.tight else 0.9) * context.left())
        yield from annealing.finish(
            kicks=effort * (0.002 if self.rules.balanced or self.tight else 0.01)
        )
        return annealing
