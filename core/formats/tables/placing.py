"""Coordinates for the rows of a table that have an address in their place."""

from collections.abc import Sequence

from core.errors import Advice
from core.files.source import quoted
from core.formats.options import Address, AddressError, Itemised, Row, TableError
from core.formats.tables.cells import Shown
from core.formats.tables.sheet import cell_at
from core.formats.tables.table import Table
from core.geocoding.match import Match

MATCH_NOTE = "address match"  # the heading of the column that keeps each grade
_MOST_ROWS, _MOST_CHOICES = 25, 3  # that a message lists


def address_in(table: Table, row: Row) -> Address:
    cells = {role: cell_at(row, at) for role, at in table.layout.addresses.items()}
    texts = {role: c.shown if isinstance(c, Shown) else c for role, c in cells.items()}
    name = table.sheet.name_in(cell_at(row, table.layout.columns.get("name", -1)))
    return Address(row.number, name, **{r: table.sheet.name_in(t) for r, t in texts.items()})


def placed(table: Table, addresses: Sequence[Address], cities: int) -> Sequence[Match]:
    """A match for each address, or else a refusal. The table has so many `cities` in all."""
    if table.options.geocode is None:
        raise AddressError(_without_a_map(addresses, cities), addresses)
    matches = table.options.geocode(addresses)
    pairs = list(zip(addresses, matches, strict=True))
    if lost := [(address, match) for address, match in pairs if match.best is None]:
        headline = f"{len(lost):,} of the addresses cannot be placed on the map."
        raise TableError(
            f"{Itemised(headline, *_lines(lost))}\n"
            "Correct them, add their towns, or give those rows a latitude and a longitude."
        )
    if doubtful := [(address, match) for address, match in pairs if match.doubt]:
        headline = f"{len(doubtful):,} of the addresses may be placed wrongly."
        table.source.warn(Itemised(headline, *_lines(doubtful)))
    return matches


def note_of(match: Match) -> str:
    assert match.best is not None
    return f"{match.grade}{'?' if match.doubt else ':'} {match.best.title}"


def _without_a_map(addresses: Sequence[Address], cities: int) -> Advice:
    first, others = addresses[0], len(addresses) - 1
    if len(addresses) == cities:
        lack = f"The table has addresses, such as {quoted(first.text)}, but no coordinates."
    else:
        lack = f"Row {first.row} has an address, {quoted(first.text)}, but no coordinates."
        lack += f" So it is with {others:,} more." if others else ""
    cure = (
        "Add columns of latitude and longitude, or name a map file to look addresses up in: "
        "an OpenStreetMap extract of the region, as from download.geofabrik.de."
    )
    return Advice(f"{lack} {cure}", roads="MAP")


def _lines(pairs: list[tuple[Address, Match]]) -> list[str]:
    lines = []
    for address, match in pairs[:_MOST_ROWS]:
        line = f"Row {address.row}, {quoted(address.text)}: {match.doubt}"
        if match.best:
            line += f" It is put at {quoted(match.best.title)} (grade: {match.grade})."
        if offers := [quoted(other.title) for other in match.others[:_MOST_CHOICES]]:
            line += f" Is it {' or '.join(offers)}?"
        lines.append(line)
    if rest := [str(address.row) for address, _ in pairs[_MOST_ROWS:]]:
        lines.append(f"Likewise row {', '.join(rest[:200])}{', ...' if rest[200:] else '.'}")
    return lines
