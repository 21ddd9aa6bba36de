"""The routes that a run has seen lately, in any worker's search or in the optimum of an LP."""

from collections import deque
from collections.abc import Sequence
from typing import cast

import numpy as np

from core.methods.branch_and_price.columns import Columns, concatenated, fingerprints
from core.methods.branch_and_price.formulation import columns_for
from core.model.solution import Route
from core.runs.monitor import Monitor

TOPIC = "routes"
MOST_BATCHES = 2000  # a batch is about one plan


class RoutePool:
    """Every worker has its own copy, which the others' letters keep up to date."""

    def __init__(self, monitor: Monitor) -> None:
        self.batches_seen = 0
        self._monitor = monitor
        self._batches: deque[Columns] = deque(maxlen=MOST_BATCHES)

    def add_routes(self, routes: Sequence[Route]) -> None:
        self.add(columns_for(self._monitor.ledger.problem, routes))

    def add(self, columns: Columns) -> None:
        self._monitor.send(TOPIC, columns)
        self._keep(columns)

    def collect(self) -> None:
        """Take in what the other workers have sent."""
        for _, columns in self._monitor.receive(TOPIC):
            self._keep(cast(Columns, columns))

    def columns(self) -> Columns:
        """Each route once, the incumbent's first and then the newest."""
        self.collect()
        problem, incumbent = self._monitor.ledger.problem, self._monitor.incumbent
        best = columns_for(problem, incumbent.routes if incumbent else ())
        columns = concatenated([best, *reversed(self._batches)])
        return columns.only(np.sort(np.unique(fingerprints(columns), return_index=True)[1]))

    def _keep(self, columns: Columns) -> None:
        self._batches.append(columns)
        self.batches_seen += 1
