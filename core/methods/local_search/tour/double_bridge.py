"""Chained Lin-Kernighan (Martin, Otto and Felten, 1991): kick, descend, undo what did not pay.

A kick is a double bridge, which no chain of sequential moves takes back. Its four cuts lie a short
random walk apart, so that the repair is local and costs the same on a problem of any size.
"""

import math

import numpy as np

from core.arrays import Cities
from core.compiled.kernel import hot, kernel
from core.compiled.rng import Rng, below, fraction
from core.methods.local_search.candidates import Candidates
from core.methods.local_search.graph import NOWHERE, Graph, leg
from core.methods.local_search.tour.array_tour import (
    OUTSIDE,
    REVERSALS,
    WAITING,
    WORK,
    Tour,
    beside,
    closes,
    enqueue,
    exchange,
    steps,
    undo,
    way_to,
)
from core.methods.local_search.tour.lin_kernighan import DEPTH, STEP, improve_next

_LONGEST_WALK = 60
_TRIES = 20  # walks to find four cuts


@kernel
def kick_repeatedly(
    graph: Graph,
    candidates: Candidates,
    tour: Tour,
    rng: Rng,
    centres: Cities,
    temperature: float,
    most: int,
    work: int,
) -> int:
    """Kick near the centres, `most` times or for about that much work, and say how often."""
    trail, cuts = np.empty(STEP * DEPTH, np.int32), np.empty(4, np.int32)
    count = tour.tally[WORK] = 0
    while count < most and tour.tally[WORK] < work:
        count += 1
        tour.tally[WORK] += _LONGEST_WALK
        tour.tally[REVERSALS] = 0
        centre = centres[below(rng, len(centres))]
        if not choose_cuts(graph, candidates, tour, rng, centre, cuts):
            continue
        loss = double_bridge(graph, tour, cuts)
        while tour.tally[WAITING] > 0:
            loss -= improve_next(graph, candidates, tour, trail)
        if loss > graph.noise - temperature * math.log(1.0 - fraction(rng)):
            undo(tour, 0)
    return count


@hot
def choose_cuts(
    graph: Graph,
    candidates: Candidates,
    tour: Tour,
    rng: Rng,
    node: int,
    cuts: Cities,
) -> bool:
    """Find four nodes whose onward legs may be cut, and list them in the order of travel."""
    way, count = way_to(tour, tour.last, tour.first), 0
    for _ in range(_TRIES):
        onward = beside(tour, node, way)
        fits = not closes(tour, node, onward) and leg(graph, node, onward) > -graph.big_m / 2
        for k in range(count):
            fits &= cuts[k] != node
        if fits:
            slot, along = count, steps(tour, tour.first, node, way)
            while slot > 0 and steps(tour, tour.first, cuts[slot - 1], way) > along:
                cuts[slot] = cuts[slot - 1]
                slot -= 1
            cuts[slot] = node
            count += 1
            if count == 4:
                return True
        for _ in range(1 + below(rng, _LONGEST_WALK)):
            near = candidates.node[node, below(rng, candidates.node.shape[1])]
            stays = near != NOWHERE and tour.place[near] != OUTSIDE
            node = near if stays else beside(tour, node, way)
    return False


@hot
def double_bridge(graph: Graph, tour: Tour, cuts: Cities) -> float:
    """Swap the first and the third of the segments between the cuts, and return the loss."""
    way, loss = way_to(tour, tour.last, tour.first), 0.0
    for k in range(4):
        onward = beside(tour, cuts[k], way)
        loss += leg(graph, cuts[k ^ 2], onward) - leg(graph, cuts[k], onward)
        enqueue(tour, cuts[k])
        enqueue(tour, onward)
    a, b, c, d = cuts[0], cuts[1], cuts[2], cuts[3]
    a2, b2 = beside(tour, a, way), beside(tour, b, way)
    c2, d2 = beside(tour, c, way), beside(tour, d, way)
    exchange(tour, a, a2, d, d2)
    exchange(tour, a, d, c2, c)
    exchange(tour, d, c, b2, b)
    exchange(tour, c, b, a2, d2)
    return loss
