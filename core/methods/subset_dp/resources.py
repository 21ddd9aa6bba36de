"""The rules of one kind of salesman, as resources that grow along a route.

Stops are numbered as in `Problem.stops`, a subset is a bit mask, and the number after the last stop
stands for the salesman's start or his end. A leg adds its step to each resource, which is then
lifted to the `low` of the city reached, and may not pass its `high`. Less of a resource is never
worse, so a least length is a resource of its own: the length with its sign turned.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints, Matrix
from core.compiled.kernel import inline

ABSENT = -1


class Resources(NamedTuple):
    """Resource 0 is the one that is minimised."""

    stops: int
    steps: Matrix  # [resource, leg]; infinite where the leg may not be taken
    low: Matrix  # [resource, city]
    high: Matrix
    origin: Floats  # the resources at the start
    slack: Floats  # how far two orders of summing each may differ
    peak: int  # the resource that keeps its greatest step rather than their sum
    clock: int  # the earliest time to go on from the last city
    duration: int  # the one that waiting adds to, where windows can cause any
    due: Floats  # the clock's `high`, without the checker's tolerance
    partners: Ints  # for each stop, the subset of those that must be next to it
    by_depot: int  # the subset of stops that must be first or last


@inline
def count_of(subset: int) -> int:
    count = 0
    while subset:
        subset &= subset - 1
        count += 1
    return count


@inline
def step_of(resources: Resources, resource: int, a: int, b: int) -> float:
    return float(resources.steps[resource, a * (resources.stops + 1) + b])


@inline
def advanced(resources: Resources, resource: int, amount: float, a: int, b: int) -> float:
    step = step_of(resources, resource, a, b)
    return max(amount, step) if resource == resources.peak else amount + step


@inline
def may_follow(resources: Resources, before: int, last: int, stop: int) -> bool:
    """Whether required legs let a path through `before` go on from its `last` to `stop`."""
    others = before & ~(1 << last)
    return not (resources.partners[stop] & others or (resources.by_depot >> last & 1 and others))


class Resource(NamedTuple):
    """One of them, before they are stacked."""

    steps: Matrix
    limit: float  # at the end
    origin: float = 0.0
    low: Floats | float = -math.inf  # at the stops
    high: Floats | float = math.inf


def stacked(named: dict[str, Resource], due: Floats, partners: Ints, by_depot: int) -> Resources:
    stops, parts, place = len(partners), named.values(), {name: k for k, name in enumerate(named)}
    steps = np.array([part.steps.ravel() for part in parts])
    low = np.array([np.append(np.full(stops, part.low), -math.inf) for part in parts])
    high = np.array([np.append(np.full(stops, part.high), part.limit) for part in parts])
    origin = np.array([part.origin for part in parts], float)
    sizes = np.abs(np.column_stack((stops * steps, low, high, origin)))
    return Resources(
        stops,
        steps,
        low,
        high,
        origin,
        slack=1e-14 * sizes.max(axis=1, where=sizes < math.inf, initial=0.0),
        peak=place.get("peak", ABSENT),
        clock=place.get("clock", ABSENT),
        duration=place.get("duration", ABSENT) if "clock" in named else ABSENT,
        due=np.append(due, math.inf),
        partners=partners,
        by_depot=by_depot,
    )
