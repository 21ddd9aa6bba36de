"""The restricted master problem: an LP over some routes, which always has a solution.

Its first columns are slacks. Each stop has one, at its skip cost or at a penalty, and so has a
fleet with salesmen to spare. The last meets every row at once, at a higher penalty. No bound rests
on the penalties, or on the LP at all.
"""

import math

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.methods.branch_and_bound.simplex import Outcome, Simplex
from core.methods.branch_and_bound.sparse import Sparse, sparse_rows
from core.methods.branch_and_bound.tree import NUMERICAL_TROUBLE, UndecidedError
from core.methods.branch_and_price.columns import (
    NO_COLUMNS,
    Columns,
    concatenated,
    fingerprints,
    sums_along,
)
from core.methods.branch_and_price.formulation import SPARE, TIE_BREAK, Formulation
from core.methods.branch_and_price.rows import Rows, entries, stacked
from core.runs.work import Work

NOISE = 1e-6  # in a column's value
LOOSE = 0.65  # of a limit: routes that use less on average have room to spare
PENALTY_GROWTH = 4.0
MOST_PENALTY = 1e7  # times the cutoff; the LP is then too nearly feasible to be told apart
TYPICAL_COST, GREATEST_COST = 2.0**8, 2.0**32  # as the simplex sees them
COLUMNS_A_ROW = 6  # that are kept; twice as many may gather
SECONDS_AN_ENTRY, SECONDS_A_SOLVE = 1.5e-8, 1e-3


class Master:
    def __init__(self, formulation: Formulation, rows: Rows, columns: Columns) -> None:
        self.formulation, self.rows, self.columns = formulation, rows, NO_COLUMNS
        self.simplex = Simplex(rows.lower, rows.upper)
        self.value = math.inf
        self.duals, self.x, self._slack_values = np.zeros((3, 0))
        self._optional = np.append(formulation.shortfall_costs < math.inf, False)
        self._slacks = len(self._optional)
        self._costs = _slack_costs(formulation)
        self._unit = float(np.median(self._costs[~self._optional]))
        self._fingerprints = np.zeros(0, np.uint64)
        self._primal, self._seconds = False, 0.0
        slacks = np.eye(self._slacks, rows.size)
        slacks[-1] = rows.lower.clip(0)
        self._add(self._costs, sparse_rows(slacks))
        self._rescale()
        self.add_columns(columns)
        self._primal = False

    @property
    def artificial(self) -> bool:
        """Whether the solution leans on a penalty."""
        return bool((self._slack_values[~self._optional] > NOISE).any())

    @property
    def whole(self) -> bool:
        return not self.artificial and bool((np.abs(self.x - np.rint(self.x)) < NOISE).all())

    @property
    def loose(self) -> bool:
        """Whether a limit leaves much to spare. No cut would refute it; a dive finds routes."""
        if not self.formulation.minimax or self.artificial:
            return False
        routes = float(self.x.sum())
        spare = self.formulation.most_routes - routes
        short = self.value - routes < LOOSE * TIE_BREAK
        return spare > SPARE - NOISE or (spare > -NOISE and short)

    def support(self) -> tuple[Columns, Floats]:
        used = self.x > NOISE
        return self.columns.only(used), self.x[used]

    def solve(self) -> Work[None]:
        yield SECONDS_A_SOLVE + self._seconds
        if (yield from self.simplex.solve(primal=self._primal)) is not Outcome.SOLVED:
            raise UndecidedError(NUMERICAL_TROUBLE)
        self._primal, self._seconds = True, 0.0
        self.value, duals = self.simplex.value(), self.simplex.duals()
        bounded = np.isfinite(np.where(duals > 0, self.rows.lower, self.rows.upper))
        self.duals = np.where(bounded, duals, 0.0)
        self._slack_values, self.x = np.split(self.simplex.solution(), [self._slacks])

    def add_columns(self, columns: Columns, *, improving: bool = False) -> int:
        """Those that are new and, if asked, have a negative reduced cost. Returns their number."""
        prints, first = np.unique(fingerprints(columns), return_index=True)
        new = ~np.isin(prints, self._fingerprints)
        columns, prints = columns.only(first[new]), prints[new]
        costs, table = sums_along(columns, self.formulation.costs), entries(self.rows, columns)
        self._seconds += table.size * SECONDS_AN_ENTRY
        if improving:
            good = costs - self.duals @ table < -2 * self.simplex.cost_noise
            columns, prints, costs, table = (
                columns.only(good),
                prints[good],
                costs[good],
                table[:, good],
            )
        if columns.size:
            self._add(costs, sparse_rows(table.T))
            self.columns = concatenated((self.columns, columns))
            self._costs, self.x = np.append(self._costs, costs), np.append(self.x, 0 * costs)
            self._fingerprints = np.append(self._fingerprints, prints)
        return columns.size

    def keep_columns(self, kept: Flags) -> None:
        if kept.all():
            return
        self.simplex.delete_columns(self._slacks + np.flatnonzero(~kept))
        self.columns, self._fingerprints = self.columns.only(kept), self._fingerprints[kept]
        self._costs = self._costs[np.append(np.ones(self._slacks, np.bool_), kept)]
        self.x = self.x[kept]

    def tidy(self, *, always: bool = False) -> None:
        """After a solve: drop the dearest columns, if there are too many."""
        most = COLUMNS_A_ROW * self.rows.size + 100
        if self.columns.size > (most if always else 2 * most):
            reduced = self.simplex.reduced_costs()
            reduced[self.simplex.basic_columns()] = -math.inf
            reduced = reduced[self._slacks :]
            self.keep_columns(reduced <= np.partition(reduced, most)[most])

    def add_rows(self, rows: Rows) -> None:
        table = np.zeros((rows.size, self._slacks + self.columns.size))
        table[:, self._slacks - 1] = rows.lower.clip(0)
        table[:, self._slacks :] = entries(rows, self.columns)
        self.simplex.add_rows(rows.lower, rows.upper, sparse_rows(table))
        self.rows, self._primal = stacked(self.rows, rows), False
        self._seconds += table.size * SECONDS_AN_ENTRY

    def delete_rows(self, rows: Ints) -> None:
        self.simplex.delete_rows(rows)
        kept = np.delete(np.arange(self.rows.size), rows)
        self.rows, self.duals = self.rows.only(kept), self.duals[kept[kept < len(self.duals)]]

    def retire_cuts(self) -> None:
        """After a solve: those that do not bind."""
        self.delete_rows(np.flatnonzero(self.rows.cuts & self.simplex.slack_rows()))

    def raise_penalties(self) -> None:
        self._costs[: self._slacks][~self._optional] *= PENALTY_GROWTH
        size = max(abs(self.formulation.cutoff), self._unit)
        if self._costs[self._slacks - 1] > MOST_PENALTY * size * self._slacks:
            raise UndecidedError(NUMERICAL_TROUBLE)
        self._rescale()
        self.simplex.set_costs(self._costs[: self._slacks])

    def _add(self, costs: Floats, columns: Sparse) -> None:
        self.simplex.add_columns(
            costs, np.zeros(len(costs)), np.full(len(costs), math.inf), columns
        )

    def _rescale(self) -> None:
        scale = min(TYPICAL_COST / self._unit, GREATEST_COST / np.abs(self._costs).max())
        self.simplex.set_scale(2.0 ** math.floor(math.log2(scale)), self._costs)


def _slack_costs(formulation: Formulation) -> Floats:
    """A stop's first penalty is about a trip to it alone, which keeps the first duals sensible."""
    costs, stops = np.abs(formulation.costs), formulation.problem.stops
    trips = np.full(len(stops), math.inf)
    for kind, graph in enumerate(formulation.graphs):
        block = costs[formulation.block(kind)]
        trips = np.minimum(trips, block[graph.start, stops] + block[stops, graph.end])
    known = trips[(trips > 0) & (trips < math.inf)]
    known = known if len(known) else costs[(costs > 0) & formulation.legs]
    typical = float(np.median(known)) if len(known) else 1.0
    penalties = np.where(trips < math.inf, np.maximum(trips, typical), typical)
    slack_costs = np.append(formulation.shortfall_costs, 4 * penalties.sum())
    compulsory = np.flatnonzero(formulation.skip_costs == math.inf)
    slack_costs[compulsory] = 2 * penalties[compulsory]
    return slack_costs
