"""What a user may say about a file, and what Toursmith says it understood."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple, Self

from core.errors import InputError
from core.geocoding.match import Match
from core.model.instance import Instance
from core.model.problem import Problem
from core.runs.options import Options

GREAT_CIRCLES = "Distances are kilometres along great circles."  # in a summary


class Kind(StrEnum):
    """What a table holds."""

    MATRIX = "matrix"
    POINTS = "points"
    GEOGRAPHIC = "geographic"
    ROADS = "roads"


KIND_TITLES = {
    Kind.MATRIX: "A matrix of distances",
    Kind.POINTS: "Points with x and y",
    Kind.GEOGRAPHIC: "Places with latitude and longitude",
    Kind.ROADS: "A list of roads",
}
ROLES = {  # what the columns of each kind can be
    Kind.MATRIX: ("name",),
    Kind.POINTS: ("name", "x", "y", "z"),
    Kind.GEOGRAPHIC: ("name", "latitude", "longitude"),
    Kind.ROADS: ("from", "to", "cost", "reverse_cost"),
}
STOP_ROLES = ("demand", "service", "earliest", "latest", "window", "skip_cost", "salesman")
ADDRESS_ROLES = ("address", "street", "house_number", "postcode", "town")
ALL_ROLES = (*dict.fromkeys(chain(*ROLES.values())), *STOP_ROLES, *ADDRESS_ROLES)
OPTIONAL_ROLES = ("name", "z", "reverse_cost", *STOP_ROLES, *ADDRESS_ROLES)
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}

PREVIEW_ROWS, PREVIEW_COLUMNS = 50, 40

Column = int | str | None  # its place from 0, its heading or its letter, or no column at all


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Whatever is None, or left out of `columns`, is worked out from the file."""

    kind: Kind | None = None
    sheet: str | None = None  # a workbook's sheet, by name or by number from 1
    first_row: int | None = None  # where the table begins, its header included; from 1
    header: bool | None = None  # whether the first row holds headings
    columns: Mapping[str, Column] = field(default_factory=dict)  # by role; see ROLES
    separator: str | None = None  # one character; a space stands for any run of blanks
    decimal: str | None = None  # "." or ","
    encoding: str | None = None
    no_road: float | None = None  # a number that stands for a missing road, such as 0 or 999
    two_way: bool | None = None  # whether a listed road also leads back
    pass_through: bool = False  # legs follow shortest paths, through other cities
    rounding: str | None = None  # of planar distances: "nearest", "tenths" or "none"
    file_rules: bool | None = None  # whether the file's own loads, times and fleet count
    stops: Path | str | None = None  # a table of stops, whose columns the STOP_ROLES then name
    fleet: Path | str | None = None  # a table with a row for each kind of salesman
    fleet_sheet: str | None = None  # the workbook's own sheet of that kind; "" for none
    durations: Path | str | None = None  # a matrix of travel times
    file_times: bool = True  # whether the durations in a service's reply are the travel times
    geocode: "Geocode | None" = None  # for rows with an address and no coordinates
    left_out: Collection[int] = ()  # the numbers of rows of places that are not wanted

    def __post_init__(self) -> None:
        if self.kind is not None:
            if self.kind not in tuple(Kind):
                raise InputError(f"The kind of table must be one of: {', '.join(Kind)}.")
            object.__setattr__(self, "kind", Kind(self.kind))
        if strangers := self.columns.keys() - ALL_ROLES:
            raise InputError(f"A column can be {', '.join(ALL_ROLES)}, but not '{min(strangers)}'.")
        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\r\n'):
            raise InputError(f"The separator must be one character, or: {', '.join(SEPARATORS)}.")
        if self.decimal not in (None, ".", ","):
            raise InputError("The decimal mark must be a point or a comma.")
        if self.first_row is not None and self.first_row < 1:
            raise InputError("Rows are numbered from 1.")

    @property
    def with_rules(self) -> bool:
        """`file_rules`, or where that is None, whether another option speaks of a working day."""
        if self.file_rules is not None:
            return self.file_rules
        named = self.stops or self.fleet or self.fleet_sheet or self.durations
        return bool(named) or any(role in self.columns for role in STOP_ROLES)


class Itemised(str):
    """A message of a headline and then a line for each row that it is about."""

    headline: str

    def __new__(cls, headline: str, /, *lines: str) -> Self:
        message = super().__new__(cls, "\n  ".join((headline, *lines)))
        message.headline = headline
        return message


class Row(NamedTuple):
    number: int  # from 1, as a spreadsheet or an editor shows it
    cells: list[str]


class Address(NamedTuple):
    """Where a row says that its city is. A part that the table lacks is empty."""

    row: int
    name: str = ""
    address: str = ""  # all of it in one cell, or what the other parts leave
    street: str = ""
    house_number: str = ""
    postcode: str = ""
    town: str = ""

    @property
    def text(self) -> str:
        parts = (self.address, f"{self.street} {self.house_number}", f"{self.postcode} {self.town}")
        return ", ".join(filter(None, map(str.strip, parts)))


Geocode = Callable[[Sequence[Address]], Sequence[Match]]


@dataclass(frozen=True, kw_only=True)
class FoundRules:
    """The rules that a table holds, whether or not they are switched on."""

    columns: Mapping[str, int] = field(default_factory=dict)  # by role; see STOP_ROLES
    headings: tuple[str, ...] = ()  # of all the columns that look like rules
    fleet_sheet: str | None = None
    depot: int | None = None  # the city named "depot"
    likely_depot: int = 0  # the one to propose, which may also be a "Main warehouse"
    # The rest is known only with the rules on.
    summary: str = ""  # in a sentence or two
    units: Mapping[str, str] = field(default_factory=dict)  # of "demand" and "capacity", if named
    needs_speed: bool = False  # times are in hours and minutes, and legs have no travel times
    needs_start: bool = False  # stops have clock times, and nothing says when the day begins

    def __bool__(self) -> bool:
        return bool(self.columns or self.fleet_sheet or self.depot)


@dataclass(frozen=True, kw_only=True)
class Preview:
    """What was understood of a table, as far as the reader came."""

    options: ReadOptions  # as they were settled, with columns by place; change one and read again
    rows: tuple[Row, ...] = ()  # the first rows that are not empty, cut to the first columns
    headings: tuple[str, ...] = ()  # one for each column of `rows`: its heading, else its letter
    sheets: tuple[str, ...] = ()  # empty unless the file is a workbook
    folders: tuple[str, ...] = ()  # of a KML file that has several; `sheet` chooses one
    keeps_notes: bool = False  # of the columns that have no role
    cities: int = 0
    missing_roads: int = 0
    summary: str = ""  # in a sentence or two; empty if the reading failed
    rules: FoundRules = FoundRules()  # correct them by `columns`, `fleet_sheet` and `file_rules`


class Choice(NamedTuple):
    """One answer to an ambiguity."""

    title: str
    options: ReadOptions  # read again with these


class TableError(InputError):
    """A table that cannot be read as it stands, though other options may help."""

    preview: Preview | None = None


class AddressError(TableError):
    """A table with addresses where coordinates are needed."""

    def __init__(self, message: str, addresses: Sequence[Address] = ()) -> None:
        super().__init__(message)
        self.addresses = addresses


class AmbiguityError(TableError):
    """A table that can be read in several ways, between which only the user can choose."""

    def __init__(self, message: str, *choices: Choice) -> None:
        super().__init__(message)
        self.choices = choices


@dataclass(frozen=True)
class Reading:
    """What a file gave."""

    instance: Instance
    warnings: tuple[str, ...] = ()
    preview: Preview | None = None  # for a table, and for a map whose places have rules
    problem: Problem | None = None  # a project file's settings
    run_options: Options | None = None  # likewise
    # Keywords of `Problem` that the files give, such as stop_data, fleet, durations, clock and
    # depot. They need not make a valid problem yet. Rules that are switched off are not among them.
    settings: Mapping[str, Any] = field(default_factory=dict)
    summary: str = ""  # what was understood, where there is no preview to say it
