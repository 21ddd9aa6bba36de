"""What counting shows: too few salesmen or too many, and more work than they can take."""

import math
from collections.abc import Callable, Sequence
from typing import SupportsFloat

import numpy as np

from core.arrays import Cities
from core.model.diagnosis.words import salesman_of
from core.model.fleet import SalesmanKind
from core.model.limits import heaviest_passing, latest_passing
from core.model.problem import Problem
from core.model.reach import kinds_at_work
from core.model.schedule import time_taken
from core.model.text import counted, figure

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

    def together(limit: Callable[[SalesmanKind], float]) -> float:
        """The sum over as many salesmen as may set out, those with the highest limits first."""
        each = np.repeat([limit(kind) for kind in kinds], [min(k.count, routes) for k in kinds])
        return math.fsum(np.sort(each)[-routes:].tolist())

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
    if service and service > _NOISE * together(lambda kind: _day(kind, latest_passing)):
        needed, hours = (time_taken(problem, t) for t in (service, together(_day)))
        return f"{subject} take {needed} to serve, and {crew} can work {hours}."
    return None


def _day(kind: SalesmanKind, passing: Callable[[float], SupportsFloat] = float) -> float:
    """The longest that he can work."""
    shift = float(passing(kind.latest)) - kind.earliest
    return max(0.0, min(shift, float(passing(kind.max_duration))))


def _compulsory(problem: Problem) -> Cities:
    return problem.stops[np.isinf(problem.skip_costs[problem.stops])]


def _salesmen(count: int) -> str:
    return counted(count, "salesman", "salesmen")
