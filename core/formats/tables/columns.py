"""Which column plays which role: as the user says, else by headings, else by contents."""

import re
from collections.abc import Mapping
from dataclasses import replace

from core.errors import Advice
from core.files.source import quoted
from core.formats.options import (
    OPTIONAL_ROLES,
    ROLES,
    STOP_ROLES,
    AmbiguityError,
    Choice,
    Column,
    Kind,
    ReadOptions,
    Row,
    TableError,
)
from core.formats.tables.cells import column_letter, is_number
from core.formats.tables.day_headings import stop_heading
from core.formats.tables.headings import meaning
from core.formats.tables.shapes import Body, counts_up
from core.formats.tables.sheet import cell_at
from core.model.text import name_key

_TELLING_ROLES = {
    Kind.ROADS: ("from", "to"),
    Kind.GEOGRAPHIC: ("latitude", "longitude"),
    Kind.POINTS: ("x", "y"),
}
_CLOCK_TIME = re.compile(r"[0-9]{1,2}([:h][0-9]{2}|(\.[0-9]{2})? ?([ap]m|h|uhr)$)", re.IGNORECASE)
_SAME_AXIS = {"x": "longitude", "y": "latitude", "longitude": "x", "latitude": "y"}


def kind_by_headings(
    header: Row, body: Body, asked: Kind | None, options: ReadOptions
) -> Kind | None:
    """The kind that this row names as a header, if it is one."""
    if asked is Kind.MATRIX or any(map(is_number, header.cells[:2])):
        return None
    named = [column for column in options.columns.values() if isinstance(column, str)]
    if asked and set(map(name_key, named)) & set(map(name_key, header.cells)):
        return asked
    meanings = [meaning(cell) for cell in header.cells]
    kinds = [kind for kind, roles in _TELLING_ROLES.items() if set(roles) <= set(meanings)]
    opens = any(stop_heading(cell).role == "earliest" for cell in header.cells)
    if len(kinds) > 1 and Kind.ROADS in kinds and (opens or not _names_cities(body, meanings)):
        kinds.remove(Kind.ROADS)  # "start" and "end" are times of day
    if not kinds and len(meanings) == 3 and meanings[2] == "cost" and meanings[0] == meanings[1]:
        kinds = [Kind.ROADS]  # such as "node 1, node 2, weight"
    below = body.rows[0].cells
    if not kinds or not any(map(is_number, below + body.rows[-1].cells)):
        return None
    fewest = 3 if kinds[0] is Kind.ROADS else 4  # three points may well have zeros on the diagonal
    if not asked and not all(meanings) and len(body.number_columns) >= fewest and body.is_square:
        return None  # a matrix, with cities named like "North" and "East"
    if not any(map(is_number, below)) and (
        sum(map(bool, map(meaning, below))) > 1 or len(below) > len(header.cells)
    ):
        return None  # a title in several cells, with the header still to come
    return asked or kinds[0]


def _names_cities(body: Body, meanings: list[str | None]) -> bool:
    starts, ends = (set(body.column(meanings.index(role))) for role in ("from", "to"))
    axes = meanings.count("latitude") + meanings.count("x")
    are_times = any(_CLOCK_TIME.match(cell) for cell in starts)
    return axes > 1 or ("cost" in meanings and bool(starts & ends) and not are_times)


def chosen_columns(options: ReadOptions, header: Row | None, kind: Kind) -> dict[str, int]:
    """The columns that the options name."""
    return {
        role: column_named(column, header)
        for role, column in options.columns.items()
        if role in ROLES[kind] and column is not None
    }


def column_named(column: Column, header: Row | None) -> int:
    """By its place, its number, its heading or its letter."""
    if isinstance(column, int):
        return column
    key, headings = name_key(column or ""), header.cells if header else []
    if key.isdecimal() and 0 < len(key) < 6 and int(key):
        return int(key) - 1
    if key in (keys := [name_key(heading) for heading in headings]):
        return keys.index(key)
    if key.upper() in (letters := [column_letter(at) for at in range(26 * 27)]):
        return letters.index(key.upper())
    known = f" The headings are: {', '.join(filter(None, headings[:12]))}." if headings else ""
    raise TableError(f"There is no column {quoted(column)}.{known}")


def assign_columns(
    kind: Kind,
    header: Row | None,
    body: Body,
    options: ReadOptions,
    addresses: Mapping[str, int] | None = None,
) -> tuple[dict[str, int], tuple[str, ...]]:
    """The column of each role, and warnings. With `addresses`, coordinates may be lacking."""
    columns = chosen_columns(options, header, kind)
    for role, column in columns.items():
        if not 0 <= column < max(len(row.cells) for row in (header or body.rows[0], *body.rows)):
            raise TableError(f"Column {column_letter(max(0, column))}, chosen as {role}, is empty.")
        if list(columns.values()).count(column) > 1:
            raise TableError(f"Column {column_letter(column)} is chosen for two things.")
    headings = header.cells if header and kind is not Kind.MATRIX else []
    chooser = _Chooser(kind, header, [meaning(cell) for cell in headings], body, options, columns)
    chooser.by_headings()
    if addresses and columns.keys().isdisjoint(_SAME_AXIS):
        chooser.reserved |= set(addresses.values())
    else:
        chooser.by_contents()
    if "name" in ROLES[kind] and "name" not in options.columns:
        chooser.name()
    return columns, tuple(chooser.warnings)


def _rule_columns(kind: Kind, header: Row | None, options: ReadOptions) -> set[int]:
    """Those that are known to hold the stops' rules, and so neither names nor coordinates."""
    own = {} if options.stops else options.columns
    named = {column_named(own[role], header) for role in STOP_ROLES if own.get(role) is not None}
    roles = [stop_heading(cell).role for cell in header.cells] if header else []
    costs = "demand" if kind is Kind.ROADS else None  # a road's "weight"
    return named | {at for at, role in enumerate(roles) if role not in (None, costs)}


def ambiguous_column(
    role: str, noun: str, titles: dict[int, str], options: ReadOptions
) -> AmbiguityError:
    """The question which of these columns plays the role."""
    return AmbiguityError(
        Advice(
            f"The {noun} may be in column {' or '.join(titles.values())}. Choose one.",
            columns={role: column_letter(next(iter(titles)))},
        ),
        *(
            Choice(
                f"The {noun} is in column {title}",
                replace(options, columns={**options.columns, role: column}),
            )
            for column, title in titles.items()
        ),
    )


class _Chooser:
    """Fills in the roles that `columns` lacks."""

    def __init__(
        self,
        kind: Kind,
        header: Row | None,
        meanings: list[str | None],
        body: Body,
        options: ReadOptions,
        columns: dict[str, int],
    ) -> None:
        self.kind, self.header, self.meanings = kind, header, meanings
        self.body, self.options, self.columns = body, options, columns
        self.warnings: list[str] = []
        self.reserved = _rule_columns(kind, header, options) if options.with_rules else set()

    def by_headings(self) -> None:
        for role in ROLES[self.kind]:
            if role == "name" or role in self.options.columns:
                continue
            found = self._headed(role) or self._headed(_SAME_AXIS.get(role, ""))
            if role == "z" and "x" in self.options.columns:
                continue
            if role in ("from", "to"):  # of "from id" and "from name", the name reads better
                found = [at for at in found if at in self.body.word_columns][:1] or found[:1]
            else:
                found = [at for at in found if at in self.body.number_columns] or found[:1]
            if role == "cost":
                times = [at for at in self._headed("time") if at in self.body.number_columns]
                if found and times:
                    self._note_choice(found[0], times[0])
                found = found or times
            self._take(role, found)
        if self.kind is Kind.GEOGRAPHIC and self._headed("x") and self._headed("y"):
            self._note_choice(self.columns.get("longitude", 0), self._headed("x")[0])

    def by_contents(self) -> None:
        roles = [r for r in ROLES[self.kind] if r not in (*self.columns, *OPTIONAL_ROLES)]
        if roles[:2] == ["from", "to"]:
            words = self._free(self.body.word_columns)
            ends = words if len(words) > 1 else self._free(self.body.filled_columns)
            self.columns.update(zip(roles[:2], ends, strict=False))
            roles = [role for role in roles if role not in self.columns]
        numbers = self._free(self.body.number_columns)
        numbers = [at for at in numbers if at < self.body.width] or numbers
        if len(numbers) > len(roles) > 0 and self._is_numbering(numbers[0]):
            numbers = numbers[1:]
        if len(numbers) < len(roles):
            raise TableError(
                Advice(f"No column of numbers is left for {roles[-1]}. Name one.", "columns")
            )
        if len(roles) == 1:
            self._take(roles[0], numbers)
        elif roles and len(numbers) > len(roles):
            raise TableError(
                Advice(
                    f"Which of the {len(numbers)} columns of numbers are {' and '.join(roles)}? "
                    "Add headings, or name them.",
                    "columns",
                )
            )
        else:
            self.columns.update(zip(roles, numbers, strict=False))

    def name(self) -> None:
        words, numbers = self._free(self.body.word_columns), self._free(self.body.number_columns)
        if self.kind is Kind.MATRIX:
            found = [at for at in words if not numbers or at < numbers[0]]
            found = found or (numbers if self.body.has_numbered_rows else [])
        else:
            ids = [at for at in numbers[:1] if not self.header and self._is_numbering(at)]
            places = [at for at in self._headed("place") if at in words]
            full = [at for at in places + words if self._tells_cities_apart(at)]
            found = (
                self._headed("name") or full or self._headed("place") or self._headed("id") or ids
            )
            found = found or [at for at in words if at < min(self.columns.values(), default=0)]
        if found:
            self.columns["name"] = found[0]

    def _free(self, columns: list[int]) -> list[int]:
        taken = {*self.columns.values(), *self.reserved}
        return [column for column in columns if column not in taken]

    def _headed(self, wanted: str) -> list[int]:
        return self._free([at for at, found in enumerate(self.meanings) if found == wanted])

    def _is_numbering(self, column: int) -> bool:
        return column in self._headed("id") or counts_up(self.body.column(column))

    def _tells_cities_apart(self, column: int) -> bool:
        """A column of dates does not, nor one that says the same of each."""
        return len({cell for cell in self.body.column(column) if any(map(str.isalpha, cell))}) > 1

    def _title(self, column: int) -> str:
        heading = cell_at(self.header, column) if self.header else ""
        return quoted(heading) if heading else column_letter(column)

    def _note_choice(self, taken: int, left: int) -> None:
        self.warnings.append(
            Advice(
                f"Column {self._title(taken)} is used, and {self._title(left)} is not. "
                "To change that, choose the columns.",
                "columns",
            )
        )

    def _take(self, role: str, found: list[int]) -> None:
        if len(found) > 1:
            titles = {column: self._title(column) for column in found}
            raise ambiguous_column(role, role, titles, self.options)
        if found:
            self.columns[role] = found[0]
