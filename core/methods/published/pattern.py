"""Pattern lexisearch for closed and open routes (Thenepalle and Singamsetty, 2019).

All legs stand in one alphabet, cheapest first. Routes are the word that their legs spell, and the
pattern of the legs chosen decides whether another fits.
"""

import math

import numpy as np

from core.methods.published.driver import run_exact
from core.methods.published.kernels.chains import closes_cycle, single_cities
from core.methods.published.kernels.pattern import Pattern, advance
from core.methods.published.kernels.walk import JUMP_OUT, REJECT, WORD, Row
from core.methods.published.search import Search, Telling
from core.methods.published.tables import SortedLegs, all_roads, sort_legs
from core.methods.published.wording import SHOWN_LINES, against, amount, cut_note, spelled
from core.model.instance import Leg
from core.model.problem import Problem
from core.runs.insight import Alphabet
from core.runs.monitor import Monitor
from core.runs.options import Options
from core.runs.work import Work

STEP_COLUMNS = ("Row", "Leader", "Letter", "V", "LB", "From", "To", "Best", "Verdict")


def solve(problem: Problem, options: Options, monitor: Monitor) -> None:
    run_exact(_build(problem), options, monitor)


def _build(problem: Problem) -> Work[Search]:
    legs = yield from sort_legs((yield from all_roads(problem)))
    return PatternSearch(problem, legs)


class PatternSearch(Search):
    def __init__(self, problem: Problem, legs: SortedLegs) -> None:
        size, depot, salesmen = problem.size, problem.depot, problem.fleet_sizes[0]
        closed = salesmen - problem.open_among(salesmen)
        length = size - 1 + closed
        running = np.zeros(len(legs.cost) + 1)
        np.cumsum(legs.cost, out=running[1:])
        root = running[length] if length < len(running) else math.inf
        super().__init__(problem, length, bound=root, before_first=-1, split=length // 3)
        exits, entries = np.ones(size, dtype=np.int32), np.ones(size, dtype=np.int32)
        exits[depot], entries[depot] = salesmen, closed
        self._pattern = Pattern(
            *legs, running, depot, exits, entries, single_cities(size), np.zeros(length)
        )

    def advance(self, cutoff: float, budget: int) -> tuple[int, Row]:
        return advance(self._pattern, self.walk, cutoff, budget)

    def legs(self, row: Row) -> list[Leg]:
        word = self.walk.letter[: row.level + (row.bound < math.inf)]
        tails, heads = self._pattern.tail[word].tolist(), self._pattern.head[word].tolist()
        return list(zip(tails, heads, strict=True))

    def alphabet(self) -> Alphabet:
        pattern, count = self._pattern, len(self._pattern.cost)
        rows = tuple(
            (
                str(k + 1),
                "→".join(self._ends(k)),
                *map(amount, (pattern.cost[k], pattern.running[k + 1])),
            )
            for k in range(min(count, SHOWN_LINES))
        )
        note = (
            f"Every leg is a letter, cheapest first, and routes are a word of {len(pattern.value)} "
            "letters. V is the cost of a partial word, and LB adds the next letters that would "
            "fill it."
        ) + cut_note(SHOWN_LINES, count, "letters")
        columns = ("Letter", "Leg", "Cost", "Sum")
        return Alphabet("Alphabet table", columns, rows, note, STEP_COLUMNS)

    def tell(self, row: Row, best: float) -> Telling:
        leader = spelled(self.walk.letter[: row.level].tolist(), lambda k: str(k + 1), " ")
        if row.bound == math.inf:
            cells = (leader, "", "", "", "", "", amount(best), "R")
            return Telling(cells, "Too few letters are left to fill the word: leave this level.")
        ends = self._ends(row.letter)
        letter = f"letter {row.letter + 1}, {'→'.join(ends)},"
        if row.verdict == WORD:
            best, verdict = row.value, f"A, VT = {amount(row.value)}"
            text = f"With {letter} the word is full: the best routes so far, at {amount(best)}."
        elif row.verdict == JUMP_OUT:
            verdict = "≥ VT, R"
            text = (
                f"With {letter} the bound {against(row.bound, best)}. "
                "No later letter is cheaper: leave this level."
            )
        elif row.verdict == REJECT:
            verdict, text = "R", f"With {letter} {self._fault(row.letter)}: reject it."
        else:
            verdict = "A"
            text = f"With {letter} no rule is broken. The bound {against(row.bound, best)}: accept."
        figures = (str(row.letter + 1), amount(row.value), amount(row.bound))
        return Telling((leader, *figures, *ends, amount(best), verdict), text)

    def _ends(self, letter: int) -> tuple[str, str]:
        label = self.problem.instance.label
        return label(self._pattern.tail[letter]), label(self._pattern.head[letter])

    def _fault(self, letter: int) -> str:
        pattern, mention = self._pattern, self.problem.instance.mention
        tail, head = pattern.tail[letter], pattern.head[letter]
        if pattern.exits[tail] == 0 and tail == pattern.depot:
            return "too many routes would leave the depot"
        if pattern.exits[tail] == 0:
            return f"{mention(tail)} would be left twice"
        if pattern.entries[head] == 0 and head == pattern.depot:
            return "too many routes would return to the depot"
        if pattern.entries[head] == 0:
            return f"{mention(head)} would be entered twice"
        if closes_cycle(pattern.chains, tail, head):
            return "some legs would form a cycle without the depot"
        return "the word would be full while too few routes leave the depot"
