"""An axis whose ticks are written for people, on a linear or a logarithmic scale."""

import math
from typing import Any

import pyqtgraph as pg

from core.model.text import figure
from gui.theme import theme

_FOR_A_LABEL = {"left": 22, "bottom": 64}  # pixels


class Axis(pg.AxisItem):  # type: ignore[misc]
    """On a logarithmic scale, what is plotted along it are the logarithms to base 10."""

    def __init__(self, side: str) -> None:
        super().__init__(side, maxTickLength=0)
        self.unit, self.logMode = "", False
        self.whole = False  # it counts something, so no tick stands between two whole numbers
        self.lowest = -math.inf  # on a logarithmic scale, no tick stands below this
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, tickTextOffset=6)
        self.setTickDensity(1.6)

    def describe(self, title: str = "", unit: str = "", *, logarithmic: bool = False) -> None:
        if (unit, logarithmic) != (self.unit, self.logMode):
            self.unit, self.logMode, self.picture = unit, logarithmic, None
            self.update()
        if title != self.labelText:
            self.setLabel(title)

    def restyle(self) -> None:
        self.setPen(theme().line)
        self.setTickPen(theme().ink if self.orientation == "left" else theme().line)  # left: a grid
        self.setTextPen(theme().muted)

    def tickValues(self, low: float, high: float, size: float) -> Any:
        if not self.logMode:
            levels = super().tickValues(low, high, size)
            if self.whole and levels and levels[0][0] < 3:
                every = math.ceil(levels[0][0]) if levels[0][0] <= 2 else 5
                return [
                    (every, [k for k in range(math.ceil(low), int(high) + 1) if k % every == 0])
                ]
            return levels
        room = size / _FOR_A_LABEL[self.orientation] / max(high - low, 1e-9)  # labels a decade
        steps = (1, 2, 5) if room > 4 or high - low < 1.5 else (1,)
        every = max(1, math.ceil(1 / max(room, 0.01)))
        decades = (k for k in range(math.floor(low), math.ceil(high) + 1) if k % every == 0)
        ticks = (decade + math.log10(step) for decade in decades for step in steps)
        return [(1.0, [tick for tick in ticks if max(low, self.lowest) <= tick <= high])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        numbers = (float(f"{10.0**value if self.logMode else value:.12g}") for value in values)
        write = "{:,.10g}".format if self.logMode else figure
        return [f"{write(number)} {self.unit}".rstrip() for number in numbers]
