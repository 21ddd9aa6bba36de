"""What became of an address."""

from enum import StrEnum
from typing import NamedTuple


class Grade(StrEnum):
    """How exactly a position is known."""

    HOUSE = "house"
    STREET = "street"
    TOWN = "town"
    NONE = "none"


class Candidate(NamedTuple):
    title: str  # in the map's own words
    longitude: float
    latitude: float
    grade: Grade


class Match(NamedTuple):
    """Without `best` the address is not placed, though there may be `others` to choose from."""

    best: Candidate | None
    doubt: str = ""  # a sentence; empty only for a house of which there is no doubt
    others: tuple[Candidate, ...] = ()

    @property
    def grade(self) -> Grade:
        return self.best.grade if self.best else Grade.NONE
