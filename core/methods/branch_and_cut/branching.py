"""Which leg to branch on: strong branching, until a leg's pseudocosts can be relied on."""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Matrix
from core.methods.branch_and_cut.relaxation import Relaxation
from core.methods.branch_and_cut.separation.graph import NOISE
from core.methods.branch_and_cut.simplex import Work

CANDIDATES = 8
LOOKAHEAD = 4  # probing ends after this many candidates in a row fail to beat the best
RELIABLE = 3  # probes of one leg
PIVOTS = 40


class Split(NamedTuple):
    """A leg is taken at most `below` times, or more often."""

    key: int
    below: float
    down: float  # an estimate of the bound in the one case
    up: float  # and in the other


class Brancher:
    """Remembers what each probed leg gained, for each unit that it was moved down and up."""

    def __init__(self) -> None:
        self._gains: dict[int, tuple[int, float, float]] = {}  # probes, and the two sums

    def split(self, relaxation: Relaxation, ceiling: float) -> Work[Split | None]:
        """None if the solution is whole, and the only one within the node's bounds."""
        x, value = relaxation.x, relaxation.value
        columns = np.flatnonzero(np.abs(x - np.rint(x)) > NOISE)
        if not len(columns):
            return _split_whole(relaxation)
        keys, parts = relaxation.legs.key[relaxation.core[columns]].tolist(), x[columns] % 1
        room = min(ceiling - value, abs(value) + 1)
        least = 1e-4 * max(room, 0) + relaxation.simplex.cost_noise
        gains = self._expected(keys, relaxation.legs.cost[relaxation.core[columns]])
        gains *= np.column_stack((parts, 1 - parts))
        best, best_score, misses = 0, -math.inf, 0
        for index in np.argsort(-(gains + least).prod(axis=1), kind="stable")[:CANDIDATES]:
            probes, down, up = self._gains.get(keys[index], (0, 0.0, 0.0))
            if probes < RELIABLE:
                probed = yield from _probe(relaxation, int(columns[index]))
                gains[index] = np.clip(probed, 0, 1.01 * room + least)
                down += gains[index, 0] / parts[index]
                up += gains[index, 1] / (1 - parts[index])
                self._gains[keys[index]] = (probes + 1, down, up)
            misses += 1
            if (score := (gains[index] + least).prod()) > best_score:
                best, best_score, misses = index, score, 0
            if misses == LOOKAHEAD or gains[best].min() > room:
                break
        down, up = value + gains[best]
        return Split(keys[best], math.floor(x[columns[best]]), down, up)

    def _expected(self, keys: list[int], costs: Floats) -> Matrix:
        """A leg that was never probed is taken to be average, and the more so the longer it is."""
        known = np.array([self._gains.get(key, (0, 0.0, 0.0)) for key in keys])
        probes, sums = known[:, :1], known[:, 1:]
        sizes = np.abs(costs)[:, None]
        promise = np.sqrt(0.5 + 0.5 * sizes / sizes.mean()) if sizes.any() else 1.0
        average = sums.sum(axis=0) / probes.sum() if probes.any() else np.full(2, sizes.mean() or 1)
        return np.asarray(np.where(probes > 0, sums / np.maximum(probes, 1), average * promise))


def _probe(relaxation: Relaxation, column: int) -> Work[list[float]]:
    leg, below = relaxation.core[column], math.floor(relaxation.x[column])
    lower, upper = relaxation.legs.lower[leg], relaxation.legs.upper[leg]
    trials = [(column, lower, below), (column, below + 1, upper)]
    values = yield from relaxation.simplex.probe(trials, PIVOTS)
    return [value + relaxation.network.fleet_cost - relaxation.value for value in values]


def _split_whole(relaxation: Relaxation) -> Split | None:
    """Whole routes that no cut forbids and no bound prunes are fenced in, leg by leg."""
    legs, taken = relaxation.legs.only(relaxation.core), np.rint(relaxation.x)
    free = np.flatnonzero(taken > legs.lower)
    if not len(free):
        return None
    leg = free[np.argmax(legs.cost[free] * taken[free])]
    return Split(int(legs.key[leg]), taken[leg] - 1, relaxation.value, relaxation.value)
