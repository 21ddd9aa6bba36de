"""Why a problem has no routes, in words that a planner can act on."""

import math
from collections import Counter

import numpy as np

from core.model.checker import length_limit
from core.model.problem import Problem
from core.model.reach import direct_trips, shortest_trips
from core.model.text import counted, figure, sentence

_MOST_TABULATED = 3000  # cities; past this, tests over all legs are left to the methods


def obvious_obstacle(problem: Problem) -> str | None:
    """A reason for infeasibility that takes no search to find.

    Where there is none, every method may rely on at least one stop and one fleet size.
    """
    return (
        _fleet_obstacle(problem)
        or _required_obstacle(problem)
        or _road_obstacle(problem)
        or _length_obstacle(problem)
    )


def conflicting_rules(problem: Problem) -> str:
    """What to say when only a finished search showed that there are no routes."""
    rules = {
        "the missing roads": _has_missing_roads(problem),
        "the forbidden legs": bool(problem.forbidden),
        "the required legs": bool(problem.required_legs),
        "the limits on stops": problem.min_stops > 1 or problem.max_stops is not None,
        f"the greatest length of {figure(problem.max_length or 0)}": problem.max_length is not None,
    }
    named = [rule for rule, applies in rules.items() if applies] or ["these rules"]
    listed = f"{', '.join(named[:-1])} and {named[-1]}" if len(named) > 1 else named[0]
    return (
        f"Given {listed}, this fleet has no way to visit every city exactly once. "
        "Loosen a rule, add a road or change the number of salesmen."
    )


def _fleet_obstacle(problem: Problem) -> str | None:
    if problem.fleet_sizes:
        return None
    if problem.stop_count < 1:
        return "There is no city to visit."
    least, most = problem.asked_salesmen
    least = max(least, problem.open_among(least))
    cities = counted(problem.stop_count, "city", "cities")
    if least * problem.min_stops > problem.stop_count:
        fleet, stops = counted(least, "salesman", "salesmen"), counted(problem.min_stops, "stop")
        return f"{fleet} with at least {stops} each would need more than the {cities} to visit."
    if most and problem.max_stops and most * problem.max_stops < problem.stop_count:
        fleet, stops = counted(most, "salesman", "salesmen"), counted(problem.max_stops, "stop")
        return f"{fleet} with at most {stops} each cannot visit {cities}."
    return (
        f"{cities} cannot be split into routes of {problem.min_stops} to {problem.max_stops} stops."
    )


def _required_obstacle(problem: Problem) -> str | None:
    mention, legs = problem.instance.mention, problem.required_legs
    forbidden = set(problem.forbidden_legs)
    for a, b in legs:
        leg = f"The required leg from {mention(a)} to {mention(b)}"
        if (a, b) in forbidden:
            return f"{leg} is also forbidden."
        if math.isinf(problem.instance.distances.between(a, b)):
            return f"{leg} is a missing road."
        if {a, b} == {problem.depot, problem.end}:
            return f"{leg} would make a route with no stop."
        if a == problem.end and not problem.symmetric:
            return f"{leg} leaves the city where routes end."
    if problem.symmetric:
        sides = [("meet at", 2, Counter(city for leg in legs for city in leg))]
    else:
        sides = [
            ("leave", 1, Counter(a for a, _ in legs)),
            ("enter", 1, Counter(b for _, b in legs)),
        ]
    for verb, most_at_a_stop, counts in sides:
        for city, count in counts.items():
            routes = problem.fleet_sizes[-1] if city in (problem.depot, problem.end) else 1
            if count > (most := most_at_a_stop * routes):
                return f"{count} required legs {verb} {mention(city)}, but at most {most} can."
    return _required_chain_obstacle(problem)


def _required_chain_obstacle(problem: Problem) -> str | None:
    mention = problem.instance.mention
    chains: dict[int, tuple[int, int]] = {}  # an end of a chain -> its other end, and its stops
    for a, b in problem.required_legs:
        if {a, b} & {problem.depot, problem.end}:
            continue
        (first, before), (last, after) = chains.pop(a, (a, 1)), chains.pop(b, (b, 1))
        if first == b:
            return f"The required legs through {mention(a)} form a loop that misses the depot."
        stops = before + after
        if problem.max_stops is not None and stops > problem.max_stops:
            return (
                f"The required legs through {mention(a)} chain {stops} stops together, "
                f"but a route has at most {problem.max_stops}."
            )
        chains[first], chains[last] = (last, stops), (first, stops)
    return None


def _has_missing_roads(problem: Problem) -> bool:
    distances = problem.instance.distances
    return distances.ceiling < math.inf or bool(distances.values.max() == math.inf)


def _road_obstacle(problem: Problem) -> str | None:
    if problem.size > _MOST_TABULATED or not (problem.forbidden or _has_missing_roads(problem)):
        return None
    from core.model.roads import road_obstacle  # SciPy is slow to import and seldom needed

    return road_obstacle(problem, np.isfinite(problem.matrix()))


def _length_obstacle(problem: Problem) -> str | None:
    limit = length_limit(problem)
    if problem.max_length is None or direct_trips(problem).max() <= limit:
        return None
    trips = shortest_trips(problem, most_searched=_MOST_TABULATED)
    if trips is None or trips.max() <= limit + 1e-9 * abs(limit):
        return None
    farthest = problem.instance.mention(problem.stops[trips.argmax()])
    return sentence(
        f"{farthest} is too far: a route through it is at least {figure(trips.max())} long, "
        f"and the limit is {figure(problem.max_length)}."
    )
