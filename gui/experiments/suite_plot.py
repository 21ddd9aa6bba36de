"""A suite's runs as dots, a colour for each method."""

import html
from collections.abc import Sequence
from typing import Any, Self

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QWidget

from core.arrays import Floats
from core.experiments import display
from core.experiments.charts import PRINTED, Chart, Point, Quantity, Series, chart
from core.experiments.table import Row
from core.formats.tables.export import Line
from core.methods.table import METHODS
from gui.plots.axis import Axis
from gui.plots.plot import Plot, keyed
from gui.theme import theme, watch

_REACH = 12  # pixels from a dot within which the pointer finds it
_SPREAD = 0.4  # of the room between two sizes, over which the methods stand side by side


class SuitePlot(Plot):
    picked = Signal(int)  # the place of the row whose dot was clicked

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, captioned=True)
        self.setAccessibleName("Chart of the suite")
        self.blank.setText("No run has this figure yet.")
        self.rows: Sequence[Row] = ()
        self.chart: Chart = chart((), "seconds", "case")
        self._dots: list[tuple[Series, Point]] = []
        self._spots: Floats = np.empty((0, 2))  # where they are drawn
        self._ring = pg.ScatterPlotItem(size=15, brush=None, antialias=True)
        self.view.scene().sigMouseClicked.connect(self._click)
        watch(self.restyle)

    def set_chart(self, shown: Chart, rows: Sequence[Row], subject: str) -> None:
        self.chart, self.rows, self.subject = shown, rows, subject
        self.draw()

    def draw(self) -> None:
        x, y, all_series = self.chart
        self.box.clear()
        self._dots = [(series, point) for series in all_series for point in series.points]
        spots = [self._draw_series(*each) for each in enumerate(all_series)]
        self._spots = np.concatenate([np.empty((0, 2)), *spots])
        self.box.addItem(self._ring)
        self._ring.setPen(pg.mkPen(theme().ink))
        if self._dots:
            x_range = _fit(self.x_axis, x, self._spots[:, 0])
            self.box.setRange(
                xRange=x_range, yRange=_fit(self.y_axis, y, self._spots[:, 1]), padding=0
            )
        self.frame(f"{y.title} against {x.title}", self._keys(), empty=not self._dots)

    def reading(self, at: QPointF | None) -> str:
        near = None if at is None else self._nearest(at)
        self._ring.setData(pos=self._spots[[] if near is None else [near]])
        if near is None:
            return ""
        series, point = self._dots[near]
        row, key = self.rows[point.place], self._key(self.chart.series.index(series))
        told = display.evidence(row) if series.method == PRINTED else display.outcome(row)
        return "<br>".join((key, *map(html.escape, (display.case(row), *told.splitlines()))))

    def lines(self) -> list[Line]:
        lines: list[Line] = [("series", "case", *map(_heading, self.chart[:2]), "ending")]
        for series, point in self._dots:
            row = self.rows[point.place]
            ending = None if series.method == PRINTED else row.ending
            lines.append((series.method, display.case(row), point.x, point.y, ending))
        return lines

    def twin(self) -> Self:
        twin = type(self)()
        twin.set_chart(self.chart, self.rows, self.subject)
        return twin

    def _draw_series(self, number: int, series: Series) -> Floats:
        colour, printed = self._colour(number), series.method == PRINTED
        spots = self._scaled([point[:2] for point in series.points], number)
        line = self._scaled(series.line, number)
        self.box.addItem(pg.PlotCurveItem(*line.T, pen=pg.mkPen(colour, width=1.4), antialias=True))
        finished = np.array([point.finished for point in series.points], dtype=np.bool_)
        for part, brush in ((finished, colour), (~finished, None)):
            dots = pg.ScatterPlotItem(pos=spots[part], size=7, brush=brush, antialias=True)
            dots.setSymbol("x" if printed else "o")
            dots.setPen(None if printed else pg.mkPen(colour))
            self.box.addItem(dots)
        return spots

    def _scaled(self, pairs: Sequence[tuple[float, float]], number: int) -> Floats:
        """Where a series' points are drawn. They step aside, so that others do not hide them."""
        spots = np.array(pairs, dtype=np.float64).reshape(-1, 2)
        for axis, quantity in enumerate(self.chart[:2]):
            if quantity.logarithmic:
                spots[:, axis] = np.log10(spots[:, axis])
        if self.chart.x.whole:
            count = len(self.chart.series)
            spots[:, 0] += _SPREAD * (number - (count - 1) / 2) / count
        return spots

    def _colour(self, number: int) -> QColor:
        printed = self.chart.series[number].method == PRINTED
        return theme().ink if printed else theme().series(number)

    def _key(self, number: int) -> str:
        method = self.chart.series[number].method
        title, mark = ("Printed figure", "✕") if method == PRINTED else (METHODS[method].title, "●")
        return keyed(self._colour(number), title, mark)

    def _keys(self) -> list[str]:
        keys = [self._key(number) for number in range(len(self.chart.series))]
        if not all(point.finished for _, point in self._dots):
            keys.append(keyed(theme().muted, "hit the limit", "○"))
        if self.chart.x.whole and any(len(series.line) > 1 for series in self.chart.series):
            keys.append(keyed(theme().muted, "mean, where every run finished", "──"))
        return keys

    def _nearest(self, at: QPointF) -> int | None:
        pixels = np.hypot(*((self._spots - (at.x(), at.y())) / self.box.viewPixelSize()).T)
        return int(pixels.argmin()) if pixels.min(initial=np.inf) <= _REACH else None

    def _click(self, event: Any) -> None:
        if (near := self._nearest(self.box.mapSceneToView(event.scenePos()))) is not None:
            self.picked.emit(self._dots[near][1].place)


def _fit(axis: Axis, quantity: Quantity, values: Floats) -> tuple[float, float]:
    """Describe an axis, and return a range that holds the values."""
    axis.describe(quantity.title, quantity.unit, logarithmic=quantity.logarithmic)
    axis.whole = quantity.whole
    least = 0.5 if quantity.whole else 0.2 if quantity.logarithmic else 0.0
    margin = max(0.05 * float(np.ptp(values)), least) or 1.0
    return values.min() - margin, values.max() + margin


def _heading(quantity: Quantity) -> str:
    return f"{quantity.title} ({quantity.unit})" if quantity.unit else quantity.title
