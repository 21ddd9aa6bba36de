"""A compulsory stop that nobody can serve, even if he has nothing else to do.

Most stops can be served straight from a depot, which takes no search to see. The shortest ways are
sought only if some cannot.
"""

import math
from collections.abc import Callable
from enum import IntEnum

import numpy as np

from core.arrays import Ints
from core.model.diagnosis.words import salesman_of
from core.model.fleet import SalesmanKind
from core.model.limits import heaviest_passing, latest_passing
from core.model.problem import Problem
from core.model.reach import ShortestWays, Ways, kinds_at_work
from core.model.schedule import time_of_day, time_taken
from core.model.text import counted, figure, sentence

MOST_TABULATED = 3000  # cities; past this, tests over all legs are left to the methods
_NOISE = 1e-9  # relative; by so much the order of a sum may lower a route below its bound


class Hurdle(IntEnum):
    """What a salesman must get past to serve a stop, the plainest first."""

    ALLOWED = 0
    CAPACITY = 1
    LENGTH = 2
    WINDOW = 3
    SHIFT = 4
    DURATION = 5


class Trips:
    """What the lone trips to some stops need, and what is allowed: a row for each `Hurdle`."""

    def __init__(
        self, problem: Problem, kind: SalesmanKind, places: Ints, lengths: Ways, times: Ways
    ) -> None:
        cities = problem.stops[places]
        self.kind = kind
        self.needs, self.limits = needs, limits = np.zeros((2, len(Hurdle), len(places)))
        if kind.allowed is not None:
            needs[Hurdle.ALLOWED] = ~kind.allowed[cities]
        needs[Hurdle.CAPACITY], limits[Hurdle.CAPACITY] = problem.demands[cities], kind.capacity
        if kind.max_length < math.inf and problem.instance.distances.nonnegative:
            needs[Hurdle.LENGTH] = (lengths.outward(kind.start) + lengths.homeward(kind.end))[
                places
            ]
            limits[Hurdle.LENGTH] = kind.max_length
        if problem.timed:
            out = times.outward(kind.start)[places]
            rest = problem.services[cities] + times.homeward(kind.end)[places]
            needs[Hurdle.WINDOW] = kind.earliest + out
            needs[Hurdle.SHIFT] = np.maximum(kind.earliest + out, problem.opens[cities]) + rest
            needs[Hurdle.DURATION] = out + rest
            limits[Hurdle.WINDOW] = problem.closes[cities]
            limits[Hurdle.SHIFT], limits[Hurdle.DURATION] = kind.latest, kind.max_duration
        passing = latest_passing(limits)
        self.missed = needs > passing + _NOISE * np.abs(passing)
        self.missed[Hurdle.CAPACITY] = needs[Hurdle.CAPACITY] > heaviest_passing(kind.capacity)


def stop_obstacle(problem: Problem) -> str | None:
    kinds = kinds_at_work(problem)
    suspects = np.flatnonzero(np.isinf(problem.skip_costs[problem.stops]))
    direct = Ways(problem), Ways(problem, timed=True)
    shortest = [ShortestWays(problem, MOST_TABULATED, timed=timed) for timed in (False, True)]
    for ways in (direct, shortest):
        for kind in kinds:
            trips = Trips(problem, kind, suspects, *ways)
            missed = trips.missed.any(axis=0)
            if not len(suspects := suspects[missed]):
                return None
    worst = suspects[[trips.needs[Hurdle.LENGTH, missed].argmax()]]
    tries = [Trips(problem, kind, worst, *shortest) for kind in kinds]
    reason = sentence(_reason(problem, int(problem.stops[worst[0]]), tries))
    if len(suspects) == 1:
        return reason
    return f"{reason} {counted(len(suspects) - 1, 'other stop')} cannot be served either."


def _reason(problem: Problem, city: int, tries: list[Trips]) -> str:
    """In terms of the salesman who gets past the most hurdles, and misses the next by least."""
    stopped_at = [Hurdle(int(trips.missed.argmax())) for trips in tries]
    hurdle, name = max(stopped_at), problem.instance.mention(city)
    nearest = [trips for trips, at in zip(tries, stopped_at, strict=True) if at is hurdle]
    best = min(nearest, key=lambda trips: trips.needs[hurdle, 0] - trips.limits[hurdle, 0])
    need, limit = float(best.needs[hurdle, 0]), float(best.limits[hurdle, 0])
    anyone = len(nearest) == len(tries)
    if hurdle is Hurdle.ALLOWED:
        if any(pin.city == city for pin in problem.pins):
            return f"{name} is pinned to one salesman, and asks for another."
        return f"{name} may be served by none of the salesmen who can set out."
    if hurdle is Hurdle.CAPACITY:
        van = "the largest van" if anyone else "the largest van that may serve it"
        return f"{name} wants {figure(need)}, and {van} holds {figure(limit)}."
    if need == math.inf:
        return f"{name} has no roads that take a salesman who may serve it there and home."
    if hurdle is Hurdle.WINDOW:
        nobody = "nobody" if anyone else "nobody who could serve it"
        closing, arrival = _told_apart(problem, time_of_day, limit, need)
        return f"{name} closes at {closing}, and {nobody} can be there before {arrival}."
    whose = f" for {salesman_of(problem, best.kind)}" if problem.fleet or not anyone else ""
    rest = " Nobody else can serve it." if whose and len(tries) > 1 else ""
    if hurdle is Hurdle.LENGTH:
        return (
            f"{name} is too far{whose}: a route through it is at least {figure(need)} long, "
            f"and the limit is {figure(limit)}.{rest}"
        )
    if hurdle is Hurdle.SHIFT:
        end, finish = _told_apart(problem, time_of_day, limit, need)
        return (
            f"{name} cannot be served in time: a route through it finishes at {finish} at the "
            f"earliest, and the day{whose} ends at {end}.{rest}"
        )
    most, taken = _told_apart(problem, time_taken, limit, need)
    return (
        f"{name} takes too long{whose}: a route through it lasts at least {taken}, "
        f"and the limit is {most}.{rest}"
    )


def _told_apart(
    problem: Problem, worded: Callable[[Problem, float], str], limit: float, need: float
) -> tuple[str, str]:
    """Both in words, which differ even where they round to the same minute."""
    low, high = worded(problem, limit), worded(problem, need)
    return low, high if high != low else f"just past {high}"
