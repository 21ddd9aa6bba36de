"""A problem that the tree does not take, relaxed to one that it does, for the sake of a bound.

The depots become one, which is as near to each stop as the nearest, and every salesman gets the
loosest limits and the least cost of any. Whom a stop is meant for only rules out legs.
"""

import math

import numpy as np

from core.arrays import Cities, Floats, Matrix
from core.methods.bounds import rounded_up
from core.methods.bounds.relaxed import merged, relaxed
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.problem import Objective, Problem
from core.model.reach import kinds_at_work
from core.model.rules import ONE_DEPOT, RESTRICTIONS, Rule, Scope
from core.model.stop_data import StopData
from core.runs.monitor import Monitor

ALIKE = Scope(
    (Objective.TOTAL, Objective.LONGEST_ROUTE), (*ONE_DEPOT, *RESTRICTIONS, Rule.FLEET_TABLE)
)


class BoundsOnly(Monitor):
    """The monitor of a relaxation. Its bounds go on to the run's, and its routes stay here."""

    def __init__(self, relaxation: Problem, outer: Monitor) -> None:
        super().__init__(relaxation, outer.ledger.options)
        self.ledger.on_fault = outer.ledger.enter_fault
        self._outer = outer

    @property
    def cutoff(self) -> float:
        return min(super().cutoff, self._outer.cutoff)

    @property
    def proved(self) -> bool:
        return super().proved or self._outer.proved

    def report_bound(self, bound: float, *, share: bool = False) -> None:
        super().report_bound(bound)
        if self.bound < self._outer.cutoff:
            self._outer.report_bound(rounded_up(self.bound, self._outer.ledger.problem.step))
        else:
            self._outer.report_bound(self.bound)

    def count(self, *, iterations: int = 0, nodes: int = 0, cuts: int = 0) -> None:
        self._outer.count(iterations=iterations, nodes=nodes, cuts=cuts)


def with_alike_salesmen(problem: Problem) -> Problem | None:
    """Its depot is the last city. None where counting shows that the salesmen are too few."""
    model, kinds = relaxed(problem), kinds_at_work(problem)
    if not len(model.sizes):
        return None
    stops, starts, ends = model.boxes.cities, merged(model.starts), merged(model.ends)
    between = model.distances.between(stops[:, None], stops)
    earliest, most_stops = min(k.earliest for k in kinds), max(k.max_stops for k in kinds)
    return Problem(
        Instance(_with_depot(between, starts.costs, ends.costs)),
        objective=problem.objective,
        salesmen=(int(model.sizes[0]), int(model.sizes[-1])),
        depot=len(stops),
        min_stops=min(kind.min_stops for kind in kinds),
        max_stops=most_stops if most_stops < problem.size else None,
        max_length=_limit(max(kind.max_length for kind in kinds)),
        salesman_cost=min(kind.cost for kind in kinds),
        capacity=_limit(max(kind.capacity for kind in kinds)),
        shift=(earliest, max(earliest, *(kind.latest for kind in kinds))),
        max_duration=_limit(max(kind.max_duration for kind in kinds)),
        durations=_durations(problem, stops) if problem.timed else None,
        stop_data=StopData(
            demand=np.append(problem.demands[stops], 0.0),
            service=np.append(problem.services[stops], 0.0),
            earliest=np.append(problem.opens[stops], math.nan),
            latest=np.append(problem.closes[stops], math.nan),
        ),
    )


def _durations(problem: Problem, stops: Cities) -> Distances:
    between, kinds = problem.travel.between, kinds_at_work(problem)
    out = [between(start, stops) for start in {kind.start for kind in kinds}]
    home = [
        np.zeros(len(stops)) if end is None else between(stops, end)
        for end in {kind.end for kind in kinds}
    ]
    inner = between(stops[:, None], stops)
    # A time may be anything, even negative, where there is no road.
    return _with_depot(*(np.maximum(t, 0.0) for t in (inner, np.min(out, 0), np.min(home, 0))))


def _with_depot(between: Matrix, outward: Floats, homeward: Floats) -> Distances:
    matrix = np.block([[between, homeward[:, None]], [outward, np.zeros(1)]])
    return Distances.from_matrix(matrix, copy=False)


def _limit(value: float) -> float | None:
    return value if value < math.inf else None
