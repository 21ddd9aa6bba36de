"""Which leg to branch on: strong branching, until a leg's pseudocosts can be relied on."""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Matrix
from core.methods.branch_and_cut.relaxation import Relaxation
from core.methods.branch_and_cut.separation.graph import NOISE
from core.methods.branch_and_cut.simplex import Probe
from core.runs.work import Work

CANDIDATES = 8
LOOKAHEAD = 4  # probing ends after this many candidates in a row fail to beat the best
RELIABLE = 3  # probes of one leg
PIVOTS = 40


class Side(NamedTuple):
    """How often one child takes the leg, and what is known of its total."""

    lower: float
    upper: float
    estimate: float
    bound: float = -math.inf


class Split(NamedTuple):
    """The side that takes the leg comes first: in a tie, it leads to routes sooner."""

    key: int
    sides: tuple[Side, ...]


class Brancher:
    """Remembers what each probed leg gained, for each unit that it was moved up and down."""

    def __init__(self, relaxation: Relaxation) -> None:
        self._relaxation = relaxation
        self._records: dict[int, Floats] = {}  # the number of probes, and the two sums of gains

    def split(self, cutoff: float) -> Work[Split | None]:
        """None if the solution is whole, and the only one within the node's bounds."""
        relaxation, x = self._relaxation, self._relaxation.x
        columns = np.flatnonzero(np.abs(x - np.rint(x)) > NOISE)
        if not len(columns):
            return self._split_whole()
        legs = relaxation.legs.only(relaxation.core[columns])
        keys, moves = legs.key.tolist(), np.column_stack((-x[columns] % 1, x[columns] % 1))
        room = max(0.0, min(cutoff - relaxation.value, abs(relaxation.value) + 1))
        least = 1e-4 * room + relaxation.simplex.cost_noise
        gains = moves * self._expected(keys, legs.cost)
        probes: dict[int, list[Probe]] = {}
        best, best_score, misses = 0, -math.inf, 0
        for index in np.argsort(-(gains + least).prod(axis=1), kind="stable")[:CANDIDATES]:
            record = self._records.setdefault(keys[index], np.zeros(3))
            if record[0] < RELIABLE:
                trials = self._trials(int(columns[index]))
                probes[index] = yield from relaxation.simplex.probe(trials, PIVOTS)
                base = relaxation.value - relaxation.network.fleet_cost
                gained = [probe.value - base for probe in probes[index]]
                gains[index] = np.clip(gained, 0, 1.01 * room + least)
                record += (1, *(gains[index] / moves[index]))
            misses += 1
            if (score := (gains[index] + least).prod()) > best_score:
                best, best_score, misses = index, score, 0
            if misses == LOOKAHEAD or gains[best].min() > room:
                break
        sides = yield from self._sides(int(columns[best]), gains[best], probes.get(best))
        return Split(keys[best], sides)

    def _expected(self, keys: list[int], costs: Floats) -> Matrix:
        """A leg that was never probed is taken to be average, and more so the longer it is."""
        records = np.array([self._records.get(key, (0.0, 0.0, 0.0)) for key in keys])
        probes, sums, sizes = records[:, :1], records[:, 1:], np.abs(costs)[:, None]
        promise = np.sqrt(0.5 + 0.5 * sizes / sizes.mean()) if sizes.any() else 1.0
        average = sums.sum(axis=0) / probes.sum() if probes.any() else np.full(2, sizes.mean() or 1)
        return np.asarray(np.where(probes > 0, sums / np.maximum(probes, 1), average * promise))

    def _trials(self, column: int) -> list[tuple[int, float, float]]:
        legs, leg = self._relaxation.legs, self._relaxation.core[column]
        below = math.floor(self._relaxation.x[column])
        return [(column, below + 1, legs.upper[leg]), (column, legs.lower[leg], below)]

    def _sides(
        self, column: int, gains: Floats, probes: list[Probe] | None
    ) -> Work[tuple[Side, ...]]:
        """A probe's duals give its side a safe bound, which may prune it unsolved."""
        relaxation, sides = self._relaxation, []
        for index, (_, lower, upper) in enumerate(self._trials(column)):
            bound = -math.inf
            if probes:
                bound = yield from relaxation.bound_within(
                    column, lower, upper, probes[index].duals
                )
            sides.append(Side(lower, upper, relaxation.value + gains[index], bound))
        return tuple(sides)

    def _split_whole(self) -> Split | None:
        """Whole routes that no cut forbids and no bound prunes are fenced in, leg by leg."""
        relaxation = self._relaxation
        legs, taken = relaxation.legs.only(relaxation.core), np.rint(relaxation.x)
        free = np.flatnonzero(taken > legs.lower)
        if not len(free):
            return None
        leg = free[np.argmax(legs.cost[free] * taken[free])]
        ranges = ((taken[leg], legs.upper[leg]), (legs.lower[leg], taken[leg] - 1))
        return Split(int(legs.key[leg]), tuple(Side(*ends, relaxation.value) for ends in ranges))
