"""What counting shows: too few salesmen or too many, and more work than they can take."""

import math
from collections.abc import Sequence

import numpy as np

from core.arrays import Cities
from core.model.diagnosis.words import salesman_of
from core.model.fleet import SalesmanKind
from core.model.fleet_limits import Limit, greatest_limits, longest_day
from core.model.limits import heaviest_passing, latest_passing
from core.model.problem import Problem
from core.model.reach import kinds_at_work
from core.model.schedule import time_of_day, time_taken
from core.model.text import counted, figure, sentence

_NOISE = 1 + 1e-12  # of a sum of sums


def fleet_obstacle(problem: Problem) -> str | None:
    """Why no number of routes will do, where none will."""
    if problem.fleet_sizes:
        return None
    if problem.stop_count < 1:
        return "There is no city to visit."
    kinds, (least, most) = problem.kinds, problem.asked_salesmen
    salesmen, obliged = sum(kind.count for kind in kinds), sum(kind.least for kind in kinds)
    fewest, fullest = min(kind.min_stops for kind in kinds), max(kind.max_stops for kind in kinds)
    if least > salesmen:
        return f"{least} routes are asked for, and the fleet has only {_salesmen(salesmen)}."
    if most and obliged > most:
        return f"Pins and locks send out {obliged} salesmen, and at most {most} may set out."
    least, most = max(least, obliged), min(most or salesmen, salesmen)
    if least * fewest > problem.stop_count:
        fleet, stops = _salesmen(least), counted(fewest, "stop")
        cities = counted(problem.stop_count, "city", "cities")
        return f"{fleet} with at least {stops} each would need more than the {cities} to visit."
    compulsory = len(_compulsory(problem))
    cities = counted(compulsory, "city", "cities")
    if most * fullest < compulsory:
        fleet, stops = _salesmen(most), counted(fullest, "stop")
        return f"{fleet} with at most {stops} each cannot visit {cities}."
    return f"{cities} cannot be split into routes of {fewest} to {fullest} stops."


def hours_obstacle(problem: Problem) -> str | None:
    """Every salesman's shift misses the opening hours of his depots."""
    kinds = problem.kinds
    if any(kind.earliest <= latest_passing(kind.latest) for kind in kinds):
        return None
    kind, mention = kinds[0], problem.instance.mention
    start, finish = time_of_day(problem, kind.earliest), time_of_day(problem, kind.latest)
    shift = f"shift of {salesman_of(problem, kind)}" if problem.fleet else "shift"
    begins, ends = f"the {shift} begins at {start}", f"The {shift} ends at {finish}"
    if problem.opens[kind.start] == kind.earliest:
        begins = f"{mention(kind.start)} opens at {start}"
    if kind.end is not None and problem.closes[kind.end] == kind.latest:
        ends = f"{mention(kind.end)} closes at {finish}"
    others = " Nobody else can set out either." if len(problem.fleet or ()) > 1 else ""
    return sentence(f"{ends}, before {begins}.{others}")


def workload_obstacle(problem: Problem) -> str | None:
    """The stops that only one kind of salesman may serve, and then all stops and all salesmen."""
    kinds, stops = kinds_at_work(problem), _compulsory(problem)
    choices = np.full(problem.size, sum(kind.allowed is None for kind in kinds))
    for kind in kinds:
        if kind.allowed is not None:
            choices += kind.allowed
    captive = stops[choices[stops] == 1]
    for kind in kinds if len(kinds) > 1 and len(captive) else ():
        own = captive if kind.allowed is None else captive[kind.allowed[captive]]
        subject = f"The stops that only {salesman_of(problem, kind)} may serve"
        crew = "he" if kind.count == 1 else f"the {kind.count} of them"
        if len(own) and (reason := _overwork(problem, own, [kind], subject, crew)):
            return reason
    subject = "The compulsory stops" if problem.has_optional_stops else "The stops"
    return _overwork(problem, stops, kinds, subject, _salesmen(problem.fleet_sizes[-1]))


def _overwork(
    problem: Problem, stops: Cities, kinds: Sequence[SalesmanKind], subject: str, crew: str
) -> str | None:
    routes = min(problem.fleet_sizes[-1], sum(kind.count for kind in kinds))

    def together(limit: Limit) -> float:
        return math.fsum(greatest_limits(kinds, routes, limit).tolist())

    if len(stops) > (room := together(lambda kind: kind.max_stops)):
        return f"{subject} are {len(stops)}, and {crew} can visit {figure(room)}."
    demands = problem.demands[stops]
    if (load := math.fsum(demands.tolist())) > _NOISE * heaviest_passing(
        room := together(lambda kind: kind.capacity)
    ):
        return f"{subject} want {figure(load)} in all, and {crew} can carry {figure(room)}."
    largest = max(kind.capacity for kind in kinds)
    if (bulky := int((2 * demands > _NOISE * heaviest_passing(largest)).sum())) > routes:
        return (
            f"{subject} include {bulky} that want more than half of {figure(largest)} and so "
            f"cannot share a van, but {crew} can take only {routes} such."
        )
    service = math.fsum(problem.services[stops].tolist())
    if service and service > _NOISE * together(longest_day):
        days = together(lambda kind: longest_day(kind, float))
        needed, hours = time_taken(problem, service), time_taken(problem, days)
        return f"{subject} take {needed} to serve, and {crew} can work {hours}."
    return None


def _compulsory(problem: Problem) -> Cities:
    return problem.stops[np.isinf(problem.skip_costs[problem.stops])]


def _salesmen(count: int) -> str:
    return counted(count, "salesman", "salesmen")
