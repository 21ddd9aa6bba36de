"""The search of one worker, and whether it is still getting anywhere."""

from core.methods.bottleneck import search_thresholds
from core.methods.branch_and_price.recombination import recombine
from core.methods.branch_and_price.route_pool import RoutePool
from core.methods.local_search.engine import search
from core.model.problem import Objective, Problem
from core.runs.monitor import Monitor
from core.runs.options import Options
from core.runs.work import Work, advance, no_work

PATIENCE = 10  # slices without better routes, at the least, before a search counts as stalled
PAIRS_A_SLICE = 1500  # of cities: larger problems get longer
RECOMBINING = 4  # after so many slices of the last worker's search, one may go to recombination


class Search:
    def __init__(
        self, problem: Problem, options: Options, monitor: Monitor, pool: RoutePool | None
    ) -> None:
        self.ended = False
        self._taken = self._improved_at = 0
        self._patience = PATIENCE + problem.size**2 // PAIRS_A_SLICE
        if problem.objective is Objective.BOTTLENECK:
            slices = search_thresholds(problem, monitor, search, None)
        else:
            slices = search(problem, options, monitor, pool.add_routes if pool else None)
        self._recombination = no_work()
        if pool and monitor.worker == monitor.workers - 1:
            self._recombination = recombine(problem, options, monitor, pool)
        self.slices = self._watch(slices, monitor, pool)
        self.close = self.slices.close

    @property
    def stalled(self) -> bool:
        return self._taken > 1.5 * self._improved_at + self._patience

    def _watch(self, slices: Work[None], monitor: Monitor, pool: RoutePool | None) -> Work[None]:
        best = monitor.cutoff
        for seconds in slices:
            self._taken += 1
            if pool and self._taken % RECOMBINING == 0:
                pool.collect()
                advance(self._recombination)
            if monitor.cutoff < best:
                best, self._improved_at = monitor.cutoff, self._taken
            yield seconds
        self.ended = True
