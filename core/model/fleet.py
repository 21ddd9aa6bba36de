"""The salesmen: the fleet's rows as a user gives them, and the kinds that the methods see."""

from dataclasses import KW_ONLY, dataclass
from typing import Literal, NamedTuple

from core.arrays import Flags

ANYWHERE: Literal["anywhere"] = "anywhere"


@dataclass(frozen=True)
class FleetRow:
    """Alike salesmen, any of whom may stay at home. None stands for the problem's own setting."""

    name: str = ""  # by default, the row's number
    _: KW_ONLY
    count: int = 1
    start: int | None = None
    end: int | Literal["anywhere"] | None = None  # by default, the start
    capacity: float | None = None
    earliest: float | None = None  # he leaves no sooner
    latest: float | None = None  # and has finished no later
    max_duration: float | None = None
    min_length: float | None = None
    max_length: float | None = None
    min_stops: int | None = None
    max_stops: int | None = None
    cost: float | None = None  # added to the total if he sets out


class Pin(NamedTuple):
    """Ties a stop to one salesman, and so makes it compulsory."""

    city: int
    row: int  # of `Problem.rows`, from 0
    number: int  # among the row's salesmen, from 0


class Lock(NamedTuple):
    """Keeps a salesman's whole route: these stops, in this order, and no others."""

    stops: tuple[int, ...]
    row: int
    number: int


@dataclass(frozen=True, eq=False, kw_only=True)
class SalesmanKind:
    """Salesmen who are interchangeable under every rule, with no default left open.

    Limits that do not apply are infinite, and the depots' opening hours are part of the shift.
    """

    name: str  # of his row
    row: int
    number: int | None = None  # set for one salesman who has pins or a lock
    least: int  # so many must set out
    count: int  # so many may
    start: int
    end: int | None  # None is anywhere
    capacity: float
    earliest: float
    latest: float
    max_duration: float
    min_length: float
    max_length: float
    min_stops: int
    max_stops: int  # without a limit, no fewer than the cities
    cost: float
    allowed: Flags | None = None  # for each city, whether he may serve it; None is all
    locked: tuple[int, ...] | None = None  # the only stops and order that he may take

    def cities(self, stops: tuple[int, ...] | list[int]) -> tuple[int, ...]:
        """His route through these stops."""
        return (self.start, *stops) if self.end is None else (self.start, *stops, self.end)
