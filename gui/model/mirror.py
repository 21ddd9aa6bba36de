"""“Keep symmetric”: the way back follows a distance, unless the user gave it another one."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from core.model import editing
from core.model.editing import Edit
from core.model.instance import Instance, Leg
from core.model.text import figure

_MOST_REMEMBERED = 10_000  # cells; a larger block is as good as a file


class Clash(NamedTuple):
    """A leg that was given another cost than the user gave its way back."""

    leg: Leg
    cost: float
    back: float

    def holds_in(self, instance: Instance) -> bool:
        start, end = self.leg
        return (_cost(instance, start, end), _cost(instance, end, start)) == (self.cost, self.back)

    def worded(self, instance: Instance) -> str:
        start, end = map(instance.mention, self.leg)
        return (
            f"You gave {_worded(self.back)} from {end} to {start}, and {_worded(self.cost)} back. "
            "Both are kept, and “Keep symmetric” is now off."
        )


class Mirror:
    """Writes distances, and remembers those that were given for one way only.

    One counts only while the table still holds it, so Undo needs no telling.
    """

    def __init__(self) -> None:
        self._given: dict[Leg, float] = {}
        self.clash: Clash | None = None  # the latest

    def write(self, old: Instance, top: int, left: int, block: ArrayLike, mirror: bool) -> Edit:
        """As `editing.set_distances` does."""
        given = _legs_of(np.atleast_2d(block), top, left)
        one_way = {leg: cost for leg, cost in given.items() if leg[::-1] not in given}
        clash = self._clash_of(old, one_way) if mirror else None
        edit = editing.set_distances(old, top, left, block, symmetric=mirror and not clash)
        self._given = {leg: cost for leg, cost in self._given.items() if leg not in given} | one_way
        self.clash = clash or self.clash
        if mirror and not clash and len(given) == 1:
            [((start, end), cost)] = given.items()
            if (back := _cost(old, end, start)) not in (cost, math.inf):
                return replace(edit, message=f"{edit.message} The way back was {figure(back)}.")
        return edit

    def forget(self, leg: Leg) -> None:
        self._given.pop(leg, None)

    def _clash_of(self, old: Instance, given: dict[Leg, float]) -> Clash | None:
        for (start, end), cost in given.items():
            back = self._given.get((end, start), cost)
            if back != cost and back == _cost(old, end, start):
                return Clash((start, end), cost, back)
        return None


def _legs_of(block: np.ndarray, top: int, left: int) -> dict[Leg, float]:
    if block.size > _MOST_REMEMBERED:
        return {}
    cells = (((top + i, left + j), float(cost)) for (i, j), cost in np.ndenumerate(block))
    return {leg: cost for leg, cost in cells if leg[0] != leg[1] and not math.isnan(cost)}


def _cost(instance: Instance, start: int, end: int) -> float:
    """NaN, which equals nothing, if a city is gone."""
    if max(start, end) >= instance.size:
        return math.nan
    return float(instance.distances.between(start, np.array([end]))[0])


def _worded(cost: float) -> str:
    return "no road" if cost == math.inf else figure(cost)
