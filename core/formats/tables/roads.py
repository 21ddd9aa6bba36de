"""One row a road: where from, where to, and its cost."""

import math

import numpy as np

from core.formats.network import Network
from core.formats.options import Row, TableError
from core.formats.tables.sheet import cell_at, place
from core.formats.tables.table import Table, Understood, city_names
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.text import counted, name_key


def read(table: Table) -> Understood:
    columns, header = table.layout.columns, table.layout.header
    numbers, network, cities = table.numbers([columns["cost"]]), Network(), _Cities(table)
    if header and {"oneway", "one way", "one-way", "one_way"} & set(map(name_key, header.cells)):
        table.source.warn("The column of one-way roads is not used: list each direction instead.")
    for batch in table.batches():
        ends = np.array([[cities.at(row, columns[end]) for end in ("from", "to")] for row in batch])

        def where(index: int, rows: list[Row] = batch) -> str:
            return place(rows[index].number, columns["cost"])

        costs = numbers.read([cell_at(row, columns["cost"]) for row in batch], where)
        costs[np.isnan(costs) | (costs == table.options.no_road)] = math.inf
        network.add(ends[:, 0], ends[:, 1], costs)
    names = cities.names
    order = list(range(len(names)))
    if all(name.isascii() and name.isdigit() for name in names):  # so that 1 is the first city
        order.sort(key=lambda city: float(names[city]))
    matrix, two_way = network.matrix(order, table.options.two_way, table.source.warn)
    how = "Each road leads both ways" if two_way else "Each road leads one way"
    if table.options.two_way is None:
        how += f", since {'no' if two_way else 'some'} pair is listed in both directions"
    return Understood(
        Instance(
            Distances.from_matrix(matrix, copy=False),
            names=city_names([names[city] for city in order]),
        ),
        f"{counted(network.count, 'road')} between {counted(len(names), 'city', 'cities')}. {how}.",
        numbers.decimal,
        two_way,
    )


class _Cities:
    """Numbers the cities as they turn up. Spellings that differ only in case are one city."""

    def __init__(self, table: Table) -> None:
        self.names: list[str] = []
        self._table = table
        self._by_cell: dict[str, int] = {}
        self._by_key: dict[str, int] = {}

    def at(self, row: Row, column: int) -> int:
        cell = cell_at(row, column)
        if cell not in self._by_cell:
            if not (name := self._table.sheet.name_in(cell)):
                raise TableError(f"{place(row.number, column)}: the city is missing.")
            city = self._by_cell[cell] = self._by_key.setdefault(name_key(name), len(self.names))
            if city == len(self.names):
                self.names.append(name)
            elif name != self.names[city]:
                self._table.source.warn(f"'{name}' is taken for the city '{self.names[city]}'.")
        return self._by_cell[cell]
