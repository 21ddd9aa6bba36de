"""From a problem to the arrays that the kernels read its rules from."""

import numpy as np

from core.arrays import Cities, Floats
from core.compiled.costs import costs_of
from core.methods.local_search.context import Context
from core.methods.local_search.fleet.rules import Limits, Rules, Salesmen, Times
from core.methods.local_search.graph import NOWHERE
from core.methods.local_search.traits import is_tight
from core.model import limits
from core.model.fleet import SalesmanKind
from core.model.instance import Instance
from core.model.problem import Objective, Problem


def rules_for(context: Context, tour: Cities, unit: float) -> Rules:
    """`tour` is a short way through all the stops, and `unit` its typical leg."""
    problem, graph = context.problem, context.graph
    ordinary = graph.city.copy()
    ordinary[np.isin(graph.city, np.flatnonzero(graph.special[: problem.size]))] = NOWHERE
    skip_cost = problem.skip_costs.copy()
    skip_cost[list(problem.depots)] = 0.0
    typical_time = 0.0
    if problem.timed:
        legs = problem.travel.between(tour[:-1], tour[1:])
        typical_time = _mean_above_zero(legs) + float(problem.services[tour].mean())
    return Rules(
        salesmen=_salesmen(context),
        times=_times(context),
        ordinary=ordinary,
        demand=problem.demands.copy(),
        skip_cost=skip_cost,
        required_legs=len(problem.required_legs),
        tight=is_tight(problem),
        timed=problem.timed,
        balanced=problem.objective in (Objective.LONGEST_ROUTE, Objective.LONGEST_DAY),
        by_day=problem.objective is Objective.LONGEST_DAY,
        unit=unit,
        per_load=1 / (_mean_above_zero(problem.demands) or 1.0),
        per_time=1 / (typical_time or 1.0),
        drift=context.drift,
    )


def _salesmen(context: Context) -> Salesmen:
    problem, of_route = context.problem, context.kinds
    kinds, everyone = problem.kinds, np.ones(problem.size, np.bool_)
    allowed = np.empty((0, 0), np.bool_)
    if any(kind.allowed is not None for kind in kinds):
        allowed = np.array([everyone if kind.allowed is None else kind.allowed for kind in kinds])
    return Salesmen(
        kind=of_route,
        limits=np.array([_limits(problem, kind, context.drift) for kind in kinds], float)[of_route],
        locked=np.array([kind.locked is not None for kind in kinds])[of_route],
        first=np.array([np.argmax(of_route == place) for place in range(len(kinds))], np.int32),
        held=np.bincount(of_route, minlength=len(kinds)).astype(np.int32),
        least=np.array([kind.least for kind in kinds], np.int32),
        allowed=allowed,
        fewest=problem.fleet_sizes[0],
        most=problem.fleet_sizes[-1],
        shortage=1.0 + max(kind.min_stops for kind in kinds),
    )


def _limits(problem: Problem, kind: SalesmanKind, drift: float) -> Limits:
    return Limits(
        kind.min_stops,
        kind.max_stops,
        limits.shortest_passing(problem, kind.min_length) - drift,
        limits.longest_passing(problem, kind.max_length) + drift,
        limits.heaviest_passing(kind.capacity),
        float(_surely_in_time(np.array(kind.max_duration))),
        kind.cost,
    )


def _times(context: Context) -> Times:
    problem, graph = context.problem, context.graph
    if not problem.timed:
        return Times(graph.costs, 1.0, True, np.empty((0, 4)))
    shifts = np.array([(kind.earliest, kind.latest) for kind in problem.kinds])[context.kinds]
    visits = np.zeros((len(graph.city), 4))
    visits[: problem.size, 0] = problem.services
    visits[:, 2] = np.append(problem.opens, np.repeat(shifts[:, 0], 2))
    visits[:, 3] = _surely_in_time(np.append(problem.closes, np.repeat(shifts[:, 1], 2)))
    table, pace = problem.travel
    follow_lengths = table.values is problem.instance.distances.values
    costs = graph.costs if follow_lengths else costs_of(Problem(Instance(table)))
    return Times(costs, float(pace), follow_lengths, visits)


def _surely_in_time(times: Floats) -> Floats:
    """With half of the checker's tolerance, since it adds up in another order."""
    return (times + limits.latest_passing(times)) / 2


def _mean_above_zero(numbers: Floats) -> float:
    numbers = numbers[(numbers > 0) & np.isfinite(numbers)]
    return float(numbers.mean()) if len(numbers) else 0.0
