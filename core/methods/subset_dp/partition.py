"""The best way to share the stops among the salesmen, given what each subset costs each kind.

A table has a value for every subset, and one more route is a subset convolution with its kind's
table: 3^n steps at most, and far fewer where either table is mostly infinite.
"""

import math
from collections.abc import Sequence
from typing import cast

import numpy as np

from core.arrays import Floats, Ints
from core.compiled.kernel import inline, kernel
from core.methods.subset_dp.crews import START, Exits, Stage
from core.methods.subset_dp.resources import count_of
from core.runs.work import CALL, Work

STEPS_A_CALL = 3_000_000
SECONDS_A_STEP = 1.5e-9

Plan = list[tuple[int, int]]  # the kind and the subset of each route


class Partition:
    """`skipping` is what it costs to leave out each subset."""

    def __init__(
        self, stages: dict[Stage, Exits], routes: Sequence[Floats], skipping: Floats, minimax: bool
    ) -> None:
        self._stages, self._routes, self._minimax = stages, routes, minimax
        self._nothing = np.full(len(skipping), math.inf)
        self._nothing[0] = -math.inf if minimax else 0.0
        self._skipping = self._nothing if minimax else skipping
        self._onward: dict[Stage, Floats] = {}  # the best for each subset, from a stage on

    def best(self) -> Work[tuple[float, Plan]]:
        """The least value, and its routes unless it is infinite."""
        if START not in self._stages:
            return math.inf, []
        yield from self._tabulate()
        stage, left, values = START, len(self._skipping) - 1, []
        plan: Plan = []
        while True:
            value, stage, own = self._next_route(stage, left)
            values.append(value)
            if not own:
                return values[0], plan
            plan.append((stage.kind, own))
            left ^= own

    def remainders(self) -> Work[list[Floats]]:
        """For each kind and subset, the best for all other stops once it has that route.

        This follows `best`. Salesmen of a kind are alike, so the route may be its first.
        """
        remainders = [np.full(len(self._skipping), math.inf) for _ in self._routes]
        so_far = {START: self._nothing.copy()}
        entries = {START: self._nothing}  # as each kind finds them, before any loop of its own
        for stage, (sending, passing) in self._stages.items():
            table = so_far.pop(stage, None)
            if sending and stage in entries:
                yield from self._join(
                    entries.pop(stage), self._onward[sending], remainders[stage.kind]
                )
            if table is None or stage.kind >= len(self._routes) - 1:
                continue
            if sending:
                target = table if sending == stage else so_far.setdefault(sending, self._blank())
                yield from self._join(table, self._routes[stage.kind], target)
            if passing:
                entries[passing] = np.minimum(entries.get(passing, math.inf), table)
                so_far[passing] = entries[passing].copy()
        return [table[::-1] for table in remainders]

    def _blank(self) -> Floats:
        return np.full(len(self._skipping), math.inf)

    def _tabulate(self) -> Work[None]:
        """Until a route has been sent out, only the value of all stops matters, and no table."""
        needed = {exits.sending for exits in self._stages.values()}
        for stage, exits in self._stages.items():
            if stage in needed:
                needed.add(exits.passing)
        for stage in filter(needed.__contains__, reversed(self._stages)):
            sending, passing = self._stages[stage]
            if stage.kind == len(self._routes):
                self._onward[stage] = self._skipping
                continue
            table = self._onward[stage] = self._onward[passing].copy() if passing else self._blank()
            if sending:
                yield from self._join(self._onward[sending], self._routes[stage.kind], table)

    def _next_route(self, stage: Stage, left: int) -> tuple[float, Stage, int]:
        """The best value for the stops that are left, the stage after a route, and its subset."""
        parts = np.flatnonzero(np.arange(left + 1) & ~left == 0)[1:]
        best, turn = (math.inf, stage, 0), cast(Stage | None, stage)
        while turn:
            sending, passing = self._stages[turn]
            if turn.kind == len(self._routes) and self._skipping[left] < best[0]:
                best = float(self._skipping[left]), turn, 0
            if sending and left:
                own, rest = self._routes[turn.kind][parts], self._onward[sending][left ^ parts]
                values = np.maximum(own, rest) if self._minimax else own + rest
                if values.min() < best[0]:
                    best = float(values.min()), sending, int(parts[values.argmin()])
            turn = passing
        return best

    def _join(self, first: Floats, second: Floats, joined: Floats) -> Work[None]:
        """Lower `joined` to the convolution. Where it is `first` itself, `second` may repeat."""
        if joined is not first and (first < math.inf).sum() > (second < math.inf).sum():
            first, second = second, first
        finite, cursor = np.flatnonzero(second < math.inf), np.zeros(1, int)
        while cursor[0] < len(first):
            steps = convolve(first, second, finite, self._minimax, cursor, joined)
            yield 2 * CALL + steps * SECONDS_A_STEP


@kernel
def convolve(
    first: Floats, second: Floats, finite: Ints, minimax: bool, cursor: Ints, joined: Floats
) -> int:
    """Go on from the subset at the cursor for a while; `finite` lists the second's subsets."""
    steps, everyone = 0, len(first) - 1
    while cursor[0] <= everyone and steps < STEPS_A_CALL:
        subset = cursor[0]
        cursor[0] += 1
        value, free = first[subset], everyone ^ subset
        if value == np.inf:
            continue
        parts = 1 << count_of(free)
        steps += min(parts, len(finite)) + 8
        if len(finite) < parts:
            for own in finite:
                if not own & subset:
                    _lower(joined, subset | own, value, second[np.uint64(own)], minimax)
        else:
            own = free
            for _ in range(parts):
                _lower(joined, subset | own, value, second[np.uint64(own)], minimax)
                own = (own - 1) & free
    return steps


@inline
def _lower(table: Floats, subset: int, a: float, b: float, minimax: bool) -> None:
    place = np.uint64(subset)  # unsigned, which spares the test for a negative index
    table[place] = min(table[place], max(a, b) if minimax else a + b)
