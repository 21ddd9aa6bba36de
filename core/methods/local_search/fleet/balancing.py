"""How an annealing goes after the longest route or day: a hinge that each route pays past a level.

The level is that of water: the routes' excess over it adds up to a little, which dwindles as the
annealing cools, while the hinge steepens. Below it, length costs the same on every route, so slack
gathers near the depot, where it is of no help to the routes that go far. Two things bring it out.

- A fresh plan is cut for an *aim* below what can be had, and the level starts there. Too many
  routes go far at first, and it is easy for one to draw back.
- A salesman with time to spare is *recruited*, for no small move would take him out: his stops go
  to the next shortest route, and he takes half of the longest, from its farthest stop on.
"""

import math

import numpy as np

from core.arrays import Cities, Floats
from core.methods.local_search.context import Context
from core.methods.local_search.fleet.penalties import PenaltyWeights
from core.methods.local_search.paths import plan_of, stops_in
from core.methods.local_search.traits import is_tight
from core.model.problem import Objective
from core.model.reach import shortest_trips

# From the first stage of an annealing to its last:
_SPILL = 8.0, 0.05  # over the level, in typical legs a route
_SOFTNESS = 25.0, 0.5  # in typical legs
_SLOPE = 0.5, 20.0
_ROOMY, _MOST_BOOST = 0.2, 200.0  # the share of the best value over the floor; a factor
_AIMING = 0.8  # of an annealing, by which the level has risen from the aim, slowly at first
_LOWEST_AIM, _AIM_TO_BEST = 0.94, 0.05  # of the mean route; of the way from there to the best value
_RECRUITING = 0.55  # of an annealing
_SLACK = 0.3  # of the longest route's trip: what a recruit is reckoned to cost
_SHORT = 0.75  # of the level
_FEW_STOPS = 20  # so few say little about the right slope, so it is varied
_MOST_SEARCHED = 2000  # cities; shortest paths are found in one piece


class Balance:
    """What all the annealings of one search know of the routes' lengths."""

    def __init__(self, context: Context, unit: float) -> None:
        problem, self._context, self._unit = context.problem, context, unit
        by_length = problem.objective is Objective.LONGEST_ROUTE and not problem.has_optional_stops
        trips = shortest_trips(problem, _MOST_SEARCHED) if by_length else None
        self._floor = -math.inf if trips is None else float(trips.max())
        self._trips = np.zeros(problem.size)
        self._trips[problem.stops] = 0.0 if trips is None else trips
        alike = len(problem.kinds) == 1 and not (problem.has_route_limits or problem.fleet)
        self._free = trips is not None and alike and not is_tight(problem) and context.routes > 2
        self._free &= problem.stop_count >= _FEW_STOPS

    def aim(self) -> float:
        """For a fresh plan. It is infinite unless any salesman can take any route."""
        if not (self._free and self._context.feasible):
            return math.inf
        _, best, total = self._context.score
        lowest = max(self._floor, _LOWEST_AIM * total / self._context.routes)
        return lowest + _AIM_TO_BEST * (best - lowest)

    def weights(
        self, weights: PenaltyWeights, extents: Floats, aim: float, progress: float
    ) -> PenaltyWeights:
        """With the hinge, scaled so that a unit of length costs one on the average route."""
        spill, softness, slope = (a * (b / a) ** progress for a, b in (_SPILL, _SOFTNESS, _SLOPE))
        softness, falling = softness * self._unit, np.sort(extents)[::-1]
        excess = np.cumsum(falling) - spill * self._unit * len(extents)
        level = float((excess / np.arange(1, len(extents) + 1)).max())
        level -= max(0.0, level - aim) * max(0.0, 1 - (progress / _AIMING) ** 3)
        level = max(level, self._floor)
        scale = 1 + slope * float(np.clip((extents - level) / softness, 0, 1).mean())
        return weights._replace(
            length=1 / scale, target=level, softness=softness, slope=self._boost() * slope / scale
        )

    def recruited(
        self, plan: Cities, lengths: Floats, level: float, progress: float
    ) -> Cities | None:
        """The plan with a recruit, if the routes have the slack for one."""
        if not self._free or progress > _RECRUITING or lengths.min() > _SHORT * level:
            return None
        routes = stops_in(self._context.graph, plan)
        recruit, heir, *_, longest = np.argsort(lengths)
        stops, slack = routes[longest], np.maximum(level - lengths, 0).sum()
        if len(stops) < 2 or slack < _SLACK * self._trips[stops].max():
            return None
        cut = max(1, int(self._trips[stops].argmax()))
        routes[heir] = np.concatenate([routes[heir], routes[recruit]])
        routes[recruit], routes[longest] = stops[:cut], stops[cut:]
        return plan_of(self._context.graph, routes)

    def _boost(self) -> float:
        """Near the floor, a far route has room for few stops, and is worth its trip for them."""
        best = self._context.score[1]
        if self._context.problem.stop_count < _FEW_STOPS:
            return float(_MOST_BOOST ** self._context.random.random())
        if not (self._free and 0 < self._floor <= best):
            return 1.0
        return max(1.0, _ROOMY / max(1 - self._floor / best, _ROOMY / _MOST_BOOST))
