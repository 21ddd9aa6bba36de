"""Lists of places that have no columns of coordinates: both are in one cell, or there are none."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from core.formats.options import ADDRESS_ROLES, ROLES, Kind, ReadOptions, Row, TableError
from core.formats.tables import pairs
from core.formats.tables.addresses import address_columns, headed_addresses, is_street_address
from core.formats.tables.cells import is_fine_fraction, is_number, is_word
from core.formats.tables.columns import assign_columns, chosen_columns
from core.formats.tables.headings import is_position, meaning
from core.formats.tables.shapes import TITLE_ROWS, Body, Layout, below


def list_of_pairs(head: Body, kind: Kind | None, options: ReadOptions) -> Layout | None:
    """`head` has the sheet's first rows, with its titles, and `kind` is what the user asks for."""
    cells = [cell for row in head.rows[:TITLE_ROWS] for cell in row.cells[:60]]
    if not any(map(pairs.pair_in, cells)):
        if kind is None and any(map(pairs.is_shape, cells)) and not _has_distances(head):
            raise TableError(
                "The table holds lines or areas, and no points. Export a layer of points, or for "
                "roads add the columns from, to and cost."
            )
        return None
    header, body = _parted(head, options, _is_place_heading, _is_geometry)
    asked = chosen_columns(options, header, kind or Kind.GEOGRAPHIC)
    found = [*{at for role, at in asked.items() if role != "name"}]
    if len(found) > 1 or not all(body.mostly(at, _is_geometry) for at in found):
        return None
    found = found or pairs.columns_of_pairs(header, body)
    if not found or (kind is None and _has_distances(body)):
        return None
    kind = kind or pairs.kind_of_pairs(header, body, found[0])
    axes = ROLES[kind][1:3]
    if len(found) > 1:
        raise pairs.ambiguous_pairs(header, found, axes, options)
    options = replace(options, columns={**options.columns, **dict.fromkeys(axes, found[0])})
    addresses = address_columns(header, body, options) if kind is Kind.GEOGRAPHIC else {}
    addresses = {role: at for role, at in addresses.items() if at != found[0]}
    return Layout(kind, header, body, *assign_columns(kind, header, body, options), addresses)


def list_of_addresses(head: Body, options: ReadOptions) -> Layout | None:
    """A table that says where its cities are by their addresses alone."""
    header, body = _parted(head, options, _is_address_heading, is_street_address)
    if not (addresses := address_columns(header, body, options)):
        return None
    if options.columns.keys().isdisjoint(ADDRESS_ROLES):
        fine = [at for at in body.number_columns if body.mostly(at, is_fine_fraction)]
        if len(fine) > 1 or _has_distances(body):  # the first may well be coordinates
            return None
    columns, warnings = assign_columns(Kind.GEOGRAPHIC, header, body, options, addresses)
    return Layout(Kind.GEOGRAPHIC, header, body, columns, warnings, addresses)


def _is_geometry(cell: str) -> bool:
    return pairs.is_shape(cell) or pairs.pair_in(cell) is not None


def _is_place_heading(cell: str) -> bool:
    return bool(meaning(cell) or is_position(cell)) and not pairs.pair_in(cell)


def _is_address_heading(cell: str) -> bool:
    return bool(headed_addresses(Row(0, [cell])))


def _has_distances(body: Body) -> bool:
    ends = body.word_columns[:2]
    is_roads = len(ends) == 2 and len(body.number_columns) == 1 and body.shares_cities(*ends)
    return is_roads or body.is_matrix


def _parted(
    head: Body,
    options: ReadOptions,
    is_heading: Callable[[str], object],
    is_data: Callable[[str], object],
) -> tuple[Row | None, Body]:
    """The header, and the rows below it. Data may hold no number, so words alone tell nothing."""
    rows = head.rows

    def is_title(cells: Sequence[str]) -> bool:
        return sum(map(bool, cells)) < min(2, head.width) and not any(map(is_data, cells))

    def is_wordy(cells: Sequence[str]) -> bool:
        return not any(
            is_number(cell) or (is_data(cell) and not is_heading(cell)) for cell in cells
        )

    tops = range(min(1 if options.first_row else TITLE_ROWS, len(rows) - 1))
    first = next((at for at, row in enumerate(rows) if any(map(is_data, row.cells))), len(rows))
    wordy = [at for at in tops if at <= first and is_wordy(rows[at].cells)]
    known = {at: sum(bool(is_word(c) and is_heading(c)) for c in rows[at].cells) for at in wordy}
    top = max(wordy, key=lambda at: (not is_title(rows[at].cells), known[at]), default=None)
    if options.header and top is None and len(rows) > 1:
        top = 0
    if top is not None and options.header is not False and not is_title(rows[top].cells):
        return rows[top], below(rows, top, head.complete)
    start = next((at for at in tops if not is_title(rows[at].cells)), 0)
    return None, Body(rows[start:], head.complete)
