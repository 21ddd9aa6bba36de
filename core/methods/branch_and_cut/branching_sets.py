"""Sets of stops to branch on: routes cross such a set twice, or at least four times.

Under capacities this splits a node far more evenly than a single leg does, most of all for a heavy
set that the LP crosses about three times (Augerat, 1995; Lysgaard, Letchford and Eglese, 2004).
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Cities, FlagTable, Floats
from core.compiled.kernel import kernel
from core.methods.branch_and_cut.network import Legs, Network
from core.methods.branch_and_cut.separation.capacity import Resource
from core.methods.branch_and_cut.separation.graph import Graph, graph_of
from core.methods.branch_and_cut.separation.growth import grow, growth_for
from core.methods.branch_and_cut.separation.route_limits import seeds_in

TARGET = 2.9  # crossings
WIDTH = 0.7  # how far from it a candidate may be
MOST_OVERLAP = 0.7  # between two candidates, as a share of their union


class SetLimit(NamedTuple):
    """At one node, `weight` times the legs across a set of ports is at least `rhs`."""

    members: tuple[int, ...]
    weight: int  # 1 or -1
    rhs: int

    @property
    def trivial_rhs(self) -> int:
        """What holds at every node, since a stop's port has degree two."""
        return 0 if self.weight > 0 else -2 * len(self.members)


def set_candidates(
    network: Network, legs: Legs, x: Floats, resource: Resource, most: int
) -> list[tuple[SetLimit, SetLimit]]:
    """The two sides of each of the most promising sets."""
    stops = graph_of(network.stop_of, legs.tail, legs.head, x)
    seeds = seeds_in(stops)
    sets, promise = np.zeros((len(seeds), len(stops.degree)), np.bool_), np.zeros(len(seeds))
    _grow_candidates(stops, seeds, resource, sets, promise)
    chosen: list[int] = []
    for index in np.argsort(-promise, kind="stable")[: np.count_nonzero(promise)]:
        shared, joint = (f(sets[chosen], sets[index]).sum(axis=1) for f in (np.minimum, np.maximum))
        if len(chosen) < most and (shared <= MOST_OVERLAP * joint).all():
            chosen.append(index)
    ports = (tuple(np.flatnonzero(each[network.stop_of]).tolist()) for each in sets[chosen])
    return [(SetLimit(members, -1, -2), SetLimit(members, 1, 4)) for members in ports]


@kernel
def _grow_candidates(
    stops: Graph, seeds: Cities, resource: Resource, sets: FlagTable, promise: Floats
) -> None:
    """The best set grown from each seed: the heaviest, and the nearest to the target."""
    growth = growth_for(stops)
    for index in range(len(seeds)):
        load, best = 0.0, 0
        for size in range(1, grow(stops, seeds[index], growth) + 1):
            load += resource.demand[growth.order[size - 1]]
            miss = abs(growth.onward[size] + growth.homeward[size] - TARGET)
            if miss < WIDTH and load * (WIDTH - miss) > promise[index]:
                best, promise[index] = size, load * (WIDTH - miss)
        for stop in growth.order[:best]:
            sets[index, stop] = True
