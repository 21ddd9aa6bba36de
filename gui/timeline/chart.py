"""The pyqtgraph plot of the days. Time zooms and pans; the lanes keep their height, and scroll."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QPainter, QShowEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QScrollBar, QWidget

from gui.map.marks import Labels
from gui.theme import theme, watch
from gui.timeline.axes import ClockAxis, NameAxis
from gui.timeline.blocks import Blocks, Part, View, brush_of
from gui.timeline.days import BAR, Days, Spot
from gui.widgets import row

_REACH = 4  # pixels beside a visit that still hit it
_MOST_ZOOM = 2000


class _Plot(pg.PlotWidget):  # type: ignore[misc]
    """The wheel zooms. With Shift, or over the names, it scrolls."""

    scrolled = Signal(QWheelEvent)

    def wheelEvent(self, event: QWheelEvent) -> None:
        beside = event.position().x() < self.getViewBox().sceneBoundingRect().left()
        if beside or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.scrolled.emit(event)
        else:
            super().wheelEvent(event)


class _Box(pg.ViewBox):  # type: ignore[misc]
    def scaleBy(self, s: Any = None, center: Any = None, x: Any = None, y: Any = None) -> None:
        super().scaleBy(x=s[0] if s else x, center=center)


class _Lettering(pg.GraphicsObject):  # type: ignore[misc]
    """One item for all labels, in the pixels of its view."""

    def __init__(self, box: pg.ViewBox) -> None:
        super().__init__(box)
        self.labels = Labels(())
        self.setZValue(1000)

    def boundingRect(self) -> QRectF:
        return QRectF(0, 0, 1e5, 1e5)  # the view clips it

    def paint(self, painter: QPainter, *_: object) -> None:
        self.labels.paint(painter)


class Chart(QWidget):
    clicked = Signal(object)  # a spot, or None

    def __init__(self) -> None:
        super().__init__()
        self.days: Days | None = None
        self.chosen: Spot | None = None
        self.fitted = True  # the view follows the days
        self.bars: dict[tuple[Part, int], pg.BarGraphItem] = {}
        self.clock, self._names = ClockAxis(), NameAxis()
        self.box = _Box(invertY=True, enableMenu=False, defaultPadding=0.0)
        axes = {"top": self.clock, "left": self._names}
        self.plot = _Plot(self, viewBox=self.box, axisItems=axes, enableMenu=False)
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot.setAcceptDrops(False)
        self.plot.hideAxis("bottom")
        self.plot.hideButtons()
        self.clock.setGrid(28)
        self.clock.setZValue(self.box.zValue() - 1)  # its grid runs behind the bars
        self.box.disableAutoRange()
        self._lettering = _Lettering(self.box)
        self.scroll_bar = QScrollBar()
        self.scroll_bar.setSingleStep(BAR)
        self.setLayout(row(self.plot, self.scroll_bar, spacing=0))
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._draw)
        self.box.sigResized.connect(self._scroll)
        self.box.sigRangeChanged.connect(self._redraw)
        self.box.sigRangeChangedManually.connect(self._hold_still)
        self.scroll_bar.valueChanged.connect(self._scroll)
        self.plot.scrolled.connect(self._turn_wheel)
        self.plot.scene().sigMouseClicked.connect(self._click)
        watch(self._restyle)

    @property
    def view(self) -> View:
        (left, right), (top, bottom) = self.box.viewRange()
        return View(left, right, top, bottom, (right - left) / max(1.0, self.box.width()))

    def set_days(self, days: Days, chosen: Spot | None) -> None:
        self.days, self.chosen, self.clock.in_minutes = days, chosen, days.problem.in_minutes
        self.clock.picture = None  # its ticks may read otherwise, even where they stay
        self._names.fit(days, self.fontMetrics())
        first, last = days.span
        whole = last - first
        self.box.setLimits(xMin=first - whole, xMax=last + whole, minXRange=whole / _MOST_ZOOM)
        if self.fitted:
            self.fit()
        self._scroll()
        self._redraw()

    def fit(self) -> None:
        if self.days:
            self.box.setXRange(*self.days.span, padding=0.05)
        self.fitted = True

    def zoom(self, factor: float) -> None:
        self.fitted = False
        self.box.scaleBy(x=1 / factor)

    def reveal(self, spot: Spot) -> None:
        """Move no further than it takes."""
        if self.days is None:
            return
        lane, view = self.days.lanes[spot.lane], self.view
        own_strip = lane.unfolded and spot.place
        y = float(lane.strip_of(spot.place)) if own_strip else lane.middle
        top = min(max(view.top, y + BAR - (view.bottom - view.top)), y - BAR)
        self.scroll_bar.setValue(round(top))
        begin, leave = (float(times[spot.place]) for times in lane.schedule[1:])
        if spot.place and (leave < view.left or begin > view.right):
            self.box.translateBy(x=begin - (view.left + view.right) / 2)

    def spot_at(self, pixel: QPoint) -> Spot | None:
        """Of the plot's widget. A name stands for its salesman or its stop."""
        return self._spot_in_scene(self.plot.mapToScene(pixel))

    def showEvent(self, event: QShowEvent) -> None:
        self._redraw()

    def _spot_in_scene(self, at: QPointF) -> Spot | None:
        corner, view = self.box.scenePos(), self.view
        x, y = at.x() - corner.x(), at.y() - corner.y()
        if self.days is None or y < 0:
            return None
        time = view.left + x * view.pixel if x >= 0 else -1e300
        return self.days.spot_at(time, view.top + y, _REACH * view.pixel)

    def _click(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit(self._spot_in_scene(event.scenePos()))

    def _turn_wheel(self, event: QWheelEvent) -> None:
        lines = QApplication.wheelScrollLines() * event.angleDelta().y() / 120
        self.scroll_bar.setValue(self.scroll_bar.value() - round(lines * BAR))

    def _hold_still(self) -> None:
        self.fitted = False
        self.scroll_bar.setValue(round(self.view.top))
        self._scroll()

    def _scroll(self) -> None:
        room, bar = max(1, round(self.box.height())), self.scroll_bar
        bar.setRange(0, max(0, (self.days.height if self.days else 0) - room))
        bar.setPageStep(room)
        bar.setVisible(bar.maximum() > 0)
        self.box.setYRange(bar.value(), bar.value() + room, padding=0)

    def _restyle(self) -> None:
        colours = theme()
        self.plot.setBackground(colours.paper)
        for axis, ink in ((self.clock, colours.muted), (self._names, colours.ink)):
            axis.setPen(colours.line)
            axis.setTextPen(ink)
        self.clock.setTickPen(colours.ink)
        self._redraw()

    def _redraw(self) -> None:
        self._soon.start()

    def _draw(self) -> None:
        if self.days is None or not self.isVisible():
            return
        view, colours = self.view, theme()
        blocks = Blocks(self.days, view, colours, self.chosen)
        tables = blocks.tables
        for key, bars in self.bars.items():
            bars.setVisible(key in tables)
        for (part, shade), table in tables.items():
            left, top, right, bottom = table.T
            brush = brush_of(part, colours.series(shade), colours)
            shape = {"x0": left, "x1": right, "y0": top, "y1": bottom, "brush": brush}
            if bars := self.bars.get((part, shade)):
                bars.setOpts(**shape)
            else:
                self.bars[part, shade] = bars = pg.BarGraphItem(pen=pg.mkPen(None), **shape)
                bars.setZValue(part)
                self.box.addItem(bars, ignoreBounds=True)
        self._lettering.labels = Labels(blocks.labels)
        self._lettering.update()
        self._names.name(self.days, view.top, view.bottom, self.fontMetrics())
