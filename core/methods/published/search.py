"""What the driver asks of a published method."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from core.methods.published.kernels.walk import Row, Walk
from core.model.instance import Leg
from core.model.problem import Problem
from core.runs.insight import Alphabet


class Telling(NamedTuple):
    """A row in words, without its number."""

    cells: tuple[str, ...]
    explanation: str


class Search(ABC):
    """A search that is ready for its first step.

    `legs` and `tell` read the kernel's state, so they hold only for the row just returned.
    """

    offset = 0.0  # what the kernel's values lack of true ones

    def __init__(
        self,
        problem: Problem,
        levels: int,
        *,
        bound: float = -math.inf,
        before_first: int = 0,
        split: int = -1,
    ) -> None:
        self.problem = problem
        letters = np.full(levels, before_first, dtype=np.int64)
        self.walk = Walk(np.zeros(1, dtype=np.int64), letters, np.full(levels, bound), split, 0, 1)

    @abstractmethod
    def advance(self, cutoff: float, budget: int) -> tuple[int, Row]:
        """Take up to `budget` steps; say how many were taken, and the last."""

    @abstractmethod
    def legs(self, row: Row) -> list[Leg]:
        """The partial routes of a row: its leader and its letter."""

    @abstractmethod
    def alphabet(self) -> Alphabet: ...

    @abstractmethod
    def tell(self, row: Row, best: float) -> Telling:
        """Put a row into words. `best` is the incumbent's value before it, less the offset."""

    def routes(self, row: Row) -> list[list[int]]:
        """The routes of a complete word."""
        return follow(self.legs(row), self.problem.depot)

    def row_number(self, row: Row, steps: int) -> int:
        """The number in the search table of the row that ends so many steps."""
        return steps

    def between_slices(self, seconds: float, cutoff: float) -> None:  # noqa: B027
        """A chance to steer the search by the clock."""

    @property
    def finished(self) -> bool:
        return bool(self.walk.depth[0] < 0)

    def bound(self) -> float:
        """The least bound among the blocks that are not closed."""
        floors = self.walk.floor[: self.walk.depth[0] + 1]
        return float(floors.min(initial=math.inf)) + self.offset


def follow(legs: Iterable[Leg], depot: int) -> list[list[int]]:
    """The routes that directed legs make, in the order of their legs out of the depot."""
    legs = list(legs)
    successor = {tail: head for tail, head in legs if tail != depot}
    routes = [[tail, head] for tail, head in legs if tail == depot]
    for route in routes:
        while route[-1] in successor:
            route.append(successor[route[-1]])
    return routes
