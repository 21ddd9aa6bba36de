"""Paints a scene in a picture or on paper, on any thread, from the marks that the window shows."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from gui.map.background import background
from gui.map.frame import Frame
from gui.map.margin import margin
from gui.map.marks import paint_marks
from gui.map.routes import foreground
from gui.map.scene import Scene
from gui.theme import Theme


def paint_map(painter: QPainter, scene: Scene, frame: Frame, colours: Theme) -> None:
    box = QRectF(0, 0, frame.width, frame.height)
    painter.save()
    painter.setClipRect(box, Qt.ClipOperation.IntersectClip)
    painter.fillRect(box, colours.paper)
    paint_marks(painter, background(scene.backdrop, frame, colours))
    paint_marks(painter, foreground(scene, frame, colours))
    paint_marks(painter, margin(scene, frame, colours))
    painter.restore()
