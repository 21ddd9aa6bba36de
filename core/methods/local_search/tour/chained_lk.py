"""Greedy tours, Lin-Kernighan and kicks on a path between fixed ends, a slice at a time."""

import numpy as np

from core.arrays import Cities
from core.methods.local_search.context import Context, Score
from core.methods.local_search.graph import measure_legs
from core.methods.local_search.greedy import greedy_cycle
from core.methods.local_search.tour.array_tour import WORK, Tour, opened, path_of, tour_along
from core.methods.local_search.tour.double_bridge import kick_repeatedly
from core.methods.local_search.tour.lin_kernighan import DEPTH, descend
from core.runs.work import CALL, SLICE, Work

_SECONDS_A_UNIT = 2e-7  # of the work that a tour tallies
_WORK_A_SLICE = int(0.5 * SLICE / _SECONDS_A_UNIT)
_FEWEST_TO_KICK = 8  # nodes
_FIRST_SEGMENT = 4000  # nodes; a long path descends in segments before it does as a whole
_LONGEST_SEGMENT = 120_000


def constructed(context: Context, routes: int, *, varied: bool = False) -> Work[Cities]:
    """A greedy giant tour of that many routes; a `varied` one differs each time."""
    problem, random = context.problem, context.random if varied else None
    favoured = context.assignment
    if varied:
        favoured = favoured[context.random.random(len(favoured)) < 0.5]
    graph, candidates = context.graph, context.candidates
    cycle = yield from greedy_cycle(problem, graph, candidates, routes, favoured, random)
    return opened(cycle, int(np.argmax(cycle == problem.size)), problem.size + 1)


def score_of(context: Context, path: Cities) -> Score:
    """The violations and the length of a giant tour."""
    violations, length = measure_legs(context.graph, path[:-1], path[1:]).sum(axis=1).tolist()
    return violations + len(context.problem.required_legs) + context.routes - 1, length


def typical_leg(context: Context, path: Cities) -> float:
    """The scale of the changes that moves make to a path. It is above zero."""
    lengths = measure_legs(context.graph, path[:-1], path[1:])[1]
    costs = context.candidates.cost[path[1:-1], :4]
    costs = costs[np.abs(costs) < context.graph.big_m / 2]
    lowest = min(0.0, costs.min(initial=0.0))
    near = costs.mean() - lowest if len(costs) else 0.0
    return float(max(np.median(lengths) - lowest, 0.7 * near)) or context.graph.noise * 2.0**36


def descended(context: Context, path: Cities, depth: int = DEPTH) -> Work[None]:
    """Bring a path to a local optimum, in place."""
    segment = _FIRST_SEGMENT if len(path) > 5 * _FIRST_SEGMENT else len(path)
    while True:
        for start in range(0, len(path) - 3, segment):
            part = path[start : start + segment + 1]
            tour = tour_along(part, len(context.graph.city))
            done = False
            while not done:
                done = descend(context.graph, context.candidates, tour, depth, _WORK_A_SLICE)
                part[:] = path_of(tour)
                yield _seconds(tour)
        if segment >= min(len(path), _LONGEST_SEGMENT):
            return
        segment = _LONGEST_SEGMENT


def kicked(
    context: Context, path: Cities, kicks: int, centres: Cities | None = None, heat: float = 0.0
) -> Work[None]:
    """Kick a path that many times, in place, near the centres or anywhere."""
    if len(path) < _FEWEST_TO_KICK:
        return
    graph, monitor = context.graph, context.monitor
    tour = tour_along(path, len(graph.city), settled=True)
    centres = path.copy() if centres is None else centres
    while kicks > 0:
        most = max(1, min(kicks, monitor.iterations_left()))
        made = kick_repeatedly(
            graph,
            context.candidates,
            tour,
            context.rng,
            centres,
            heat,
            most,
            _WORK_A_SLICE,
        )
        monitor.count(iterations=made)
        kicks -= made
        path[:] = path_of(tour)
        yield _seconds(tour)


def _seconds(tour: Tour) -> float:
    return CALL + 2e-10 * len(tour.place) + _SECONDS_A_UNIT * int(tour.tally[WORK])
