"""Kicks on a huge tour, one segment at a time, shared among the workers without a word.

Each worker starts at a place of its own. Two tours that differ only within segments pass the same
nodes between the same two places again and again, so a splice takes the shorter way from each.
That is the simplest case of partition crossover (Whitley, Hains and Howe, 2009).
"""

import numpy as np

from core.arrays import Cities, Floats
from core.methods.local_search.context import Context
from core.methods.local_search.graph import Graph, measure_legs
from core.methods.local_search.paths import giant_tour_of, stops_of
from core.methods.local_search.tour.chained_lk import kicked, score_of
from core.runs.work import Work

_SEGMENT = 10_000  # nodes; longer ones make reversals dear, and shorter ones lose neighbours
_NODES_A_KICK = 25


def kick_segments(context: Context) -> Work[None]:
    """Go once around the best tour, and splice in what the others have found on the way."""
    monitor, path = context.monitor, context.best.copy()
    segment = int(_SEGMENT * context.random.uniform(0.7, 1.3))
    starts = np.arange(-context.random.integers(segment // 2), len(path), segment)
    for start in np.roll(starts, -(len(starts) * monitor.worker // monitor.workers)):
        part = path[max(0, start) : start + segment + 1]
        try:
            yield from kicked(context, part, len(part) // _NODES_A_KICK)
        finally:
            if routes := context.news():
                path = spliced(
                    context.graph,
                    path,
                    giant_tour_of(context.graph, stops_of(context.problem, routes)),
                )
            context.offer(path, score_of(context, path))


def spliced(graph: Graph, ours: Cities, theirs: Cities) -> Cities:
    """Their giant tour, with our way wherever it is a shorter one through the same nodes."""
    ours = ours.copy()
    ours[ours >= len(graph.fixed)] = theirs[theirs >= len(graph.fixed)]
    place, places = np.empty(len(graph.city), np.int64), np.arange(len(ours))
    place[theirs] = places
    meetings = np.flatnonzero((ours == theirs) & (np.maximum.accumulate(place[ours]) == places))
    savings = np.add.reduceat(_costs(graph, theirs) - _costs(graph, ours), meetings[:-1])
    shorter = np.append(np.repeat(savings > 0, np.diff(meetings)), False)
    return np.where(shorter, ours, theirs)


def _costs(graph: Graph, path: Cities) -> Floats:
    violations, lengths = measure_legs(graph, path[:-1], path[1:])
    return np.asarray(violations * graph.big_m + lengths)
