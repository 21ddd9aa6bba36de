"""The shortest route through each stop, were it the only one that had to be visited."""

import math

import numpy as np

from core.arrays import Floats
from core.model.metrics import Metric
from core.model.problem import Problem

# Rounding down can make a detour shorter than the direct leg.
_NO_SHORT_CUTS = set(Metric) - {
    Metric.MATRIX,
    Metric.ROUNDED_EUCLIDEAN,
    Metric.TENTHS_EUCLIDEAN,
    Metric.ROUNDED_MANHATTAN,
    Metric.ROUNDED_MAXIMUM,
}


def ways_to_finish(problem: Problem) -> list[int | None]:
    """The cities where a route may end; None stands for anywhere."""
    most = problem.fleet_sizes[-1]
    closed: list[int | None] = [problem.depot] if problem.open_among(most) < most else []
    return [*closed, problem.end] if problem.open_routes else closed


def direct_trips(problem: Problem) -> Floats:
    """For each stop, the length of the shortest route that has no other stop."""
    between, stops = problem.instance.distances.between, problem.stops
    onward = [
        np.zeros(len(stops)) if city is None else between(stops, city)
        for city in ways_to_finish(problem)
    ]
    return np.asarray(between(problem.depot, stops) + np.minimum.reduce(onward))


def shortest_trips(problem: Problem, most_searched: int) -> Floats | None:
    """For each stop, a length that no route through it can undercut.

    There is none with negative costs, or past `most_searched` cities where a search is needed.
    """
    distances = problem.instance.distances
    if distances.metric in _NO_SHORT_CUTS:
        return direct_trips(problem)
    if problem.size > most_searched or not distances.nonnegative:
        return None
    outward = _shortest_paths(problem, [problem.depot], forward=True)
    goals = ways_to_finish(problem)
    if None in goals:
        return outward
    if problem.symmetric and goals == [problem.depot]:
        return 2 * outward
    return outward + _shortest_paths(problem, goals, forward=False)


def _shortest_paths(problem: Problem, sources: list[int | None], forward: bool) -> Floats:
    """Dijkstra's method over the stops, a row at a time so that points need no matrix."""
    between, stops = problem.instance.distances.between, problem.stops

    def legs(city: int | None) -> Floats:
        return between(np.asarray(city), stops) if forward else between(stops, np.asarray(city))

    length: Floats = np.minimum.reduce([legs(city) for city in sources])
    settled = np.zeros(len(stops))  # infinity once a stop's length is final
    for _ in range(len(stops) - 1):
        nearest = int(np.argmin(length + settled))
        settled[nearest] = math.inf
        np.minimum(length, length[nearest] + legs(stops[nearest]), out=length)
    return length
