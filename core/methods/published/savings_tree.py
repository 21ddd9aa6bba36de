"""Savings branch and bound (Husban, 1989).

Routes cost what a route for every city would, less the savings of the links that join them. The
search finds the links of greatest total saving that form paths, with no copies of the depot.
"""

import math

import numpy as np

from core.methods.published.driver import run_exact
from core.methods.published.exits import bound_by_exits
from core.methods.published.kernels.chains import single_cities
from core.methods.published.kernels.savings import Spokes
from core.methods.published.kernels.savings_tree import (
    ROOT,
    Links,
    Tree,
    advance,
    bound_at,
    thread_rows,
)
from core.methods.published.kernels.walk import GO, JUMP_OUT, JUMP_OVER, LEAVE_OUT, WORD, Row
from core.methods.published.links import (
    link_counts,
    routes_of,
    saving_text,
    savings_matrix,
    spokes_of,
    star_cost,
)
from core.methods.published.search import Search, Telling
from core.methods.published.tables import all_roads, bands, sort_legs
from core.methods.published.wording import against, amount
from core.model.instance import Leg
from core.model.problem import Problem
from core.runs.insight import Alphabet
from core.runs.monitor import Monitor
from core.runs.options import Options
from core.runs.work import SLICE, Work

STEP_COLUMNS = ("Row", "Links", "Branch", "Saving", "Saved", "U", "Bound", "Best", "Verdict")
_NEGLIGIBLE = 1e-10  # as a share of the incumbent's value
_VERDICTS = {
    GO: ("GS", "go on with it"),
    JUMP_OVER: ("JB", "jump over these routes"),
    LEAVE_OUT: ("GS", "branch on the next link"),
    JUMP_OUT: ("JO", "backtrack"),
}


def solve(problem: Problem, options: Options, monitor: Monitor) -> None:
    spokes = spokes_of(problem)
    run_exact(_build(problem, spokes), options, monitor)
    if monitor.bound == -math.inf:  # as long as missing roads to the depot hide the costs
        monitor.drive(bound_by_exits(problem, monitor))


def _build(problem: Problem, spokes: Spokes) -> Work[Search]:
    size, depot = problem.size, problem.depot
    losses = (yield from all_roads(problem))[:, :size]
    losses[depot] = losses[:, depot] = math.inf
    for band in bands(size):
        losses[band] -= spokes.home[band, None] + spokes.away
        yield SLICE
    tail, head, loss = yield from sort_legs(losses)
    mends = spokes.lacks_home[tail] + spokes.lacks_away[head]
    order = np.argsort(-mends.astype(np.int8), kind="stable") if mends.any() else slice(None)
    yield SLICE
    links = Links(
        tail=np.append(tail[order], np.int32(depot)),
        head=np.append(head[order], np.int32(size)),
        saving=np.append(-loss[order], -math.inf),
        mends=np.append(mends[order], np.int32(0)),
        next_in_row=np.full(len(tail) + 1, len(tail), dtype=np.int32),
    )
    yield SLICE
    return SavingsTreeSearch(problem, spokes, links)


def _rounding_error(problem: Problem, spokes: Spokes) -> float:
    """How far a bound may be off. A huge cost at the depot drowns the small ones in its savings."""
    scale = float(np.abs(spokes.home).sum() + np.abs(spokes.away).sum())
    return 0.0 if problem.whole and scale < 2**50 else problem.size * math.ulp(scale)


class SavingsTreeSearch(Search):
    def __init__(self, problem: Problem, spokes: Spokes, links: Links) -> None:
        size, (fewest, most) = problem.size, link_counts(problem)
        first_of_row = np.full(size, len(links.tail) - 1, dtype=np.int32)
        thread_rows(links, first_of_row)
        queue = np.empty((most + 1, problem.stop_count), dtype=np.int32)
        queue[0] = np.sort(first_of_row[problem.stops])
        missing = spokes.lacks_home.sum() + spokes.lacks_away.sum()
        self._spokes, self._error = spokes, _rounding_error(problem, spokes)
        self._tree = Tree(
            links,
            fewest,
            most,
            star_cost(spokes),
            entered=np.zeros(size + 1, dtype=np.bool_),
            chains=single_cities(size),
            queue=queue,
            saved=np.zeros(most + 1),
            missing=np.full(most + 1, missing, dtype=np.int64),
        )
        root = bound_at(self._tree, 0)
        super().__init__(problem, most + 1, bound=root, before_first=ROOT, split=most // 5)

    def advance(self, cutoff: float, budget: int) -> tuple[int, Row]:
        if self._error > _NEGLIGIBLE * abs(cutoff):
            cutoff += self._error
        return advance(self._tree, self.walk, cutoff, budget)

    def bound(self) -> float:
        return super().bound() - self._error

    def legs(self, row: Row) -> list[Leg]:
        links, taken = self._tree.links, self.walk.letter[: row.level + self._takes(row)]
        return list(zip(links.tail[taken].tolist(), links.head[taken].tolist(), strict=True))

    def routes(self, row: Row) -> list[list[int]]:
        return routes_of(self.problem, self.legs(row), directed=True)

    def alphabet(self) -> Alphabet:
        return savings_matrix(self.problem, self._spokes, STEP_COLUMNS)

    def tell(self, row: Row, best: float) -> Telling:
        links, label = self._tree.links, self.problem.instance.label
        branch, saving, subject = "all", "", "For all routes"
        if row.letter != ROOT:
            link = f"{label(links.tail[row.letter])}→{label(links.head[row.letter])}"
            saving = saving_text(links.saving[row.letter], links.mends[row.letter])
            branch = f"with {link}" if self._takes(row) else f"without {link}"
            subject = branch[0].upper() + branch[1:]
        promise = self._tree.star - row.bound
        if row.verdict == WORD:
            best, verdict = row.bound, "BS"
            text = (
                f"{subject} no link is left to add. The links save {amount(row.value)}, so the "
                f"routes cost {amount(best)}: the best so far."
            )
        else:
            verdict, action = _VERDICTS[row.verdict]
            text = f"{subject} {self._prospect(promise, row.bound, best)}: {action}."
        figures = map(amount, (row.value, promise, row.bound, best))
        return Telling((str(row.level + self._takes(row)), branch, saving, *figures, verdict), text)

    @staticmethod
    def _takes(row: Row) -> bool:
        return row.letter != ROOT and row.verdict in (GO, JUMP_OVER, WORD)

    @staticmethod
    def _prospect(promise: float, bound: float, best: float) -> str:
        if bound == math.inf:
            return "too few useful links are left"
        if bound == -math.inf:
            return "the links may yet avoid every missing road, which counts before any cost"
        return f"the savings reach at most {amount(promise)}. The bound {against(bound, best)}"
