"""The Timeline tab, which follows the routes on show and takes the keys and the clicks."""

import numpy as np
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QHelpEvent, QKeyEvent, QPainter, QPixmap, QShowEvent
from PySide6.QtWidgets import QFrame, QLabel, QSizePolicy, QToolTip

from core.model.schedule import speaks_of_time
from gui.narrow import Hint
from gui.session import Session
from gui.theme import theme, watch
from gui.timeline.blocks import Part, brush_of
from gui.timeline.chart import Chart
from gui.timeline.days import Days, Spot
from gui.widgets import column, flat_button, holding, label, row, tip

_LEGEND = {  # with the height of each sample
    Part.DRIVING: ("Driving", 6),
    Part.WAITING: ("Waiting", 6),
    Part.VISIT: ("Visit", 13),
    Part.WINDOW: ("Window", 6),
    Part.LATE: ("Late", 3),
}
_MOVES = {  # by lanes and by stops
    Qt.Key.Key_Left: (0, -1),
    Qt.Key.Key_Right: (0, 1),
    Qt.Key.Key_Up: (-1, 0),
    Qt.Key.Key_Down: (1, 0),
}


class TimelineTab(QFrame):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._runs, self._choice = session, session.runs, session.choice
        self.setProperty("role", "sheet")
        self.setAccessibleName("Timeline")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.chart, self.hint = Chart(), Hint()
        self.hint.setIndent(6)
        self._blank = label(
            "Each salesman's day will be drawn here, once there are routes.", "muted"
        )
        self._blank.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._samples = {part: QLabel() for part in _LEGEND}
        keys = (
            row(self._samples[p], label(_LEGEND[p][0], "muted", wrap=False), spacing=4)
            for p in _LEGEND
        )
        self._legend = holding(row(None, *keys, None, margin=4, spacing=14))
        self._legend.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._bar = row(self.hint, margin=4, spacing=4)
        self._bar.setStretch(0, 1)
        layout = column(self._bar, self.chart, self._blank, self._legend, spacing=0)
        for place in (1, 2):
            layout.setStretch(place, 1)
        self.setLayout(layout)
        self.chart.clicked.connect(self._click)
        session.document.replaced.connect(self.chart.fit)
        self._runs.shown.connect(self._refresh)
        for signal in (self._runs.route_chosen, self._choice.changed):
            signal.connect(self._follow_choice)
        watch(self._restyle)

    @property
    def applies(self) -> bool:
        problem = self._session.shown_problem
        return problem is not None and speaks_of_time(problem)

    def offer(self, action: QAction) -> None:
        self._bar.addWidget(flat_button(action))

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_choice()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            spot = self.chart.spot_at(self.chart.plot.mapFromGlobal(event.globalPos()))
            text = self.chart.days.describe(spot) if self.chart.days and spot else ""
            QToolTip.showText(event.globalPos(), tip(text), self)
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if move := _MOVES.get(Qt.Key(event.key())):
            self._step(*move)
        elif event.text() in ("+", "=", "-"):
            self.chart.zoom(1 / 1.4 if event.text() == "-" else 1.4)
        elif event.key() == Qt.Key.Key_Space and self.chart.chosen:
            self._click(Spot(self.chart.chosen.lane))
        elif event.key() == Qt.Key.Key_Escape:
            self._click(None)
        else:
            super().keyPressEvent(event)

    def _refresh(self) -> None:
        run = self._runs.current
        if (
            not self.isVisible()
            or (problem := run.problem if run else self._session.problem) is None
        ):
            return
        days = Days(problem, self._runs.routes, self._runs.route)
        for widget in (self.chart, self._legend):
            widget.setVisible(bool(days.lanes))
        self._blank.setVisible(not days.lanes)
        self.chart.set_days(days, days.spot_of(self._choice.stop))
        hint = "Scroll to zoom, drag to pan, click a salesman to unfold his day."
        if run and self._session.outdated(run):
            hint = "Outdated: these are the days of the problem as it was."
        self.hint.setText(hint if days.lanes else "")

    def _follow_choice(self) -> None:
        self._refresh()
        days, route = self.chart.days, self._runs.route
        if self.isVisible() and days and days.lanes and (self.chart.chosen or route is not None):
            self.chart.reveal(self.chart.chosen or Spot(route or 0))

    def _click(self, spot: Spot | None) -> None:
        self.setFocus()
        if spot is None or (days := self.chart.days) is None:
            self._choice.clear()
            self._runs.choose_route(None)
        elif (stop := days.stop_at(spot)) is not None:
            self._choice.choose(days.problem.instance, stop)
        else:
            self._runs.choose_route(None if spot.lane == self._runs.route else spot.lane)

    def _step(self, lanes: int, stops: int) -> None:
        """Along a day, or to the visit of the next salesman that is nearest in time."""
        if not ((days := self.chart.days) and days.lanes):
            return
        if (now := self.chart.chosen) is None:
            self._click(Spot(self._runs.route or 0, 1))
            return
        number = min(max(now.lane + lanes, 0), len(days.lanes) - 1)
        lane, place = days.lanes[number], now.place + stops
        if number != now.lane:
            time = days.lanes[now.lane].schedule.begin[now.place]
            place = int(np.abs(lane.schedule.begin - time).argmin())
        self._click(Spot(number, min(max(place, 1), len(days.problem.stops_on(lane.route)))))

    def _restyle(self) -> None:
        colours, density = theme(), self.devicePixelRatioF()
        for part, sample in self._samples.items():
            picture = QPixmap(round(16 * density), round(_LEGEND[part][1] * density))
            picture.fill(colours.paper)
            with QPainter(picture) as painter:
                painter.fillRect(picture.rect(), brush_of(part, colours.series(0), colours))
            picture.setDevicePixelRatio(density)
            sample.setPixmap(picture)
