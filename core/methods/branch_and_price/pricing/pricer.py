"""The three questions to one kind's graph: the best routes, the useless legs, and all routes."""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import FlagTable, IntTable, Matrix
from core.methods.branch_and_price.columns import Columns
from core.methods.branch_and_price.pricing.concatenation import (
    Ends,
    concatenate,
    ends_from,
    routes_of,
    turn_alike,
)
from core.methods.branch_and_price.pricing.enumeration import Exits, enumerate_routes
from core.methods.branch_and_price.pricing.graph import ABSENT, Graph, Names
from core.methods.branch_and_price.pricing.labelling import Search, completions_from, label
from core.methods.branch_and_price.pricing.labels import LabelStore
from core.methods.branch_and_price.pricing.memory import Memory
from core.runs.work import Work

LABEL_BYTES = 128 * 2**20  # for each direction
SECONDS_A_LEG = 3e-8  # to set a search up
SECONDS_TO_START = 2e-4
BALANCING = 0.03  # of the main resource's range: how far the midpoint moves at a time


class OutOfRoomError(MemoryError):
    """The labels have reached their cap."""


class Question(NamedTuple):
    kind: int
    graph: Graph
    awake: frozenset[str]
    reduced: Matrix  # by leg; infinite where it may not be taken
    memory: Memory
    symmetric: bool  # a route and its reverse are one, so that the forward labels serve both ways

    @property
    def names(self) -> Names:
        return self.graph.names(self.awake)


class Halves(NamedTuple):
    forward: Search
    backward: Search
    midpoint: float

    def ends(self) -> Ends:
        return ends_from(self.backward.labels, self.forward)


class Pricer:
    """Holds the labels, and the share of the main resource that each kind covers forward."""

    def __init__(self) -> None:
        self._stores = LabelStore(LABEL_BYTES), LabelStore(LABEL_BYTES)
        self._shares: dict[int, float] = {}

    def best_routes(
        self, question: Question, most: int, exact: bool
    ) -> Work[tuple[Columns, float]]:
        """Routes of negative reduced cost, and the least such cost, or 0."""
        halves = yield from self._halves(question, exact)
        forward, backward = halves.forward.labels, halves.backward.labels
        joins = yield from concatenate(halves.forward, halves.ends(), 0.0, any_route=False)
        found = np.flatnonzero(joins.forward != ABSENT)
        best = found[np.argsort(joins.cost[found], kind="stable")[:most]]
        columns = routes_of(forward, backward, joins, best, question.kind)
        if question.symmetric:
            turn_alike(columns)
        elif exact:
            self._balance(question.kind, int(forward.filled.sum()), int(backward.filled.sum()))
        return columns, float(joins.cost.min(initial=0.0))

    def useful_legs(self, question: Question, gap: float) -> Work[tuple[FlagTable, Ends]]:
        """Those on a route within the gap (Irnich and others, 2010), and the labels that end one.

        The labels last until the next question.
        """
        while (halves := (yield from self._both_ways(question, gap))) is None:
            pass
        arcs, ends = halves.forward.arcs, halves.ends()
        joins = yield from concatenate(halves.forward, ends, gap, any_route=True)
        useful = np.zeros(question.reduced.shape, np.bool_)
        useful[arcs.tail, arcs.head] = joins.forward != ABSENT
        return useful | useful.T if question.symmetric else useful, ends

    def _both_ways(self, question: Question, gap: float) -> Work[Halves | None]:
        """The labels over the whole range. Past its half, each side is pruned by the other."""
        halves = yield from self._halves(question, exact=True)
        forward, backward, midpoint = halves
        sides = [(forward, backward, midpoint), (backward, forward, _mirrored(forward, midpoint))]
        for store, (search, other, since) in zip(self._stores, sides, strict=True):
            direction = search.direction
            completions = completions_from(other.labels, direction)
            if not (yield from label(search, since, direction.horizon, completions, gap)):
                _grow(store)
                return None
            if question.symmetric:
                break
        return halves

    def _halves(self, question: Question, exact: bool) -> Work[Halves]:
        direction = question.graph.direction(question.names, False)
        origin, share = direction.origin[0], self._shares.get(question.kind, 0.5)
        midpoint = origin + share * (direction.horizon - origin)
        if question.symmetric:
            midpoint = direction.limit[0] / 2
        forward = yield from self._search(question, False, midpoint, exact)
        if question.symmetric:
            return Halves(forward, forward, midpoint)
        backward = yield from self._search(question, True, _mirrored(forward, midpoint), exact)
        return Halves(forward, backward, midpoint)

    def _search(self, question: Question, back: bool, until: float, exact: bool) -> Work[Search]:
        graph, names, memory = question.graph, question.names, question.memory
        direction, arcs = graph.direction(names, back), graph.arcs(names, question.reduced, back)
        yield SECONDS_TO_START + question.reduced.size * SECONDS_A_LEG
        while True:
            labels = self._stores[back].fresh(direction, arcs, memory)
            search = Search(direction, arcs, memory, labels, exact)
            if (yield from label(search, direction.origin[0], min(until, direction.horizon))):
                return search
            _grow(self._stores[back])

    def _balance(self, kind: int, forward: int, backward: int) -> None:
        if max(forward, backward) > 1.2 * min(forward, backward):
            share = self._shares.get(kind, 0.5) + math.copysign(BALANCING, backward - forward)
            self._shares[kind] = min(max(share, 0.1), 0.9)


def all_routes(
    question: Question, ends: Ends, gap: float, costs: Matrix, tags: IntTable, most_paths: int
) -> Work[Columns | None]:
    """The best route through each set of stops within the gap. None if there are too many."""
    names = question.graph.names(question.awake, and_dormant=True)
    arcs = question.graph.arcs(names, question.reduced, backward=True)
    exits = Exits(arcs, costs[arcs.head, arcs.tail], tags[arcs.head, arcs.tail])
    direction = question.graph.direction(names, False)
    return (yield from enumerate_routes(direction, exits, ends, gap, question.kind, most_paths))


def _mirrored(forward: Search, main: float) -> float:
    return float(forward.direction.limit[0] - main)


def _grow(store: LabelStore) -> None:
    if not store.grow():
        raise OutOfRoomError
