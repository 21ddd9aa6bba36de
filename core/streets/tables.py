"""Puts an instance on real roads, and keeps its tables true when stops are added or moved."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from core.arrays import Ints
from core.errors import InputError
from core.model.distances import Distances
from core.model.generate import check_matrix_size
from core.model.instance import Instance
from core.model.streets import Cost, Streets, Travel
from core.streets.findings import refuse_remote_stops
from core.streets.server import Server, TooManyPlacesError
from core.streets.watch import Watch, unwatched


def awaiting_streets(instance: Instance, source: str, travel: Travel, cost: Cost) -> Instance:
    """The instance on real roads, with every row and column yet to be fetched."""
    if not instance.geographic:
        raise InputError("Real roads need the latitude and longitude of every city.")
    check_matrix_size(size := instance.size)
    unknown = Distances.from_matrix(np.full((size, size), np.inf), copy=False)
    streets = Streets(
        source=source,
        travel=travel,
        cost=cost,
        kilometres=unknown,
        minutes=unknown,
        places=np.full((size, 2), np.nan),
        offsets=np.zeros(size),
    )
    return replace(
        instance,
        distances=unknown,
        display=instance.positions,
        display_geographic=True,
        predecessors=None,
        streets=streets,
    )


def unfetched(instance: Instance) -> Ints:
    """The cities that were added or moved since their rows and columns were fetched."""
    if instance.streets is None:
        return np.zeros(0, np.int64)
    return np.flatnonzero((instance.streets.places != instance.positions).any(axis=1))


def fetched(instance: Instance, server: Server, watch: Watch = unwatched) -> Instance:
    """With the rows and columns of the `unfetched` cities. Every other cost stays as it is."""
    streets, places, new = instance.streets, instance.positions, unfetched(instance)
    if streets is None or places is None or not len(new):
        return instance
    kilometres, minutes = streets.kilometres.matrix(), streets.minutes.matrix()
    offsets, everyone = streets.offsets.copy(), np.arange(instance.size)
    old = np.setdiff1d(everyone, new)
    wanted = [(old, new), (new, everyone)]
    done, cells = 0, len(new) * (len(old) + instance.size)
    while wanted:
        rows, columns = wanted.pop()
        if not len(rows) or len(np.union1d(rows, columns)) > server.most_places:
            wanted += reversed([*_blocks(rows, columns, server.most_places)])
            continue
        try:
            block = server.table(
                places, rows, columns, partial(watch, "Measuring the roads", done / cells)
            )
        except TooManyPlacesError:
            wanted.append((rows, columns))
            continue
        offsets[rows] = block.offsets
        refuse_remote_stops(instance, offsets)
        kilometres[np.ix_(rows, columns)] = block.kilometres
        minutes[np.ix_(rows, columns)] = block.minutes
        done += block.minutes.size
    now = replace(
        streets,
        kilometres=Distances.from_matrix(kilometres, copy=False),
        minutes=Distances.from_matrix(minutes, copy=False),
        places=places,
        offsets=offsets,
    )
    return replace(instance, distances=_keeping_edits(instance, now, old), streets=now)


def with_cost(instance: Instance, cost: Cost) -> Instance:
    """Both tables are at hand, so this asks no server."""
    assert instance.streets is not None
    if cost is instance.streets.cost:
        return instance
    streets = replace(instance.streets, cost=cost)
    return replace(instance, distances=streets.costs, predecessors=None, streets=streets)


def _blocks(rows: Ints, columns: Ints, most_places: int) -> Iterator[tuple[Ints, Ints]]:
    """Squares, or strips where one side is short."""
    height = max(1, min(len(rows), max(most_places // 2, most_places - len(columns))))
    width = most_places - height
    for top in range(0, len(rows), height):
        for left in range(0, len(columns), width):
            yield rows[top : top + height], columns[left : left + width]


def _keeping_edits(instance: Instance, streets: Streets, old: Ints) -> Distances:
    """Between cities that have not moved, a cost that the user typed stands."""
    cells = np.ix_(old, old)
    if np.array_equal(before := instance.distances.values[cells], streets.costs.values[cells]):
        return streets.costs
    matrix = streets.costs.matrix()
    matrix[cells] = before
    return Distances.from_matrix(matrix, copy=False)
