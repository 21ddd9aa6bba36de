"""Held and Karp's bound on the total, adapted to a fleet.

Without the depot, m routes are m paths: a forest of m trees over the stops, with m first legs and
m last ones. Choosing each of these as cheaply as possible, whatever the stops' degrees, gives a
bound. A penalty on the legs at each stop changes the cost of all routes alike but not the forest's,
so the penalties are raised and lowered until the degrees come near 2. That ascent runs on a short
list of legs; every bound that is reported comes from a forest over all of them.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from core.arrays import CityTable, Floats, Ints
from core.compiled.costs import costs_of
from core.methods.bounds.boxes import Boxes, boxes_of
from core.methods.bounds.forest import forest_of_all, forest_of_list
from core.model.problem import Problem
from core.runs.work import SLICE, Work

_NEIGHBOURS = 7
_ROUNDS = 10  # each ends with a forest over all legs, which also feeds the list
_FIRST_STEP, _LAST_STEP = 0.2, 0.002  # as shares of a typical leg
_INERTIA = 0.6
_SLICE_STOPS = 60_000  # stops times steps


@dataclass(frozen=True)
class _Fleets:
    """The allowed fleets, and what it costs to begin or to end a route at each stop."""

    sizes: Ints
    ends: list[tuple[Floats, Ints]]  # costs by stop, and how many such ends each fleet has
    salesman_cost: float


def held_karp_bounds(problem: Problem, report: Callable[[float], None]) -> Work[None]:
    """Report the best bound so far after each forest over all legs."""
    boxes, costs = boxes_of(problem), costs_of(problem)
    fleets, penalty = _fleets(problem, boxes), np.zeros(problem.stop_count)
    listed, best, steps = _near_legs(problem, boxes), -math.inf, np.zeros((_ROUNDS, 0))
    for round_ in range(_ROUNDS + 1):
        legs, weights = yield from forest_of_all(costs, problem.symmetric, boxes, penalty)
        bound, excess = _relax(fleets, legs, weights, penalty)
        report(best := max(best, bound))
        yield SLICE
        if round_ == _ROUNDS or bound == math.inf or not (excess.any() and len(legs)):
            return
        if round_ == 0:
            steps = _step_sizes(weights)
        listed = _merged(listed, legs)
        yield from _ascend(problem, boxes, fleets, listed, penalty, steps[round_])


def _ascend(
    problem: Problem, boxes: Boxes, fleets: _Fleets, legs: CityTable, penalty: Floats, steps: Floats
) -> Work[None]:
    """Move the penalties along the smoothed excess of the degrees."""
    between, (a, b) = problem.instance.distances.between, boxes.cities[legs.T]
    lengths = np.minimum(between(a, b), between(b, a))
    legs, lengths = legs[lengths < math.inf], lengths[lengths < math.inf]
    direction = np.zeros(len(penalty))
    for number, step in enumerate(steps, 1):
        _, excess = _relax(fleets, *forest_of_list(legs, lengths, penalty), penalty)
        direction = _INERTIA * direction + (1 - _INERTIA) * excess
        penalty += step * direction
        if number % (1 + _SLICE_STOPS // (300 + len(penalty))) == 0:
            yield SLICE


def _relax(
    fleets: _Fleets, legs: CityTable, weights: Floats, penalty: Floats
) -> tuple[float, Ints]:
    """The bound that a least forest gives, and by how much each stop's degree exceeds 2."""
    size = len(penalty)
    surplus = len(legs) - (size - fleets.sizes)  # the heaviest legs go, until m trees are left
    heaviest, savings = _cheapest(-weights, int(surplus.max()))
    totals = np.where(surplus < 0, math.inf, weights.sum() + savings[np.maximum(surplus, 0)])
    totals += fleets.salesman_cost * fleets.sizes
    ends = [_cheapest(costs + penalty, int(counts.max())) for costs, counts in fleets.ends]
    for (_, sums), (_, counts) in zip(ends, fleets.ends, strict=True):
        totals += sums[counts]
    fleet = int(totals.argmin())
    degree = np.bincount(legs.ravel(), minlength=size)
    np.subtract.at(degree, legs[heaviest[: max(0, surplus[fleet])]].ravel(), 1)
    for (stops, _), (_, counts) in zip(ends, fleets.ends, strict=True):
        degree[stops[: counts[fleet]]] += 1
    noise = 1e-12 * (np.abs(weights).sum() + 4 * np.abs(penalty).sum())
    return float(totals[fleet] - 2 * penalty.sum() - noise), degree - 2


def _cheapest(values: Floats, count: int) -> tuple[Ints, Floats]:
    """Where the `count` least values are, in rising order, and the sums of the first 0, 1, ..."""
    if count <= 0:
        return np.zeros(0, dtype=np.int64), np.zeros(1)
    places = np.argpartition(values, count - 1)[:count]
    places = places[np.argsort(values[places])]
    return places, np.concatenate([[0.0], np.cumsum(values[places])])


def _fleets(problem: Problem, boxes: Boxes) -> _Fleets:
    between, stops = problem.instance.distances.between, boxes.cities
    sizes = np.array(problem.fleet_sizes)
    open_routes = np.array([problem.open_among(size) for size in problem.fleet_sizes])
    to_the_end = np.zeros(len(stops)) if problem.end is None else between(stops, problem.end)
    ends = [
        (between(problem.depot, stops), sizes),
        (between(stops, problem.depot), sizes - open_routes),
        (to_the_end, open_routes),
    ]
    return _Fleets(sizes, [end for end in ends if end[1].any()], problem.salesman_cost)


def _step_sizes(weights: Floats) -> Floats:
    """A row of falling steps for each round; fewer where a step is dear."""
    typical = float(np.abs(weights - min(0.0, weights.min())).mean()) or 1.0
    count = min(100, max(8, 400_000 // len(weights)), 5 + len(weights))
    return typical * np.geomspace(_FIRST_STEP, _LAST_STEP, _ROUNDS * count).reshape(_ROUNDS, count)


def _near_legs(problem: Problem, boxes: Boxes) -> CityTable:
    stops, distances = boxes.cities, problem.instance.distances
    count = min(_NEIGHBOURS + 1, len(stops))
    if distances.points is not None:
        near = cKDTree(boxes.space).query(boxes.space, range(1, count + 1))[1]
    else:
        rows = (distances.between(stops[band, None], stops) for band in distances.bands())
        near = np.concatenate([np.argpartition(row, count - 1)[:, :count] for row in rows])
    return np.stack([np.repeat(np.arange(len(stops)), count), near.ravel()], 1).astype(np.int32)


def _merged(legs: CityTable, more: CityTable) -> CityTable:
    """Each leg once, whichever way it was given."""
    a, b = np.concatenate([legs, more]).astype(np.int64).T
    keys = np.sort(np.minimum(a, b) << 32 | np.maximum(a, b))
    keys = keys[np.diff(keys, prepend=-1) > 0]
    return np.stack([keys >> 32, keys & 0xFFFFFFFF], 1).astype(np.int32)
