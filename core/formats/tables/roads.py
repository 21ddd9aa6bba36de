"""One row a road: where from, where to, its cost, and perhaps that of the way back."""

import math
import re
from dataclasses import replace

import numpy as np

from core.arrays import Floats
from core.errors import Advice
from core.files import limits
from core.formats.network import Network
from core.formats.options import AmbiguityError, Choice, Kind, Row, TableError
from core.formats.tables.headings import meaning
from core.formats.tables.numbers import Numbers
from core.formats.tables.shapes import title_of
from core.formats.tables.sheet import cell_at, cells_at, place
from core.formats.tables.table import Table, Understood, city_names
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.text import counted, name_key

_MISSING = re.compile(r"|NaN|nan|NULL|null|#?N/A|n/a|#[A-Z/0]+[!?]")  # but Nan is a town
_EXPONENT = re.compile(r"[0-9](\.[0-9]+)?[eE]\+0[0-9]")


def read(table: Table) -> Understood:
    columns, header = table.layout.columns, table.layout.header
    costs = [columns[role] for role in ("cost", "reverse_cost") if role in columns]
    numbers, network, cities = table.numbers(costs), Network(), _Cities(table)
    two_way, both = table.options.two_way, len(costs) == 2
    headings = set(map(name_key, header.cells if header and not both else ()))
    if {"oneway", "one way", "one-way", "one_way"} & headings:
        table.source.warn("The column of one-way roads is not used: list each direction instead.")
    for batch in table.batches():
        ends = np.array([[cities.at(row, columns[end]) for end in ("from", "to")] for row in batch])
        for back, column in enumerate(costs):
            values = _costs(table, batch, column, numbers)
            kept = (values >= 0) & (values < math.inf) if both else slice(None)  # as in pgRouting
            network.add(ends[kept, back], ends[kept, 1 - back], values[kept])
    names = cities.names
    limits.check_matrix(len(names))
    _check_network(table, network, len(names))
    order = list(range(len(names)))
    if all(name.isascii() and _whole(name).isdigit() for name in names):
        names = [*map(_whole, names)]
        order.sort(key=lambda city: float(names[city]))  # so that 1 is the first city
    matrix, two_way = network.matrix(order, bool(two_way) if both else two_way, table.source.warn)
    how = "Each road leads both ways" if two_way else "Each road leads one way"
    if both and not two_way:
        how = "Each direction has its own cost, and a negative one closes it"
    elif table.options.two_way is None:
        how += f", since {'no' if two_way else 'some'} pair is listed in both directions"
    return Understood(
        Instance(
            Distances.from_matrix(matrix, copy=False),
            names=city_names([names[city] for city in order]),
        ),
        f"{counted(network.count, 'road')} between {counted(len(names), 'city', 'cities')}. {how}."
        + numbers.remark,
        numbers.decimal,
        two_way,
    )


def _costs(table: Table, batch: list[Row], column: int, numbers: Numbers) -> Floats:
    cells = cells_at(batch, column)
    costs = numbers.read(cells, lambda index: place(batch[index].number, column))
    costs[np.isnan(costs) | (costs == table.options.no_road)] = math.inf
    return costs


def _check_network(table: Table, network: Network, cities: int) -> None:
    """Names beside towns make pairs too, but no city stands on both sides of those."""
    options, header = table.options, table.layout.header
    if options.kind or "from" in options.columns or network.count < 2:
        return
    ends = [table.layout.columns[end] for end in ("from", "to")]
    headed = header and [meaning(cell_at(header, at)) for at in ends] == ["from", "to"]
    signs = (network.leads_on, lambda: network.is_connected(cities))
    if not (any if headed else all)(sign() for sign in signs):
        raise AmbiguityError(
            Advice(
                f"The table has no coordinates, and the columns {title_of(header, ends[0])} and "
                f"{title_of(header, ends[1])} make no network of roads. Add each city's latitude "
                "and longitude. If the rows are roads after all, say so.",
                kind=Kind.ROADS,
            ),
            Choice("They are roads", replace(options, kind=Kind.ROADS)),
        )


def _whole(name: str) -> str:
    """7 for a city's number that went through a float: 7.0, or numpy's 7.000e+00."""
    if _EXPONENT.fullmatch(name) and float(name).is_integer():
        return str(int(float(name)))
    return name.removesuffix(".0") if name[:-2].isdecimal() else name


class _Cities:
    """Numbers the cities as they turn up. Mill and MILL are one city, and so are 7 and 7.0."""

    def __init__(self, table: Table) -> None:
        self.names: list[str] = []
        self._table = table
        self._by_cell: dict[str, int] = {}
        self._by_key: dict[str, int] = {}
        self._by_stem: dict[str, str] = {}  # without a closing mark, which may be a slip

    def at(self, row: Row, column: int) -> int:
        cell = cell_at(row, column)
        if cell not in self._by_cell:
            if _MISSING.fullmatch(name := self._table.sheet.name_in(cell)):
                raise TableError(f"{place(row.number, column)}: the city is missing.")
            key = name_key(_whole(name))
            city = self._by_cell[cell] = self._by_key.setdefault(key, len(self.names))
            if city == len(self.names):
                self.names.append(name)
                if (twin := self._by_stem.setdefault(key.rstrip(".,;:"), name)) != name:
                    self._table.source.warn(f"'{twin}' and '{name}' are taken for two cities.")
            elif _whole(name) != _whole(self.names[city]):
                self._table.source.warn(f"'{name}' is taken for the city '{self.names[city]}'.")
        return self._by_cell[cell]
