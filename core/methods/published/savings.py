"""Clarke and Wright's savings heuristic, which is the first dive of Husban's branch and bound.

On a symmetric instance it joins paths at either end, as Clarke and Wright do.
"""

import math

import numpy as np

from core.compiled.costs import costs_of
from core.methods.published.driver import run_heuristic
from core.methods.published.kernels.savings import EXHAUSTED, UNSCANNED, Joins, advance
from core.methods.published.kernels.walk import GO, WORD, Row
from core.methods.published.links import (
    link_counts,
    routes_of,
    saving_text,
    savings_matrix,
    spokes_of,
)
from core.methods.published.search import Search, Telling
from core.model.instance import Leg
from core.model.problem import Problem
from core.model.text import counted
from core.runs.insight import Alphabet
from core.runs.monitor import Monitor
from core.runs.options import Options

STEP_COLUMNS = ("Row", "Link", "Saving", "Routes", "Verdict")
DEAD_END = "The savings led into a dead end, where a road is missing. Routes may still exist."


def solve(problem: Problem, options: Options, monitor: Monitor) -> None:
    run_heuristic(SavingsSearch(problem), options, monitor, DEAD_END)


class SavingsSearch(Search):
    def __init__(self, problem: Problem) -> None:
        size, (fewest, most) = problem.size, link_counts(problem)
        super().__init__(problem, most + 1)
        # Without a direction, one row of room serves for both ends of a link.
        sides, links_a_side = (1, 2) if problem.reversible else (2, 1)
        room = np.full((sides, size), links_a_side, dtype=np.int32)
        mends = np.full(size, UNSCANNED, dtype=np.int32)
        room[:, problem.depot], mends[problem.depot] = 0, EXHAUSTED
        self._joins = Joins(
            costs_of(problem),
            spokes_of(problem),
            fewest,
            most,
            room,
            far_end=np.arange(size, dtype=np.int32),
            partner=np.arange(size, dtype=np.int32),
            saving=np.full(size, math.inf),
            mends=mends,
            tails=np.empty(most, dtype=np.int32),
        )

    def advance(self, cutoff: float, budget: int) -> tuple[int, Row]:
        return advance(self._joins, self.walk, budget)

    def legs(self, row: Row) -> list[Leg]:
        count = row.level + (row.verdict == GO)
        tails, heads = self._joins.tails[:count], self.walk.letter[:count]
        return list(zip(tails.tolist(), heads.tolist(), strict=True))

    def routes(self, row: Row) -> list[list[int]]:
        return routes_of(self.problem, self.legs(row), directed=not self.problem.reversible)

    def row_number(self, row: Row, steps: int) -> int:
        return row.level + 1

    def alphabet(self) -> Alphabet:
        return savings_matrix(self.problem, self._joins.spokes, STEP_COLUMNS)

    def tell(self, row: Row, best: float) -> Telling:
        routes = self.problem.stop_count - row.level
        if row.verdict == WORD:
            cause = "No other link saves anything"
            if row.level == self._joins.most:
                cause = "No more links are needed"
            text = f"{cause}: close {counted(routes, 'route')} through the depot."
            return Telling(("", "", str(routes), "done"), text)
        if row.verdict != GO:
            return Telling(("", "", str(routes), "dead end"), "No road can join two more routes.")
        tail, spokes = self._joins.tails[row.level], self._joins.spokes
        label = self.problem.instance.label
        link = f"{label(tail)}→{label(row.letter)}"
        saving = saving_text(row.value, spokes.lacks_home[tail] + spokes.lacks_away[row.letter])
        text = f"Of the links that join the ends of two routes, {link} saves most, {saving}."
        return Telling((link, saving, str(routes - 1), "join"), text)
