"""The clock above the lanes, and the names beside them."""

import math
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics

from core.model.text import clock, figure
from gui.timeline.days import Days

_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)  # minutes between two ticks
_TICK_ROOM = 64  # pixels
_WIDEST_NAME = 150


class ClockAxis(pg.AxisItem):  # type: ignore[misc]
    """Times without a unit stay plain numbers."""

    def __init__(self) -> None:
        super().__init__("top")
        self.in_minutes = False
        self.setStyle(maxTickLevel=0, tickTextOffset=4)

    def tickSpacing(self, low: float, high: float, size: float) -> Any:
        least = _TICK_ROOM * abs(high - low) / max(size, 1)
        if self.in_minutes:
            days = 1440 * math.ceil(least / 1440)
            return [(next((step for step in _STEPS if step >= least), days), 0)]
        decade = 10.0 ** math.floor(math.log10(least or 1))
        return [(next(k * decade for k in (1, 2, 5, 10) if k * decade >= least), 0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [clock(time) if self.in_minutes else figure(round(time, 9)) for time in values]


class NameAxis(pg.AxisItem):  # type: ignore[misc]
    """The salesmen, and under an unfolded one his stops."""

    def __init__(self) -> None:
        super().__init__("left", maxTickLength=0)
        self.setStyle(tickTextOffset=6, textFillLimits=[(0, 2.0)])

    def name(self, days: Days, top: float, bottom: float, metrics: QFontMetrics) -> None:
        ticks = []
        for _, lane in days.between(top, bottom):
            ticks.append((lane.middle, f"{lane.salesman} {'▾' if lane.unfolded else '▸'}"))
            places = np.arange(1, lane.strips * lane.unfolded + 1)
            heights = lane.strip_of(places)
            for place in places[(top <= heights) & (heights <= bottom)].tolist():
                ticks.append((heights[place - 1], days.problem.instance.label(lane.route[place])))
        middle = Qt.TextElideMode.ElideMiddle
        seen = ((y, text) for y, text in ticks if top <= y <= bottom)
        self.setTicks([[(y, metrics.elidedText(text, middle, self.room)) for y, text in seen]])

    @property
    def room(self) -> int:
        return int(self.fixedWidth or _WIDEST_NAME) - 12

    def fit(self, days: Days, metrics: QFontMetrics) -> None:
        """To the names of all lanes, so that the bars hold still while they are scrolled."""
        names = [f"{lane.salesman} ▸" for lane in days.lanes]
        names += (days.problem.instance.names or ())[:200]
        widest = max(map(metrics.horizontalAdvance, names), default=0)
        self.setWidth(min(_WIDEST_NAME, widest + 2) + 12)
