"""One annealing of a fleet: ruin and recreate, with tail exchanges and Lin-Kernighan in between."""

import math

import numpy as np

from core.arrays import Cities
from core.methods.local_search.context import Context
from core.methods.local_search.fleet import Prices, Rules, empty_fleet, lay_out, score, write_plan
from core.methods.local_search.improvement import descended, kicked
from core.methods.local_search.knobs import K
from core.methods.local_search.pace import CALL, Paced
from core.methods.local_search.ruin import Record, look, ruin_and_recreate
from core.methods.local_search.tails import exchange_tails

_ITERATIONS_A_SLICE = 2500
_SECONDS_AN_ITERATION = 5e-6
_FEWEST_TO_POLISH = 25  # stops; ruin alone finds the best order for fewer
_STEEP = 50.0  # the slope at which a shorter total no longer pays for a longer longest route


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
        self.record = Record(self.fleet.after.copy(), np.full(3, math.inf))
        self.breach = 3 * rules.unit
        self.centres = context.problem.stops
        self._take_plan()

    def cool(self, heat: float, iterations: float, budget: float) -> Paced[None]:
        """Anneal from that many typical legs of heat, until the iterations or the budget end."""
        context, size = self.context, len(self.plan)
        batch = int(min(_ITERATIONS_A_SLICE, 1 + iterations / 12))
        start, done, polished = context.spent(), 0, 0
        while budget > 0 and not context.monitor.proved:
            progress = max(done / iterations, (context.spent() - start) / budget)
            if progress >= 1:
                return
            temperature = self.rules.unit * heat * (K["cold"] / heat) ** progress
            yield from self._stage(temperature, batch, size // (2 * batch) + 1, progress=progress)
            done += batch * (size // (2 * batch) + 1)
            if done - polished > K["polish"] * size:
                polished = done
                yield from self._polish(0)

    def finish(self, kicks: float) -> Paced[None]:
        """Make the most of the best routes passed, with that many kicks for each stop."""
        write_plan(self.context.graph, self.record.after, self.plan)
        self._take_plan()
        batch = min(_ITERATIONS_A_SLICE, 20 * len(self.plan))
        for share in (kicks, 0):
            yield from self._polish(share)
            yield from self._stage(K["cold"] * self.rules.unit, batch, 2, progress=1)

    def _stage(
        self, temperature: float, batch: int, batches: int, *, progress: float
    ) -> Paced[None]:
        """Work at one temperature and one set of prices, then look at the whole fleet."""
        context, rules, fleet = self.context, self.rules, self.fleet
        graph, monitor = context.graph, context.monitor
        setting = (graph, context.candidates, rules, self._prices(progress), fleet)
        some = context.random.permutation(context.problem.stops)[: 20 * _ITERATIONS_A_SLICE]
        if K["tails"]:
            exchange_tails(*setting, context.chance, some, temperature)
        feasible = 0
        for _ in range(batches):
            count = max(1, min(batch, monitor.iterations_left()))
            feasible += ruin_and_recreate(
                *setting,
                self.record,
                context.chance,
                self.centres,
                temperature,
                count,
                K["strings"],
                K["longest"],
                K["places"],
            )
            monitor.count(iterations=count)
            yield _SECONDS_AN_ITERATION * count
        self.breach *= 2.0 if feasible < batch * batches / 4 else 0.7
        self.breach = min(max(self.breach, 0.05 * rules.unit), _STEEP * graph.surcharge)
        write_plan(graph, fleet.after, self.plan)
        self._take_plan()
        yield 5 * CALL + 2e-7 * len(some)

    def _prices(self, progress: float) -> Prices:
        rules, last = self.rules, progress >= 1
        breach = self.breach * (_STEEP if last else 1)
        if not rules.balanced:
            return Prices(breach, 1.0, math.inf, 1.0)
        longest = score(self.context.graph, rules, self.fleet)[1]
        if last:
            return Prices(breach, 1.0, longest + 1e-4 * rules.unit, 1e-5 * rules.unit)
        soft, hard = K["soft"] * max(abs(longest), rules.unit), K["hard"] * rules.unit
        return Prices(breach, K["base"], longest, soft * (hard / soft) ** (progress ** K["shape"]))

    def _polish(self, kicks: float) -> Paced[None]:
        """Shorten each long route by itself."""
        context = self.context
        ends = np.flatnonzero(self.plan >= context.problem.size).reshape(-1, 2)
        for first, last in ends[ends[:, 1] - ends[:, 0] > _FEWEST_TO_POLISH]:
            route = self.plan[first : last + 1]
            yield from descended(context, route)
            yield from kicked(context, route, int(kicks * len(route)))
        self._take_plan()

    def _take_plan(self) -> None:
        """Lay out the plan, which also clears the sums of rounding errors, and offer the record."""
        context, graph, record = self.context, self.context.graph, self.record
        lay_out(graph, self.fleet, self.plan)
        look(graph, self.rules, self.fleet, record)
        if context.is_better(tuple(record.score)):
            best = np.empty_like(self.plan)
            write_plan(graph, record.after, best)
            context.offer(best, tuple(record.score))
        self.centres = context.problem.stops
        if record.score[0] > 0:
            self.centres = np.concatenate(
                [self.centres, np.resize(self._suspects(), len(self.plan))]
            )

    def _suspects(self) -> Cities:
        """The stops at a missing road or a required leg, or on a route that passes a limit."""
        context, rules, fleet, stops = (
            self.context,
            self.rules,
            self.fleet,
            self.context.problem.stops,
        )
        counts = fleet.stops
        lengths = fleet.cost - context.graph.surcharge * np.rint(
            fleet.cost / context.graph.surcharge
        )
        over = (
            (counts < rules.min_stops) | (counts > rules.max_stops) | (lengths > rules.max_length)
        )
        dearest = np.maximum(fleet.onward[stops], fleet.onward[fleet.before[stops]])
        suspect = over[fleet.route[stops]] | context.graph.special[stops]
        suspect |= dearest > context.graph.surcharge / 2
        return stops[suspect] if suspect.any() else stops
