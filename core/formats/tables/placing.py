"""Coordinates for the rows of a table that have an address in their place."""

from collections.abc import Sequence

from core.arrays import Matrix
from core.errors import Advice
from core.files.source import quoted
from core.formats.options import Address, AddressError, Row
from core.formats.tables.cells import Shown
from core.formats.tables.sheet import cell_at
from core.formats.tables.table import Table


def address_in(table: Table, row: Row) -> Address:
    cells = {role: cell_at(row, at) for role, at in table.layout.addresses.items()}
    texts = {role: c.shown if isinstance(c, Shown) else c for role, c in cells.items()}
    name = table.sheet.name_in(cell_at(row, table.layout.columns.get("name", -1)))
    return Address(row.number, name, **{r: table.sheet.name_in(t) for r, t in texts.items()})


def placed(table: Table, addresses: Sequence[Address], cities: int) -> Matrix:
    """The latitude and longitude of each address. The table has so many `cities` in all."""
    first, others = addresses[0], len(addresses) - 1
    if len(addresses) == cities:
        lack = f"The table has addresses, such as {quoted(first.text)}, but no coordinates."
    else:
        lack = f"Row {first.row} has an address, {quoted(first.text)}, but no coordinates."
        lack += f" So it is with {others:,} more." if others else ""
    cure = "Look up each latitude and longitude, and put them in two columns with those headings."
    raise AddressError(Advice(f"{lack} {cure} If some columns hold them, name those.", "columns"))
