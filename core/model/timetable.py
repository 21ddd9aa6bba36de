"""A route's times as they are shown, rounded together so that they add up.

Moments are rounded to the nearest minute, and a length of time is the difference of two of them.
Only the departure may go to the minute on its other side, so that the whole day is also the
nearest to its true length.
"""

import math

from core.model.problem import Problem
from core.model.solution import Schedule
from core.model.text import clock, figure, span


class Timetable:
    """A place counts along the route, from 0 at the depot."""

    def __init__(self, problem: Problem, schedule: Schedule) -> None:
        self._schedule, self._in_minutes = schedule, problem.in_minutes
        latest = max(abs(float(schedule.leave[0])), abs(float(schedule.leave[-1])), 1e-9)
        decimals = max(1, 2 - math.floor(math.log10(latest)))  # of times that have no unit
        self._ticks = 1 if problem.in_minutes else 10**decimals
        self._start = self._nearest(schedule.leave[-1]) - self._nearest(schedule.duration)

    def arrive(self, place: int) -> float:
        return self._moment(self._schedule.arrive[place], place)

    def begin(self, place: int) -> float:
        return self._moment(self._schedule.begin[place], place)

    def leave(self, place: int) -> float:
        return self._moment(self._schedule.leave[place], place)

    def drive(self, place: int) -> float:
        """The leg that leads there."""
        return self.arrive(place) - self.leave(place - 1)

    def wait(self, place: int) -> float:
        return self.begin(place) - self.arrive(place)

    @property
    def duration(self) -> float:
        return self.leave(-1) - self.leave(0)

    @property
    def hours(self) -> str:
        return f"{self.at(self.leave(0))}–{self.at(self.leave(-1))}"

    def texts(self, place: int, *, at_depot: bool) -> tuple[str, str, str, str]:
        """Arrive, wait, begin and leave; empty where one does not apply."""
        arrive, begin, leave = (self.at(at(place)) for at in (self.arrive, self.begin, self.leave))
        if place == 0:
            return "", "", "", leave
        if at_depot:
            return arrive, "", "", ""
        return arrive, self.lasting(wait) if (wait := self.wait(place)) else "", begin, leave

    def at(self, moment: float) -> str:
        return clock(moment) if self._in_minutes else self.lasting(moment)

    def lasting(self, time: float) -> str:
        return span(time) if self._in_minutes else figure(self._nearest(time) / self._ticks)

    def _nearest(self, time: float) -> int:
        """A half goes up, so that whole minutes between two moments stay as many."""
        return math.floor(round(float(time) * self._ticks, 6) + 0.5)

    def _moment(self, time: float, place: int) -> float:
        return (max(self._start, self._nearest(time)) if place else self._start) / self._ticks
