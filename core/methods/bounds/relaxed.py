"""Any problem as the one relaxation that the bounds work on.

In it, m routes are m paths through the stops. Each begins with a leg from some depot and ends with
a leg to some depot, not necessarily his own, and the salesmen cost what the m cheapest do. Of the
rules that only forbid routes, it keeps the fewest routes that they call for, and the legs that they
rule out. Any routes of the problem are routes here too, and cost no more.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.compiled.costs import Costs, costs_of
from core.methods.bounds.boxes import Boxes, boxes_of
from core.methods.bounds.counting import fewest_routes
from core.methods.bounds.usable_legs import may_rule_out_legs, usable_legs
from core.model.distances import Distances
from core.model.fleet import SalesmanKind
from core.model.instance import Instance
from core.model.problem import Objective, Problem
from core.model.reach import kinds_at_work

_MOST_TABULATED = 1500  # cities; past this no leg is ruled out
_MOST_TERMINALS = 20  # on one side; more are merged into one


class Terminal(NamedTuple):
    """A place where routes start, or one where they end."""

    costs: Floats  # of the leg between it and each stop
    least: int  # so many routes must use it
    most: int  # so many may
    anywhere: bool = False  # the leg is none, and costs nothing


@dataclass(frozen=True)
class Relaxed:
    """Under the longest day, its lengths are the entries of the table of travel times."""

    distances: Distances
    costs: Costs  # the same for kernels, with the forbidden legs
    boxes: Boxes  # stops count in the order of its `cities`
    starts: list[Terminal]
    ends: list[Terminal]
    skip_costs: Floats  # by stop
    sizes: Ints  # of the fleets that may do, rising; none where the salesmen are too few
    fleet_costs: Floats  # for each size

    def lengths(self, totals: Floats | float) -> Floats:
        """For each size of fleet, what the legs and the skipped stops make up of its total."""
        return totals - self.fleet_costs - 1e-12 * np.abs(self.fleet_costs)


def relaxed(problem: Problem) -> Relaxed:
    distances, kinds = _distances(problem), kinds_at_work(problem)
    own = distances is problem.instance.distances
    boxes = boxes_of(distances, problem.stops)
    sizes = np.arange(fewest_routes(problem), problem.fleet_sizes[-1] + 1)
    return Relaxed(
        distances,
        costs_of(problem if own else Problem(Instance(distances))),
        boxes,
        _terminals(distances, boxes, kinds, outward=True),
        _terminals(distances, boxes, kinds, outward=False),
        problem.skip_costs[boxes.cities],
        sizes,
        _fleet_costs(kinds, problem.fleet_sizes[-1])[sizes - 1],
    )


def merged(terminals: Iterable[Terminal]) -> Terminal:
    """One terminal that offers whatever any of them does."""
    costs, least, most, anywhere = zip(*terminals, strict=True)
    return Terminal(np.minimum.reduce(costs), sum(least), sum(most), any(anywhere))


def _distances(problem: Problem) -> Distances:
    timed = problem.objective is Objective.LONGEST_DAY
    table = problem.travel.table if timed else problem.instance.distances
    ruling_out = problem.forbidden or may_rule_out_legs(problem)
    if problem.size > _MOST_TABULATED or not ruling_out:
        return table
    usable = np.ones((problem.size, problem.size), np.bool_)
    usable[np.ix_(problem.stops, problem.stops)] = usable_legs(problem)
    usable &= np.isfinite(problem.matrix())
    np.fill_diagonal(usable, True)
    if usable.all():
        return table
    return Distances.from_matrix(np.where(usable, table.matrix(), math.inf), copy=False)


def _terminals(
    distances: Distances, boxes: Boxes, kinds: list[SalesmanKind], *, outward: bool
) -> list[Terminal]:
    stops, users = boxes.cities, defaultdict(list)
    for kind in kinds:
        users[kind.start if outward else kind.end].append(kind)
    terminals = []
    for city, its_kinds in users.items():
        costs = np.zeros(len(stops))
        if city is not None:
            costs = distances.between(city, stops) if outward else distances.between(stops, city)
        allowed = [kind.allowed[stops] for kind in its_kinds if kind.allowed is not None]
        if len(allowed) == len(its_kinds):
            costs[~np.any(allowed, axis=0)] = math.inf
        least, most = sum(k.least for k in its_kinds), sum(k.count for k in its_kinds)
        terminals.append(Terminal(costs, least, most, city is None))
    return terminals if len(terminals) <= _MOST_TERMINALS else [merged(terminals)]


def _fleet_costs(kinds: list[SalesmanKind], most: int) -> Floats:
    """Entry m - 1 is for m salesmen: those who must set out, and the cheapest of the others."""
    costs = [kind.cost for kind in kinds]
    obliged = np.repeat(costs, [kind.least for kind in kinds])
    others = np.repeat(costs, [min(kind.count - kind.least, most) for kind in kinds])
    each = np.concatenate([obliged, np.sort(others)])
    return np.cumsum(each - 1e-12 * np.abs(each))
