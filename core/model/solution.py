"""Routes, and what they are worth."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

from core.arrays import Floats

Routes = tuple[tuple[int, ...], ...]  # each begins at a depot; a closed one repeats it at the end


class Schedule(NamedTuple):
    """For each city of a route: when the salesman is there, begins the visit, and goes on."""

    arrive: Floats
    begin: Floats
    leave: Floats

    @property
    def duration(self) -> float:
        return float(self.leave[-1] - self.leave[0])


class Route(tuple[int, ...]):
    """A route's cities, as a tuple that also knows who takes it, and when.

    Whatever is None is left to the checker, whose own routes always have a row and a number.
    """

    row: int | None  # of `Problem.rows`
    number: int | None  # among that row's salesmen, from 0
    schedule: Schedule | None  # the checker's, unless nothing in the problem speaks of time

    def __new__(
        cls,
        cities: Iterable[int],
        row: int | None = None,
        number: int | None = None,
        schedule: Schedule | None = None,
    ) -> Self:
        route = super().__new__(cls, cities)
        route.row, route.number, route.schedule = row, number, schedule
        return route


@dataclass(frozen=True)
class Solution:
    """Routes as the checker found them."""

    routes: tuple[Route, ...]
    value: float  # under the problem's objective
    lengths: tuple[float, ...]
    violations: tuple[str, ...] = ()  # a sentence for each rule that the routes break
    loads: tuple[float, ...] = ()
    durations: tuple[float, ...] = ()
    skipped: tuple[int, ...] = ()  # the optional stops that are left out

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def total(self) -> float:
        return sum(self.lengths)

    def beats(self, other: "Solution | None") -> bool:
        """A lower value wins, and among equal values a shorter total."""
        return other is None or (self.value, self.total) < (other.value, other.total)
