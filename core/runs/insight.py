"""What a method can show of its thinking, as plain data that crosses between processes."""

from dataclasses import dataclass

from core.arrays import CityTable, Floats
from core.model.instance import Leg


@dataclass(frozen=True)
class Exhibit:
    """A table that a method has worked out, in words."""

    title: str
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    note: str  # a sentence on how to read it


@dataclass(frozen=True)
class Alphabet(Exhibit):
    """What a published method prepares before it searches, and the head of its search table."""

    step_columns: tuple[str, ...]
    reduced: Exhibit | None = None  # the matrix that the alphabet was sorted from


@dataclass(frozen=True, slots=True)
class Step:
    """One row of a search table."""

    cells: tuple[str, ...]  # under `Alphabet.step_columns`
    legs: tuple[Leg, ...]  # the partial routes
    explanation: str
    found_incumbent: bool = False


@dataclass(frozen=True)
class Steps:
    """The next rows of a search table."""

    rows: tuple[Step, ...]


@dataclass(frozen=True)
class Relaxation:
    """The legs that the current LP solution uses, and how much of each."""

    legs: CityTable  # a row is (from, to)
    weights: Floats


Insight = Alphabet | Steps | Relaxation
