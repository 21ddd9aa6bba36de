"""What a user may say about a file, and what Toursmith says it understood."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from core.errors import InputError
from core.model.instance import Instance
from core.model.problem import Problem
from core.runs.options import Options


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
    Kind.ROADS: ("from", "to", "cost"),
}
OPTIONAL_ROLES = ("name", "z")
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}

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

    def __post_init__(self) -> None:
        if self.kind is not None:
            if self.kind not in tuple(Kind):
                raise InputError(f"The kind of table must be one of: {', '.join(Kind)}.")
            object.__setattr__(self, "kind", Kind(self.kind))
        roles = dict.fromkeys(role for roles in ROLES.values() for role in roles)
        if strangers := self.columns.keys() - roles:
            raise InputError(f"A column can be {', '.join(roles)}, but not '{min(strangers)}'.")
        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\r\n'):
            raise InputError(f"The separator must be one character, or: {', '.join(SEPARATORS)}.")
        if self.decimal not in (None, ".", ","):
            raise InputError("The decimal mark must be a point or a comma.")
        if self.first_row is not None and self.first_row < 1:
            raise InputError("Rows are numbered from 1.")


class Row(NamedTuple):
    number: int  # from 1, as a spreadsheet or an editor shows it
    cells: list[str]


@dataclass(frozen=True, kw_only=True)
class Preview:
    """What was understood of a table, as far as the reader came."""

    options: ReadOptions  # as they were settled, with columns by place; change one and read again
    rows: tuple[Row, ...] = ()  # the first rows that are not empty, cut to the first columns
    headings: tuple[str, ...] = ()  # one for each column of `rows`: its heading, else its letter
    sheets: tuple[str, ...] = ()  # empty unless the file is a workbook
    cities: int = 0
    missing_roads: int = 0
    summary: str = ""  # in a sentence or two; empty if the reading failed


class Choice(NamedTuple):
    """One answer to an ambiguity."""

    title: str
    options: ReadOptions  # read again with these


class TableError(InputError):
    """A table that cannot be read as it stands, though other options may help."""

    preview: Preview | None = None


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
    preview: Preview | None = None  # for a table
    problem: Problem | None = None  # a project file's settings
    run_options: Options | None = None  # likewise
