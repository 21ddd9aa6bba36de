"""Dragging a stop out of Stops, to another place there or onto a row of Routes."""

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, Qt, QTimer
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication, QFrame

from core.model.draft import Draft, Move
from gui.adjust.drag import Drag
from gui.panels.listing import Listing
from gui.panels.results import ResultsPanel

_EDGE = 12  # pixels; a list scrolls while a stop is held this near its top or bottom
_SCROLL_BEAT = 120  # milliseconds


class ListDragging(QObject):
    def __init__(self, drag: Drag, results: ResultsPanel) -> None:
        super().__init__(results)
        self._drag, self._results = drag, results
        self._stops, self._routes = results.stops, results.routes
        self._pressed: tuple[QPoint, int] | None = None  # where, and on which city
        self._marks = {view: QFrame(view.viewport()) for view in (self._stops, self._routes)}
        for mark in self._marks.values():
            mark.setProperty("role", "drop")
            mark.hide()
        self._scrolling = QTimer(self, interval=_SCROLL_BEAT)
        self._scrolling.timeout.connect(self._scroll)
        drag.targets[self._stops.viewport()] = self._among_stops
        drag.targets[self._routes.viewport()] = self._onto_route
        drag.changed.connect(self._refresh)
        self._stops.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QMouseEvent):
            return False
        at, left = event.position().toPoint(), Qt.MouseButton.LeftButton
        if event.type() == QEvent.Type.MouseMove and event.buttons() & left:
            self._pull(at)
            self._drag.carry(event.globalPosition().toPoint())
            return True  # or the selection would follow the pointer
        if event.type() == QEvent.Type.MouseButtonRelease and event.button() == left:
            self._pressed = None
            self._drag.carry(event.globalPosition().toPoint(), dropped=True)
        elif event.button() == left and (row := self._stops.rowAt(at.y())) >= 0:
            self._pressed = at, self._results.cities[row]
        return False

    def _pull(self, at: QPoint) -> None:
        if self._pressed:
            start, city = self._pressed
            if (at - start).manhattanLength() >= QApplication.startDragDistance():
                self._pressed = None
                self._drag.begin(city, self._stops)

    def _gap_at(self, y: int) -> int:
        """The row of Stops that a stop dropped at this height would follow."""
        cities, row = self._results.cities, self._stops.rowAt(y - self._stops.rowHeight(0) // 2)
        if row < 0:
            row = 0 if y < self._stops.rowHeight(0) else len(cities) - 1
        held = self._drag.held
        ends_at_depot = held is not None and cities[-1] in held[0].problem.depots
        return min(row, len(cities) - 1 - ends_at_depot)

    def _among_stops(self, draft: Draft, city: int, at: QPoint) -> Move | None:
        cities = self._results.cities
        if (salesman := draft.salesman_of(city)) is None or city not in cities:
            return None
        return draft.after(city, salesman, cities[self._gap_at(at.y())])

    def _onto_route(self, draft: Draft, city: int, at: QPoint) -> Move | None:
        row = self._routes.rowAt(at.y())
        if row == len(draft.routes):
            return Move(city, None) if draft.may_leave_out(city) else None
        return Move(city, draft.salesmen[row]) if row >= 0 else None

    def _refresh(self) -> None:
        drag = self._drag
        for view, mark in self._marks.items():
            aimed = drag.move is not None and drag.over is view.viewport()
            if aimed:
                mark.setGeometry(self._aim(view))
            mark.setVisible(aimed)
        if drag.held is None:
            self._scrolling.stop()
        elif not self._scrolling.isActive():
            self._scrolling.start()

    def _aim(self, view: Listing) -> QRect:
        """A line between two stops, or a box around a route."""
        y, width = view.viewport().mapFromGlobal(self._drag.pointer).y(), view.viewport().width()
        row = self._gap_at(y) if view is self._stops else view.rowAt(y)
        top, height = view.rowViewportPosition(row), view.rowHeight(row)
        if view is self._stops:
            return QRect(0, top + height - 2, width, 4)
        return QRect(0, top, width, height)

    def _scroll(self) -> None:
        for view in (view for view in self._marks if self._drag.over is view.viewport()):
            y, bar = view.viewport().mapFromGlobal(self._drag.pointer).y(), view.verticalScrollBar()
            if step := (y > view.viewport().height() - _EDGE) - (y < _EDGE):
                bar.setValue(bar.value() + step * bar.singleStep())
                self._drag.carry(self._drag.pointer)
