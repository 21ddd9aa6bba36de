"""The total and the longest route against the number of salesmen, each on a scale of its own."""

from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from core.experiments.table import Row
from gui.plots.axis import Axis
from gui.theme import theme, watch
from gui.widgets import column

_PANELS = {"total": "Total cost", "longest_route": "Longest route"}
_MOST_TICKS = 12


def _least(row: Row, measure: str) -> bool:
    """A proof covers only what the run minimised."""
    return row.proved and row.objective.replace("-", "_") == measure


class SweepPlot(QWidget):
    picked = Signal(int)  # the place of the row whose point was clicked

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName("Total cost and longest route against the number of salesmen")
        self.view = pg.GraphicsLayoutWidget(self)
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._rows: Sequence[Row] = ()
        self._marked: int | None = None
        self.panels = {name: self._add_panel() for name in _PANELS}
        self._lines = {name: panel.plot(antialias=True) for name, panel in self.panels.items()}
        self.dots = {name: self._add_dots(panel) for name, panel in self.panels.items()}
        self.setLayout(column(self.view))
        watch(self._draw)

    def set_rows(self, rows: Sequence[Row]) -> None:
        self._rows = rows
        self._draw()

    def mark(self, place: int | None) -> None:
        self._marked = place
        self._draw()

    def _add_panel(self) -> Any:
        axes = {side: Axis(side) for side in ("left", "bottom")}
        panel = self.view.addPlot(axisItems=axes, enableMenu=False)
        panel.hideButtons()
        panel.setMouseEnabled(False, False)
        panel.showGrid(x=False, y=True, alpha=0.12)
        panel.getViewBox().setDefaultPadding(0.08)
        return panel

    def _add_dots(self, panel: Any) -> Any:
        dots = pg.ScatterPlotItem(antialias=True, hoverable=True, hoverSize=15, tip=None)
        dots.setCursor(Qt.CursorShape.PointingHandCursor)
        dots.sigClicked.connect(self._click)
        panel.addItem(dots)
        return dots

    def _click(self, dots: object, points: Sequence[Any]) -> None:
        self.picked.emit(points[0].data())

    def _draw(self) -> None:
        colours, sizes = theme(), [int(row.salesmen) for row in self._rows]
        self.view.setBackground(colours.paper)
        found = [(place, row) for place, row in enumerate(self._rows) if row.total is not None]
        for number, (name, panel) in enumerate(self.panels.items()):
            colour = colours.series(number)
            x, y = [sizes[place] for place, _ in found], [getattr(row, name) for _, row in found]
            self._lines[name].setData(x, y, pen=pg.mkPen(colour, width=1.6))
            self.dots[name].setData(
                x,
                y,
                data=[place for place, _ in found],
                size=[15 if place == self._marked else 10 for place, _ in found],
                brush=[
                    pg.mkBrush(colour if _least(row, name) else colours.paper) for _, row in found
                ],
                pen=pg.mkPen(colour, width=1.6),
            )
            panel.setTitle(_PANELS[name], color=colours.ink.name())
            self._draw_axes(panel, sizes, any(found))

    def _draw_axes(self, panel: Any, sizes: list[int], filled: bool) -> None:
        ticks = sizes[:: 1 + len(sizes) // (_MOST_TICKS + 1)]
        panel.getAxis("bottom").setTicks([[(size, str(size)) for size in ticks]])
        panel.setLabel("bottom", "Salesmen")
        panel.setXRange(min(sizes, default=1) - 0.4, max(sizes, default=1) + 0.4, padding=0)
        panel.showAxis("left", filled)
        for side in ("left", "bottom"):
            panel.getAxis(side).restyle()
