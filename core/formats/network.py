"""From listed roads to a matrix, and from a matrix to the shortest ways through it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from core.arrays import Floats, Ints, Matrix
from core.errors import Advice, InputError
from core.files import limits
from core.files.progress import Progress
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.text import plain

_STEPS_A_CALL = 100_000  # roads and cities that one call of scipy may work through
_MOST_STEPS = 20_000_000_000  # cities times roads


class Network:
    """Roads, gathered a batch at a time before the number of cities is known."""

    def __init__(self) -> None:
        self.count = 0
        self._batches: list[tuple[Ints, Ints, Floats]] = []

    def add(self, starts: Ints, ends: Ints, costs: Floats) -> None:
        limits.check_matrix(1 + int(max(starts.max(initial=0), ends.max(initial=0))))
        real = starts != ends
        self.count += int(real.sum())
        if self.count > limits.MOST_ROADS:
            raise InputError(f"There are more than {limits.MOST_ROADS:,} roads, the limit.")
        self._batches.append((starts[real], ends[real], costs[real]))

    def leads_on(self) -> bool:
        """Whether some road starts where another ends."""
        starts, ends = (
            {city for batch in self._batches for city in np.unique(batch[side]).tolist()}
            for side in (0, 1)
        )
        return not starts.isdisjoint(ends)

    def is_connected(self, cities: int) -> bool:
        """Whether the roads join all the cities, in whichever direction."""
        parts = np.arange(cities)
        for starts, ends, _ in self._batches:
            for at in np.flatnonzero(parts[starts] != parts[ends]).tolist():
                parts[parts == parts[starts[at]]] = parts[ends[at]]
        return len(np.unique(parts)) == 1

    def matrix(
        self, order: Sequence[int], two_way: bool | None, warn: Callable[[str], None]
    ) -> tuple[Matrix, bool]:
        """The costs between the cities in that order, and whether roads were taken both ways.

        Unless told, they are where no pair is listed in both directions. A listed direction
        always keeps its own cost.
        """
        places = np.argsort(order)
        batches = [(places[starts], places[ends], costs) for starts, ends, costs in self._batches]
        matrix = np.full((len(order), len(order)), math.nan)
        for starts, ends, costs in batches:
            np.fmin.at(matrix, (starts, ends), costs)
        if any((matrix[starts, ends] != costs).any() for starts, ends, costs in batches):
            warn("Some roads are listed twice with different costs. The cheaper is used.")
        if two_way is None:
            two_way = all(np.isnan(matrix[ends, starts]).all() for starts, ends, _ in batches)
        for starts, ends, _ in batches if two_way else ():
            back = matrix[ends, starts]
            matrix[ends, starts] = np.where(np.isnan(back), matrix[starts, ends], back)
        for row in matrix:
            row[np.isnan(row)] = math.inf
        return matrix, two_way


def missing_roads(distances: Distances) -> int:
    """How many legs have no road, counting each direction."""
    if distances.points is not None:
        return 0
    return sum(int(np.isinf(distances.values[band]).sum()) for band in distances.bands())


def passing_through(instance: Instance, progress: Progress | None = None) -> Instance:
    """The instance in which each leg is a shortest path."""
    from scipy.sparse import csr_array, vstack
    from scipy.sparse.csgraph import dijkstra

    direct, size = instance.distances, instance.size
    if direct.points is not None or instance.predecessors is not None:
        return instance
    if not direct.nonnegative:
        lowest = plain(direct.values.min())
        text = (
            f"Passing through other cities needs costs of zero or more. If {lowest} means no road, "
        )
        raise InputError(Advice(text + "say so.", no_road=lowest))
    if size * (size * size - missing_roads(direct)) > _MOST_STEPS:
        raise InputError("There are too many roads to work out all the shortest ways.")
    blocks = []
    for band in direct.bands():  # by coordinates, since a road that costs nothing is still one
        costs = direct.values[band]
        roads = np.nonzero(np.isfinite(costs))
        blocks.append(csr_array((costs[roads], roads), shape=costs.shape))
    graph = vstack(blocks, format="csr")
    graph.indices, graph.indptr = graph.indices.astype(np.int32), graph.indptr.astype(np.int32)
    matrix, predecessors = np.empty((size, size)), np.empty((size, size), dtype=np.int32)
    height = max(1, _STEPS_A_CALL // (graph.nnz + size))
    for top in range(0, size, height):
        if progress:
            progress(top / size)
        starts = np.arange(top, min(top + height, size))
        matrix[starts], predecessors[starts] = dijkstra(
            graph, indices=starts, return_predecessors=True
        )
    for city in range(size) if direct.symmetric else ():
        matrix[city, :city] = matrix[:city, city]  # a sum taken backwards may round otherwise
    distances = Distances.from_matrix(matrix, copy=False)
    return replace(instance, distances=distances, predecessors=predecessors)
