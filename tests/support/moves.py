"""Doors into inner kernels, so that tests reach their compiled code and not their Python source."""

from core.arrays import Cities
from core.compiled.kernel import kernel
from core.compiled.rng import Rng
from core.methods.local_search.candidates import Candidates
from core.methods.local_search.graph import Graph
from core.methods.local_search.tour.array_tour import Tour
from core.methods.local_search.tour.double_bridge import choose_cuts, double_bridge
from core.methods.local_search.tour.lin_kernighan import improve_next


@kernel
def lin_kernighan_gain(graph: Graph, candidates: Candidates, tour: Tour, trail: Cities) -> float:
    return improve_next(graph, candidates, tour, trail)


@kernel
def double_bridge_loss(
    graph: Graph, candidates: Candidates, tour: Tour, rng: Rng, centre: int, cuts: Cities
) -> float:
    found = choose_cuts(graph, candidates, tour, rng, centre, cuts)
    return double_bridge(graph, tour, cuts) if found else 0.0
