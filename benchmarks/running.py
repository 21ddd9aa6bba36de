"""Runs on warm workers, for the benchmarks that judge a search by its gap."""

import atexit
import math
from functools import cache
from typing import NamedTuple

import psutil

from core.model.generate import random_instance
from core.model.problem import Problem
from core.model.result import Result
from core.runs.options import Options
from workers.events import Finished, Improved
from workers.pool import Pool


class Watched(NamedTuple):
    result: Result
    first_routes: float  # seconds
    peak: int  # MB, of all workers together
    peak_of_one: int


@cache
def warm_pool() -> Pool:
    pool = Pool()
    atexit.register(pool.close)
    for method in ("auto", "local-search"):
        pool.solve(Problem(random_instance(30)), Options(method=method, workers=2))
    return pool


def solved(problem: Problem, options: Options, optimum: float = -math.inf) -> Result:
    """A run that reaches a known optimum is stopped there, since it cannot get better."""
    run = warm_pool().start(problem, options)
    for event in run.events():
        if isinstance(event, Improved) and event.solution.value <= optimum:
            run.stop()
    assert isinstance(event, Finished)
    return event.result


def watched(problem: Problem, options: Options) -> Watched:
    """A run on new workers, whose memory is sampled at each event."""
    first, peak, peak_of_one, others = math.inf, 0, 0, set(psutil.Process().children())
    with Pool() as pool:
        for event in pool.start(problem, options).events():
            sizes = [each.memory_info().rss for each in set(psutil.Process().children()) - others]
            peak, peak_of_one = max(peak, sum(sizes)), max([peak_of_one, *sizes])
            if isinstance(event, Improved):
                first = min(first, event.moment.seconds)
    assert isinstance(event, Finished)
    return Watched(event.result, first, peak // 10**6, peak_of_one // 10**6)


def gap(value: float | None, best: float) -> float:
    """In per cent."""
    return math.inf if value is None else 100 * (value / best - 1)
