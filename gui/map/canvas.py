"""The widget that shows a scene, and lets the user pan and zoom it."""

from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QKeyEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from gui.map.painting import paint_map
from gui.map.scene import Frame, Scene
from gui.model.tasks import Latest, Tasks
from gui.theme import theme, watch

_MOST_DIRECT = 1200  # cities; a larger scene is drawn on another thread
_ZOOM_RANGE = (0.02, 1e5)  # relative to the frame that fits
_PANS = {
    Qt.Key.Key_Left: (60, 0),
    Qt.Key.Key_Right: (-60, 0),
    Qt.Key.Key_Up: (0, 60),
    Qt.Key.Key_Down: (0, -60),
}


def picture(scene: Scene, frame: Frame, density: float) -> QImage:
    """`density` is the number of the picture's pixels along one of the frame's."""
    width, height = round(frame.width * density), round(frame.height * density)
    image = QImage(width, height, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(density)
    with QPainter(image) as painter:
        paint_map(painter, scene, frame, theme())
    return image


class Canvas(QWidget):
    """While a large scene is being drawn, its last picture moves and stretches in its place."""

    def __init__(self, tasks: Tasks) -> None:
        super().__init__()
        self.setAccessibleName("Map")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(240, 120)
        self.scene: Scene | None = None
        self.frame = Frame(1, 1, 0.0, 0.0, 1.0)
        self.fitted = True  # the frame follows the cities and the widget's size
        self._fitting_scale = 1.0
        self._drawing = Latest(tasks, deliver_stale=True)
        self._picture: tuple[QImage, Frame] | None = None
        self._stale = True
        watch(self._redraw)

    def set_scene(self, scene: Scene | None) -> None:
        if scene and self.scene and scene.looks_like(self.scene):
            return
        moved = not (scene and self.scene and scene.positions is self.scene.positions)
        self.scene = scene
        if scene is None:
            self._drawing.cancel()
            self._picture = None
        if moved and self.fitted:
            self.fit()
        self._redraw()

    def fit(self) -> None:
        if self.scene:
            self.look_through(Frame.fitting(self.scene, self.width(), self.height()))
            self._fitting_scale = self.frame.scale
        self.fitted = True

    def zoom(self, factor: float, around: QPointF | None = None) -> None:
        around = around or QRectF(self.rect()).center()
        least, most = (self._fitting_scale * limit / self.frame.scale for limit in _ZOOM_RANGE)
        self.look_through(self.frame.zoomed(min(max(factor, least), most), around.x(), around.y()))

    def look_through(self, frame: Frame) -> None:
        self.frame, self.fitted = frame, False
        self._redraw()

    def paintEvent(self, event: QPaintEvent) -> None:
        scene, frame, density = self.scene, self.frame, self.devicePixelRatioF()
        if scene and self._stale:
            self._stale = False
            if len(scene.positions) <= _MOST_DIRECT:
                self._drawing.cancel()
                self._picture = picture(scene, frame, density), frame
            else:
                self._drawing.run(lambda: (picture(scene, frame, density), frame), self._show)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme().paper)
            if self._picture:
                image, then = self._picture
                painter.drawImage(QRectF(*(QPointF(*at) for at in frame.corners_of(then))), image)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.fitted:
            self.fit()
        else:
            self.look_through(replace(self.frame, width=self.width(), height=self.height()))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.002 ** event.angleDelta().y(), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if pan := _PANS.get(Qt.Key(event.key())):
            self.look_through(self.frame.panned(*pan))
        elif event.text() in ("+", "=", "-"):
            self.zoom(1 / 1.4 if event.text() == "-" else 1.4)
        else:
            super().keyPressEvent(event)

    def _show(self, drawn: tuple[QImage, Frame]) -> None:
        self._picture = drawn
        self.update()

    def _redraw(self) -> None:
        self._stale = True
        self.update()
