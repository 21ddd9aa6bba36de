"""The genetic algorithm with edge-assembly crossover of Nagata and Kobayashi (2013).

A parent A takes a few legs from a parent B to make each of its children. The child that gains most
for the least loss of the population's diversity, measured as the entropy of its legs, replaces A.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, CityTable, Floats
from core.compiled.kernel import hot, inline, kernel
from core.compiled.rng import Rng, below, shuffle
from core.methods.local_search.candidates import Candidates
from core.methods.local_search.graph import Graph
from core.methods.local_search.tour.eax.ab_cycles import Alternations, decompose, facing
from core.methods.local_search.tour.eax.offspring import (
    CUTS,
    WORK,
    Child,
    clear,
    couple,
    mend,
    take_cycle,
)

_CHILDREN = 20  # of each pair
_MOST_PORTS = 600  # a longer alternating cycle costs much and seldom gains


class Population(NamedTuple):
    """Cycles through the same nodes."""

    order: CityTable  # a row for each member
    place: CityTable  # its inverse
    cost: Floats
    census: CityTable  # a row for each node: its neighbours before and after, in every member


def population_of(cycles: list[Cities], costs: list[float], nodes: int) -> Population:
    population = Population(
        np.array(cycles),
        np.zeros((len(cycles), nodes), np.int32),
        np.array(costs),
        np.zeros((nodes, 2 * len(cycles)), np.int32),
    )
    for member in range(len(cycles)):
        enrol(population, member)
    return population


@kernel
def enrol(population: Population, member: int) -> None:
    """Bring the places and the census up to date with a member's order."""
    order = population.order[member]
    for k in range(len(order)):
        population.place[member, order[k]] = k
        population.census[order[k], 2 * member] = order[k - 1]
        population.census[order[k - 1], 2 * member + 1] = order[k]


@kernel
def breed(
    graph: Graph,
    candidates: Candidates,
    population: Population,
    found: Alternations,
    child: Child,
    rng: Rng,
    line: Cities,
    work: int,
) -> int:
    """Cross each member in line with the next, for about that much work, and say how many."""
    chosen = np.empty(2 * population.order.shape[1], np.int32)
    pairs = child.tally[WORK] = 0
    while pairs + 1 < len(line) and child.tally[WORK] < work:
        a, b = line[pairs], line[pairs + 1]
        count = decompose(found, population.place[a], population.order[b], graph.symmetric, rng)
        _replace_by_best_child(graph, candidates, population, found, child, rng, chosen, a, count)
        child.tally[WORK] += population.order.shape[1] // 2 + 100 * _CHILDREN
        pairs += 1
    return pairs


@inline
def _replace_by_best_child(
    graph: Graph,
    candidates: Candidates,
    population: Population,
    found: Alternations,
    child: Child,
    rng: Rng,
    chosen: Cities,
    a: int,
    cycles: int,
) -> None:
    order, place, picks = population.order[a], population.place[a], found.starts[:cycles]
    for k in range(cycles):
        picks[k] = k
    shuffle(rng, picks)
    best_merit, best_change, length = 0.0, 0.0, 0
    for number in range(min(_CHILDREN, cycles * (cycles - 1))):
        # Each cycle makes a child. Once parents differ in few, so do random sets of cycles.
        first, count = number, 1
        if number >= cycles:
            shuffle(rng, picks)
            first, count = 0, 2 + below(rng, cycles // 2)
        change = 0.0
        for cycle in picks[first : first + count]:
            ports = found.ports[found.bounds[cycle] : found.bounds[cycle + 1]]
            if len(ports) <= _MOST_PORTS:
                change += take_cycle(graph, order, child, ports)
        change += mend(graph, candidates, order, place, child)
        if change < -graph.noise:
            merit = -change / max(1e-9, _entropy_lost(graph, population, order, child))
            if merit > best_merit:
                best_merit, best_change, length = merit, change, _write_joints(child, chosen)
        clear(child)
    if length:
        for k in range(0, length, 2):
            couple(child, chosen[k], chosen[k + 1])
        _become(population, a, child, chosen[: len(order)])
        population.cost[a] += best_change
        clear(child)


@inline
def _write_joints(child: Child, joints: Cities) -> int:
    length = 0
    for front in child.cuts[: child.tally[CUTS]]:
        for port in (np.int64(front), facing(front, len(child.inside))):
            if port < child.mate[port]:
                joints[length], joints[length + 1] = port, child.mate[port]
                length += 2
    return length


@hot
def _entropy_lost(graph: Graph, population: Population, order: Cities, child: Child) -> float:
    """By how much the sum of -f log f over the legs' frequencies falls, if the child replaces A."""
    lost = 0.0
    for front in child.cuts[: child.tally[CUTS]]:
        back = facing(front, len(order))
        if child.mate[front] != back:
            lost += _spread(population, order, front, back, -1, graph.symmetric)
            for port in (facing(back, len(order)), back):
                if port < child.mate[port]:
                    lost += _spread(population, order, port, child.mate[port], 1, graph.symmetric)
    return lost


@hot
def _spread(
    population: Population, order: Cities, port: int, other: int, change: int, symmetric: bool
) -> float:
    """The growth of f log f when the frequency f of the leg between two ports changes by one."""
    row, node, count = population.census[order[port >> 1]], order[other >> 1], 0
    for k in range(len(row)):
        count += (row[k] == node) & (symmetric | ((k ^ port) & 1 == 0))
    now = count + change
    return now * math.log(max(1, now)) - count * math.log(max(1, count))


@hot
def _become(population: Population, member: int, child: Child, spare: Cities) -> None:
    """Write the child over its parent."""
    order, place, port = population.order[member], population.place[member], 0
    size = len(order)
    for k in range(size):
        spare[k] = order[np.uint64(port >> 1)]
        port = child.mate[np.uint64(port ^ 1)]
    for k in range(size):
        place[np.uint32(spare[k])] = k
    for front in child.cuts[: child.tally[CUTS]]:
        for node in (order[front >> 1], order[facing(front, size) >> 1]):
            population.census[node, 2 * member] = spare[place[node] - 1]
            population.census[node, 2 * member + 1] = spare[place[node] + 1 - size]
    for k in range(size):
        order[k] = spare[k]
