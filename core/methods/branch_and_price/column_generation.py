"""Column generation: the LP and pricing in turn, with heuristic pricing for as long as it pays.

Pricing sees smoothed duals (Neame, 1999), which swing less than the LP's. Where those yield nothing
that the LP can use, it sees the LP's own. Only exact pricing gives a bound.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.methods.branch_and_price.columns import Columns, concatenated
from core.methods.branch_and_price.master import Master
from core.methods.branch_and_price.prices import Prices, prices_at
from core.methods.branch_and_price.pricing.pricer import Pricer, Question
from core.methods.branch_and_price.space import RouteSpace
from core.runs.work import CALL, Work, reckoned

SMOOTHING = 0.6  # the weight of the earlier duals
NEAR_ENOUGH = 0.01  # of the gap: the bound need come no closer to the LP's value
SECONDS_A_LEG, SECONDS_A_LISTED_CITY = 2e-8, 8e-9


class Stage(NamedTuple):
    legs_a_city: int | None  # the cheapest in and out; None is all
    exact: bool  # otherwise dominance ignores what the labels remember
    columns: int  # at the most, for each kind


STAGES = (Stage(6, False, 60), Stage(None, False, 100), Stage(None, True, 150))


class Bounded(NamedTuple):
    """Prices, and the bound that exact pricing found under them."""

    prices: Prices
    bound: float


class ColumnGeneration:
    def __init__(
        self,
        master: Master,
        space: RouteSpace,
        pricer: Pricer,
        watch: Callable[[Master, float], bool],
    ) -> None:
        """`watch` hears each bound, and -inf after each LP. It says whether the node is pruned."""
        self.master, self.space, self.pricer = master, space, pricer
        self.exact_seconds = 0.0  # of the last exact pricing
        self._formulation, self._watch = master.formulation, watch

    def converge(self) -> Work[Bounded | None]:
        """None once the node is pruned. Otherwise the LP leans on no penalty or dormant rule."""
        master, last = self.master, len(STAGES) - 1
        stage, centre, best = 0 if self.space.listing is None else last, None, None
        yield from master.solve()
        while not self._watch(master, -math.inf):
            smooth = centre is not None and self.space.listing is None
            earlier = centre if smooth and centre is not None else master.duals
            centre = master.duals + SMOOTHING * (earlier - master.duals)
            prices = prices_at(self._formulation, self.space, master.rows, centre)
            yield CALL + prices.reduced.size * SECONDS_A_LEG
            (columns, least), seconds = yield from reckoned(self._price(prices, STAGES[stage]))
            settled = False
            if stage == last:
                found = Bounded(prices, prices.bound(self._formulation, least))
                best, self.exact_seconds = max(found, best or found, key=lambda b: b.bound), seconds
                if self._watch(master, best.bound):
                    break
                settled = self._near_enough(best.bound)
            master.tidy()
            if not settled and master.add_columns(columns, improving=True):
                yield from master.solve()
            elif smooth and not settled:
                centre = None
            elif self._tighten(stage == last):
                centre = None
                yield from master.solve()
            elif stage == last or (master.loose and stage == last - 1):
                return best or Bounded(prices, -math.inf)
            else:
                stage += 1
        return None

    def restrict(self, space: RouteSpace) -> None:
        self.space = space
        self.master.keep_columns(space.holds(self._formulation, self.master.columns))

    def _near_enough(self, bound: float) -> bool:
        master = self.master
        gap = min(self._formulation.cutoff - master.value, 0.01 * abs(master.value))
        return not master.whole and master.value - bound < NEAR_ENOUGH * gap

    def _tighten(self, converged: bool) -> bool:
        """Take away what the LP's solution leans on: a dormant resource, or a low penalty."""
        master, listed = self.master, self.space.listing is not None
        if not listed and (space := self.space.woken_by(self._formulation, master.support()[0])):
            self.restrict(space)
            return True
        if master.artificial and (converged or master.value <= self._formulation.cutoff):
            master.raise_penalties()
            return True
        return False

    def _price(self, prices: Prices, stage: Stage) -> Work[tuple[Columns, Floats]]:
        """Routes of negative reduced cost, and each kind's least."""
        least = np.zeros(len(self._formulation.graphs))
        if (listing := self.space.listing) is not None:
            reduced = prices.of(listing)
            yield CALL + len(listing.cities) * SECONDS_A_LISTED_CITY
            good = np.flatnonzero(reduced < 0)
            np.minimum.at(least, listing.kind[good], reduced[good])
            return listing.only(good[np.argsort(reduced[good])[: 2 * stage.columns]]), least
        found = []
        for kind in range(len(least)):
            question = prices.question(self._formulation, self.space, kind)
            if stage.legs_a_city:
                question = _thinned(question, stage.legs_a_city)
            columns, least[kind] = yield from self.pricer.best_routes(
                question, stage.columns, stage.exact
            )
            found.append(columns)
        return concatenated(found), least


def _thinned(question: Question, count: int) -> Question:
    reduced, graph = question.reduced, question.graph
    count = min(count, len(reduced) - 1)
    kept = reduced <= np.partition(reduced, count, axis=0)[count]
    kept |= reduced <= np.partition(reduced, count, axis=1)[:, count, None]
    kept[graph.start] = kept[:, graph.end] = True
    return question._replace(reduced=np.where(kept, reduced, math.inf))
