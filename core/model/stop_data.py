"""What each city asks of a salesman: a table with a row for each, whose cells may be blank."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Cities, Floats
from core.errors import InputError
from core.model.distances import LARGEST_NUMBER
from core.model.instance import Instance
from core.model.text import sentence

NUMBER_COLUMNS = ("demand", "service", "earliest", "latest", "skip_cost")
_NEVER_NEGATIVE = {"demand": "demand", "service": "service time"}
_ADDED_UP = {
    "demand": "a demand",
    "service": "a service time",
    "earliest": "an earliest time",
    "skip_cost": "a cost of being left out",
}


@dataclass(frozen=True, eq=False, init=False)
class StopData:
    """A column is None where all its cells are blank, and a blank cell is NaN (or None, if given).

    A depot's window is its opening hours, and its other cells do not count.
    """

    demand: Floats | None
    service: Floats | None  # how long the visit lasts
    earliest: Floats | None  # the visit begins in this window
    latest: Floats | None
    skip_cost: Floats | None  # the stop may be left out at this cost; infinity where it may not
    salesman: tuple[tuple[str, ...], ...] | None  # the fleet's rows that may serve it; () is anyone

    def __init__(
        self,
        *,
        demand: ArrayLike | None = None,
        service: ArrayLike | None = None,
        earliest: ArrayLike | None = None,
        latest: ArrayLike | None = None,
        skip_cost: ArrayLike | None = None,
        salesman: Sequence[str | Sequence[str] | None] | None = None,
    ) -> None:
        given = (demand, service, earliest, latest, skip_cost)
        for name, cells in zip(NUMBER_COLUMNS, given, strict=True):
            object.__setattr__(self, name, _column(name, cells))
        names = tuple(map(_names, () if salesman is None else salesman))
        object.__setattr__(self, "salesman", names if any(names) else None)

    def __bool__(self) -> bool:
        return any(getattr(self, field.name) is not None for field in fields(self))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, StopData):
            return NotImplemented
        pairs = ((getattr(self, name), getattr(other, name)) for name in NUMBER_COLUMNS)
        return self.salesman == other.salesman and all(
            a is b or (a is not None and b is not None and np.array_equal(a, b, equal_nan=True))
            for a, b in pairs
        )

    def filled(self, name: str, size: int, blank: float) -> Floats:
        """A column with `blank` in its blank cells."""
        cells = getattr(self, name)
        return (
            np.full(size, float(blank))
            if cells is None
            else np.where(np.isnan(cells), blank, cells)
        )

    def of_cities(self, cities: Cities) -> Self:
        """The table with these rows, in this order; -1 stands for a blank row."""
        columns = {
            name: np.append(cells, math.nan)[cities]
            for name in NUMBER_COLUMNS
            if (cells := getattr(self, name)) is not None
        }
        names = (*(self.salesman or ()), ())
        wanted = self.salesman and [names[city] for city in cities.tolist()]
        return type(self)(**columns, salesman=wanted)

    def check(self, instance: Instance) -> None:
        """Raise `InputError` for the first cell that can never be right."""
        for field in fields(self):
            if (cells := getattr(self, field.name)) is not None and len(cells) != instance.size:
                raise InputError(
                    f"The stops' column '{field.name}' has {len(cells)} rows, "
                    f"and there are {instance.size} cities."
                )
        wrong = {
            f"a negative or endless {noun}": np.isinf(cells) | (cells < 0)
            for name, noun in _NEVER_NEGATIVE.items()
            if (cells := getattr(self, name)) is not None
        }
        if self.skip_cost is not None:
            wrong["an endless gain for being left out"] = self.skip_cost == -math.inf
        if self.earliest is not None or self.latest is not None:
            opens = self.filled("earliest", instance.size, -math.inf)
            closes = self.filled("latest", instance.size, math.inf)
            never = (opens == math.inf) | (closes == -math.inf)
            wrong["a window that ends before it begins"] = never | (opens > closes)
        for name, noun in _ADDED_UP.items():
            sizes = np.abs(self.filled(name, instance.size, 0.0))
            huge = np.isfinite(sizes) & (sizes > LARGEST_NUMBER)
            wrong[f"{noun} that is too large to calculate with"] = huge
        for fault, cities in wrong.items():
            if cities.any():
                raise InputError(sentence(f"{instance.mention(int(cities.argmax()))} has {fault}."))


def _column(name: str, cells: ArrayLike | None) -> Floats | None:
    if cells is None:
        return None
    try:
        column = np.array(cells, dtype=np.float64)
    except (TypeError, ValueError):
        column = np.empty(())
    if column.ndim != 1:
        raise InputError(f"The stops' column '{name}' must be a number or None for each city.")
    column.flags.writeable = False
    return None if np.isnan(column).all() else column


def _names(cell: str | Sequence[str] | None) -> tuple[str, ...]:
    names = cell.split("|") if isinstance(cell, str) else cell or ()
    return tuple(filter(None, (name.strip() for name in names)))
