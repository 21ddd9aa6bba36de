"""When each stop can be visited at all, and the legs between stops that no route can take."""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import FlagTable, Floats
from core.model.fleet_limits import longest_day
from core.model.limits import heaviest_passing, latest_passing
from core.model.problem import Problem
from core.model.reach import ShortestWays, kinds_at_work
from core.model.rules import Rule, rules_of

MOST_SEARCHED = 3000  # cities; shortest paths are found in one piece
_TIME_NOISE = 1e-12  # relative; the checker adds the same times in another order


class Visits(NamedTuple):
    """For each of `Problem.stops`, what holds whoever serves it, and by whatever way he comes."""

    earliest: Floats  # the visit begins no sooner
    latest: Floats  # and no later
    service: Floats
    before: Floats  # his day has lasted so long when he arrives
    after: Floats  # and lasts so long after he leaves
    trip: Floats  # and so long in all
    longest_day: float  # of any salesman


def visits_of(problem: Problem) -> Visits:
    ways, stops = ShortestWays(problem, MOST_SEARCHED, timed=True), problem.stops
    service, kinds = problem.services[stops], kinds_at_work(problem)
    earliest, before, after, trip = np.full((4, len(stops)), math.inf)
    latest = np.full(len(stops), -math.inf)
    for kind in kinds:
        out, home = ways.outward(kind.start), ways.homeward(kind.end)
        his = np.isfinite(out + home) & (True if kind.allowed is None else kind.allowed[stops])
        out, home, taken = out[his], home[his], service[his]
        earliest[his] = np.minimum(earliest[his], kind.earliest + out)
        latest[his] = np.maximum(latest[his], _last(kind.latest) - home - taken)
        before[his], after[his] = np.minimum(before[his], out), np.minimum(after[his], home)
        trip[his] = np.minimum(trip[his], out + taken + home)
    earliest = np.maximum(earliest, problem.opens[stops])
    latest = np.minimum(latest, _last(problem.closes[stops]))
    day = float(_last(max(map(longest_day, kinds))))
    return Visits(earliest, latest, service, before, after, trip, day)


def may_rule_out_legs(problem: Problem) -> bool:
    choosy = any(kind.allowed is not None for kind in problem.kinds)
    return problem.timed or choosy or Rule.CAPACITY in rules_of(problem)


def usable_legs(problem: Problem) -> FlagTable:
    """For each two of `Problem.stops`, whether the second may follow the first.

    Where routes are reversible, a leg that is usable one way counts as usable the other way too.
    """
    stops, kinds = problem.stops, kinds_at_work(problem)
    usable = np.ones((len(stops), len(stops)), np.bool_)
    capacity = heaviest_passing(max(kind.capacity for kind in kinds))
    if capacity < math.inf:
        usable &= np.add.outer(problem.demands[stops], problem.demands[stops]) <= capacity
    allowed = [kind.allowed[stops] for kind in kinds if kind.allowed is not None]
    if len(allowed) == len(kinds):
        serves = np.array(allowed, np.float32)
        usable &= serves.T @ serves > 0
    for lock in problem.locks:
        places = np.searchsorted(stops, lock.stops)
        onward = usable[places[:-1], places[1:]]
        usable[places] = usable[:, places] = False
        usable[places[:-1], places[1:]] = onward
    if problem.timed:
        usable &= _in_time(problem, visits_of(problem))
    return usable | usable.T if problem.reversible else usable


def _in_time(problem: Problem, visits: Visits) -> FlagTable:
    step = visits.service[:, None] + problem.travel.between(problem.stops[:, None], problem.stops)
    usable: FlagTable = visits.earliest[:, None] + step <= visits.latest
    with np.errstate(invalid="ignore"):  # for a stop that nobody can reach
        waited = np.fmax(step, visits.earliest - visits.latest[:, None])
    day = visits.before[:, None] + waited + visits.service + visits.after
    return usable & (day <= visits.longest_day)


def _last(limit: Floats | float) -> Floats:
    return np.asarray(latest_passing(limit) + _TIME_NOISE * np.abs(limit))
