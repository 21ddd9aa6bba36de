"""The radial bound (Haimovich and Rinnooy Kan, 1985), as Lagrangian multipliers for Held-Karp.

The stops beyond any ring around the depots need some number of routes, and each of those crosses
the ring on its way out, and again on its way home. Give the stops heights that rise with their
radius: routes then climb and descend a known amount at the least. That amount is credited to the
bound, and every leg gets a discount of its climb or descent. This holds for any heights, so it
needs no triangle inequality. At slope 0 it is Held-Karp, and at slope 1 the radial bound.
"""

import math

import numpy as np

from core.arrays import CityTable, Floats, Ints
from core.methods.bounds.counting import routes_needed
from core.methods.bounds.relaxed import Relaxed, merged
from core.model.limits import heaviest_passing
from core.model.problem import Problem

_BANDS = 12  # between rings; each has a slope of its own
_LEAST_REST = 0.005  # of a slope to 1, from where a step can still bring it back


class Rings:
    """The heights of the stops, and what the routes must climb for each."""

    def __init__(self, radius: Floats, shares: Floats, two_way: bool) -> None:
        self.two_way = two_way  # whether every route comes down again
        self._radius = radius
        self._crossings = (1 + two_way) * shares
        edges = np.unique(np.append(0.0, np.quantile(radius, np.linspace(0, 1, _BANDS + 1)[1:])))
        self._depth = np.clip(radius[:, None] - edges[:-1], 0.0, np.diff(edges))  # into each band
        self._rest = np.ones(len(edges) - 1)  # 1 less the slope
        self.height = np.zeros(len(radius))

    @property
    def credit(self) -> Floats:
        """What each stop adds to the bound, if it is visited."""
        return self._crossings * self.height

    def adjust(self, legs: CityTable, firsts: Ints, lasts: Ints, pace: float) -> None:
        """A subgradient step: a band that the chosen legs cross too seldom gets steeper."""
        size, (a, b) = len(self.height), legs.T
        uphill = np.sign(self._radius[b] - self._radius[a])
        tops = np.zeros(size)  # legs that climb to each stop, less those that climb from it
        tops += np.bincount(b, uphill, size) - np.bincount(a, uphill, size)
        tops += np.bincount(np.append(firsts, lasts) if self.two_way else firsts, minlength=size)
        due = self._crossings.copy()
        due[a[a == b]] = 0.0  # left out
        needed, crossed = due @ self._depth, tops @ self._depth
        shortfall = (needed - crossed) / np.maximum(needed + crossed, 1e-300)
        self._rest = np.clip(self._rest * np.exp(-pace * shortfall), _LEAST_REST, 1.0)
        self.height = self._depth @ (1 - self._rest)


def rings_of(problem: Problem, model: Relaxed) -> Rings | None:
    """None where one route could serve all the stops, so that there is nothing to gain."""
    depots = [terminal for terminal in model.starts + model.ends if not terminal.anywhere]
    radius, stops = merged(depots).costs, model.boxes.cities
    radius = np.clip(radius, 0.0, radius.max(initial=0.0, where=radius < math.inf))
    shares, compulsory = np.zeros(len(stops)), np.isinf(model.skip_costs)
    inward = np.flatnonzero(compulsory)[np.argsort(-radius[compulsory], kind="stable")]
    shares[inward] = np.diff(routes_needed(problem, stops[inward]), prepend=0)
    capacity = heaviest_passing(max(kind.capacity for kind in problem.kinds))
    if not compulsory.all() and 0 < capacity < math.inf:
        # Loads that may stay behind cannot be rounded up to whole routes.
        loads = problem.demands[stops] / capacity
        shares = max(shares, loads, key=lambda each: each @ radius)
    if shares.sum() <= 1 or not radius.any():
        return None
    return Rings(radius, shares, two_way=not any(end.anywhere for end in model.ends))
