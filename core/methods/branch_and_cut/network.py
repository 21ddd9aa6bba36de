"""Every variant of the problem as one graph, in which routes are legs that meet given degrees.

The nodes are ports. Where routes may be reversed, a stop is one port and a leg is an edge.
Elsewhere a stop has an entrance and an exit, tied by a leg that is always taken, and an arc joins
an exit to an entrance. Either way a stop's port has degree two.

The last ports are the terminals: the start, the home (the start itself, with edges) and the end
of open routes, which costs nothing to reach if they may end anywhere. Their degrees are those of
the largest fleet. A salesman who is not needed takes the idle leg, straight from the start to his
last terminal, and gives his cost back.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.arrays import Cities, CityTable, Flags, Floats, Ints, Matrix
from core.methods.bounds.counting import fewest_routes
from core.methods.bounds.usable_legs import may_rule_out_legs, usable_legs
from core.model.problem import Problem
from core.model.solution import Routes

ANYWHERE = -1  # the city of the end, where open routes have no given one


class Legs(NamedTuple):
    """Legs in the order of their keys, and how often each must and may be taken."""

    key: Ints  # tail * ports + head, the same in every worker
    tail: Cities
    head: Cities  # never before the tail
    cost: Floats
    lower: Floats
    upper: Floats

    def only(self, chosen: Ints | Flags) -> "Legs":
        return Legs._make(field[chosen] for field in self)

    def find(self, keys: Ints) -> tuple[Ints, Flags]:
        """Where each key is, and whether it is there at all."""
        places = np.minimum(np.searchsorted(self.key, keys), len(self.key) - 1)
        return places, self.key[places] == keys


class Network:
    """The ports of a problem, and the way between its routes and their legs."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        stops, fleet = problem.stops, problem.fleet_sizes[-1]
        open_routes = problem.open_among(fleet)
        self.ports_per_stop = 1 if problem.reversible else 2
        self.start = len(stops) * self.ports_per_stop  # the first terminal
        self.home = self.start + self.ports_per_stop - 1
        self.end = self.home + 1 if open_routes else None
        self.size = (self.end or self.home) + 1
        self.fleet_cost = fleet * problem.salesman_cost

        self.city = np.full(self.size, problem.depot, dtype=np.int32)
        self.city[: self.start] = np.tile(stops, self.ports_per_stop)
        ports = np.arange(self.size, dtype=np.int32)
        self.stop_of = np.where(ports < self.start, ports % len(stops), len(stops))  # by port
        self.degree = np.zeros(self.size)
        self.degree[: self.start] = 2
        self.degree[self.start] += fleet
        self.degree[self.home] += fleet - open_routes
        if self.end is not None:
            self.city[self.end] = ANYWHERE if problem.end is None else problem.end
            self.degree[self.end] = open_routes

        # The limits on a route's stops, with what the other routes leave over or must have.
        most = problem.max_stops or len(stops)
        self.min_stops = max(problem.min_stops, len(stops) - (fleet - 1) * most)
        self.max_stops = min(most, len(stops) - (problem.fleet_sizes[0] - 1) * problem.min_stops)

        # Symmetric costs let a required leg be taken either way, which fixes neither of its arcs.
        self.either_way = (
            problem.required_legs if problem.symmetric and not problem.reversible else ()
        )

        self._exit = np.full(problem.size, -1)
        self._exit[stops] = np.arange(len(stops))
        self._entrance = self._exit + (self.start - len(stops))
        self._exit[problem.depot], self._entrance[problem.depot] = self.start, self.home
        if problem.end is not None:
            self._exit[problem.end] = self.end if problem.reversible else -1
            self._entrance[problem.end] = self.end

    def legs(self) -> Legs | None:
        """All the legs that routes may take, or None if a port or a required leg has none."""
        table = self._cost_table()
        key = np.flatnonzero(table < math.inf)
        tail, head = (part.astype(np.int32) for part in np.divmod(key, self.size))
        legs = Legs(key, tail, head, table.ravel()[key], np.zeros(len(key)), np.ones(len(key)))
        idle = self.problem.fleet_sizes[-1] - fewest_routes(self.problem)
        if not len(key) or idle < 0:
            return None
        if self.problem.reversible and self.min_stops == 1 and self.degree[self.start] > 1:
            legs.upper[head == self.start] = 1 if self.problem.open_routes == "all" else 2
        legs.upper[tail == self.start] = idle
        stops = np.arange(0 if self.problem.reversible else self.problem.stop_count)
        ties = stops * self.size + stops + len(stops)
        fixed = () if self.either_way else self.problem.required_legs
        places, found = legs.find(np.append(ties, self._keys(fixed)))
        legs.lower[places] = 1
        return legs if found.all() and (tail[places] < self.start).all() else None

    def keys_of(self, routes: Routes) -> Ints:
        """The legs between the cities of some routes."""
        return self._keys(tuple(leg for route in routes for leg in pairwise(route)))

    def cities_of(self, legs: Legs) -> CityTable:
        """Where each leg comes from and leads to. A tie stays at its city."""
        ends = self.city[np.column_stack((legs.tail, legs.head))]
        outward = legs.head == self.start
        ends[outward] = ends[outward, ::-1]
        return ends

    def routes_of(self, legs: Legs, taken: Floats) -> list[list[int]]:
        """The walks from the start along legs that are each taken a whole number of times."""
        ways: list[list[int]] = [[] for _ in range(self.size)]
        for leg in np.repeat(np.arange(len(taken)), taken.astype(np.int64)).tolist():
            if (a := int(legs.tail[leg])) < self.start:
                ways[a].append(b := int(legs.head[leg]))
                ways[b].append(a)
        routes = []
        while ways[self.start]:
            walk = [self.start]
            while len(walk) == 1 or walk[-1] < self.start:
                walk.append(ways[walk[-1]].pop())
                ways[walk[-1]].remove(walk[-2])
            cities = self.city[[self.start, *walk[1 :: self.ports_per_stop]]].tolist()
            routes.append(cities[:-1] if cities[-1] == ANYWHERE else cities)
        return routes

    def _cost_table(self) -> Matrix:
        """The cost between two ports, above the diagonal. Only the idle leg may lie on it."""
        problem, stops, matrix = self.problem, self.problem.stops, self.problem.matrix()
        table = np.full((self.size, self.size), math.inf)
        exits, entrances = slice(len(stops)), slice(self.start - len(stops), self.start)
        between = table[exits, entrances]
        between[:] = matrix[stops][:, stops]
        if may_rule_out_legs(problem):
            between[~(usable_legs(problem) | np.eye(len(stops), dtype=bool))] = math.inf
        if problem.reversible:
            between[np.tri(len(stops), dtype=bool)] = math.inf
        table[exits, self.home] = matrix[stops, problem.depot]
        table[entrances, self.start] = matrix[problem.depot, stops]
        if self.end is not None:
            table[exits, self.end] = 0.0 if problem.end is None else matrix[stops, problem.end]
        if len(problem.fleet_sizes) > 1:
            last = self.end if problem.open_routes == "all" else self.home
            table[self.start, last] = -problem.salesman_cost
        return table

    def _keys(self, legs: tuple[tuple[int, int], ...]) -> Ints:
        """Negative for a leg out of the end, which has no exit."""
        cities = np.array(legs, dtype=np.int64).reshape(-1, 2)
        a, b = self._exit[cities[:, 0]], self._entrance[cities[:, 1]]
        return np.asarray(np.minimum(a, b) * self.size + np.maximum(a, b), dtype=np.int64)
