"""Which column plays which role: as the user says, else by headings, else by contents."""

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
from core.formats.tables.cells import column_letter, is_time_or_date
from core.formats.tables.day_headings import stop_heading
from core.formats.tables.headings import forward_of, words_of
from core.formats.tables.kinds import column_meanings
from core.formats.tables.pairs import pair_in
from core.formats.tables.shapes import Body, counts_up, title_of
from core.model.text import name_key

_SAME_AXIS = {"x": "longitude", "y": "latitude", "longitude": "x", "latitude": "y"}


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
        roles = {each for each, at in columns.items() if at == column}
        if len(roles) > 1 and not (
            roles <= _SAME_AXIS.keys() and any(map(pair_in, body.column(column)))
        ):
            raise TableError(f"Column {column_letter(column)} is chosen for two things.")
    meanings = column_meanings(header, body) if header and kind is not Kind.MATRIX else []
    chooser = _Chooser(kind, header, meanings, body, options, columns)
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
        backs = self._ways_back() if self.kind is Kind.ROADS else {}
        self.reserved |= set(backs.values())
        for role in ROLES[self.kind]:
            if role in ("name", "reverse_cost") or role in self.options.columns:
                continue
            found = self._headed(role) or self._headed(_SAME_AXIS.get(role, ""))
            if role == "z" and "x" in self.options.columns:
                continue
            if role in ("from", "to"):  # of "from id" and "from name", the name reads better
                found = [at for at in found if at in self.body.word_columns][:1] or found[:1]
            else:
                found = [at for at in found if at in self.body.number_columns] or found[:1]
            self._take(role, self._costs(found, backs) if role == "cost" else found)
        if "reverse_cost" not in self.options.columns and self.columns.get("cost") in backs:
            self.columns["reverse_cost"] = backs[self.columns["cost"]]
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
            if roles == ["cost"] and self.header and "cost" not in self.meanings:
                title = title_of(self.header, numbers[0])
                self.warnings.append(f"The only numbers, under {title}, are taken for the costs.")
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
            before = [at for at in words if at < min(self.columns.values(), default=0)]
            found = found or [at for at in before if not self.body.mostly(at, is_time_or_date)]
        if found:
            self.columns["name"] = found[0]

    def _ways_back(self) -> dict[int, int]:
        """For a column of costs, the one that has them in reverse."""
        headings = self.header.cells if self.header else []
        backs = {at: words for at, cell in enumerate(headings) if (words := forward_of(cell))}
        there = [at for at in self._headed("cost") + self._headed("time") if at not in backs]
        there += [self.columns["cost"]] if "cost" in self.columns else []
        return {
            at: back
            for back, words in backs.items()
            for at in there
            if words == words_of(headings[at] if at < len(headings) else "") or len(there) == 1
            if back not in self.columns.values()
        }

    def _costs(self, found: list[int], backs: Mapping[int, int]) -> list[int]:
        """Distances before times. Of several, the one with a way back, or the total of parts."""
        headings = self.header.cells if self.header else []
        times = [at for at in self._headed("time") if at in self.body.number_columns]
        for words in (["cost"], ["total", "cost"]) if len(found) > 1 else ():
            meant = [at for at in found if words_of(headings[at]) == words]
            if meant and (
                meant[0] in backs or all("cost" in words_of(headings[at]) for at in found)
            ):
                found = meant
        if found and times:
            self._note_choice(found[0], times[0])
        return found or times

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

    def _note_choice(self, taken: int, left: int) -> None:
        self.warnings.append(
            Advice(
                f"Column {title_of(self.header, taken)} is used, "
                f"and {title_of(self.header, left)} is not. "
                "To change that, choose the columns.",
                "columns",
            )
        )

    def _take(self, role: str, found: list[int]) -> None:
        if len(found) > 1:
            titles = {column: title_of(self.header, column) for column in found}
            raise ambiguous_column(role, role, titles, self.options)
        if found:
            self.columns[role] = found[0]
