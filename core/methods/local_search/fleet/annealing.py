"""One simulated annealing of a fleet: SISR, with the other moves between its stages."""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Floats
from core.methods.local_search.context import Context, Score
from core.methods.local_search.fleet.balancing import Balance
from core.methods.local_search.fleet.penalties import PenaltyWeights, extent
from core.methods.local_search.fleet.penalty_manager import PenaltyManager
from core.methods.local_search.fleet.positions import find_passing_legs
from core.methods.local_search.fleet.reassignment import reassign
from core.methods.local_search.fleet.routes import UNSERVED, Totals, lay_out, plan_along
from core.methods.local_search.fleet.rules import Rules
from core.methods.local_search.fleet.scores import suspects, take_stock
from core.methods.local_search.fleet.sisr import empty_state, sisr
from core.methods.local_search.fleet.swap_star import swap_star
from core.methods.local_search.fleet.tuning import tuning_for
from core.methods.local_search.fleet.two_opt_star import two_opt_star
from core.methods.local_search.paths import route_ends
from core.methods.local_search.tour.chained_lk import descended, kicked
from core.methods.local_search.traits import shorter_is_better
from core.runs.work import CALL, Work

_ITERATIONS_A_SLICE = 2500
_SECONDS_AN_ITERATION = 7e-6
_COLD = 0.05  # the last temperature, in typical legs
_COLD_IF_BALANCED = 0.2  # Lin-Kernighan does the rest within a route
_WALL = 1e6  # the slope of the min-max penalty in the end
_LAST_WEIGHT = 50.0  # a violation costs this much more in the end
_POLISH_PERIOD = 8  # iterations a city
_RECRUIT_PERIOD = 3
_TIGHT_POLISH_PERIOD = 50  # tight routes are short, and SISR keeps them in good order
_FEWEST_TO_POLISH = 25  # stops; SISR alone finds the best order for fewer
_ASTRAY = 20  # so many stages in a row with a rule broken lead back to the best routes
_LEAST_STAGE = 200  # iterations; a shorter one would cost more to set up than to run
_ABSENCE = 0.3  # what an absence costs while stops are fitted in, in typical legs
_CENTRES, _TIGHT_CENTRES = 25_000, 2500  # the most that a pass of the other moves tries
_LONG_LEGS, _PASSED = 60, 1500  # in a stage, so many legs are held against so many stops
_MANY_SEEDS = 3000  # from here on they are taken along the tour, which keeps their data in cache


class Setting(NamedTuple):
    """What all the annealings of one search share."""

    context: Context
    rules: Rules
    penalties: PenaltyManager
    balance: Balance
    tour: Cities  # the stops, with neighbours mostly near each other


class Annealing:
    """A fleet on its way from a plan to a better one. The search is offered each best one."""

    def __init__(self, setting: Setting, plan: Cities, aim: float = math.inf) -> None:
        self.context, self.rules, self.penalties, self._balance, self._tour = setting
        self._aim = aim
        self._loosely_balanced = self.rules.balanced and not self.rules.tight
        self.plan = plan.copy()
        self.state = empty_state(self.context.graph, self.rules)
        self.fleet, self.record = self.state.fleet, self.state.record
        self._astray = 0
        self._take_plan()
        stops_a_route = (len(plan) - 2 * self.context.routes) / max(1, int(self.fleet.used[-1]))
        problem, worker = self.context.problem, self.context.monitor.worker
        self.tuning = tuning_for(problem, self.rules.unit, stops_a_route, worker)
        self._degree = self._typical_leg()

    @property
    def score(self) -> Score:
        return tuple(self.record.best_score.tolist())

    def best(self) -> Cities:
        """The plan of the best routes passed."""
        return plan_along(self.context.graph, self.record.best_after)

    def cool(self, heat: float, iterations: float, budget: float) -> Work[None]:
        """Anneal from that many typical legs of heat, until the iterations or the budget end."""
        context, size = self.context, self.context.problem.size
        stage = int(
            min(max(_ITERATIONS_A_SLICE, size // 2), max(_LEAST_STAGE, 1 + iterations / 12))
        )
        start, done, polished, recruited = context.spent(), 0, 0, 0
        period = size * (_TIGHT_POLISH_PERIOD if self.rules.tight else _POLISH_PERIOD)
        cold = min(heat, _COLD_IF_BALANCED) if self._loosely_balanced else _COLD
        self.penalties.restart()
        while budget > 0 and not context.monitor.proved:
            progress = max(done / iterations, (context.spent() - start) / budget)
            if progress >= 1:
                return
            temperature = heat * (cold / heat) ** progress
            yield from self._stage(temperature, self._weights(progress), stage)
            done += stage
            if self._astray > _ASTRAY and self.score[0] <= 0:
                self._return_to_best()
            if done - recruited > _RECRUIT_PERIOD * size:
                recruited = done
                self._recruit(progress)
            if done - polished > period:
                polished = done
                yield from self._polish(0)

    def fit_in(self, iterations: float, budget: float) -> Work[None]:
        """Break no rule, and leave stops out instead, until their absences have got them all in."""
        context, hard = self.context, self.penalties.weights(math.inf)
        weights = PenaltyWeights(hard, _ABSENCE * self.rules.unit, 1.0)
        start, done, stage = context.spent(), 0, int(min(_ITERATIONS_A_SLICE, 1 + iterations / 4))
        while self.score[0] > 0 and done < iterations and context.spent() - start < budget:
            yield from self._iterate(1.0, weights, stage)
            done += stage

    def finish(self, kicks: float) -> Work[None]:
        """Make the most of the best routes passed, with that many kicks for each stop."""
        size = self.context.problem.size + 2 * int(self.fleet.used[-1])
        stage = min(max(2 * _ITERATIONS_A_SLICE, size), 40 * size)
        self._return_to_best()
        yield from self._polish(kicks)
        yield from self._stage(_COLD, self._weights(1), stage)  # routes gain unevenly from kicks
        self._return_to_best()
        yield from self._polish(0)
        yield from self._stage(_COLD, self._last_weights(), stage)

    def _stage(self, heat: float, weights: PenaltyWeights, iterations: int) -> Work[None]:
        """Work at one temperature and one set of weights, then adapt the weights."""
        self.record.broken[:], self.state.pool.absences[:] = 0, 1
        yield from self._iterate(heat, weights, iterations)
        self.penalties.adapt(broken := self.record.broken / iterations)
        self._astray = self._astray + 1 if broken.max() >= 1 else 0

    def _iterate(self, heat: float, weights: PenaltyWeights, iterations: int) -> Work[None]:
        context, rules, fleet = self.context, self.rules, self.fleet
        graph, rng, temperature = context.graph, context.rng, heat * self._degree
        setting = (graph, context.candidates, rules, weights)
        self._other_moves(weights, temperature)
        seeds = self._seeds(iterations)
        for done in range(0, iterations, _ITERATIONS_A_SLICE):
            count = min(_ITERATIONS_A_SLICE, iterations - done, context.monitor.iterations_left())
            sisr(*setting, self.tuning, self.state, rng, seeds[done : done + count], temperature)
            context.monitor.count(iterations=count)
            if done + count >= iterations or context.monitor.iterations_left() == 0:
                self.plan = plan_along(graph, fleet.after)
                self._take_plan()
            yield 5 * CALL + _SECONDS_AN_ITERATION * count

    def _other_moves(self, weights: PenaltyWeights, temperature: float) -> None:
        """One pass of the moves that a string removal makes seldom or never."""
        context, rules, fleet = self.context, self.rules, self.fleet
        graph, rng = context.graph, context.rng
        some = context.random.permutation(self._tour)[: _TIGHT_CENTRES if rules.tight else _CENTRES]
        if self._loosely_balanced:
            self._find_passing_legs()
        two_opt_star(graph, context.candidates, rules, weights, fleet, rng, some, temperature)
        if rules.tight and not rules.timed:
            swap_star(graph, context.candidates, rules, weights, fleet, rng, some, temperature)
        if len(rules.salesmen.first) > 1:
            reassign(graph, rules, weights, fleet, rng, some[: 2 * fleet.used[-1]], temperature)

    def _find_passing_legs(self) -> None:
        """Routes to far parts pass stops on legs whose ends are no candidates of theirs."""
        context, fleet = self.context, self.fleet
        starts = self.plan[fleet.after[self.plan] != UNSERVED]
        ranks = np.argsort(-fleet.onward[starts] * context.random.random(len(starts)))
        stops = context.random.permutation(self._tour)[:_PASSED]
        find_passing_legs(
            context.graph,
            self.rules,
            fleet,
            self.state.shortlist,
            starts[ranks[:_LONG_LEGS]],
            stops,
        )

    def _typical_leg(self) -> float:
        """The unit of heat. Windows make legs far longer than a tour's, and so every change."""
        graph, stops = self.context.graph, self.plan[self.plan < self.context.problem.size]
        legs = self.fleet.onward[stops[self.fleet.after[stops] < self.context.problem.size]]
        legs = legs[np.abs(legs) < graph.big_m / 2]
        stretched = self.context.problem.has_windows and len(legs) > 0
        return max(self.rules.unit, 0.8 * float(legs.mean()) if stretched else 0.0)

    def _seeds(self, count: int) -> Cities:
        """Random stops. While a rule stays broken, half of them are where that is."""
        tour, random = self._tour, self.context.random
        places = random.integers(len(tour), size=count)
        seeds = tour[np.sort(places) if len(tour) > _MANY_SEEDS else places]
        if self.now.violations > 0 and (self.score[0] > 0 or self._astray > 1):
            aims = tour[suspects(self.context.graph, self.rules, self.fleet, tour)]
            if len(aims):
                seeds[::2] = random.choice(aims, len(seeds[::2]))
        return seeds

    def _weights(self, progress: float) -> PenaltyWeights:
        rules, penalties = self.rules, self.penalties
        weights = PenaltyWeights(penalties.weights(), 1e3 * penalties.hard, 1.0)
        if not rules.balanced or self.score[0] > 0:  # balance would outbid any violation
            return weights
        return self._balance.weights(weights, self._extents(), self._aim, progress)

    def _extents(self) -> Floats:
        totals = Totals(*self.fleet.totals.T)
        return np.asarray(extent(self.rules, totals.duration if self.rules.by_day else totals.cost))

    def _last_weights(self) -> PenaltyWeights:
        """The min-max penalty is a wall at the longest route; the total shrinks behind it."""
        weights = self._weights(1)._replace(rule=self.penalties.weights(_LAST_WEIGHT), length=1.0)
        if not weights.slope:
            return weights
        longest = extent(self.rules, max(self.now.value, self.score[1]))
        return weights._replace(target=longest, softness=1e-5 * self.rules.unit, slope=_WALL)

    def _recruit(self, progress: float) -> None:
        if (weights := self._weights(progress)).slope and not self.now.violations:
            plan = self._balance.recruited(self.plan, self._extents(), weights.target, progress)
            if plan is not None:
                self.plan = plan
                self._take_plan()

    def _polish(self, kicks: float) -> Work[None]:
        """Shorten each long route by itself."""
        context = self.context
        if not shorter_is_better(context.problem):
            return
        ends = route_ends(context.graph, self.plan)
        long = (ends[:, 1] - ends[:, 0] > _FEWEST_TO_POLISH) & ~self.rules.salesmen.locked
        for first, last in ends[long]:
            route = self.plan[first : last + 1]
            yield from descended(context, route)
            yield from kicked(context, route, int(kicks * len(route)))
        self._take_plan()

    def _return_to_best(self) -> None:
        self.plan, self._astray = self.best(), 0
        self._take_plan()

    def _take_plan(self) -> None:
        """Lay out the plan, which also clears the sums of rounding errors, and offer the best."""
        context, graph = self.context, self.context.graph
        lay_out(graph, self.rules, self.fleet, self.plan)
        self.now = take_stock(graph, self.rules, self.fleet, self.state.pool, self.record)
        if context.is_better(self.score):
            context.offer(self.best(), self.score)
