"""A table's addresses on a map, and what the user says of the doubtful ones."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from core.errors import InputError
from core.formats.options import Address, AddressError, ReadOptions
from core.geocoding.match import Candidate, Grade, Match
from gui.model.road_edits import RoadChoice
from workers.streets.programs import find_programs
from workers.streets.router import source_named


class Review:
    """Everything is kept by the table's row."""

    def __init__(self, path: Path, addresses: Sequence[Address], matches: Sequence[Match]) -> None:
        self.path = path
        self.matches = {each.row: match for each, match in zip(addresses, matches, strict=True)}
        self.doubtful = [each for each in addresses if self.matches[each.row].doubt]
        self.left_out: set[int] = set()
        self._confirmed: dict[int, Candidate] = {}

    def match(self, row: int) -> Match:
        return Match(self._confirmed[row]) if row in self._confirmed else self.matches[row]

    def choices(self, row: int) -> list[Candidate]:
        best, _, others = self.matches[row]
        return [*dict.fromkeys(filter(None, (self._confirmed.get(row), best, *others)))]

    def confirm(self, row: int, candidate: Candidate) -> None:
        self._confirmed[row] = candidate
        self.left_out.discard(row)

    def retry(self, row: int, match: Match) -> None:
        self.matches[row] = match
        self._confirmed.pop(row, None)
        self.left_out.discard(row)

    def is_open(self, row: int) -> bool:
        return row not in self.left_out and bool(self.match(row).doubt)

    def unplaced(self) -> list[int]:
        rows = (each.row for each in self.doubtful if each.row not in self.left_out)
        return [row for row in rows if self.match(row).grade is Grade.NONE]

    def applied(self, options: ReadOptions) -> ReadOptions:
        matches = {row: self.match(row) for row in self.matches}

        def geocode(addresses: Sequence[Address]) -> list[Match]:
            if any(each.row not in matches for each in addresses):  # the file has changed
                raise AddressError("Some addresses have not been looked up.", addresses)
            return [matches[each.row] for each in addresses]

        return replace(options, geocode=geocode, left_out=frozenset(self.left_out))


def roads_of(path: Path) -> RoadChoice | None:
    """The map that placed the addresses gives the roads too, unless OSRM is missing."""
    try:
        find_programs()
        return RoadChoice(source_named(path))
    except InputError:
        return None
