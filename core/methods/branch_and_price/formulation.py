"""A problem as set partitioning: what a route costs, and which rows all routes must meet together.

The total is minimised as it stands. A longest route or day becomes a question: can the stops be
served within a limit? There a route costs 1, and a little for its length or time, so that the LP
says how near the limit is to failing, and not only whether it does. The fleet has no upper row: its
size is in the cutoff. Unused salesmen are paid for too, all but a half, so that a loose limit
starts no hunt for few routes.
"""

import math
from collections.abc import Iterable

import numpy as np

from core.arrays import FlagTable, Floats, Ints, Matrix
from core.methods.branch_and_bound.goal import Goal
from core.methods.branch_and_cut.separation.capacity import Resource, routes_for
from core.methods.branch_and_price.columns import Columns, columns_of
from core.methods.branch_and_price.pricing.graph import Graph
from core.methods.branch_and_price.pricing.resources import Steps
from core.methods.branch_and_price.rows import Role, RowMaker, Rows, stacked
from core.model.limits import heaviest_passing
from core.model.problem import Objective, Problem
from core.model.solution import Route
from core.model.staffing import kind_taking
from core.runs.monitor import Monitor

TIE_BREAK = 0.5  # under a limit: what the lengths or times of all routes may add to their number
SPARE = 0.5  # routes; so many fewer than the fleet still make a difference


class Formulation:
    def __init__(self, steps: Steps, limit: float, monitor: Monitor) -> None:
        """`limit` is on a longest route or day, and is infinite for the total."""
        self.problem = problem = steps.problem
        self.limit, self._monitor = limit, monitor
        self.minimax = problem.objective is not Objective.TOTAL
        self.is_stop, self.lengths = steps.is_stop, steps.lengths
        self.make = RowMaker(len(problem.kinds), problem.size + 1)
        self.graphs = [Graph(steps, kind, limit) for kind in problem.kinds]
        self.legs = np.vstack([graph.legs for graph in self.graphs])
        self.most_routes = problem.fleet_sizes[-1]
        self.skip_costs = problem.skip_costs[problem.stops]
        # What it costs to fall short in each of the first rows. Infinity where that is forbidden.
        self.shortfall_costs = np.append(self.skip_costs, [1.0] * self.minimax)
        self.loads = _loads(problem)
        self.fewest_routes = max(
            [problem.fleet_sizes[0], *(routes_for(each, each.demand.sum()) for each in self.loads)]
        )
        self.costs = self._leg_costs(steps)
        self.goal = goal_of(steps, monitor)
        self._ceiling = self.most_routes + TIE_BREAK if self.minimax else self._dearest_total()

    @property
    def cutoff(self) -> float:
        """No routes worth finding cost more. There are none once the question has its answer."""
        if not self.minimax:
            return min(self.goal.worst_value, self._ceiling)
        found = self._monitor.incumbent is not None and self._monitor.cutoff <= self.limit
        return -math.inf if found or self._monitor.bound > self.limit else self._ceiling

    def block(self, kind: int) -> slice:
        """Of a table over legs."""
        return slice(kind * self.make.cities, (kind + 1) * self.make.cities)

    def rows(self) -> Rows:
        """The stops' rows come first, and then the fleet's."""
        problem, make = self.problem, self.make
        least, most = np.array([(kind.least, kind.count) for kind in problem.kinds], float).T
        most[most >= self.most_routes] = math.inf
        counts = self.counts(np.eye(make.kinds, dtype=bool))._replace(lower=least, upper=most)
        counts = counts.only((least > 0) | (most < math.inf))
        fleet = self.fleet_row()
        if self.minimax:
            paid = fleet.between(self.most_routes - SPARE, math.inf)
            fleet = stacked(paid, fleet.between(self.fewest_routes, math.inf))
        tails, heads = np.array(problem.required_legs, np.int64).reshape(-1, 2).T
        required = self.edges(tails, heads) if problem.symmetric else self.arcs(tails, heads)
        visits = make(Role.STOPS, make.sets(problem.stops))
        return stacked(visits.between(1, 1), fleet, counts, required.between(1, math.inf))

    def fleet_row(self) -> Rows:
        everyone = np.ones((1, self.make.kinds), np.bool_)
        return self.counts(everyone).between(self.fewest_routes, self.most_routes)

    def counts(self, kinds: FlagTable) -> Rows:
        """Free rows, each with the number of routes of some kinds."""
        return self.make(Role.STOPS, np.tile(~self.is_stop, (len(kinds), 1)), kinds=kinds)

    def edges(self, tails: Ints, heads: Ints) -> Rows:
        ends = self.make.sets(tails, heads)
        return self.make(Role.LEGS, ends, ends)

    def arcs(self, tails: Ints, heads: Ints, kinds: FlagTable | bool = True) -> Rows:
        return self.make(Role.LEGS, self.make.sets(heads), self.make.sets(tails), kinds)

    def routes_of(self, columns: Columns) -> list[Route]:
        kinds = enumerate(columns.kind.tolist())
        return [self.problem.route(kind, columns.stops(k).tolist()) for k, kind in kinds]

    def _leg_costs(self, steps: Steps) -> Matrix:
        kinds, costs = self.problem.kinds, steps.lengths
        if self.minimax:
            by_day = self.problem.objective is Objective.LONGEST_DAY
            used = np.nan_to_num(steps.times if by_day else costs, posinf=0.0)
            fits = self.limit > 0 and used.min() >= 0  # so that all routes stay under the cutoff
            costs = used * (TIE_BREAK * (1 - 1e-6) / self.most_routes / self.limit if fits else 0.0)
        table = np.where(self.legs, np.tile(costs, (len(kinds), 1)), math.inf)
        for place, kind in enumerate(kinds):
            table[self.block(place)][kind.start] += 1.0 if self.minimax else kind.cost
        return table

    def _dearest_total(self) -> float:
        """No routes cost more, so a bound above it shows that there are none."""
        inward = self.costs.max(axis=0, where=self.legs, initial=0.0)
        skips = self.skip_costs[self.skip_costs < math.inf].clip(0).sum()
        total = inward[self.is_stop].sum() + self.most_routes * inward[~self.is_stop].max() + skips
        return float(total * (1 + 1e-6))


def goal_of(steps: Steps, monitor: Monitor) -> Goal:
    problem = steps.problem
    parts: Floats = np.append(problem.skip_costs, [kind.cost for kind in problem.kinds])
    if problem.objective is Objective.LONGEST_DAY:
        parts = np.append(1.0, steps.times)  # waiting may take any whole time
    else:
        parts = np.append(parts, steps.lengths)
    return Goal(problem, parts[parts < math.inf], monitor)


def columns_for(problem: Problem, routes: Iterable[Route]) -> Columns:
    """Of routes that name their salesmen."""
    pairs = []
    for route in routes:
        kind = kind_taking(problem, route)
        pairs.append((kind, (*route, problem.size) if problem.kinds[kind].end is None else route))
    return columns_of(pairs)


def _loads(problem: Problem) -> list[Resource]:
    """What the compulsory stops ask for, against the most that any salesman can take."""
    compulsory = problem.skip_costs[problem.stops] == math.inf
    capacity = heaviest_passing(max(kind.capacity for kind in problem.kinds))
    loads = (
        Resource(problem.demands[problem.stops] * compulsory, 0.0, float(capacity)),
        Resource(1.0 * compulsory, 0.0, float(max(kind.max_stops for kind in problem.kinds))),
    )
    return [each for each in loads if 0 < each.most < each.demand.sum()]
