"""The routes that pricing chooses from at a node: every one that matters there, and some more.

The relaxation begins loose and is tightened only where the LP leans on it, as in decremental
state-space relaxation: ng-sets grow along the cycles (Roberti and Mingozzi, 2014), and a dormant
resource wakes once it is overrun.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, Flags, FlagTable, Ints
from core.methods.branch_and_price.columns import Columns
from core.methods.branch_and_price.formulation import Formulation
from core.methods.branch_and_price.pricing.graph import ABSENT, Graph, Names
from core.methods.branch_and_price.pricing.labels import first_overruns
from core.methods.branch_and_price.pricing.memory import ng_routes
from core.methods.branch_and_price.rows import Rows

FIRST_NEIGHBOURS, MOST_NEIGHBOURS = 8, 16


class RouteSpace(NamedTuple):
    legs: FlagTable
    neighbours: FlagTable  # [a, b]: a visit to b is remembered at a
    awake: tuple[frozenset[str], ...]  # for each kind, the resources that pricing heeds
    listing: Columns | None = None  # once they are few enough: all the routes that matter

    @property
    def nbytes(self) -> int:
        listed = 0 if self.listing is None else self.listing.nbytes
        return self.legs.nbytes + self.neighbours.nbytes + listed

    def drives(self, columns: Columns) -> Flags:
        """Which columns keep to the legs."""
        column, tails, heads = columns.legs()
        closed = ~self.legs[columns.kind[column] * self.legs.shape[1] + tails, heads]
        return np.equal(np.bincount(column[closed], minlength=columns.size), 0)

    def holds(self, formulation: Formulation, columns: Columns) -> Flags:
        """Which columns pricing could make."""
        held = self.drives(columns) & ng_routes(columns, self.neighbours)
        for kind, graph in enumerate(formulation.graphs):
            his = held & (columns.kind == kind)
            held[his] = _overruns(graph, graph.names(self.awake[kind]), columns.only(his)) == ABSENT
        return held

    def real_routes(self, formulation: Formulation, columns: Columns) -> Flags:
        """Which columns keep every rule, and visit no stop twice."""
        awake = (frozenset(g.names(frozenset(), and_dormant=True)) for g in formulation.graphs)
        strict = self._replace(neighbours=self.neighbours | formulation.is_stop, awake=tuple(awake))
        return strict.holds(formulation, columns)

    def without_legs_of(self, rows: Rows) -> "RouteSpace":
        legs = self.legs.copy()
        for kinds, tails, heads in zip(rows.kinds, rows.tails, rows.heads, strict=True):
            legs &= ~np.outer(np.outer(kinds, tails), heads)
        space, listing = self._replace(legs=legs), self.listing
        return space._replace(listing=listing and listing.only(space.drives(listing)))

    def woken_by(self, formulation: Formulation, support: Columns) -> "RouteSpace | None":
        """None if the columns overrun no dormant resource."""
        awake = list(self.awake)
        for kind, graph in enumerate(formulation.graphs):
            names = graph.names(awake[kind], and_dormant=True)
            overruns = _overruns(graph, names, support.only(support.kind == kind))
            broken = {names[place] for place in overruns[overruns > 0]}
            awake[kind] |= {"duration" if name == "departure" else name for name in broken}
        return None if tuple(awake) == self.awake else self._replace(awake=tuple(awake))

    def without_cycles_of(self, support: Columns) -> "RouteSpace | None":
        """None if there are none that the ng-sets have room to forbid."""
        neighbours = self.neighbours.copy()
        cyclic = np.flatnonzero(~ng_routes(support, np.ones_like(neighbours))).tolist()
        for cycle in sorted((_shortest_cycle(support.stops(k)) for k in cyclic), key=len):
            forgetful = cycle[~neighbours[cycle, cycle[0]]]
            if (neighbours[forgetful].sum(axis=1) < MOST_NEIGHBOURS).all():
                neighbours[forgetful, cycle[0]] = True
        grown = not np.array_equal(neighbours, self.neighbours)
        return self._replace(neighbours=neighbours) if grown else None


def first_space(formulation: Formulation) -> RouteSpace:
    """Each stop remembers the nearest of those that it shares a leg with."""
    cities, stops = formulation.make.cities, formulation.problem.stops
    joined = formulation.legs.reshape(-1, cities, cities).any(axis=0)
    lengths = np.where(joined, formulation.lengths, math.inf)[np.ix_(stops, stops)]
    nearest = np.argsort(np.minimum(lengths, lengths.T), axis=1, kind="stable")
    neighbours = np.diag(formulation.is_stop)
    neighbours[stops[:, None], stops[nearest[:, : FIRST_NEIGHBOURS - 1]]] = True
    awake = tuple(graph.first_awake for graph in formulation.graphs)
    return RouteSpace(formulation.legs, neighbours, awake)


def _overruns(graph: Graph, names: Names, columns: Columns) -> Ints:
    _, tails, heads = columns.legs()
    return first_overruns(graph.direction(names, False), columns, graph.steps(names, tails, heads))


def _shortest_cycle(stops: Cities) -> Cities:
    """From a visit to just before the next visit to the same stop."""
    order = np.argsort(stops, kind="stable")
    spans = np.where(np.diff(stops[order]) == 0, np.diff(order), len(stops))
    first = int(spans.argmin())
    return stops[order[first] : order[first + 1]]
