"""The search of Lin and Kernighan (1973), in steps of sequential 3-opt moves.

A chain takes out the leg (t1, t2). Each step then brings in (t2, t3) and (t4, t5) and takes out
(t3, t4) and (t5, t6). If closing with (t6, t1) shortens the tour, the chain ends. If no step does,
the most promising one is made, t6 becomes t2, and the chain goes on while its gain stays positive.

On a directed graph the only step is the or-3opt move, which swaps two segments, reversing none.
Chains run against the direction of travel there, so every leg leads from an even t to an odd one.
"""

import math

import numpy as np

from core.arrays import Cities
from core.compiled.kernel import hot, inline, kernel
from core.methods.local_search.candidates import Candidates
from core.methods.local_search.graph import Graph, leg
from core.methods.local_search.tour.array_tour import (
    JOURNAL_SIZE,
    OUTSIDE,
    REVERSALS,
    WAITING,
    WORK,
    Tour,
    beside,
    closes,
    dequeue,
    enqueue,
    exchange,
    steps,
    undo,
    way_to,
)

NONE = -1
DEPTH = 20  # the most steps in a chain
STEP = 5  # a trail holds t2 to t6 of each step of a chain


@kernel
def descend(graph: Graph, candidates: Candidates, tour: Tour, depth: int, work: int) -> bool:
    """Do about that much work on the queue, in chains of `depth` steps. Is the queue empty?"""
    trail = np.empty(STEP * depth, np.int32)
    tour.tally[WORK] = 0
    while tour.tally[WAITING] > 0 and tour.tally[WORK] < work:
        tour.tally[REVERSALS] = 0
        improve_next(graph, candidates, tour, trail)
    return bool(tour.tally[WAITING] == 0)


@hot
def improve_next(graph: Graph, candidates: Candidates, tour: Tour, trail: Cities) -> float:
    """Try chains from both legs of the next node in the queue, and return what was gained."""
    t2 = dequeue(tour)
    if tour.tally[REVERSALS] + len(trail) > JOURNAL_SIZE:
        return 0.0
    way = way_to(tour, tour.last, tour.first)
    after, before = beside(tour, t2, way), beside(tour, t2, -way)
    for side in range(2 if graph.reversible else 1):
        t1 = before if side else after
        gain = 0.0 if closes(tour, t1, t2) else _chain(graph, candidates, tour, trail, t1, t2)
        if gain > 0:
            return gain
    return 0.0


@inline
def _chain(
    graph: Graph, candidates: Candidates, tour: Tour, trail: Cities, t1: int, t2: int
) -> float:
    kept, gain = tour.tally[REVERSALS], leg(graph, t2, t1)
    for top in range(0, len(trail), STEP):
        gain, closed = _choose_step(graph, candidates, tour, trail, top, t1, t2, gain)
        if not closed and (gain <= 0 or top + STEP == len(trail)):
            break
        _make_step(tour, t1, t2, trail[top + 1], trail[top + 2], trail[top + 3], trail[top + 4])
        if closed:
            enqueue(tour, t1)
            for k in range(top + STEP):
                if trail[k] != NONE:
                    enqueue(tour, trail[k])
            return gain
        t2 = trail[top + 4]
    undo(tour, kept)
    return 0.0


@inline
def _choose_step(
    graph: Graph,
    candidates: Candidates,
    tour: Tour,
    trail: Cities,
    top: int,
    t1: int,
    t2: int,
    gain: float,
) -> tuple[float, bool]:
    """Note the first step that closes with a gain, or else the one that leaves the most gain."""
    way, most = way_to(tour, t1, t2), -math.inf
    for i in range(candidates.node.shape[1]):
        t3, g1 = candidates.node[t2, i], gain - candidates.cost[t2, i]
        if g1 <= graph.noise:
            break
        if tour.place[t3] == OUTSIDE or t3 == t1 or t3 == beside(tour, t2, way):
            continue
        reach = steps(tour, t2, t3, way)
        for turn in range(-1 if graph.reversible else 1, 2, 2):
            # With t4 beyond t3, the stretch from t2 to t3 is a loop that t5 must break.
            t4, looped = beside(tour, t3, turn * way), turn > 0
            if closes(tour, t3, t4):
                continue
            g2 = g1 + leg(graph, t4, t3)
            profit = 0.0 if looped else g2 - leg(graph, t4, t1)
            if profit > graph.noise:
                _note(trail, top, t2, t3, t4, NONE, NONE)
                return profit, True
            tour.tally[WORK] += 1
            for j in range(candidates.node.shape[1]):
                t5, g3 = candidates.node[t4, j], g2 - candidates.cost[t4, j]
                if g3 <= graph.noise:
                    break
                if tour.place[t5] == OUTSIDE or t1 == t5 or t3 == t5:
                    continue
                inside = steps(tour, t2, t5, way) < reach
                for k in range(_choices_of_t6(inside, looped, graph.reversible)):
                    t6 = beside(tour, t5, way if inside and k == 0 else -way)
                    if t1 == t6 or t4 == t6 or closes(tour, t5, t6):
                        continue
                    g4 = g3 + leg(graph, t6, t5)
                    profit = g4 - leg(graph, t6, t1)
                    if profit > graph.noise:
                        _note(trail, top, t2, t3, t4, t5, t6)
                        return profit, True
                    if g4 > most and not _brought_in(trail, top, t5, t6):
                        most = g4
                        _note(trail, top, t2, t3, t4, t5, t6)
    return most, False


@inline
def _choices_of_t6(inside: bool, looped: bool, reversible: bool) -> int:
    """How many of t5's two neighbours leave a tour. `inside` says that t5 lies from t2 to t3."""
    if not inside:
        return 0 if looped else 1
    return 2 if looped and reversible else 1


@inline
def _note(trail: Cities, top: int, t2: int, t3: int, t4: int, t5: int, t6: int) -> None:
    trail[top], trail[top + 1], trail[top + 2], trail[top + 3], trail[top + 4] = t2, t3, t4, t5, t6


@inline
def _brought_in(trail: Cities, top: int, a: int, b: int) -> bool:
    """Whether an earlier step of the chain brought in this leg."""
    for step in range(0, top, STEP):
        for k in (step, step + 2):
            if trail[k] + trail[k + 1] == a + b and (trail[k] == a or trail[k] == b):
                return True
    return False


@hot
def _make_step(tour: Tour, t1: int, t2: int, t3: int, t4: int, t5: int, t6: int) -> None:
    way = way_to(tour, t1, t2)
    if t4 != beside(tour, t3, way):
        exchange(tour, t2, t1, t3, t4)
        if t5 != NONE:
            exchange(tour, t4, t1, t5, t6)
    elif t6 == beside(tour, t5, way):
        exchange(tour, t1, t2, t3, t4)
        exchange(tour, t1, t3, t6, t5)
        exchange(tour, t3, t5, t2, t4)
    else:
        exchange(tour, t1, t2, t6, t5)
        exchange(tour, t2, t5, t3, t4)
