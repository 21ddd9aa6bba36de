"""From a kind of salesman to the subsets that he may serve, his legs and his resources."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Ints, Matrix
from core.methods.subset_dp.resources import Resource, Resources, stacked
from core.model import limits
from core.model.fleet import SalesmanKind
from core.model.problem import Objective, Problem

_MEASURES = {
    Objective.TOTAL: "length",
    Objective.LONGEST_ROUTE: "length",
    Objective.LONGEST_DAY: "duration",
    Objective.BOTTLENECK: "peak",
}


class Salesman(NamedTuple):
    resources: Resources
    room: Flags  # for each subset: it is not too much for him, nor is any part of it
    fits: Flags  # it is a whole route, by all the rules that do not depend on the order
    floor: Floats | float  # no route through it is worth less
    cost: float


def subset_sums(values: Floats) -> Floats:
    sums = np.zeros(1)
    for value in values:
        sums = np.concatenate((sums, sums + value))
    return sums


def salesman_of(problem: Problem, kind: SalesmanKind, ceiling: float | None) -> Salesman:
    """With a `ceiling` on the problem's minimax objective, it is the length that is minimised."""
    legs, partners, by_depot = _legs(problem, kind)
    subsets, stops = np.arange(2**problem.stop_count), problem.stops
    sizes = np.bitwise_count(subsets).astype(int)
    room = subset_sums(problem.demands[stops]) <= limits.heaviest_passing(kind.capacity)
    room &= sizes <= kind.max_stops
    if kind.allowed is not None:
        room &= subset_sums(np.where(kind.allowed[stops], 0.0, 1.0)) == 0
    fits = room & (sizes >= kind.min_stops)
    for stop in np.flatnonzero(partners):
        fits &= (subsets >> stop & 1 == 0) | (subsets & partners[stop] == partners[stop])
    minimised = _MEASURES[problem.objective] if ceiling is None else "length"
    named = _resources(problem, kind, legs, minimised, math.inf if ceiling is None else ceiling)
    due = (problem.closes + problem.services)[stops]
    floor = _floor(problem, kind, minimised)
    return Salesman(
        stacked(named, due, partners, by_depot),
        room,
        fits,
        floor,
        kind.cost,
    )


def _floor(problem: Problem, kind: SalesmanKind, minimised: str) -> Floats | float:
    """What a least length says of the minimised resource."""
    shortest = limits.shortest_passing(problem, kind.min_length)
    if minimised == "duration" and not problem.has_time_table and shortest > 0:
        return shortest * problem.travel.pace + subset_sums(problem.services[problem.stops])
    return shortest if minimised == "length" else -math.inf


def _resources(
    problem: Problem, kind: SalesmanKind, legs: Matrix, minimised: str, ceiling: float
) -> dict[str, Resource]:
    """The minimised one, and then those that are limited."""
    objective, stops = problem.objective, problem.stops
    if objective is Objective.BOTTLENECK:
        closed = legs > ceiling
        closed[:, -1] &= kind.end is not None
        legs = np.where(closed, math.inf, legs)
    usable, peaks = legs < math.inf, legs.copy()
    if kind.end is None:
        peaks[usable[:, -1], -1] = -math.inf  # to end anywhere takes no leg, not one that costs 0
    longest = min(kind.max_length, ceiling if objective is Objective.LONGEST_ROUTE else math.inf)
    shortest = limits.shortest_passing(problem, kind.min_length)
    enough = shortest - len(stops) * legs.min(initial=0.0)  # whichever legs follow
    named = {
        "length": Resource(legs, limits.longest_passing(problem, longest)),
        "shortfall": Resource(np.where(usable, -legs, math.inf), -shortest, low=-enough),
        "peak": Resource(peaks, math.inf, origin=-math.inf),
    }
    windows = problem.has_windows
    if problem.timed:
        services, cities = problem.services[stops], np.arange(problem.size)
        times = _among(problem, kind, problem.travel.between(cities[:, None], cities))
        times = np.where(usable, times + np.append(services, 0.0), math.inf)
        day = min(kind.max_duration, ceiling if objective is Objective.LONGEST_DAY else math.inf)
        named["duration"] = Resource(times, float(limits.latest_passing(day)))
        named["clock"] = Resource(
            times,
            float(limits.latest_passing(kind.latest)),
            origin=kind.earliest,
            low=problem.opens[stops] + services,
            high=limits.latest_passing(problem.closes[stops]) + services,
        )
    return {minimised: named[minimised]} | {
        name: part
        for name, part in named.items()
        if part.limit < math.inf or (name == "clock" and windows)
    }


def _among(problem: Problem, kind: SalesmanKind, table: Matrix) -> Matrix:
    """The stops' rows and columns, with a last row from his start and a last column to his end."""
    padded = np.column_stack((table, np.zeros(problem.size)))
    end = problem.size if kind.end is None else kind.end
    return padded[np.ix_([*problem.stops, kind.start], [*problem.stops, end])]


def _legs(problem: Problem, kind: SalesmanKind) -> tuple[Matrix, Ints, int]:
    """His costs, and what they cannot say of required legs: `partners` and `by_depot`."""
    legs, depot = _among(problem, kind, problem.matrix()), problem.stop_count
    np.fill_diagonal(legs, math.inf)
    place = {city: place for place, city in enumerate(problem.stops.tolist())}
    partners, by_depot, everyone = np.zeros(depot, np.int64), 0, np.arange(depot + 1)

    def require(a: int, b: int) -> None:
        """In this direction. A stop that must be next to another's depot is left without legs."""
        if a in place:
            legs[place[a], everyone != place.get(b, depot if b == kind.end else -1)] = math.inf
        if b in place:
            legs[everyone != place.get(a, depot if a == kind.start else -1), place[b]] = math.inf

    for a, b in pairwise((kind.start, *kind.locked) if kind.locked else ()):
        require(a, b)
    for a, b in problem.required_legs:
        if {a, b} <= problem.depots:
            legs[:] = math.inf
        elif not problem.symmetric:
            require(a, b)
        elif a in place and b in place:
            partners[place[a]] |= 1 << place[b]
            partners[place[b]] |= 1 << place[a]
        else:
            stop, city = (a, b) if a in place else (b, a)
            if city == kind.start == kind.end:
                by_depot |= 1 << place[stop]
            else:
                require(*((stop, city) if city == kind.end else (city, stop)))
    return legs, partners, by_depot
