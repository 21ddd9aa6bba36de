"""Best and bound over time as step lines, or the gap between them on a logarithmic scale."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QWidget

from core.arrays import Floats
from core.formats.tables.export import Line
from core.model.figures import value_and_bound, value_scale
from core.model.problem import Objective, Problem
from core.model.result import gap
from core.model.text import percent
from gui.plots.curves import Curve, gap_range, lines_of, value_range
from gui.plots.plot import APART, Plot, keyed
from gui.theme import theme, watch

_EARLIEST = 1e-4  # seconds; logarithmic time has no zero
_MOST_MARKS = 60  # past this many incumbents, dots would hide the line
_WAITING = "The best value and the bound over time will be plotted here."
_NO_GAP = "There is no gap to plot until a run has both routes and a bound."


class _Lines:
    """The items that draw one curve. They are used again, since making them is slow."""

    def __init__(self, box: Any) -> None:
        self.best, self.bound = pg.PlotCurveItem(antialias=True), pg.PlotCurveItem(antialias=True)
        self.gap = pg.PlotCurveItem(pen=None, fillLevel="enclosed")
        self.marks = pg.ScatterPlotItem(pen=None, size=6, antialias=True)
        self.items = (self.gap, self.bound, self.best, self.marks)
        for item in self.items:
            box.addItem(item)

    def draw(self, colour: QColor, times: Floats, values: Floats) -> None:
        """A row of `values` holds a solid and a dashed line. `times` has the run's end too."""
        shade = QColor(colour)
        shade.setAlpha(34)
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


class ConvergencePlot(Plot):
    """Overlays any number of curves."""

    clicked = Signal(float)  # the time under the pointer
    drawn = Signal()

    def __init__(self, parent: QWidget | None = None, *, captioned: bool = True) -> None:
        super().__init__(parent, captioned=captioned)
        self.setAccessibleName("Best and bound over time")
        self.curves: Sequence[Curve] = ()
        self.log_time = self.log_gap = False
        self._why_blank = _WAITING
        self._lines: list[_Lines] = []
        self._tags = pg.TextItem("best", anchor=(0, 0.8)), pg.TextItem("bound", anchor=(0, 0.2))
        self._floor = pg.InfiniteLine(angle=0, label="no gap", labelOpts={"position": 0.01})
        self._floor.label.anchors = [(0, 1), (0, 1)]
        self._cursor, self._hair = pg.InfiniteLine(), pg.InfiniteLine()
        for item in (*self._tags, self._floor, self._cursor, self._hair):
            self.box.addItem(item)
        self._marked: float | None = None
        self.view.scene().sigMouseClicked.connect(self._click)
        watch(self.restyle)

    def explain_blank(self, why: str | None) -> None:
        self._why_blank = why or _WAITING
        self.blank.setText(_NO_GAP if self.curves and self.log_gap else self._why_blank)

    def set_curves(self, curves: Sequence[Curve], subject: str = "") -> None:
        self.curves, self.subject = [curve for curve in curves if curve.history], subject
        self.draw()

    def set_scales(self, *, log_time: bool, log_gap: bool) -> None:
        self.log_time, self.log_gap = log_time, log_gap
        self.draw()

    def follow(self, other: "ConvergencePlot") -> None:
        self.log_time, self.log_gap = other.log_time, other.log_gap
        self.set_curves(other.curves, other.subject)

    def mark(self, seconds: float | None) -> None:
        """Point at one moment."""
        self._marked = seconds
        self._cursor.setVisible(seconds is not None)
        self._cursor.setValue(self._along([seconds or 0.0])[0])

    def draw(self) -> None:
        curves = self.curves
        limits = gap_range(curves) if self.log_gap else value_range(curves)
        self._lines += [_Lines(self.box) for _ in curves[len(self._lines) :]]
        for k, lines in enumerate(self._lines):
            for item in lines.items:
                item.setVisible(limits is not None and k < len(curves))
        for item in (*self._tags, self._floor):
            item.hide()
        if limits:
            self._describe_axes()
            self._draw_curves(*limits)
        self.mark(self._marked)
        self.explain_blank(self._why_blank)
        title = "the gap over time" if self.log_gap else "best and bound over time"
        self.frame(title, self._keys(), empty=limits is None)
        self.drawn.emit()

    def reading(self, at: QPointF | None) -> str:
        self._hair.setVisible(at is not None)
        if at is None:
            return ""
        self._hair.setValue(at.x())
        seconds = max(0.0, self._seconds(at))
        rows = [(f"At {seconds:.{3 if seconds < 100 else 6}g} s", "Best", "Bound", "Gap")]
        for curve in self.curves:
            _, value, bound = curve.at(seconds)
            share = gap(value, bound)
            figures = value_and_bound(curve.problem, value, bound)
            rows.append((_key(curve), *figures, "–" if share is None else percent(share)))
        line = "<tr><td>{}</td>" + 3 * f"<td align=right>{APART}{{}}</td>" + "</tr>"
        return f"<table cellspacing=0>{''.join(line.format(*row) for row in rows)}</table>"

    def lines(self) -> list[Line]:
        return lines_of(self.curves)

    def twin(self) -> Self:
        twin = type(self)()
        twin.follow(self)
        return twin

    def restyle(self) -> None:
        colours = theme()
        for tag in (*self._tags, self._floor.label):
            tag.setColor(colours.muted)
        self._cursor.setPen(pg.mkPen(colours.ink))
        for line in (self._floor, self._hair):
            line.setPen(pg.mkPen(colours.faint, style=Qt.PenStyle.DotLine))
        super().restyle()

    def _describe_axes(self) -> None:
        kinds = {(_minimised(c.problem), value_scale(c.problem).unit) for c in self.curves}
        name, unit = kinds.pop() if len(kinds) == 1 else ("Value", "")
        name, unit = ("Gap", "%") if self.log_gap else (name, unit)
        self.x_axis.describe("Time" * self.captioned, "s", logarithmic=self.log_time)
        self.y_axis.describe(name * self.captioned, unit, logarithmic=self.log_gap)

    def _draw_curves(self, low: float, high: float) -> None:
        curves = self.curves
        times = [self._along([*(now.seconds for now in c.history), c.seconds]) for c in curves]
        for curve, lines, along in zip(curves, self._lines, times, strict=False):
            lines.draw(theme().series(curve.colour), along, self._values(curve, low, high))
        first = min(along[0] for along in times) - 0.1 if self.log_time else 0.0
        last = max(along.max() for along in times)
        tagged = len(curves) == 1 and not self.log_gap
        for tag, value in zip(self._tags, curves[0].history[-1][1:], strict=True):
            tag.setVisible(tagged and value is not None)
            tag.setPos(last, value or 0.0)
        self.y_axis.lowest = low
        if self.log_gap and any(0 in curve.gaps for curve in curves):
            self.y_axis.lowest += 0.06 * (high - low)  # or a figure would seem to name the floor
            self._floor.setValue(low)
            self._floor.show()
            low -= 0.06 * (high - low)
        room = 60 / max(self.width() - 120, 120) if tagged else 0.015
        span = first, last + room * (last - first)
        self.box.setRange(xRange=span, yRange=(low, high), padding=0)

    def _values(self, curve: Curve, low: float, high: float) -> Floats:
        if self.log_gap:
            gaps = np.array([(each, None) for each in curve.gaps], dtype=np.float64)
            return np.asarray(np.log10(np.maximum(gaps, 10.0**low)))
        values = np.array([now[1:] for now in curve.history], dtype=np.float64)
        return values.clip(2 * low - high, 2 * high - low)  # far lines are slow to draw

    def _keys(self) -> list[str]:
        if not (self.captioned or len(self.curves) > 1):
            return []
        if self.log_gap:
            unbounded = [all(each is None for each in curve.gaps) for curve in self.curves]
            return [
                _key(c, " (no gap known)" * u) for c, u in zip(self.curves, unbounded, strict=True)
            ]
        styles = (("best", "──"), ("bound", "╌╌")) if len(self.curves) > 1 else ()
        return [*map(_key, self.curves), *(keyed(theme().muted, *style) for style in styles)]

    def _along(self, seconds: Sequence[float]) -> Floats:
        times = np.maximum(seconds, _EARLIEST)
        return np.asarray(np.log10(times) if self.log_time else times)

    def _seconds(self, at: QPointF) -> float:
        # A little to the right, so that the pointer on a dot finds that dot and not the one before.
        x = float(at.x() + 4 * self.box.viewPixelSize()[0])
        return float(10.0**x) if self.log_time else x

    def _click(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit(self._seconds(self.box.mapSceneToView(event.scenePos())))


def _minimised(problem: Problem) -> str:
    total = problem.objective is Objective.TOTAL
    return "Total length" if total else problem.objective.replace("-", " ").capitalize()


def _key(curve: Curve, remark: str = "") -> str:
    return keyed(theme().series(curve.colour), curve.title + remark)
