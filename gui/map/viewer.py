"""What every map on the screen is: a pyqtgraph view, whose items are prepared on other threads."""

from collections.abc import Callable
from functools import partial

import pyqtgraph as pg
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from gui.map.background import Backdrop, background
from gui.map.frame import Frame
from gui.map.items import Sheet, affordable
from gui.map.marks import Mark, flattened
from gui.map.plane import Plane
from gui.model.tasks import Latest, Tasks
from gui.theme import Theme, theme, watch
from gui.widgets import column

Marker = Callable[[Frame, Theme], list[Mark]]  # called on another thread

_PANS = {
    Qt.Key.Key_Left: (-60, 0),
    Qt.Key.Key_Right: (60, 0),
    Qt.Key.Key_Up: (0, 60),
    Qt.Key.Key_Down: (0, -60),
}


class Viewer(QWidget):
    """Three sheets: the background, the routes with their labels, and the margin's notes.

    A subclass says what they hold in `_prepare`, and what there is to see in `_fitting`.
    """

    looked = Signal()  # another part of the plane is in view

    def __init__(self, tasks: Tasks) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(240, 120)
        self.fitted = True  # the frame follows what is shown, and the widget's size
        self.plane, self.graphics = Plane(), pg.GraphicsView(self)
        self.graphics.setCentralItem(self.plane)
        self.graphics.setAntialiasing(True)
        self.graphics.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.graphics.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.graphics.setAcceptDrops(False)  # a dropped file is the window's
        self.graphics.scene().minDragTime = float("inf")  # a slow click is still a click
        self.setLayout(column(self.graphics))
        self.ground, self.routes, self._margin = Sheet(), Sheet(), Sheet(on_the_plane=False)
        for sheet in (self.ground, self.routes):
            self.plane.addItem(sheet, ignoreBounds=True)
        self.routes.setZValue(self.ground.zValue() + 1)
        self._margin.setParentItem(self.plane)
        self._grounding, self._routing = (Latest(tasks, deliver_stale=True) for _ in range(2))
        self._grounded: object = None  # all that the background depends on
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._prepare)
        self.plane.sigRangeChanged.connect(self._redraw)
        self.plane.sigRangeChangedManually.connect(self._hold_still)
        self.plane.resized.connect(self._follow_size)
        watch(self._restyle)

    @property
    def frame(self) -> Frame:
        return self.plane.frame

    def fit(self) -> None:
        if frame := self._fitting(self.frame.width, self.frame.height):
            self.plane.fit(frame)
        self.fitted = True

    def zoom(self, factor: float) -> None:
        self.fitted = False
        self.plane.scaleBy((1 / factor, 1 / factor))

    def pan(self, right: float, up: float) -> None:
        """Look so many pixels further."""
        self.fitted = False
        self.plane.translateBy(x=right / self.frame.scale, y=up / self.frame.scale)

    def clear(self) -> None:
        """What is being prepared is dropped too."""
        self._grounded = None
        self._soon.stop()
        for part in (self._grounding, self._routing):
            part.cancel()
        for sheet in (self.ground, self.routes, self._margin):
            sheet.clear()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if pan := _PANS.get(Qt.Key(event.key())):
            self.pan(*pan)
        elif event.text() in ("+", "=", "-"):
            self.zoom(1 / 1.4 if event.text() == "-" else 1.4)
        else:
            super().keyPressEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        self._redraw()

    def _fitting(self, width: int, height: int) -> Frame | None:
        raise NotImplementedError

    def _prepare(self) -> None:
        raise NotImplementedError

    def _draw(
        self,
        backdrop: Backdrop,
        foreground: Marker,
        margin: Marker,
        then: Callable[[], None] = lambda: None,
    ) -> None:
        if not self.isVisible():
            return
        frame, colours, density = self.frame, theme(), self.devicePixelRatioF()

        def above() -> tuple[list[Mark], list[Mark]]:
            return affordable(foreground(frame, colours), frame, density), margin(frame, colours)

        def below() -> list[Mark]:
            marks = background(backdrop, frame, colours)
            return [flattened(marks, frame, density)] if marks else []

        def show(marks: tuple[list[Mark], list[Mark]]) -> None:
            self.routes.lay(marks[0], frame)
            self._margin.lay(marks[1], frame)
            then()

        self._routing.run(above, show)
        if (wanted := (backdrop, frame, colours, density)) != self._grounded:
            self._grounded = wanted
            self._grounding.run(below, partial(self.ground.lay, frame=frame))
            self.looked.emit()

    def _hold_still(self) -> None:
        self.fitted = False

    def _follow_size(self) -> None:
        if self.fitted:
            self.fit()
        self._redraw()

    def _restyle(self) -> None:
        self.graphics.setBackground(theme().paper)
        self._redraw()

    def _redraw(self) -> None:
        self._soon.start()
