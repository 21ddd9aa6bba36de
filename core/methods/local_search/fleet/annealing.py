"""One simulated annealing of a fleet: SISR, with 2-opt* and Lin-Kernighan between its stages."""

import math

import numpy as np

from core.arrays import Cities
from core.methods.local_search.context import Context, Score
from core.methods.local_search.fleet.penalties import (
    PenaltyWeights,
    Rules,
    score,
)
from core.methods.local_search.fleet.routes import (
    empty_fleet,
    lay_out,
    write_plan,
)
from core.methods.local_search.fleet.sisr import BestRoutes, keep_if_best, sisr
from core.methods.local_search.fleet.two_opt_star import two_opt_star
from core.methods.local_search.tour.chained_lk import descended, kicked
from core.runs.work import CALL, Work

_ITERATIONS_A_SLICE = 2500
_SECONDS_AN_ITERATION = 7e-6
_COLD = 0.05  # the last temperature, in typical legs
_SOFTNESS = 0.08  # of the min-max penalty at first, as a share of the longest route
_HARDNESS = 0.12  # its softness at last, in typical legs
_LENGTH_WEIGHT = 0.1  # beside the min-max penalty
_IDLE = 0.7  # a route under this share of the longest is of little help
_IDLE_WEIGHT = 0.002  # so length is then nearly free, or the way out to the work would be too dear
_LAST_WEIGHT = 50.0  # a violation costs this much more in the end
_POLISH_PERIOD = 8  # iterations a node
_FEWEST_TO_POLISH = 25  # stops; SISR alone finds the best order for fewer


def offer_plan(context: Context, rules: Rules, plan: Cities) -> None:
    fleet = empty_fleet(context.graph)
    lay_out(context.graph, fleet, plan)
    context.offer(plan, score(context.graph, rules, fleet))


class Annealing:
    """A fleet on its way from a plan to a better one."""

    def __init__(self, context: Context, rules: Rules, plan: Cities) -> None:
        self.context, self.rules = context, rules
        self.plan = plan.copy()
        self.fleet = empty_fleet(context.graph)
        self.best_routes = BestRoutes(self.fleet.after.copy(), np.full(3, math.inf))
        self.violation_weight = 3 * rules.unit
        self.centres = context.problem.stops
        self._take_plan()

    @property
    def score(self) -> Score:
        return tuple(self.best_routes.score.tolist())

    def best(self) -> Cities:
        """The plan of the best routes passed."""
        plan = np.empty_like(self.plan)
        write_plan(self.context.graph, self.best_routes.after, plan)
        return plan

    def cool(self, heat: float, iterations: float, budget: float) -> Work[None]:
        """Anneal from that many typical legs of heat, until the iterations or the budget end."""
        context, size = self.context, len(self.plan)
        stage = int(min(max(_ITERATIONS_A_SLICE, size // 2), 1 + iterations / 12))
        start, done, polished = context.spent(), 0, 0
        while budget > 0 and not context.monitor.proved:
            progress = max(done / iterations, (context.spent() - start) / budget)
            if progress >= 1:
                return
            temperature = heat * (_COLD / heat) ** progress
            yield from self._stage(temperature, self._weights(progress), stage)
            done += stage
            if done - polished > _POLISH_PERIOD * size:
                polished = done
                yield from self._polish(0)

    def finish(self, kicks: float) -> Work[None]:
        """Make the most of the best routes passed, with that many kicks for each stop."""
        stage = min(max(2 * _ITERATIONS_A_SLICE, len(self.plan)), 40 * len(self.plan))
        self._return_to_best()
        yield from self._polish(kicks)
        yield from self._stage(_COLD, self._weights(1), stage)  # routes gain unevenly from kicks
        self._return_to_best()
        yield from self._polish(0)
        yield from self._stage(_COLD, self._last_weights(), stage)

    def _stage(self, heat: float, weights: PenaltyWeights, iterations: int) -> Work[None]:
        """Work at one temperature and one set of weights, then look at the whole fleet."""
        context, rules, fleet = self.context, self.rules, self.fleet
        graph, rng, temperature = context.graph, context.rng, heat * rules.unit
        setting = (graph, context.candidates, rules, weights, fleet)
        some = context.random.permutation(context.problem.stops)[: 10 * _ITERATIONS_A_SLICE]
        two_opt_star(*setting, rng, some, temperature)
        feasible = 0
        for done in range(0, iterations, _ITERATIONS_A_SLICE):
            count = min(_ITERATIONS_A_SLICE, iterations - done, context.monitor.iterations_left())
            feasible += sisr(*setting, self.best_routes, rng, self.centres, temperature, count)[0]
            context.monitor.count(iterations=count)
            if done + count >= iterations or context.monitor.iterations_left() == 0:
                write_plan(graph, fleet.after, self.plan)
                self._take_plan()
            yield 5 * CALL + _SECONDS_AN_ITERATION * count
        self.violation_weight *= 2.0 if feasible < iterations / 4 else 0.7
        self.violation_weight = min(max(self.violation_weight, 0.05 * rules.unit), graph.big_m)

    def _weights(self, progress: float) -> PenaltyWeights:
        """The min-max penalty is soft at first, so that short routes reach for long ones' stops."""
        rules = self.rules
        if not rules.balanced or self.score[0] > 0:  # balance would outbid any violation
            return PenaltyWeights(self.violation_weight, 1.0, math.inf, 1.0)
        longest = max(score(self.context.graph, rules, self.fleet)[1], self.score[1])
        soft = _SOFTNESS * max(abs(longest), rules.unit)
        idle = self.fleet.cost.min() < _IDLE * longest
        return PenaltyWeights(
            self.violation_weight,
            _IDLE_WEIGHT if idle else _LENGTH_WEIGHT,
            longest,
            soft * (_HARDNESS * rules.unit / soft) ** progress,
        )

    def _last_weights(self) -> PenaltyWeights:
        """The min-max penalty is a wall just past the longest route; the total shrinks there."""
        softness = 1e-5 * self.rules.unit
        return PenaltyWeights(
            _LAST_WEIGHT * self.violation_weight,
            1.0,
            self._weights(1).target + 10 * softness,
            softness,
        )

    def _polish(self, kicks: float) -> Work[None]:
        """Shorten each long route by itself."""
        context = self.context
        ends = np.flatnonzero(self.plan >= context.problem.size).reshape(-1, 2)
        for first, last in ends[ends[:, 1] - ends[:, 0] > _FEWEST_TO_POLISH]:
            route = self.plan[first : last + 1]
            yield from descended(context, route)
            yield from kicked(context, route, int(kicks * len(route)))
        self._take_plan()

    def _return_to_best(self) -> None:
        self.plan = self.best()
        self._take_plan()

    def _take_plan(self) -> None:
        """Lay out the plan, which also clears the sums of rounding errors, and offer the best."""
        context, graph, best_routes = self.context, self.context.graph, self.best_routes
        lay_out(graph, self.fleet, self.plan)
        keep_if_best(graph, self.rules, self.fleet, best_routes)
        if context.is_better(self.score):
            context.offer(self.best(), self.score)
        self.centres = context.problem.stops
        if best_routes.score[0] > 0:
            self.centres = np.append(self.centres, np.resize(self._suspects(), len(self.centres)))

    def _suspects(self) -> Cities:
        """The stops at a missing road or a required leg, or on a route that passes a limit."""
        graph, stops = self.context.graph, self.context.problem.stops
        rules, fleet = self.rules, self.fleet
        lengths = fleet.cost - graph.big_m * np.rint(fleet.cost / graph.big_m)
        miscounted = (fleet.stops < rules.min_stops) | (fleet.stops > rules.max_stops)
        suspect = (miscounted | (lengths > rules.max_length))[fleet.route[stops]]
        dearer_leg = np.maximum(fleet.onward[stops], fleet.onward[fleet.before[stops]])
        suspect |= graph.special[stops] | (dearer_leg > graph.big_m / 2)
        return stops[suspect] if suspect.any() else stops
