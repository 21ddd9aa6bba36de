"""The ViewBox of the map. It pans and zooms, and tells of clicks and of drags that are claimed."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal

from gui.map.frame import Frame

_ZOOM_RANGE = (0.02, 1e5)  # relative to the frame that fits
_GLOBE_SCALES = (0.5, 2e6)  # pixels to a degree: from a small world to a doorstep


class Plane(pg.ViewBox):  # type: ignore[misc]
    clicked = Signal(QPointF)
    carried = Signal(QPointF, bool)  # where a claimed drag is, and whether it ends there
    resized = Signal()

    def __init__(self) -> None:
        super().__init__(lockAspect=True, enableMenu=False, defaultPadding=0.0)
        self.disableAutoRange()
        self.state["wheelScaleFactor"] = -0.1
        self.claims: Callable[[QPointF], bool] = lambda at: False  # a drag that begins here
        self._fitting = Frame(1, 1, 0.0, 0.0, 1.0)
        self._claimed = False

    @property
    def frame(self) -> Frame:
        (west, east), (south, north) = self.viewRange()
        width, height = max(1, round(self.width())), max(1, round(self.height()))
        middle = (west + east) / 2, (south + north) / 2
        return Frame(width, height, *middle, width / (east - west), self._fitting.geographic)

    def fit(self, frame: Frame) -> None:
        """Look through a frame, which from now on sets the limits of zooming."""
        self._fitting = frame
        self._look_through(frame)

    def setRange(self, *args: Any, **kwargs: Any) -> None:
        """The mouse's next event may come before the next paint, which would do this."""
        super().setRange(*args, **kwargs)
        self.updateMatrix()

    def scaleBy(self, s: Any, center: Any = None) -> None:
        fitting, now = self._fitting.scale, self.frame.scale
        least, most = (fitting * limit for limit in _ZOOM_RANGE)
        if self._fitting.geographic:
            least, most = min(fitting, _GLOBE_SCALES[0]), max(fitting, _GLOBE_SCALES[1])
        factor = now / min(max(now / s[0], min(least, now)), max(most, now))
        super().scaleBy((factor, factor), center)

    def resizeEvent(self, event: Any) -> None:
        """The scale stays, and more or less comes into view."""
        west, east = self.viewRange()[0]
        frame = replace(self.frame, scale=max(1.0, event.oldSize().width()) / (east - west))
        super().resizeEvent(event)
        self._look_through(frame)
        self.resized.emit()

    def mouseClickEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            event.accept()
            self.clicked.emit(QPointF(event.pos()))

    def mouseDragEvent(self, event: Any, axis: int | None = None) -> None:
        if event.button() == Qt.MouseButton.RightButton:
            return
        if event.isStart():
            left = event.button() == Qt.MouseButton.LeftButton
            self._claimed = left and self.claims(QPointF(event.buttonDownPos()))
        if self._claimed:
            event.accept()
            self.carried.emit(QPointF(event.pos()), event.isFinish())
        else:
            super().mouseDragEvent(event, axis)

    def _look_through(self, frame: Frame) -> None:
        west, south, east, north = frame.box
        self.setRange(xRange=(west, east), yRange=(south, north), padding=0)
