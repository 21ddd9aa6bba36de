"""Kicks on a huge tour, one segment at a time. The workers divide the tour between them.

After each lap over its own part, a worker sends its tour to the others. Two tours that differ only
within parts pass the same nodes between the same two places again and again, so a splice takes the
shorter way from each. That is the simplest case of partition crossover
(Whitley, Hains and Howe, 2009).
"""

from typing import cast

import numpy as np

from core.arrays import Cities, Floats
from core.methods.local_search.context import Context
from core.methods.local_search.graph import Graph, measure_legs
from core.methods.local_search.paths import giant_tour_of, stops_of
from core.methods.local_search.tour.chained_lk import kicked, score_of
from core.runs.work import Work

_SEGMENT = 10_000  # nodes; longer ones make reversals dear, and shorter ones lose neighbours
_GROWTH = 10  # laps in which a segment grows by that much, for the gains in short ones run out
_NODES_A_KICK = 25
_PATIENCE = 4  # laps
TOPIC = "segments"


class SegmentKicks:
    """A worker that has long sent no tour is busy with something else, and has no part."""

    def __init__(self, context: Context) -> None:
        self._context, self._laps = context, 0
        self._heard = dict.fromkeys(context.monitor.peers(), 0)  # in which lap

    def lap(self) -> Work[None]:
        """Go once over this worker's part of the best tour."""
        context, monitor = self._context, self._context.monitor
        path, self._laps = context.best.copy(), self._laps + 1
        others = [peer for peer, lap in self._heard.items() if lap + _PATIENCE >= self._laps]
        rank, parts = sum(peer < monitor.worker for peer in others), 1 + len(others)
        first, last = ((len(path) - 1) * k // parts for k in (rank, rank + 1))
        segment = int(_SEGMENT * (1 + self._laps / _GROWTH) * context.random.uniform(0.7, 1.3))
        for start in range(first - context.random.integers(segment // 2), last, segment):
            part = path[max(first, start) : min(start + segment, last) + 1]
            try:
                yield from _kicked_at_long_legs(context, part)
            finally:
                path = self._with_news(path)
                context.offer(path, score_of(context, path))
        for peer in monitor.peers():
            if peer in others or self._laps % _PATIENCE == 0:
                monitor.send(TOPIC, path, to=peer)

    def _with_news(self, path: Cities) -> Cities:
        context = self._context
        for peer, theirs in dict(context.monitor.receive(TOPIC)).items():
            path, self._heard[peer] = spliced(context.graph, path, cast(Cities, theirs)), self._laps
        if routes := context.news():
            theirs = giant_tour_of(context.graph, stops_of(context.problem, routes))
            path = spliced(context.graph, path, theirs)
        return path


def _kicked_at_long_legs(context: Context, part: Cities) -> Work[None]:
    """Half the kicks go anywhere, and half by a leg's excess over its start's second candidate."""
    if kicks := len(part) // _NODES_A_KICK:
        lengths = measure_legs(context.graph, part[:-1], part[1:])[1]
        excess = np.maximum(lengths - np.abs(context.candidates.cost[part[:-1], 1]), 0)
        weights = excess + (excess.mean() or 1.0)
        centres = context.random.choice(part[:-1], len(part), p=weights / weights.sum())
        yield from kicked(context, part, kicks, centres)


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
