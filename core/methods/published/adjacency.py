"""Adjacency lexisearch for the bottleneck tour (Ahmed, 2010).

It chooses the successor of the depot, and then of each other city in the order of their numbers.
"""

import math

import numpy as np

from core.methods.published.driver import run_exact
from core.methods.published.kernels.adjacency import Successors, advance
from core.methods.published.kernels.chains import single_cities
from core.methods.published.kernels.letters import Letters
from core.methods.published.kernels.walk import GO, JUMP_OUT, REJECT, WORD, Row
from core.methods.published.search import Search, Telling
from core.methods.published.tables import all_roads, sort_rows
from core.methods.published.wording import (
    SHOWN_CITIES,
    against,
    amount,
    cut_note,
    letter_table,
    spelled,
)
from core.model.instance import Leg
from core.model.problem import Problem
from core.runs.insight import Alphabet
from core.runs.monitor import Monitor
from core.runs.options import Options
from core.runs.work import Work

STEP_COLUMNS = ("Row", "Leader", "Leg", "Cost", "Bound", "Best", "Verdict")
_SPLIT_LEVEL = 5


def solve(problem: Problem, options: Options, monitor: Monitor) -> None:
    run_exact(_build(problem), options, monitor)


def _build(problem: Problem) -> Work[Search]:
    cost = yield from all_roads(problem)
    letters = yield from sort_rows(cost, problem.depot, bottleneck=True)
    return AdjacencySearch(problem, letters)


class AdjacencySearch(Search):
    def __init__(self, problem: Problem, letters: Letters) -> None:
        size = problem.size
        root = max(letters.cost[problem.depot].min(), letters.rest[0])
        split = min(_SPLIT_LEVEL, size // 3)
        super().__init__(problem, size, bound=root, before_first=size, split=split)
        self._successors = Successors(letters, single_cities(size), np.full(size, -math.inf))

    def advance(self, cutoff: float, budget: int) -> tuple[int, Row]:
        return advance(self._successors, self.walk, cutoff, budget)

    def legs(self, row: Row) -> list[Leg]:
        heads = self.walk.letter[: row.level + (row.value < math.inf)].tolist()
        return list(zip(self._successors.letters.rows.tolist(), heads, strict=False))

    def alphabet(self) -> Alphabet:
        columns, rows = letter_table(self._successors.letters, self.problem.instance.label)
        note = (
            "Each row lists a city's legs, cheapest first. A leader lists the successors chosen "
            "so far: the depot's, then the other cities' in turn."
        ) + cut_note(SHOWN_CITIES, self.problem.size, "rows and columns")
        return Alphabet("Alphabet table", columns, rows, note, STEP_COLUMNS)

    def tell(self, row: Row, best: float) -> Telling:
        instance, letters = self.problem.instance, self._successors.letters
        city = int(letters.rows[row.level])
        leader = spelled(self.walk.letter[: row.level].tolist(), instance.label, ", ")
        if row.value == math.inf:
            text = f"No successor is left to try for {instance.mention(city)}: jump out."
            return Telling((leader, "", "", "", amount(best), "JO"), text)
        leg = f"{instance.label(city)}→{instance.label(row.letter)}"
        if row.verdict == WORD:
            best, verdict = row.value, "BS, JO"
            text = f"{leg} completes the best tour so far. Its longest leg is {amount(best)}."
        elif row.verdict == JUMP_OUT:
            verdict = "JO"
            text = (
                f"With {leg} the longest leg chosen {against(row.value, best)}. "
                "No later leg of the row can do better: jump out of this block."
            )
        elif row.verdict == REJECT:
            verdict, text = "ST", f"{leg} would close a tour that misses some cities: pass it by."
        else:
            verdict, action = ("GS", "go into") if row.verdict == GO else ("JB", "jump over")
            text = (
                f"With {leg} and the cheapest free leg of every later row, the longest leg "
                f"{against(row.bound, best)}: {action} this block."
            )
        cost = amount(letters.cost[city, row.letter])
        return Telling((leader, leg, cost, amount(row.bound), amount(best), verdict), text)
