"""The widget that shows a scene: a pyqtgraph view, whose items are prepared on other threads."""

from functools import partial

import pyqtgraph as pg
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from gui.map.background import background
from gui.map.frame import Frame
from gui.map.items import Sheet, affordable
from gui.map.margin import margin
from gui.map.marks import Mark, flattened
from gui.map.plane import Plane
from gui.map.routes import foreground
from gui.map.scene import Scene
from gui.model.tasks import Latest, Tasks
from gui.theme import theme, watch
from gui.widgets import column

_PANS = {
    Qt.Key.Key_Left: (-60, 0),
    Qt.Key.Key_Right: (60, 0),
    Qt.Key.Key_Up: (0, 60),
    Qt.Key.Key_Down: (0, -60),
}


class Canvas(QWidget):
    """Three sheets: the background, the routes with their labels, and the margin's notes."""

    looked = Signal()  # another part of the plane is in view

    def __init__(self, tasks: Tasks) -> None:
        super().__init__()
        self.setAccessibleName("Map")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(240, 120)
        self.scene: Scene | None = None
        self.fitted = True  # the frame follows the cities and the widget's size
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

    def set_scene(self, scene: Scene | None) -> None:
        before, self.scene = self.scene, scene
        if scene is None:
            self._grounded = None
            for part in (self._grounding, self._routing):
                part.cancel()
            for sheet in (self.ground, self.routes, self._margin):
                sheet.clear()
        elif before and scene.looks_like(before):
            self.scene = before
        else:
            moved = not (before and scene.positions is before.positions)
            if (moved and self.fitted) or scene.instance.geographic != self.frame.geographic:
                self.fit()
            self._redraw()

    def fit(self) -> None:
        if self.scene:
            self.plane.fit(self.scene.fitting(self.frame.width, self.frame.height))
        self.fitted = True

    def zoom(self, factor: float) -> None:
        self.fitted = False
        self.plane.scaleBy((1 / factor, 1 / factor))

    def pan(self, right: float, up: float) -> None:
        """Look so many pixels further."""
        self.fitted = False
        self.plane.translateBy(x=right / self.frame.scale, y=up / self.frame.scale)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if pan := _PANS.get(Qt.Key(event.key())):
            self.pan(*pan)
        elif event.text() in ("+", "=", "-"):
            self.zoom(1 / 1.4 if event.text() == "-" else 1.4)
        else:
            super().keyPressEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        self._redraw()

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

    def _prepare(self) -> None:
        if (scene := self.scene) is None or not self.isVisible():
            return
        frame, colours, density = self.frame, theme(), self.devicePixelRatioF()

        def routes() -> tuple[list[Mark], list[Mark]]:
            marks = affordable(foreground(scene, frame, colours), frame, density)
            return marks, margin(scene, frame, colours)

        def ground() -> list[Mark]:
            marks = background(scene.backdrop, frame, colours)
            return [flattened(marks, frame, density)] if marks else []

        self._routing.run(routes, partial(self._show, scene, frame))
        if (wanted := (scene.backdrop, frame, colours, density)) != self._grounded:
            self._grounded = wanted
            self._grounding.run(ground, partial(self.ground.lay, frame=frame))
            self.looked.emit()

    def _show(self, scene: Scene, frame: Frame, marks: tuple[list[Mark], list[Mark]]) -> None:
        self.routes.lay(marks[0], frame)
        self._margin.lay(marks[1], frame)
        streets_in_play = self.fitted and scene is self.scene and scene.known_ways
        if streets_in_play and not frame.holds(frame.place(scene.corners)).all():
            self.fit()  # a street has led a route out of view
