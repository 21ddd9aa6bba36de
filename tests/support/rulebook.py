"""The rules as the manual words them, read from a problem's raw fields.

Nothing here calls the checker, the kinds of salesmen, the schedule or a method.
"""

import math
from itertools import accumulate, pairwise
from types import SimpleNamespace

INF = math.inf
NOISE = 1e-9


def _first(*values):
    """The first that is not blank."""
    return next(value for value in values if value is not None and value == value)


class Rulebook:
    """A salesman is (row, number), and a plan maps those who set out to their stops."""

    def __init__(self, problem):
        self.problem, cities = problem, range(problem.size)
        self.costs = problem.instance.distances.matrix().tolist()
        self.symmetric = problem.instance.distances.symmetric
        self.times = [[self._travel_time(a, b) for b in cities] for a in cities]
        for a, b in problem.forbidden:
            self.costs[a][b] = INF
            if self.symmetric:
                self.costs[b][a] = INF
        self.required = {self._leg(*leg) for leg in problem.required + problem.instance.fixed_legs}
        self.demand = self._column("demand", 0)
        self.service = self._column("service", problem.service)
        self.opens, self.closes = self._column("earliest", -INF), self._column("latest", INF)
        self.skip_cost = self._column("skip_cost", _first(problem.skip_cost, INF))
        self.wanted = getattr(problem.stop_data, "salesman", None) or [()] * problem.size
        self.locks = {(lock.row, lock.number): tuple(lock.stops) for lock in problem.locks}
        self.owner = {pin.city: (pin.row, pin.number) for pin in problem.pins}
        self.owner |= {city: who for who, stops in self.locks.items() for city in stops}
        for city in (*self.owner, *(city for leg in self.required for city in leg)):
            self.skip_cost[city] = INF
        asked = (1, INF) if problem.salesmen == "any" else problem.salesmen
        self.least, self.most = asked if isinstance(asked, tuple) else (asked, asked)
        self.rows = [self._row(place, cells) for place, cells in enumerate(self._table())]
        depots = {city for row in self.rows for city in (row.start, row.end)}
        self.stops = [city for city in cities if city not in depots]
        self.salesmen = [(r, n) for r, row in enumerate(self.rows) for n in range(row.count)]
        self.drivable = not any(set(leg) <= depots for leg in self.required)

    def worth(self, row, stops):
        """The (value, length) of a route for any salesman of a row, or None if he may not."""
        row, objective = self.rows[row], self.problem.objective
        path = (row.start, *stops) if row.end is None else (row.start, *stops, row.end)
        costs = [self.costs[a][b] for a, b in pairwise(path)]
        length = math.fsum(costs)
        if length == INF or not row.min_length - NOISE <= length <= row.max_length + NOISE:
            return None
        if self.required:
            owed = {leg for leg in self.required if leg[0] in stops or leg[1] in stops}
            if not owed <= {self._leg(a, b) for a, b in pairwise(path)}:
                return None
        duration = self.least_duration(row, path) if self._watches_the_time(row) else 0
        if duration == INF or duration > row.max_duration + NOISE:
            return None
        if objective == "bottleneck":
            return max(costs), length
        return duration if objective == "longest-day" else length + row.cost, length

    def may_serve(self, row, stops):
        """The rules that do not depend on the order."""
        row = self.rows[row]
        return (
            row.min_stops <= len(stops) <= row.max_stops
            and sum(self.demand[city] for city in stops) <= row.capacity + NOISE
            and all(row.name in (self.wanted[city] or [row.name]) for city in stops)
        )

    def keeps_pins(self, salesman, stops):
        """Whether he serves all who are tied to him, and nobody who is tied to another."""
        his = {city for city, owner in self.owner.items() if owner == salesman}
        return his == self.owner.keys() & set(stops)

    def must_set_out(self, salesman):
        problem = self.problem
        is_open = self.rows[salesman[0]].end != problem.depot
        counted = is_open and not problem.fleet and problem.open_routes != "all"
        return counted or salesman in self.owner.values()

    def value(self, plan):
        """The value of a plan, or None if it breaks a rule."""
        visited = [city for stops in plan.values() for city in stops]
        worths = [self.worth(row, stops) for (row, _), stops in plan.items()]
        skipping = sum(self.skip_cost[city] for city in self.stops if city not in visited)
        if not (
            self.drivable
            and self.least <= len(plan) <= self.most
            and len(visited) == len(set(visited))
            and skipping < INF
            and all(worths)
            and all(who in plan for who in self.salesmen if self.must_set_out(who))
            and all(self.may_serve(who[0], stops) for who, stops in plan.items())
            and all(self.keeps_pins(who, stops) for who, stops in plan.items())
            and all(tuple(plan[who]) == stops for who, stops in self.locks.items())
        ):
            return None
        values = [value for value, _ in worths]
        return sum(values) + skipping if self.problem.objective == "total" else max(values)

    def least_duration(self, row, path):
        """Tries the start of the shift, and each departure that meets a window's edge exactly."""
        visits = [(self.opens[city], self.closes[city], self.service[city]) for city in path[1:]]
        if row.end is not None:
            visits[-1] = (-INF, self.closes[row.end], 0)
        legs = [self.times[a][b] for a, b in pairwise(path)]

        def duration(departure):
            now = departure
            for leg, (opens, closes, service) in zip(legs, visits, strict=True):
                now = max(now + leg, opens)
                if now > closes + NOISE:
                    return INF
                now += service
            return now - departure if now <= row.latest + NOISE else INF

        earliest = max(row.earliest, self.opens[row.start])
        if duration(earliest) == INF:
            return INF
        done = accumulate(leg + visit[2] for leg, visit in zip(legs, visits, strict=True))
        edges = {
            edge - (time - service)
            for time, (opens, closes, service) in zip(done, visits, strict=True)
            for edge in (opens, closes)
        }
        return min(map(duration, {earliest, *(edge for edge in edges if earliest < edge < INF)}))

    def _watches_the_time(self, row):
        limited = min(row.latest, row.max_duration, *self.closes) < INF
        return limited or self.problem.objective == "longest-day"

    def _travel_time(self, a, b):
        problem = self.problem
        if problem.durations is None:
            return self.costs[a][b] * (60 / problem.speed if problem.speed else 1)
        way = pairwise(problem.instance.way(a, b))
        return sum(float(problem.durations.between(*road)) for road in way)

    def _leg(self, a, b):
        return (b, a) if self.symmetric and b < a else (a, b)

    def _column(self, name, blank):
        cells = getattr(self.problem.stop_data, name, None)
        cells = [None] * self.problem.size if cells is None else cells.tolist()
        return [_first(cell, blank) for cell in cells]

    def _table(self):
        """Without a table, those who return come first, and then those who do not."""
        problem = self.problem
        if problem.fleet:
            return [vars(row) for row in problem.fleet]
        open_routes = 0 if problem.open_routes == "all" else problem.open_routes
        stops = problem.size - 1 - (problem.end is not None)
        most = self.most if self.most < INF else max(1, stops, open_routes)
        open_routes = most if problem.open_routes == "all" else open_routes
        end = _first(problem.end, "anywhere")
        rows = [{"count": most - open_routes}, {"count": open_routes, "end": end}]
        return [row for row in rows if row["count"]]

    def _row(self, place, cells):
        problem = self.problem
        start = _first(cells.get("start"), problem.depot)
        end = _first(cells.get("end"), start)
        earliest, latest = problem.shift or (0, INF)
        blanks = {
            "capacity": _first(problem.capacity, INF),
            "earliest": earliest,
            "latest": latest,
            "max_duration": _first(problem.max_duration, INF),
            "min_length": _first(problem.min_length, -INF),
            "max_length": _first(problem.max_length, INF),
            "min_stops": problem.min_stops,
            "max_stops": _first(problem.max_stops, INF),
            "cost": problem.salesman_cost,
        }
        return SimpleNamespace(
            name=cells.get("name") or str(place + 1),
            count=cells["count"],
            start=start,
            end=None if end == "anywhere" else end,
            **{name: _first(cells.get(name), blank) for name, blank in blanks.items()},
        )
