"""Locked routes that break a rule, and pins that cannot hold together."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from core.model.diagnosis.words import salesman_of
from core.model.fleet import SalesmanKind
from core.model.limits import latest_passing
from core.model.problem import Problem
from core.model.reach import ShortestWays
from core.model.route_checks import RouteCheck
from core.model.schedule import time_of_day
from core.model.text import sentence

_MOST_PAIRED = 50  # pins; each takes a search of its own
_MOST_SEARCHED = 150  # cities


def lock_obstacle(problem: Problem) -> str | None:
    for kind in problem.kinds:
        if kind.locked and (fault := next(_faults(problem, kind, kind.locked), None)):
            return f"The locked route of {salesman_of(problem, kind)} {fault}"
    return None


def _faults(problem: Problem, kind: SalesmanKind, stops: tuple[int, ...]) -> Iterator[str]:
    path, mention = kind.cities(stops), problem.instance.mention
    route, taken = RouteCheck(problem, 1, np.array(path)), set(pairwise(path))
    for place in np.flatnonzero(np.isinf(route.legs)):
        yield f"has no road from {mention(path[place])} to {mention(path[place + 1])}."
    if problem.symmetric:
        taken |= set(pairwise(path[::-1]))
    for a, b in sorted(taken.intersection(problem.forbidden_legs)):
        yield f"takes the forbidden leg from {mention(a)} to {mention(b)}."
    visited = set(stops)
    for a, b in problem.required_legs:
        if (a in visited or b in visited) and (a, b) not in taken:
            yield f"does not take the required leg from {mention(a)} to {mention(b)}."
    for fault in route.limits(kind):
        yield fault.removeprefix("Route 1 ")


def pin_obstacle(problem: Problem) -> str | None:
    """Two stops of one salesman, each of which closes before he can come from the other."""
    pins = [pin for pin in dict.fromkeys(problem.pins) if problem.closes[pin.city] < math.inf]
    pins = pins[:_MOST_PAIRED]
    if len(pins) < 2:
        return None
    ways = ShortestWays(problem, _MOST_SEARCHED, timed=True)
    for kind in problem.kinds:
        own = [pin.city for pin in pins if (pin.row, pin.number) == (kind.row, kind.number)]
        if len(own) < 2:
            continue
        places = np.searchsorted(problem.stops, own)
        begin = np.maximum(kind.earliest + ways.outward(kind.start)[places], problem.opens[own])
        between = np.array([ways.outward(city)[places] for city in own])
        arrive = (begin + problem.services[own])[:, None] + between
        late = arrive > latest_passing(latest_passing(problem.closes[own]))
        for first, second in np.argwhere(np.triu(late & late.T, 1))[:1]:
            a, b = (problem.instance.mention(own[place]) for place in (first, second))
            closing = (time_of_day(problem, problem.closes[own[p]]) for p in (first, second))
            return sentence(
                f"{a} and {b} are both pinned to {salesman_of(problem, kind)}. They close at "
                f"{' and '.join(closing)}, and after either he is too late for the other."
            )
    return None
