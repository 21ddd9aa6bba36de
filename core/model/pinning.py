"""Setting and lifting pins and locks."""

from dataclasses import replace

from core.errors import InputError
from core.model.draft import Salesman
from core.model.fleet import Lock, Pin
from core.model.problem import Problem
from core.model.text import sentence


def pinned_to(problem: Problem, city: int) -> Salesman | None:
    return next((Salesman(*pin[1:]) for pin in problem.pins if pin.city == city), None)


def is_locked(problem: Problem, salesman: Salesman) -> bool:
    return any(lock[1:] == salesman for lock in problem.locks)


def with_pin(problem: Problem, city: int, salesman: Salesman | None) -> Problem:
    """None lifts the stop's pin."""
    pins = tuple(pin for pin in problem.pins if pin.city != city)
    if salesman is None:
        return replace(problem, pins=pins)
    _refuse_locked(problem, {city})
    if is_locked(problem, salesman):
        raise InputError("That route is locked, and takes no further stop. Unlock it first.")
    return replace(problem, pins=(*pins, Pin(city, *salesman)))


def with_lock(problem: Problem, salesman: Salesman, stops: tuple[int, ...]) -> Problem:
    """No stops lift his lock. A lock takes the place of the pins that contradict it."""
    others = replace(problem, locks=tuple(lock for lock in problem.locks if lock[1:] != salesman))
    if not stops:
        return others
    _refuse_locked(others, his := set(stops))
    pins = tuple(pin for pin in problem.pins if (pin.city in his) == (pin[1:] == salesman))
    return replace(others, pins=pins, locks=(*others.locks, Lock(stops, *salesman)))


def without_pins(problem: Problem) -> Problem:
    return replace(problem, pins=(), locks=()) if problem.pins or problem.locks else problem


def keeps_pins_of(problem: Problem, other: Problem) -> bool:
    """Whether all routes that keep its pins and locks keep the other's too.

    If the two differ in nothing else, a bound for the other then holds for this one.
    """
    locked = (Pin(city, *lock[1:]) for lock in problem.locks for city in lock.stops)
    return set(other.locks) <= set(problem.locks) and set(other.pins) <= {*problem.pins, *locked}


def _refuse_locked(problem: Problem, cities: set[int]) -> None:
    for lock in problem.locks:
        for city in cities.intersection(lock.stops):
            name = problem.instance.mention(city)
            raise InputError(sentence(f"{name} belongs to a locked route. Unlock that first."))
