"""When a salesman is where, and times in a planner's words."""

import numpy as np

from core.arrays import Ints
from core.model.fleet import SalesmanKind
from core.model.problem import Problem
from core.model.solution import Schedule
from core.model.text import clock, figure, span


def schedule_of(problem: Problem, kind: SalesmanKind, path: Ints) -> Schedule:
    """The earliest schedule among those with the least duration.

    He leaves later for as long as that only saves waiting, and makes no visit late by it.
    """
    legs = problem.travel.between(path[:-1], path[1:])
    legs[np.isinf(legs)] = 0.0  # the checker names the missing road
    services, opens, closes = problem.services[path], problem.opens[path], problem.closes[path]
    opens[0], closes[0] = -np.inf, np.inf
    if kind.end is not None:
        opens[-1], closes[-1] = -np.inf, np.inf
    closes[-1] = min(closes[-1], kind.latest - services[-1])
    unbroken = np.concatenate([[0.0], np.cumsum(services[:-1] + legs)])  # with no waiting
    without_waiting = np.maximum.accumulate(opens - unbroken)  # the earliest such departures
    departure = max(kind.earliest, min(without_waiting[-1], (closes - unbroken).min()))
    begin = np.maximum(unbroken + np.maximum(departure, without_waiting), opens)
    leave = begin + services
    return Schedule(np.minimum(begin, np.append(departure, leave[:-1] + legs)), begin, leave)


def speaks_of_time(problem: Problem) -> bool:
    """Whether a schedule says more than the distances along a route do."""
    given = (problem.speed, problem.durations, problem.shift)
    if problem.timed or problem.instance.streets or any(setting is not None for setting in given):
        return True
    served = (problem.service or problem.stop_data) and problem.services.any()
    return bool(served) or any(kind.earliest for kind in problem.kinds)


def time_of_day(problem: Problem, time: float) -> str:
    return clock(time) if problem.in_minutes else figure(time)


def time_taken(problem: Problem, time: float) -> str:
    return span(time) if problem.in_minutes else figure(time)
