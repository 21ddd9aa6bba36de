"""Ahmed and Al-Dayel's rule: after so long without better routes, jump out of the block."""

import math

import numpy as np

from core.arrays import Ints
from core.methods.published.kernels.walk import Walk


class Patience:
    """The first jump leaves the smallest block in which the whole wait was spent. Until better
    routes come, each further one leaves a larger block, so a fruitless search soon ends.
    The wait begins with the first routes."""

    def __init__(self, seconds: float) -> None:
        self.forgone = math.inf  # the least bound among the blocks left unsearched
        self._seconds = seconds
        self._cutoff = math.nan
        self._since = 0.0
        self._leader: Ints = np.empty(0, dtype=np.int64)  # at the start of the wait
        self._last_left = 0

    def levels_to_leave(self, walk: Walk, now: float, cutoff: float) -> slice | None:
        leader, levels = walk.letter[: walk.depth[0]], None
        if cutoff != self._cutoff:
            self._cutoff, self._last_left = cutoff, len(walk.letter)
        elif cutoff == math.inf or now - self._since < self._seconds:
            return None
        else:
            same = [*(old == new for old, new in zip(self._leader, leader, strict=False)), False]
            self._last_left = max(0, min(same.index(False), self._last_left - 1))
            levels = slice(self._last_left, len(leader) + 1)
            if (bound := float(walk.floor[levels].min())) < cutoff:
                self.forgone = min(self.forgone, bound)
        self._since, self._leader = now, leader.copy()
        return levels
