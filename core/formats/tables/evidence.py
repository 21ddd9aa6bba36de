"""The kind of a table whose headings do not tell, where its cells leave no doubt.

Numbers are coordinates only if the table has no headings and holds nothing else but names.
Postcodes, counts and prices would otherwise make a problem, and be proved optimal.
"""

import re
from dataclasses import replace
from statistics import median

from core.errors import Advice
from core.formats.losses import listed
from core.formats.options import AmbiguityError, Choice, Kind, ReadOptions, Row, TableError
from core.formats.tables.cells import is_fine_fraction, is_time_or_date, is_void, rough_number
from core.formats.tables.headings import is_placeholder, is_position, meaning
from core.formats.tables.shapes import Body, counts_up, title_of
from core.formats.tables.sheet import cell_at
from core.model.text import counted

_CODE = re.compile(r"0[0-9]{3}|\+[0-9 ]{8}|[0-9]+( [0-9]+){2}|.*([$€£¥]|eur|usd)", re.IGNORECASE)
_PRICE = re.compile(r"[0-9]+[.,][0-9]{2}")
_UNLIKE = 30  # so many times larger than its neighbour, a column of numbers is of another sort
_WIDE = 8  # beyond so many columns of like numbers, a square is no list by chance


def kind_by_shape(header: Row | None, body: Body, options: ReadOptions) -> Kind:
    numbers, words = body.number_columns, body.word_columns
    if body.is_matrix:
        return Kind.MATRIX
    has_ends = len(words) > 1 and not any(body.mostly(at, is_time_or_date) for at in words[:2])
    if has_ends and (len(numbers) == 1 or body.shares_cities(*words[:2])):
        return Kind.ROADS  # the reader sees whether all of them make a network
    if len(numbers) == 3 and _are_numbered_roads(body):
        return Kind.ROADS
    if len(numbers) > 4 and (len(numbers) == len(body.rows) or len(numbers) > 20):
        if _is_matrix_despite_its_diagonal(body):
            return Kind.MATRIX
        raise _no_coordinates(header, body, options)
    axes = _axes(header, body)
    if _has_headings(header, axes or numbers) or (axes and not _are_coordinates(body, axes)):
        raise _no_coordinates(header, body, options)
    if axes:
        return Kind.POINTS
    if len(numbers) == 3:
        raise _three_numbers(body, options)
    found = f"{counted(len(numbers), 'column')} of numbers"
    found += f" in {counted(len(body.rows), 'row')}" if body.complete else ""
    raise TableError(
        Advice(
            f"The table has {found}. A matrix has as many rows as columns, and zeros on its "
            "diagonal. For coordinates or roads, add headings such as x, y or from, to, cost, or "
            "say which columns to use.",
            "kind",
            "columns",
        )
    )


def _axes(header: Row | None, body: Body) -> list[int]:
    """The two columns of numbers, beside one that numbers the rows, if there are no more."""
    numbers = body.number_columns
    if len(numbers) == 3:
        first, second = map(body.column, numbers[:2])
        is_id = header and meaning(cell_at(header, numbers[0])) == "id"
        if is_id or (counts_up(first) and not set(second) <= set(first)):
            return numbers[1:]
    full = [column for column in numbers if column < body.width]
    return numbers if len(numbers) == 2 else full if len(full) == 2 else []


def _has_headings(header: Row | None, columns: list[int]) -> bool:
    """Whether the header says that these columns are something else than coordinates."""
    headings = [cell_at(header, at) for at in columns] if header else []
    return not all(is_placeholder(each) or is_position(each) for each in headings)


def _are_coordinates(body: Body, axes: list[int]) -> bool:
    if all(body.mostly(at, is_fine_fraction) for at in axes):
        return True
    if not all(body.mostly(at, lambda c: any(map(str.isalpha, c))) for at in body.word_columns):
        return False  # dates, times or phones
    distinct = [len(set(body.column(at))) for at in body.word_columns]
    if len(distinct) > 1 and max(distinct) < 0.8 * len(body.rows):
        return False  # none of them names the rows
    if any(body.mostly(at, _CODE.match) for at in axes):
        return False
    small, large = sorted((body.column(at) for at in axes), key=_largest)
    is_code = all(map(str.isdecimal, large)) and len({*map(len, large)}) == 1 and len(large[0]) > 3
    is_count = all(map(str.isdecimal, large)) and not any(map(str.isdecimal, small))
    if (is_code or is_count) and _largest(large) > _UNLIKE * _largest(small) > 0:
        return False
    return len(body.rows) < 4 or not any(
        all(map(str.isdecimal, counts)) and all(map(_PRICE.fullmatch, prices))
        for counts, prices in ((small, large), (large, small))
    )


def _largest(cells: list[str]) -> float:
    return max(abs(rough_number(cell) or 0.0) for cell in cells)


def _is_matrix_despite_its_diagonal(body: Body) -> bool:
    """By a diagonal with a few slips, by symmetry, or by many columns of like numbers."""
    columns = [body.column(at) for at in body.number_columns]
    size = min(len(columns), len(body.rows))
    if sum(is_void(columns[at][at]) for at in range(size)) > size / 2:
        return True
    if all(columns[a][b] == columns[b][a] for a in range(size) for b in range(a)):
        return True
    sizes = [median(abs(rough_number(cell) or 0.0) for cell in cells) for cells in columns[1:]]
    return len(columns) > _WIDE and max(sizes) <= _UNLIKE * median(sizes)


def _are_numbered_roads(body: Body) -> bool:
    starts, ends, costs = map(body.column, body.number_columns)
    pairs = list(zip(starts, ends, strict=True))
    cities = sorted(set(starts + ends), key=lambda cell: (len(cell), cell))
    loops = [cost for (a, b), cost in zip(pairs, costs, strict=True) if a == b]
    is_network = counts_up(cities) and len(set(pairs)) == len(pairs) > len(cities)
    return is_network and all(map(is_void, loops))


def _choice(title: str, kind: Kind, roles: str, columns: list[int], options: ReadOptions) -> Choice:
    chosen = dict(zip(roles.split(), columns, strict=False))
    return Choice(title, replace(options, kind=kind, columns={**chosen, **options.columns}))


def _no_coordinates(header: Row | None, body: Body, options: ReadOptions) -> TableError:
    axes, numbers = _axes(header, body), body.number_columns
    titles = listed([title_of(header, at) for at in axes or numbers], 5)
    message = Advice(
        f"The table has no coordinates: nothing says that the numbers under {titles} are any, or "
        "are distances. Add the headings x and y, or latitude and longitude, or say what they are.",
        "kind",
        "columns",
    )
    choices = []
    if axes:
        choices += [_choice("They are x and y", Kind.POINTS, "x y", axes, options)]
        if _largest(body.column(axes[0])) <= 90 and _largest(body.column(axes[1])) <= 180:
            title, roles = "They are latitude and longitude", "latitude longitude"
            choices += [_choice(title, Kind.GEOGRAPHIC, roles, axes, options)]
    elif len(numbers) == len(body.rows):
        choices += [_choice("They are a matrix of distances", Kind.MATRIX, "", [], options)]
    return AmbiguityError(message, *choices) if choices else TableError(message)


def _three_numbers(body: Body, options: ReadOptions) -> AmbiguityError:
    numbers = body.number_columns
    readings = [("x, y and z", Kind.POINTS, "x y z"), ("a name, x and y", Kind.POINTS, "name x y")]
    if all(cell.isdecimal() for at in numbers[:2] for cell in body.column(at)):
        readings += [("from, to and cost", Kind.ROADS, "from to cost")]
    if len(body.rows) == 3:
        readings += [("a matrix", Kind.MATRIX, "")]
    return AmbiguityError(
        Advice(
            "The three columns of numbers may be coordinates or distances: "
            f"{'; '.join(title for title, *_ in readings)}. Add headings, or say which.",
            "kind",
            "columns",
        ),
        *(_choice(t.capitalize(), kind, roles, numbers, options) for t, kind, roles in readings),
    )
