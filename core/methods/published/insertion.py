"""Shortest-path insertion (Nuriyeva and Kizilates, 2017).

Each salesman first gets a route to the farthest unused city, going there and back through one
other city. The remaining cities are then inserted in the order of the file.
"""

from itertools import pairwise

import numpy as np

from core.compiled.costs import costs_of
from core.methods.published.driver import run_heuristic
from core.methods.published.kernels.insertion import Routing, advance
from core.methods.published.kernels.walk import WORD, Row
from core.methods.published.links import spokes_of
from core.methods.published.search import Search, Telling
from core.methods.published.wording import SHOWN_LINES, amount, cut_note
from core.model.instance import Leg
from core.model.problem import Problem
from core.runs.insight import Alphabet
from core.runs.monitor import Monitor
from core.runs.options import Options

STEP_COLUMNS = ("Row", "Route", "Cities", "Adds", "Total", "Verdict")
DEAD_END = "The insertions left a leg where a road is missing. Routes may still exist."


def solve(problem: Problem, options: Options, monitor: Monitor) -> None:
    run_heuristic(InsertionSearch(problem), options, monitor, DEAD_END)


class InsertionSearch(Search):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem, 1)
        salesmen = problem.fleet_sizes[0]
        legs = problem.stop_count + salesmen
        self._routing = Routing(
            costs_of(problem),
            salesmen,
            tour=np.full(legs + 1, problem.depot, dtype=np.int32),
            leg=np.zeros(legs),
            leg_count=np.zeros(1, dtype=np.int64),
            used=np.arange(problem.size) == problem.depot,
        )

    def advance(self, cutoff: float, budget: int) -> tuple[int, Row]:
        return advance(self._routing, self.walk, budget)

    def legs(self, row: Row) -> list[Leg]:
        return list(pairwise(self._routing.tour[: self._routing.leg_count[0] + 1].tolist()))

    def alphabet(self) -> Alphabet:
        problem, spokes = self.problem, spokes_of(self.problem)
        away = np.where(spokes.lacks_away, np.inf, spokes.away)
        cities = problem.stops[np.argsort(-away[problem.stops], kind="stable")[:SHOWN_LINES]]
        rows = tuple((problem.instance.label(city), amount(away[city])) for city in cities)
        note = "Each route is first laid to the farthest city that is still unused."
        note += cut_note(SHOWN_LINES, problem.stop_count, "cities")
        return Alphabet("Farthest cities", ("City", "From the depot"), rows, note, STEP_COLUMNS)

    def tell(self, row: Row, best: float) -> Telling:
        routing, instance, place = self._routing, self.problem.instance, row.letter
        count = routing.leg_count[0]
        total = amount(routing.leg[:count].sum())
        if row.verdict == WORD:
            text = f"Every city has its place, and the routes cost {total}."
            return Telling(("", "", "", total, "done"), text)
        route = np.count_nonzero(routing.tour[:place] == self.problem.depot)
        laid = row.level < routing.salesmen
        cities = routing.tour[place - 1 : count + 1 if laid else place + 2]
        word = "-".join(map(instance.label, cities))
        if laid:
            added, farthest = routing.leg[place - 1 : count].sum(), cities[len(cities) // 2]
            text = f"The farthest unused city is {instance.label(farthest)}: lay the route {word}."
        else:
            added = row.value
            text = f"The cheapest place for {instance.mention(cities[1])} is {word}."
        return Telling((str(route), word, amount(added), total, "lay" if laid else "insert"), text)
