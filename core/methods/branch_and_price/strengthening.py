"""One node's relaxation: generate columns, reduce and cut in turn, until that tails off.

Cuts on legs and longer ng-sets come first. Subset-row cuts burden the labels, so they wait until
those have stopped paying, and end once pricing has become dear.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from core.compiled.rng import Rng
from core.methods.branch_and_price.capacity_cuts import capacity_cuts
from core.methods.branch_and_price.column_generation import Bounded, ColumnGeneration
from core.methods.branch_and_price.columns import Columns
from core.methods.branch_and_price.formulation import Formulation
from core.methods.branch_and_price.master import Master
from core.methods.branch_and_price.pricing.pricer import OutOfRoomError, Pricer
from core.methods.branch_and_price.reduction import gap_at, reduced_space
from core.methods.branch_and_price.rows import Role, Rows, stacked
from core.methods.branch_and_price.space import RouteSpace
from core.methods.branch_and_price.subset_rows import merged, subset_row_cuts
from core.runs.work import Work

REDUCING = 0.85  # legs are dropped whenever the gap has shrunk to this share
LISTING = 0.7  # and so is listing tried again
HOPELESS_GAP = 0.05  # of the bound; above it nothing would be dropped
DEAR_PRICING = 0.25  # seconds; past these, no more cuts may burden the labels
DEAR_UNDER_A_LIMIT = 0.04  # branching refutes a limit sooner than cuts do
WIDEST_GAP = 0.02  # of the bound: progress is measured against no more than this
PROGRESS = 0.02  # of the gap; a round of cuts that closes less has tailed off
PATIENCE = 2  # such rounds
PRICED_CUTS, LISTED_CUTS = (40, 4), (80, 6)  # subset rows in a round, and at one stop
FIRST_LISTED = 5  # columns a row, with which the LP over listed routes begins


class Subproblem(NamedTuple):
    """All that a node needs, so that any worker can take it up."""

    limit: float  # of its formulation
    rows: Rows
    columns: Columns
    space: RouteSpace
    reduced_at: float = math.inf  # the gap when legs were last dropped
    listed_at: float = math.inf  # and when listing last failed


class Tools(NamedTuple):
    pricer: Pricer
    rng: Rng
    watch: Callable[[Master, float], bool]  # as for column generation
    after_round: Callable[[Master, int], None]  # hears of the optimal LP and the cuts found in it


class Relaxation:
    def __init__(self, formulation: Formulation, subproblem: Subproblem, tools: Tools) -> None:
        self._formulation, self._tools = formulation, tools
        self._wants_subset_rows = False
        self._take_up(subproblem)

    @property
    def subproblem(self) -> Subproblem:
        """As it now stands."""
        limit, rows, columns = self._formulation.limit, self.master.rows, self.master.columns
        space = self._generation.space
        return Subproblem(limit, rows, columns, space, self._reduced_at, self._listed_at)

    def strengthen(self) -> Work[bool]:
        """Whether the node is still open. A round that fills the labels' memory is taken back."""
        tailing, before, fallback = 0, -math.inf, None
        while True:
            try:
                bounded = yield from self._generation.converge()
            except OutOfRoomError:
                if fallback is None:
                    raise
                self._take_up(fallback)
                return True
            if bounded is None or self.master.whole or self.master.loose:
                return bounded is not None
            fallback, value = self.subproblem, self.master.value
            if (yield from self._reduce(bounded)):
                tailing, before = 0, -math.inf
                continue
            gap = min(self._formulation.cutoff - value, WIDEST_GAP * abs(value))
            slow, before = value - before < PROGRESS * gap, value
            tailing += slow and self._wants_subset_rows
            if tailing >= PATIENCE or not (yield from self._cut(slow)):
                return True

    def _take_up(self, subproblem: Subproblem) -> None:
        self._reduced_at, self._listed_at = subproblem.reduced_at, subproblem.listed_at
        self.master = Master(self._formulation, subproblem.rows, subproblem.columns)
        self._generation = ColumnGeneration(
            self.master, subproblem.space, self._tools.pricer, self._tools.watch
        )

    def _reduce(self, bounded: Bounded) -> Work[bool]:
        """Rule out what the gap allows, and say whether the routes have just been listed."""
        formulation, generation, master = self._formulation, self._generation, self.master
        gap, space, prices = gap_at(formulation, bounded), generation.space, bounded.prices
        if space.listing is not None:
            listing = space.listing.only(prices.of(space.listing) < gap)
            generation.space = space._replace(listing=listing)
            master.keep_columns((prices.of(master.columns) < gap) | (master.x > 0))
            return False
        if gap > min(REDUCING * self._reduced_at, HOPELESS_GAP * abs(bounded.bound)):
            return False
        to_list = gap < LISTING * self._listed_at
        self._reduced_at, self._listed_at = gap, gap if to_list else self._listed_at
        try:
            space = yield from reduced_space(
                formulation, space, master.rows, bounded, self._tools.pricer, to_list
            )
        except OutOfRoomError:
            return False
        if space.listing is None:
            generation.space = space
            master.keep_columns(space.drives(master.columns) | (master.x > 0))
            return False
        rows = master.rows
        memories = (rows.role == Role.SUBSET_ROW)[:, None] & formulation.is_stop
        first = np.argsort(prices.of(space.listing))[: FIRST_LISTED * rows.size]
        rows, columns = rows._replace(tails=rows.tails | memories), space.listing.only(first)
        self._take_up(Subproblem(formulation.limit, rows, columns, space))
        return True

    def _cut(self, slow: bool) -> Work[bool]:
        """Tighten the LP in the cheapest way that still pays. False if there is none."""
        formulation, generation, master = self._formulation, self._generation, self.master
        (support, x), listed = master.support(), generation.space.listing is not None
        master.retire_cuts()
        cuts = yield from capacity_cuts(formulation, support, x, self._tools.rng)
        dear = DEAR_UNDER_A_LIMIT if formulation.minimax else DEAR_PRICING
        cheap = listed or generation.exact_seconds < dear
        space = generation.space.without_cycles_of(support) if cheap else None
        self._wants_subset_rows |= slow or not (cuts.size or space)
        if cheap and self._wants_subset_rows:
            most, each = LISTED_CUTS if listed else PRICED_CUTS
            found = yield from subset_row_cuts(
                formulation, support, x, most, each, limited=not listed
            )
            replaced, found = merged(master.rows, found)
            master.delete_rows(replaced)
            cuts = stacked(cuts, found)
        self._tools.after_round(master, cuts.size)
        if space:
            generation.restrict(space)
        master.add_rows(cuts)
        return bool(cuts.size or space)
