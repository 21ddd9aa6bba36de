"""What to branch on, by strong branching: a set, or a leg until its pseudocosts are reliable."""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints, Matrix
from core.methods.branch_and_bound.simplex import Probe, Trial
from core.methods.branch_and_cut.branching_sets import set_candidates
from core.methods.branch_and_cut.relaxation import NO_LIMITS, Limits, Relaxation
from core.methods.branch_and_cut.separation.capacity import Resource
from core.methods.branch_and_cut.separation.graph import NOISE
from core.runs.work import Work

CANDIDATES = 8  # legs
SETS = 8
LOOKAHEAD = 4  # probing ends after this many candidates in a row fail to beat the best
RELIABLE = 3  # probes of one leg
PIVOTS = 40


class Side(NamedTuple):
    """What one child adds to the node's limits, and what is known of its total."""

    limits: Limits
    estimate: float
    bound: float = -math.inf


class Candidate(NamedTuple):
    """A way to split a node. The side that ties stops together comes first: it finds routes."""

    limits: list[Limits]
    trials: list[Trial]
    gains: Floats
    probes: list[Probe] | None  # None where the gains are from pseudocosts


class Brancher:
    """Remembers what each probed leg gained, for each unit that it was moved up and down."""

    def __init__(self, relaxation: Relaxation, resources: list[Resource]) -> None:
        self._relaxation = relaxation
        self._resource = max(resources, key=lambda r: r.demand.sum() / r.most, default=None)
        self._records: dict[int, Floats] = {}  # the number of probes, and the two sums of gains
        self._room = self._least = 0.0  # the most and the least that a gain at this node can mean

    def split(self, cutoff: float) -> Work[list[Side]]:
        """No sides if the solution is whole, and the only one within the node's bounds."""
        relaxation, x = self._relaxation, self._relaxation.x
        columns = np.flatnonzero(np.abs(x - np.rint(x)) > NOISE)
        if not len(columns):
            return self._split_whole()
        self._room = max(0.0, min(cutoff - relaxation.value, abs(relaxation.value) + 1))
        self._least = 1e-4 * self._room + relaxation.simplex.cost_noise
        best = yield from self._best_set()
        if best is None:
            best = yield from self._best_leg(columns)
        sides = []
        for index, (limits, trial) in enumerate(zip(best.limits, best.trials, strict=True)):
            bound = -math.inf
            if best.probes:  # their duals give a safe bound, which may prune the side unsolved
                bound = yield from relaxation.bound_within(trial, best.probes[index].duals)
            sides.append(Side(limits, relaxation.value + best.gains[index], bound))
        return sides

    def _best_set(self) -> Work[Candidate | None]:
        relaxation, candidates = self._relaxation, []
        if self._resource is None:
            return None
        pairs = set_candidates(relaxation.network, *relaxation.support(), self._resource, SETS)
        relaxation.add_branches([limit for pair in pairs for limit in pair])
        for pair in pairs:
            trials = [relaxation.rows.trial(limit) for limit in pair]
            gains, probes = yield from self._probe(trials)
            limits = [NO_LIMITS._replace(sets=(limit,)) for limit in pair]
            candidates.append(Candidate(limits, trials, gains, probes))
            if gains.min() > self._room:
                break
        return max(candidates, key=lambda candidate: self._score(candidate.gains), default=None)

    def _best_leg(self, columns: Ints) -> Work[Candidate]:
        relaxation, x = self._relaxation, self._relaxation.x
        legs = relaxation.legs.only(relaxation.core[columns])
        keys, moves = legs.key.tolist(), np.column_stack((-x[columns] % 1, x[columns] % 1))
        gains = moves * self._expected(keys, legs.cost)
        probes: dict[int, list[Probe]] = {}
        best, best_score, misses = 0, -math.inf, 0
        for index in np.argsort(-(gains + self._least).prod(axis=1), kind="stable")[:CANDIDATES]:
            record = self._records.setdefault(keys[index], np.zeros(3))
            if record[0] < RELIABLE:
                gains[index], probes[index] = yield from self._probe(self._trials(columns[index]))
                record += (1, *(gains[index] / moves[index]))
            misses += 1
            if (score := self._score(gains[index])) > best_score:
                best, best_score, misses = index, score, 0
            if misses == LOOKAHEAD or gains[best].min() > self._room:
                break
        trials = self._trials(columns[best])
        limits = [_limit_on(keys[best], trial.lower, trial.upper) for trial in trials]
        return Candidate(limits, trials, gains[best], probes.get(best))

    def _probe(self, trials: list[Trial]) -> Work[tuple[Floats, list[Probe]]]:
        relaxation = self._relaxation
        probes = yield from relaxation.simplex.probe(trials, PIVOTS)
        base = relaxation.value - relaxation.network.fleet_cost
        gained = [probe.value - base for probe in probes]
        return np.clip(gained, 0, 1.01 * self._room + self._least), probes

    def _score(self, gains: Floats) -> float:
        return float((gains + self._least).prod())

    def _expected(self, keys: list[int], costs: Floats) -> Matrix:
        """A leg that was never probed is taken to be average, and more so the longer it is."""
        records = np.array([self._records.get(key, (0.0, 0.0, 0.0)) for key in keys])
        probes, sums, sizes = records[:, :1], records[:, 1:], np.abs(costs)[:, None]
        promise = np.sqrt(0.5 + 0.5 * sizes / sizes.mean()) if sizes.any() else 1.0
        average = sums.sum(axis=0) / probes.sum() if probes.any() else np.full(2, sizes.mean() or 1)
        return np.asarray(np.where(probes > 0, sums / np.maximum(probes, 1), average * promise))

    def _trials(self, column: int) -> list[Trial]:
        legs, leg = self._relaxation.legs, self._relaxation.core[column]
        below = math.floor(self._relaxation.x[column])
        return [
            Trial(int(column), below + 1, legs.upper[leg]),
            Trial(int(column), legs.lower[leg], below),
        ]

    def _split_whole(self) -> list[Side]:
        """Whole routes that no cut forbids and no bound prunes are fenced in, leg by leg."""
        relaxation = self._relaxation
        legs, taken = relaxation.legs.only(relaxation.core), np.rint(relaxation.x)
        free = np.flatnonzero(taken > legs.lower)
        if not len(free):
            return []
        leg = free[np.argmax(legs.cost[free] * taken[free])]
        ranges = ((taken[leg], legs.upper[leg]), (legs.lower[leg], taken[leg] - 1))
        return [Side(_limit_on(legs.key[leg], *ends), relaxation.value) for ends in ranges]


def _limit_on(key: int, lower: float, upper: float) -> Limits:
    return Limits(np.array([key]), np.array([float(lower)]), np.array([float(upper)]))
