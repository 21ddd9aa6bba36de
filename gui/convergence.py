"""Best and bound over time, as step lines with the gap between them shaded."""

import html
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QWidget

from core.arrays import Floats
from core.model.result import Moment
from core.model.text import figure
from gui.theme import theme, watch
from gui.widgets import column, label

_EARLIEST = 1e-4  # seconds; logarithmic time has no zero
_INDISTINCT = 1e-6  # values this close, as a share, would all get the same label
_MOST_MARKS = 60  # past this many incumbents, dots would hide the line
_WAITING = "The best value and the bound over time will be plotted here."


class Curve(NamedTuple):
    """The history of one run."""

    title: str
    history: Sequence[Moment]
    seconds: float  # where the lines end
    colour: int


def value_range(curves: Sequence[Curve]) -> tuple[float, float] | None:
    """The values worth seeing. A poor first incumbent or bound may lie outside them."""
    finals = [v for curve in curves for now in curve.history[-1:] for v in now[1:] if v is not None]
    if not finals:
        return None
    low, high = min(finals), max(finals)
    reach = max(4 * (high - low), 0.12 * max(abs(low), abs(high)))
    values = {v for curve in curves for now in curve.history for v in now[1:] if v is not None}
    near = [value for value in values if low - reach <= value <= high + reach]
    if len(near) < 3:
        near = sorted(values, key=lambda value: max(low - value, value - high))[:3]
    low, high = min(near), max(near)
    alike = high - low <= _INDISTINCT * abs(high)
    margin = (0.01 * abs(high) or 1.0) if alike else 0.25 * (high - low)
    return low - margin, high + margin


def _legend(curves: Sequence[Curve]) -> str:
    entries = [
        f"<span style='color:{theme().series(curve.colour).name()}'>●</span> "
        + html.escape(curve.title)
        for curve in curves
    ]
    return "<br>".join("&emsp;".join(entries[k : k + 3]) for k in range(0, len(entries), 3))


class _Axis(pg.AxisItem):  # type: ignore[misc]
    """Writes costs in full, and times with their unit."""

    def tickValues(self, low: float, high: float, size: float) -> Any:
        if self.logMode:
            steps = (1,) if high - low > 2.5 else (1, 2, 5)
            decades = range(math.floor(low), math.ceil(high))
            ticks = (decade + math.log10(step) for decade in decades for step in steps)
            return [(1.0, [tick for tick in ticks if low <= tick <= high])]
        return super().tickValues(low, high, size)

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.orientation == "left":
            return [figure(float(f"{value:.12g}")) for value in values]
        return [f"{10.0**value if self.logMode else value:.4g} s" for value in values]


class _Lines:
    """The items that draw one curve. They are used again, since making them is slow."""

    def __init__(self, plot: Any) -> None:
        self.best, self.bound = pg.PlotCurveItem(antialias=True), pg.PlotCurveItem(antialias=True)
        self.gap = pg.PlotCurveItem(pen=None, fillLevel="enclosed")
        self.marks = pg.ScatterPlotItem(pen=None, size=6, antialias=True)
        self.items = (self.gap, self.bound, self.best, self.marks)
        for item in self.items:
            plot.getViewBox().addItem(item)

    def draw(self, curve: Curve, times: Floats, limits: tuple[float, float]) -> None:
        """`times` has one more entry than the history: the end of the run."""
        colour = theme().series(curve.colour)
        shade = QColor(colour)
        shade.setAlpha(34)
        span = limits[1] - limits[0]
        values = np.array([now[1:] for now in curve.history], dtype=np.float64).reshape(-1, 2)
        values = values.clip(limits[0] - span, limits[1] + span)  # far lines are slow to draw
        x, (best, bound) = np.repeat(times, 2)[1:-1], np.repeat(values, 2, axis=0).T
        for item, y, style in (
            (self.best, best, Qt.PenStyle.SolidLine),
            (self.bound, bound, Qt.PenStyle.DashLine),
        ):
            known = ~np.isnan(y)
            item.setData(x[known], y[known], pen=pg.mkPen(colour, width=1.6, style=style))
        both = ~np.isnan(best + bound)
        around = np.r_[x[both], x[both][::-1]], np.r_[best[both], bound[both][::-1]]
        self.gap.setData(*around, brush=shade)
        better = np.flatnonzero(np.diff(np.nan_to_num(values[:, 0], nan=1e308), prepend=1e308) < 0)
        better = better if len(better) <= _MOST_MARKS else better[-1:]
        self.marks.setData(times[better], values[better, 0], brush=colour)


class ConvergencePlot(QWidget):
    """Overlays any number of curves."""

    clicked = Signal(float)  # the time under the pointer

    def __init__(self, parent: QWidget | None = None, *, legend: bool = True) -> None:
        super().__init__(parent)
        self.setAccessibleName("Best and bound over time")
        self.curves: Sequence[Curve] = ()
        self._logarithmic = False
        self._lines: list[_Lines] = []
        axes = {side: _Axis(side, maxTickLength=0) for side in ("left", "bottom")}
        self.view = pg.PlotWidget(self, axisItems=axes, enableMenu=False)
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._plot = self.view.getPlotItem()
        self._plot.hideButtons()
        self._plot.setMouseEnabled(False, False)
        self._plot.disableAutoRange()
        self._plot.showGrid(x=False, y=True, alpha=0.12)
        self._plot.layout.setContentsMargins(6, 6, 14, 2)
        for axis in axes.values():
            axis.setStyle(maxTickLevel=0, tickTextOffset=6)
            axis.setTickDensity(1.6)
        self._wants_legend, self._legend = legend, pg.TextItem(anchor=(1, 0))
        self._tags = pg.TextItem("best", anchor=(0, 0.8)), pg.TextItem("bound", anchor=(0, 0.2))
        for tag in (*self._tags, self._legend):
            self._plot.getViewBox().addItem(tag)
        self._cursor = pg.InfiniteLine()
        self._cursor.hide()
        self._plot.getViewBox().addItem(self._cursor)
        self.view.scene().sigMouseClicked.connect(self._click)
        self._blank = label(_WAITING, "muted")
        self._blank.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.view.setLayout(column(self._blank))
        self.setLayout(column(self.view))
        watch(self._restyle)

    def explain_blank(self, why: str | None) -> None:
        self._blank.setText(why or _WAITING)

    def set_curves(self, curves: Sequence[Curve]) -> None:
        self.curves = curves = [curve for curve in curves if curve.history]
        limits = value_range(curves)
        self._lines += [_Lines(self._plot) for _ in curves[len(self._lines) :]]
        for k, lines in enumerate(self._lines):
            for item in lines.items:
                item.setVisible(limits is not None and k < len(curves))
        for side in ("left", "bottom"):
            self._plot.showAxis(side, limits is not None)
        self._blank.setVisible(limits is None)
        self._legend.setVisible(len(curves) > (0 if self._wants_legend else 1))
        final = curves[0].history[-1][1:] if curves else (None, None)
        for tag, value in zip(self._tags, final, strict=True):
            tag.setVisible(value is not None and len(curves) == 1)
        if limits is None:
            return
        times = [self._along([*(now.seconds for now in c.history), c.seconds]) for c in curves]
        for curve, lines, along in zip(curves, self._lines, times, strict=False):
            lines.draw(curve, along, limits)
        first = min(along[0] for along in times) - 0.1 if self._logarithmic else 0.0
        last = max(along.max() for along in times)
        for tag, value in zip(self._tags, final, strict=True):
            tag.setPos(last, value or 0.0)
        self._legend.setHtml(_legend(curves))
        self._legend.setPos(last, limits[1])
        room = 60 / max(self.width() - 120, 120) if len(curves) == 1 else 0.015  # for the tags
        self._plot.setRange(xRange=(first, last + room * (last - first)), yRange=limits, padding=0)

    def set_logarithmic(self, logarithmic: bool) -> None:
        self._logarithmic = self._plot.getAxis("bottom").logMode = logarithmic
        self.set_curves(self.curves)

    def copy(self, curves: Sequence[Curve], size: QSize) -> "ConvergencePlot":
        """A plot like this one, with a legend, laid out at a size but not on the screen."""
        plot = ConvergencePlot()
        plot.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        plot.setFixedSize(size)
        plot.show()
        plot.set_logarithmic(self._logarithmic)
        plot.set_curves(curves)
        return plot

    def paint(self, painter: QPainter) -> None:
        for _ in range(2):  # an axis learns the width of its labels by painting them
            self.grab()
            self._plot.layout.activate()
        self.view.render(painter, QRectF(self.rect()))

    def mark(self, seconds: float | None) -> None:
        """Point at one moment."""
        self._cursor.setVisible(seconds is not None)
        if seconds is not None:
            self._cursor.setValue(self._along([seconds])[0])

    def _along(self, seconds: Sequence[float]) -> Floats:
        times = np.maximum(seconds, _EARLIEST)
        return np.asarray(np.log10(times) if self._logarithmic else times)

    def _click(self, event: Any) -> None:
        # A little to the right, so that a click on a dot finds that dot and not the one before.
        box = self._plot.getViewBox()
        x = box.mapSceneToView(event.scenePos()).x() + 4 * box.viewPixelSize()[0]
        self.clicked.emit(10.0**x if self._logarithmic else x)

    def _restyle(self) -> None:
        colours = theme()
        self.view.setBackground(colours.paper)
        for side in ("left", "bottom"):
            self._plot.getAxis(side).setPen(colours.line)
            self._plot.getAxis(side).setTickPen(colours.ink)
            self._plot.getAxis(side).setTextPen(colours.muted)
        for tag in (*self._tags, self._legend):
            tag.setColor(colours.muted)
        self._cursor.setPen(pg.mkPen(colours.ink))
        self.set_curves(self.curves)
