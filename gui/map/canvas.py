"""The widget that shows a scene."""

from functools import partial

from PySide6.QtCore import Signal

from gui.map.frame import Frame
from gui.map.margin import margin
from gui.map.routes import foreground
from gui.map.scene import Scene
from gui.map.viewer import Viewer
from gui.model.tasks import Tasks


class Canvas(Viewer):
    staged = Signal()  # it has been given a scene

    def __init__(self, tasks: Tasks) -> None:
        super().__init__(tasks)
        self.setAccessibleName("Map")
        self.scene: Scene | None = None

    def set_scene(self, scene: Scene | None) -> None:
        before, self.scene = self.scene, scene
        if scene is None:
            self.clear()
        elif before and scene.looks_like(before):
            self.scene = before
        else:
            moved = not (before and scene.positions is before.positions)
            if (moved and self.fitted) or scene.instance.geographic != self.frame.geographic:
                self.fit()
            self._redraw()
        self.staged.emit()

    def _fitting(self, width: int, height: int) -> Frame | None:
        return self.scene.fitting(width, height) if self.scene else None

    def _prepare(self) -> None:
        if scene := self.scene:
            drawn = partial(self._keep_in_view, scene)
            self._draw(scene.backdrop, partial(foreground, scene), partial(margin, scene), drawn)

    def _keep_in_view(self, scene: Scene) -> None:
        """A street may lead a route out of the box around the cities."""
        streets_in_play = self.fitted and scene is self.scene and scene.known_ways
        if streets_in_play and not self.frame.holds(self.frame.place(scene.corners)).all():
            self.fit()
