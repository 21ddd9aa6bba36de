"""Runs a published method in slices: its share of the blocks, its bounds, and its search table."""

import math
import time

from core.methods.published.exits import bound_by_exits
from core.methods.published.kernels.walk import SILENT, WORD, Row
from core.methods.published.search import Search
from core.model.problem import Objective
from core.runs.insight import Step, Steps
from core.runs.ledger import ROUNDING_NOISE
from core.runs.monitor import Monitor
from core.runs.options import Options
from core.runs.work import SLICE, Work

ROWS_BEFORE_LEAP = 100  # so that the papers' own examples lose no row
LEAP_SECONDS = 0.25  # how long a viewer who is after the next incumbent goes without a row


def run_exact(building: Work[Search], options: Options, monitor: Monitor) -> None:
    """Search this worker's share of the blocks, until it is closed or the run must stop."""
    if search := _build(building, monitor):
        search.walk = search.walk._replace(worker=monitor.worker, workers=monitor.workers)
        driver = _Driver(search, monitor)
        if options.trace:
            # The bound comes last, since a proof would end the run before the table's last rows.
            driver.trace()
            driver.report_bound()
        else:
            driver.report_bound()
            while driver.may_go_on():
                driver.run_slice()
                driver.report_bound()


def run_heuristic(search: Search, options: Options, monitor: Monitor, dead_end: str) -> None:
    """Build one set of routes, or give `dead_end` as the reason for having none."""
    driver = _Driver(search, monitor)
    if options.trace:
        driver.trace()
    else:
        while driver.may_go_on():
            driver.run_slice()
    if search.finished and monitor.incumbent is None:
        monitor.report_reason(dead_end)
    elif search.finished:
        monitor.drive(bound_by_exits(search.problem, monitor))


def _build(building: Work[Search], monitor: Monitor) -> Search | None:
    try:
        while not monitor.should_stop():
            next(building)
    except StopIteration as built:
        search: Search = built.value
        return search
    return None


class _Driver:
    def __init__(self, search: Search, monitor: Monitor) -> None:
        self.search, self.monitor = search, monitor
        self.budget = 16  # steps a slice, which follows the speed of the kernel
        self.steps = 0
        self.improved = False  # whether the last row gave an incumbent
        self.cutoff = math.inf  # the last slice's, in the kernel's values
        # Sums of fractions differ with their order, and a tie must not pass for a gain.
        inexact = search.problem.objective is Objective.TOTAL and not search.problem.whole
        self.noise = ROUNDING_NOISE if inexact else 0.0

    def may_go_on(self) -> bool:
        return not (self._must_end() or self.monitor.proved)

    def report_bound(self) -> None:
        self.monitor.report_bound(self.search.bound(), share=True)

    def run_slice(self) -> Row:
        budget, began = min(self.budget, self.monitor.iterations_left()), time.perf_counter()
        before, row = self.steps, self._advance(budget)
        seconds = time.perf_counter() - began
        if seconds > SLICE:
            self.budget = max(1, self.budget // 2)
        elif seconds < SLICE / 2 and self.steps - before == self.budget:
            self.budget *= 2
        return row

    def trace(self) -> None:
        """Show the alphabet, and then the rows as the viewer asks for them."""
        monitor = self.monitor
        monitor.show(self.search.alphabet())
        while not self._must_end():
            wanted = monitor.steps_wanted()
            rows = self._leap() if wanted and monitor.leaping else self._single_steps(wanted)
            if rows:
                monitor.show(Steps(tuple(rows)))

    def _single_steps(self, wanted: int) -> list[Step]:
        rows: list[Step] = []
        due = time.thread_time() + SLICE
        while len(rows) < wanted and self.monitor.iterations_left() and not self.search.finished:
            row = self._advance(1)
            if row.verdict != SILENT:
                rows.append(self._told(row))
            if self.improved or time.thread_time() > due:
                break
        return rows

    def _leap(self) -> list[Step]:
        """Some rows, and then only the next incumbent's, or the row reached after a while."""
        rows, row = self._single_steps(ROWS_BEFORE_LEAP), None
        due = time.perf_counter() + LEAP_SECONDS
        while not (self.improved or self._must_end() or time.perf_counter() > due):
            row = self.run_slice()
        return rows if row is None or row.verdict == SILENT else [*rows, self._told(row)]

    def _must_end(self) -> bool:
        return self.search.finished or self.monitor.should_stop()

    def _advance(self, budget: int) -> Row:
        search, monitor = self.search, self.monitor
        self.cutoff = cutoff = monitor.cutoff - search.offset
        if math.isfinite(cutoff):
            cutoff -= self.noise * abs(monitor.cutoff)
        search.between_slices(monitor.seconds(), cutoff)
        steps, row = search.advance(cutoff, budget)
        self.steps += steps
        monitor.count(iterations=steps, nodes=steps)
        self.improved = False
        if row.verdict == WORD:
            self.improved = monitor.report_routes(search.routes(row)) is monitor.incumbent
        return row

    def _told(self, row: Row) -> Step:
        cells, explanation = self.search.tell(row, self.cutoff)
        number = str(self.search.row_number(row, self.steps))
        return Step((number, *cells), tuple(self.search.legs(row)), explanation, self.improved)
