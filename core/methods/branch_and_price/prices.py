"""What any duals make of the routes' costs, and the Lagrangian bound that follows from them.

For all routes that meet the rows, the cost is at least the duals' objective plus the routes'
reduced costs. So the duals need not be optimal, or even feasible. Every sum is rounded down.
"""

import math
import sys
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Matrix
from core.methods.branch_and_price.columns import Columns, sums_along
from core.methods.branch_and_price.formulation import Formulation
from core.methods.branch_and_price.pricing.memory import Memory, memory_of, penalties_along
from core.methods.branch_and_price.pricing.pricer import Question
from core.methods.branch_and_price.rows import Rows, reduced_leg_costs
from core.methods.branch_and_price.space import RouteSpace

EPSILON = sys.float_info.epsilon


class Prices(NamedTuple):
    reduced: Matrix  # by leg; infinite where it may not be taken
    memory: Memory
    objective: float  # of the duals, with what shortfalls may gain
    directed: bool  # some row tells a route from its reverse

    def of(self, columns: Columns) -> Floats:
        """No more than their reduced costs."""
        return sums_along(columns, self.reduced) + penalties_along(columns, self.memory)

    def bound(self, formulation: Formulation, least: Floats) -> float:
        """From each kind's least reduced cost. The most salesmen are sent where it is lowest."""
        terms, left = [self.objective], formulation.most_routes
        for kind in np.argsort(least):
            sent = min(left, formulation.problem.kinds[kind].count)
            terms.append(sent * min(least[kind], 0.0))
            left -= sent
        return _sum_down(np.array(terms))

    def question(self, formulation: Formulation, space: RouteSpace, kind: int) -> Question:
        graph, block = formulation.graphs[kind], formulation.block(kind)
        reduced, legs = self.reduced[block], space.legs[block]
        symmetric = graph.reversible and not self.directed and np.array_equal(legs, legs.T)
        if symmetric:  # a closed route keeps its sum
            reduced = (reduced + reduced.T) / 2
        return Question(kind, graph, space.awake[kind], reduced, self.memory, symmetric)


def prices_at(formulation: Formulation, space: RouteSpace, rows: Rows, duals: Floats) -> Prices:
    """A dual may be positive only where its row has a lower side, and likewise negative."""
    error = (rows.size + 2 * formulation.make.cities) * EPSILON
    reduced = reduced_leg_costs(rows, duals, formulation.costs, error)
    reduced[~space.legs] = math.inf
    sides = np.where(duals > 0, rows.lower, np.where(duals < 0, rows.upper, 0.0))
    short = len(formulation.shortfall_costs)
    gains = np.minimum(formulation.shortfall_costs - duals[:short], 0.0) * rows.lower[:short]
    memory = memory_of(space.neighbours, rows, duals, error)
    return Prices(reduced, memory, _sum_down(np.append(duals * sides, gains)), rows.directed)


def _sum_down(terms: Floats) -> float:
    return math.fsum(terms) - 2 * EPSILON * float(np.abs(terms).sum())
