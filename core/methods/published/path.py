"""Path lexisearch (Ahmed and Al-Dayel, 2020), and Ramesh's form of it for the bottleneck.

Copies of the depot turn several routes into one tour, which is grown from the depot a city at a
time, always trying the cheapest leg first.
"""

import math
from itertools import pairwise

import numpy as np

from core.arrays import Cities
from core.methods.published.bias import Bias, reduced_matrix, remove_bias
from core.methods.published.driver import run_exact
from core.methods.published.kernels.letters import Letters, combine, rest_without
from core.methods.published.kernels.path import Path, advance
from core.methods.published.kernels.walk import GO, JUMP_OUT, WORD, Row
from core.methods.published.patience import Patience
from core.methods.published.search import Search, Telling
from core.methods.published.tables import roads, sort_rows
from core.methods.published.wording import (
    SHOWN_CITIES,
    against,
    amount,
    cut_note,
    letter_table,
    spelled,
)
from core.model.instance import Leg
from core.model.problem import Objective, Problem
from core.runs.insight import Alphabet
from core.runs.monitor import Monitor
from core.runs.options import Options
from core.runs.work import Work

STEP_COLUMNS = ("Row", "Leader", "Leg", "Cost", "Value", "Rest", "Bound", "Best", "Verdict")
JUMPED = "The patience ran out and blocks were left unsearched, so there is no proof."
_SPLIT_LEVEL = 5


def solve(problem: Problem, options: Options, monitor: Monitor) -> None:
    patience = Patience(options.patience) if options.patience is not None else None
    run_exact(_build(problem, patience), options, monitor)
    if patience and patience.forgone < math.inf:
        monitor.report_reason(JUMPED)


def _build(problem: Problem, patience: Patience | None) -> Work[Search]:
    copies = np.full(problem.fleet_sizes[0] - 1, problem.depot)
    cities = np.append(np.arange(problem.size), copies).astype(np.int32)
    cost = yield from roads(problem, cities)
    bottleneck = problem.objective is Objective.BOTTLENECK
    bias = None if bottleneck else (yield from remove_bias(cost))
    letters = yield from sort_rows(cost, problem.depot, bottleneck=bottleneck)
    return PathSearch(problem, cities, letters, bias, patience)


class PathSearch(Search):
    def __init__(
        self,
        problem: Problem,
        cities: Cities,
        letters: Letters,
        bias: Bias | None,
        patience: Patience | None,
    ) -> None:
        size, depot = len(cities), problem.depot
        root = combine(letters, letters.cost[depot].min(), letters.rest[0])
        split = min(_SPLIT_LEVEL, size // 3)
        super().__init__(problem, size, bound=root, before_first=size, split=split)
        self.offset, self._bias, self._patience = bias.total if bias else 0.0, bias, patience
        self._cities: list[int] = cities.tolist()  # by letter: a copy stands for the depot
        self._path = Path(
            letters,
            depot,
            place=np.argsort(letters.rows).astype(np.uint32),
            value=np.full(size, -math.inf if letters.bottleneck else 0.0),
            next_copy=np.full(size, problem.size, dtype=np.uint32),
        )

    def advance(self, cutoff: float, budget: int) -> tuple[int, Row]:
        return advance(self._path, self.walk, cutoff, budget)

    def between_slices(self, seconds: float, cutoff: float) -> None:
        if self._patience and (
            levels := self._patience.levels_to_leave(self.walk, seconds, cutoff)
        ):
            self._path.value[levels] = math.inf  # at which the kernel jumps out of each

    def bound(self) -> float:
        forgone = self._patience.forgone if self._patience else math.inf
        return min(super().bound(), forgone + self.offset)

    def legs(self, row: Row) -> list[Leg]:
        word = self._leader(row) + ([row.letter] if row.value < math.inf else [])
        return list(pairwise(self._cities[letter] for letter in word))

    def alphabet(self) -> Alphabet:
        size, note = len(self._cities), "Each row lists a city's legs, cheapest first."
        if not self._path.letters.bottleneck:
            note += (
                f" The row and column minima are taken off, so add the bias, "
                f"{amount(self.offset)}, to any value."
            )
        if copies := range(self.problem.size, size):
            note += f" Copies of the depot: {spelled(copies, self._label, ', ')}."
        note += cut_note(SHOWN_CITIES, size, "rows and columns")
        columns, rows = letter_table(self._path.letters, self._label)
        cost = self._path.letters.cost
        reduced = reduced_matrix(cost, self._bias, self._label) if self._bias else None
        return Alphabet("Alphabet table", columns, rows, note, STEP_COLUMNS, reduced)

    def tell(self, row: Row, best: float) -> Telling:
        word, letters = self._leader(row), self._path.letters
        leader = spelled(word, self._label, "-")
        if row.value == math.inf:
            impatient = self._path.value[row.level] == math.inf
            cause = "The patience has run out" if impatient else "No leg is left to try"
            cells = (leader, "", "", "", "", "", amount(best), "JO")
            return Telling(cells, f"{cause} after {leader}: jump out of this block.")
        leg = f"{self._label(word[-1])}→{self._label(row.letter)}"
        figures = [amount(letters.cost[word[-1], row.letter]), amount(row.value), "", ""]
        if row.verdict == WORD:
            best, verdict = row.value, "BS, JO"
            text = f"{leg} completes the routes, at {amount(row.value)}"
            if self.offset:
                text += f", or {amount(row.value + self.offset)} with the bias"
            text += ": they are the best so far."
        elif row.verdict == JUMP_OUT:
            verdict = "JO"
            text = (
                f"With {leg} the path alone {against(row.value, best)}. "
                "No later leg of the row is cheaper: jump out of this block."
            )
        else:
            figures[2:] = amount(rest_without(letters, row.level, row.letter)), amount(row.bound)
            verdict, action = ("GS", "go into") if row.verdict == GO else ("JB", "jump over")
            text = (
                f"With {leg} and the cheapest free leg of every city not yet left, the bound "
                f"{against(row.bound, best)}: {action} this block."
            )
        return Telling((leader, leg, *figures, amount(best), verdict), text)

    def _leader(self, row: Row) -> list[int]:
        return [self.problem.depot, *self.walk.letter[: row.level].tolist()]

    def _label(self, letter: int) -> str:
        instance = self.problem.instance
        if letter < instance.size:
            return instance.label(letter)
        if instance.names is None:
            return str(letter + 1)
        return f"{instance.label(self.problem.depot)} #{letter - instance.size + 2}"
