"""The graph of one kind of salesman, as the kernels read it in either direction.

Labels are made in the order of the main resource, which grows on every leg and so ends every path.
The others may be dormant: pricing ignores them, as a relaxation, until the LP leans on a route that
breaks one. A capacity that seldom binds then costs no dominance.
"""

import math
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, FlagTable, Floats, Ints, Matrix
from core.methods.branch_and_price.pricing.resources import Resource, Steps, resources_of
from core.model.fleet import SalesmanKind

ABSENT = -1
BUCKETS = 96  # at the most, over the range of the main resource
MOST_STEPS = 50  # a stop; a resource that allows more ends paths too late to be the main one
_GROWING = ("clock", "load", "length", "time", "stops")

Names = tuple[str, ...]  # of resources, the main one first


class Direction(NamedTuple):
    source: int
    sink: int
    origin: Floats  # by resource
    limit: Floats
    low: Matrix  # [city, resource]
    high: Matrix
    duration: int  # the resource that waiting adds to, with the departure after it; or ABSENT
    opens: Floats
    closes: Floats
    width: float  # of a bucket of the main resource
    horizon: float  # no stop is reached with more of it


class Arcs(NamedTuple):
    """The legs in one direction, with those into each city together."""

    first: Ints  # of each head, and one past the last
    tail: Cities
    head: Cities
    cost: Floats  # reduced
    steps: Matrix  # [arc, resource]


class Graph:
    def __init__(self, steps: Steps, kind: SalesmanKind, most_value: float) -> None:
        self.start = kind.start
        self.end = steps.problem.size if kind.end is None else kind.end
        self.reversible = steps.problem.reversible and self.start == self.end
        self._steps = steps
        self.legs = self._his_legs(kind)
        self._resources = resources_of(steps, kind, self.legs, most_value)
        for each in self._resources.values():
            with np.errstate(invalid="ignore"):  # where a city is out of reach
                least = each.forward[:, None] + each.steps + each.backward
            self.legs = self.legs & (least <= each.limit)
        if self.reversible:
            self.legs = self.legs | self.legs.T
        self._served = steps.is_stop & self.legs.any(axis=0)
        self.stops_a_route = {name: self._stops_within(name) for name in _GROWING}
        self._main = min(_GROWING, key=self._rank)
        self.direction = cache(self._direction)

    @property
    def first_awake(self) -> frozenset[str]:
        """Windows mostly leave the other rules little to do."""
        named = set() if self._main == "clock" else {*_GROWING} & {*self._resources}
        if self.stops_a_route["stops"] >= self._steps.problem.stop_count:
            named.discard("stops")
        return frozenset(named)

    def names(self, awake: frozenset[str], *, and_dormant: bool = False) -> Names:
        awake |= {"departure"} if "duration" in awake else set()
        others = [name for name in self._resources if name != self._main]
        dormant = [name for name in others if and_dormant and name not in awake]
        return (self._main, *(name for name in others if name in awake), *dormant)

    def arcs(self, names: Names, reduced: Matrix, backward: bool) -> Arcs:
        """Those whose reduced cost is finite."""
        inward = reduced if backward else reduced.T
        head, tail = (ends.astype(np.int32) for ends in np.nonzero(inward < math.inf))
        steps = self.steps(names, head, tail) if backward else self.steps(names, tail, head)
        first = np.searchsorted(head, np.arange(len(reduced) + 1))
        return Arcs(first, tail, head, inward[head, tail], steps)

    def steps(self, names: Names, tails: Cities, heads: Cities) -> Matrix:
        return np.column_stack([self._resources[name].steps[tails, heads] for name in names])

    def _direction(self, names: Names, backward: bool) -> Direction:
        parts = [self._resources[name] for name in names]
        source, sink, (opens, closes) = self.start, self.end, self._steps.windows
        low, other = (np.column_stack(side) for side in zip(*(p[2:] for p in parts), strict=True))
        if backward:
            source, sink, low, other, opens, closes = sink, source, other, low, -closes, -opens
        origin, limit = low[source].copy(), np.array([part.limit for part in parts], float)
        high = limit - other
        low[sink] = -math.inf
        horizon = float(high[self._served, 0].max(initial=origin[0]))
        if backward and names[0] == "clock":  # a day without an end may as well end after its stops
            ending = self._served & self.legs[:, source]
            last = low[ending, 0] - parts[0].steps[ending, source]
            origin[0] = max(origin[0], last.min(initial=horizon))
        width = max(self._least_step(parts[0]), (horizon - origin[0]) / BUCKETS)
        duration = names.index("duration") if "duration" in names else ABSENT
        return Direction(
            source, sink, origin, limit, low, high, duration, opens, closes, width, horizon
        )

    def _his_legs(self, kind: SalesmanKind) -> FlagTable:
        tails = self._steps.is_stop.copy()
        if kind.allowed is not None:
            tails[:-1] &= kind.allowed
        heads = tails.copy()
        tails[self.start] = heads[self.end] = True
        legs = np.outer(tails, heads) & (self._steps.lengths < math.inf)
        np.fill_diagonal(legs, False)
        legs[self.start, self.end] = False
        if kind.locked is not None:
            locked = np.zeros_like(legs)
            locked[*zip(*pairwise((self.start, *kind.locked, self.end)), strict=True)] = True
            legs &= locked
        return legs

    def _rank(self, name: str) -> float:
        """The main resource is the clock if it can be, and otherwise the tightest."""
        stops = self.stops_a_route[name]
        return -1.0 if name == "clock" and stops < math.inf else stops

    def _stops_within(self, name: str) -> float:
        """About how many stops a resource allows. Infinity if it cannot be the main one."""
        if name not in self._resources or not self._served.any():
            return 1.0 if name == "stops" else math.inf
        resource = self._resources[name]
        room = resource.limit - resource.backward[self._served].min() - resource.forward[self.start]
        if name == "stops":
            return resource.limit
        least = self._least_step(resource)
        if least <= 0 or not room < MOST_STEPS * len(self.legs) * least:
            return math.inf
        if resource.steps.min(where=self.legs, initial=0.0) < 0:
            return math.inf
        onward = np.where(self.legs & self._served, resource.steps, math.inf).min(axis=1)
        onward = onward[self._served & (onward < math.inf)]
        return float(room / onward.mean()) if len(onward) else math.inf

    def _least_step(self, resource: Resource) -> float:
        between = resource.steps[self.legs & np.outer(self._served, self._served)]
        return float(between.min()) if len(between) else 1.0
