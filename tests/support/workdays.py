"""Small problems that mix every rule of a working day with the others.

Routes are drawn first, and the rules are then laid closely around them, now and then too closely.
So most problems are feasible, and few of them in the way that would be best without the rules.
"""

import math
from itertools import pairwise

import numpy as np
from hypothesis import strategies as st

from core.model.distances import Distances
from core.model.fleet import ANYWHERE, FleetRow, Lock, Pin
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.problem import Objective, Problem
from core.model.stop_data import StopData

METRICS = (Metric.EUCLIDEAN, Metric.ROUNDED_EUCLIDEAN, Metric.TENTHS_EUCLIDEAN)


def random_workday(seed, most_stops=6, objectives=tuple(Objective), *, least_stops=1, risk=0.03):
    """`risk` is the chance of each limit to be too tight. Even at 0, a few are infeasible."""
    return _Draw(seed, least_stops, most_stops, objectives, risk).problem()


def small_workdays(**scope):
    """A strategy for `random_workday`; a failure prints the seed that makes its problem."""
    return st.integers(0, 2**32).map(lambda seed: random_workday(seed, **scope))


class _Draw:
    def __init__(self, seed, least_stops, most_stops, objectives, risk):
        self.random, self.risk = np.random.default_rng(seed), risk
        self.settings = {"objective": self.pick(objectives)}
        self.stop_count = max(self.some(least_stops, most_stops) for _ in range(3))
        self.tabled, self.columns = self.chance(0.6), {}
        self.timed = self.chance(0.65) or self.settings["objective"] == Objective.LONGEST_DAY

    def problem(self):
        self.draw_fleet()
        self.draw_routes()
        self.draw_costs()
        self.limit("length", [sum(self.costs[leg] for leg in pairwise(p)) for p in self.paths])
        self.limit("stops", [len(stops) for stops in self.plan.values()])
        self.draw_loads()
        if self.timed:
            self.draw_times()
        if self.settings["objective"] == Objective.TOTAL:
            self.draw_prices()
        self.draw_ties()
        fleet = tuple(FleetRow(**row) for row in self.rows) if self.tabled else None
        data = StopData(**self.columns)
        return Problem(Instance(self.distances), fleet=fleet, stop_data=data, **self.settings)

    def chance(self, share):
        return self.random.random() < share

    def some(self, low, high):
        return int(self.random.integers(low, high + 1))

    def pick(self, choices):
        return choices[self.some(0, len(choices) - 1)]

    def slack(self, scale):
        return -self.some(1, scale) if self.chance(self.risk) else self.pick([0, 1, 2]) * scale // 2

    def column(self, name):
        return self.columns.setdefault(name, [None] * self.size)

    def draw_fleet(self):
        """The rows, and the salesmen who set out."""
        routes = self.some(1, min(self.stop_count, 3 + self.stop_count // 6))
        spare = self.pick([0, 0, 1, 2])
        if self.tabled:
            counts = self.random.multinomial(routes + spare, [1 / (n := self.some(1, 3))] * n)
            starts = [self.some(0, 2) for _ in counts]
            ends = [self.pick([start, start, ANYWHERE, self.some(0, 2)]) for start in starts]
        else:
            open_routes = self.pick([0, 0, 0, self.some(1, routes), "all"])
            opened = routes + spare if open_routes == "all" else open_routes
            counts, starts = [routes + spare - opened, opened], [0, 0]
            ends = [0, self.pick([ANYWHERE, 1]) if opened else 0]
        depots = sorted({*starts, *ends} - {ANYWHERE})
        self.size = self.stop_count + len(depots)
        cities = self.random.permutation(self.size).tolist()
        city = {ANYWHERE: ANYWHERE, **dict(zip(depots, cities, strict=False))}
        self.stops = cities[len(depots) :]
        self.rows = [
            {"count": int(count), "start": city[start], "end": city[end]}
            for count, start, end in zip(counts, starts, ends, strict=True)
            if count or self.tabled
        ]
        everyone = [(r, n) for r, row in enumerate(self.rows) for n in range(row["count"])]
        self.settings["salesmen"] = (self.some(1, routes), routes + spare) if spare else routes
        if self.tabled:
            self.random.shuffle(everyone)
            if self.chance(0.6):
                self.settings["salesmen"] = self.pick([None, None, routes])
        else:
            end = city[1] if 1 in ends else None
            self.settings |= {"depot": city[0], "open_routes": open_routes, "end": end}
            if spare and self.chance(0.4) and self.stop_count >= routes + spare:
                self.settings["salesmen"] = "any"
        self.salesmen = everyone[-routes:]

    def draw_routes(self):
        cuts = self.random.choice(self.stop_count - 1 or 1, len(self.salesmen) - 1, replace=False)
        pieces = np.split(np.array(self.stops), np.sort(cuts) + 1)
        self.plan = {who: tuple(p.tolist()) for who, p in zip(self.salesmen, pieces, strict=True)}
        self.paths = [
            [c for c in (self.rows[r]["start"], *stops, self.rows[r]["end"]) if c != ANYWHERE]
            for (r, _), stops in self.plan.items()
        ]
        self.legs = [leg for path in self.paths for leg in pairwise(path)]
        taken = {*self.legs, *(leg[::-1] for leg in self.legs)}
        cities = range(self.size)
        self.idle = [(a, b) for a in cities for b in cities if a != b and (a, b) not in taken]

    def draw_costs(self):
        if self.chance(0.35):
            points = self.random.integers(0, 40, (self.size, 2))
            self.distances = Distances.from_points(points, self.pick(METRICS))
        else:
            self.distances = self.matrix(*self.pick([(0, 4), (1, 50), (1, 50), (-20, 40)]), True)
        self.costs = self.distances.matrix()

    def matrix(self, low, high, with_gaps):
        matrix = self.random.uniform(low, high, (self.size, self.size)).round(self.pick([0, 0, 3]))
        missing = self.pick([0, 0, 0.15, 0.5]) * with_gaps
        for leg in self.idle:
            if self.chance(missing):
                matrix[leg] = math.inf
        if self.chance(0.5):
            matrix = np.triu(matrix, 1) + np.triu(matrix, 1).T
        return Distances.from_matrix(matrix)

    def give(self, name, needs, scale, *, least=False, floor=-math.inf):
        """A limit that suits what each route needs: for all salesmen, or row by row."""

        def suiting(values):
            if least:
                return max(floor, math.floor(min(values)) - self.slack(scale))
            return max(floor, math.ceil(round(max(values), 6)) + self.slack(scale))

        if not self.tabled or self.chance(0.25):
            self.settings[name] = suiting(needs)
            return
        for place, row in enumerate(self.rows):
            own = [need for (r, _), need in zip(self.plan, needs, strict=True) if r == place]
            if self.chance(0.8):
                row[name] = suiting(own or [self.pick(needs)])

    def limit(self, what, needs):
        scale, floor = (2, 1) if what == "stops" else (12, -math.inf)
        if self.chance(0.2):
            self.give(f"max_{what}", needs, scale, floor=floor)
        if self.chance(0.2):
            self.give(f"min_{what}", needs, scale, least=True, floor=floor)
        self.uncross(f"min_{what}", f"max_{what}")

    def uncross(self, low, high):
        """A least limit above the greatest is refused as input, so it is brought down."""
        for cells in (self.settings, *self.rows):
            merged = self.settings | cells
            if low in merged and high in merged and merged[low] > merged[high]:
                cells[low] = merged[high]

    def draw_loads(self):
        if self.chance(0.55):
            unit = self.pick([1, 1, 0.1])
            demand = self.columns["demand"] = self.random.integers(0, 10, self.size) * unit
            loads = [demand[list(stops)].sum() for stops in self.plan.values()]
            self.give("capacity", loads, 4 if unit == 1 else 1, floor=0)

    def draw_times(self):
        times = self.costs
        if self.costs.min() < 0 or self.chance(0.3):
            self.settings["durations"] = self.matrix(0, 30, False)
            times = self.settings["durations"].matrix()
        elif self.chance(0.3):
            self.settings["speed"] = self.pick([30, 45, 120])
            times = times * 60 / self.settings["speed"]
        service = np.full(self.size, self.pick([0, 0, 5, 2.5]))
        self.settings["service"] = float(service[0])
        for city in range(self.size if self.chance(0.4) else 0):
            if self.chance(0.7):
                service[city] = self.column("service")[city] = self.some(0, 12)
        windows, width = self.pick([0, 0.5, 0.9]), self.pick([6, 30, 90])
        departures, finishes = [], []
        for path in self.paths:
            departures.append(now := self.pick([0, 10, 60]))
            for a, b in pairwise(path):
                now += times[a, b]
                if b in self.stops:
                    if self.chance(windows):
                        now = self.draw_window(b, now, width)
                    now += service[b]
            finishes.append(now)
        self.draw_hours(departures, finishes)

    def draw_window(self, city, arrival, width):
        """Returns when the visit begins."""
        opens = round(arrival) + self.some(-width, 15) if self.chance(0.8) else -math.inf
        if opens > -math.inf:
            self.column("earliest")[city] = opens
        begin = max(arrival, opens)
        if self.chance(0.8):
            self.column("latest")[city] = max(opens, math.ceil(begin) + self.slack(width))
        return begin

    def draw_hours(self, departures, finishes):
        if self.chance(0.35):
            self.give("max_duration", np.subtract(finishes, departures), 10, floor=0)
        if self.chance(0.4):
            self.give("earliest", departures, 10, least=True)
            self.give("latest", finishes, 20, floor=max(departures) + 10)
            shift = self.settings.pop("earliest", 0), self.settings.pop("latest", math.inf)
            self.settings["shift"] = shift
        for depot in sorted(set(range(self.size)) - set(self.stops)):
            if self.chance(0.3):
                left = [t for t, p in zip(departures, self.paths, strict=True) if p[0] == depot]
                back = [t for t, p in zip(finishes, self.paths, strict=True) if p[-1] == depot]
                opens = self.column("earliest")[depot] = min(left, default=50) - self.slack(6)
                closes = math.ceil(max(back, default=0)) + self.slack(20)
                self.column("latest")[depot] = max(opens, closes)

    def draw_prices(self):
        if self.chance(0.2):
            self.settings["salesman_cost"] = self.pick([1, 2.5, 20, -3])
        for row in self.rows if self.tabled and self.chance(0.4) else ():
            row["cost"] = self.pick([None, 0, 5, 30, 0.5, -10])
        if self.chance(0.15):
            self.settings["skip_cost"] = self.pick([0, 10, 40, 12.5])
        for city in range(self.size if self.chance(0.4) else 0):
            self.column("skip_cost")[city] = self.pick([None, math.inf, -2, 5, 20, 20, 60])

    def draw_ties(self):
        """Allowed salesmen, pins, a lock, and required and forbidden legs."""
        owner = {city: who for who, stops in self.plan.items() for city in stops}
        for city in owner:
            if self.chance(self.risk):
                owner[city] = self.pick(self.salesmen)
        for city in self.stops if self.tabled and self.chance(0.35) else ():
            rows = {owner[city][0], self.some(0, len(self.rows) - 1)}
            self.column("salesman")[city] = [str(r + 1) for r in sorted(rows) if self.chance(0.9)]
        if self.settings["salesmen"] != "any" or not self.settings["open_routes"]:
            locked = self.pick(self.salesmen) if self.chance(0.15) else None
            if locked:
                self.settings["locks"] = (Lock(self.plan[locked], *locked),)
            free = [
                c for c in self.stops if owner[c] != locked and c not in self.plan.get(locked, ())
            ]
            if self.chance(0.25):
                self.settings["pins"] = tuple(Pin(c, *owner[c]) for c in free if self.chance(0.4))
        if self.chance(0.25):
            legs = self.legs + (self.idle if self.chance(4 * self.risk) else [])
            turn = self.pick([1, -1]) if self.distances.symmetric else 1
            self.settings["required"] = tuple(
                self.pick(legs)[::turn] for _ in range(self.some(1, 3))
            )
        if self.idle and self.chance(0.2):
            legs = {self.pick(self.idle) for _ in range(self.some(1, 4))}
            self.settings["forbidden"] = tuple(
                sorted(legs - set(self.settings.get("required", ())))
            )
