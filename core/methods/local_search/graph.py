"""A problem as one weighted graph, in which every rule about legs has become a cost.

The stops keep their numbers. After the cities come two terminals for each route: a head, which
stands where its salesman starts, and a tail, which stands where he ends, or nowhere (reached for
free). The depots themselves take no part.

A big M, larger than any sum of distances, is added to a missing road and taken off a required leg.
So the cheapest routes are feasible if any are, and a sum of legs splits again into violations and a
length. A head and its own tail count as a required leg, which lets one cycle hold all the routes.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, CityTable, Flags, Matrix
from core.compiled.costs import Costs, cost, costs_of, distance
from core.compiled.kernel import hot, inline, kernel
from core.model.problem import Problem

NOWHERE = -1


class Graph(NamedTuple):
    """The nodes of a search, and what the legs between them cost."""

    costs: Costs
    city: Cities  # where each node stands
    special: Flags  # a terminal, or a city with a required or forbidden leg
    fixed: CityTable  # the cities that must come before and after a stop; either way if symmetric
    symmetric: bool  # of the costs
    reversible: bool  # a move may turn stops around, so the graph is undirected
    big_m: float  # a power of two, so that whole costs stay exact
    noise: float  # a smaller gain may be a rounding error


def graph_of(problem: Problem, kinds: Cities) -> Graph:
    """The graph with terminals for a route of each of these kinds."""
    ends = [(kind.start, NOWHERE if kind.end is None else kind.end) for kind in problem.kinds]
    terminals = np.array(ends)[kinds]
    city = np.concatenate([np.arange(problem.size), terminals.ravel()]).astype(np.int32)
    special = np.arange(len(city)) >= problem.size
    special[[end for leg in problem.required_legs + problem.forbidden_legs for end in leg]] = True
    costs = costs_of(problem)
    big_m = 2.0 ** math.ceil(math.log2(4 * len(city) * (_longest_leg(problem) or 1.0)))
    noise = big_m * 2.0**-48
    return Graph(
        costs,
        city,
        special,
        _fixed_edges(problem),
        problem.symmetric,
        problem.reversible,
        big_m,
        noise,
    )


@inline
def head(graph: Graph, route: int) -> int:
    return len(graph.fixed) + 2 * route


@inline
def tail(graph: Graph, route: int) -> int:
    return len(graph.fixed) + 2 * route + 1


@inline
def is_stop(graph: Graph, node: int) -> bool:
    return node < len(graph.fixed)


@inline
def leg(graph: Graph, a: int, b: int) -> float:
    """The cost from one node to another, big M included. It is always finite."""
    if not (graph.special[np.uint64(a)] | graph.special[np.uint64(b)]):
        length = distance(graph.costs, a, b)
        if length < graph.costs.ceiling:
            return length
    return _special_leg(graph, a, b)


@inline
def violations_in(graph: Graph, total: float) -> float:
    """The missing roads in a sum of legs, less the required legs."""
    return float(np.rint(total / graph.big_m))


@kernel
def measure_legs(graph: Graph, starts: Cities, ends: Cities) -> Matrix:
    """Two rows: the violations of each leg, and its length."""
    parts = np.empty((2, len(starts)))
    for k in range(len(starts)):
        total = leg(graph, starts[k], ends[k])
        parts[0, k] = violations_in(graph, total)
        parts[1, k] = total - parts[0, k] * graph.big_m
    return parts


@hot
def _special_leg(graph: Graph, a: int, b: int) -> float:
    size = len(graph.fixed)
    if a >= size and b >= size:
        return -graph.big_m if (a - size) ^ 1 == b - size else graph.big_m
    if not graph.reversible and (
        (a >= size and (a - size) % 2 == 1) or (b >= size and (b - size) % 2 == 0)
    ):
        return 2 * graph.big_m  # out of a tail, or into a head
    start, end = graph.city[a], graph.city[b]
    if start == NOWHERE or end == NOWHERE:
        return 0.0
    length = cost(graph.costs, start, end)
    if length == math.inf:
        length = distance(graph.costs, start, end)  # of two missing roads, prefer the shorter
        return graph.big_m + (length if length < math.inf else 0.0)
    required = graph.fixed[start, 1] == end or graph.fixed[end, 0] == start
    if graph.symmetric and not required:
        required = graph.fixed[start, 0] == end or graph.fixed[end, 1] == start
    return length - graph.big_m if required else length


def _fixed_edges(problem: Problem) -> CityTable:
    """Past two a city they are lost: it is the depot or the end, or there are no routes anyway."""
    fixed = np.full((problem.size, 2), NOWHERE, np.int32)
    for a, b in problem.required_legs:
        if problem.symmetric:
            fixed[a], fixed[b] = (b, fixed[a, 0]), (a, fixed[b, 0])
        else:
            fixed[a, 1], fixed[b, 0] = b, a
    return fixed


def _longest_leg(problem: Problem) -> float:
    """No finite distance is larger in size."""
    distances = problem.instance.distances.capped(math.inf)
    if distances.points is None:
        return _largest_finite(distances.values)
    return 2 * float(distances.rows(slice(0, 1)).max()) + 2 * distances.whole


@kernel
def _largest_finite(matrix: Matrix) -> float:
    largest = 0.0
    for a in range(len(matrix)):
        for b in range(len(matrix)):
            if largest < abs(matrix[a, b]) < math.inf:
                largest = abs(matrix[a, b])
    return largest
