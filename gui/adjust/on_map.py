"""Dragging a stop on the map, and the legs that it would get."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QObject, QPoint, Qt

from core.arrays import Matrix
from core.model.draft import Draft, Move
from gui.adjust.drag import Drag
from gui.map.pointer import MapView
from gui.map.scene import Scene, consecutive
from gui.theme import theme

_REACH = 28  # pixels from a leg, within which a stop is dropped into it
_ROOM_FOR_EACH = 1000  # square pixels; in a closer crowd, every drag would begin on some stop


class MapDragging(QObject):
    """In a crowd only the chosen stop can be dragged, so that the map can still be panned."""

    def __init__(self, drag: Drag, view: MapView) -> None:
        super().__init__(view)
        self._drag, self._view = drag, view
        self._tether, self.legs = (pg.PlotCurveItem(antialias=True) for _ in range(2))
        for line in (self._tether, self.legs):
            line.setZValue(view.routes.zValue() + 1)
            view.plane.addItem(line, ignoreBounds=True)
        view.takes_stop = self._take
        view.stop_carried.connect(drag.carry)
        drag.targets[view] = self._move_at
        drag.changed.connect(self._draw)

    def _take(self, scene: Scene, city: int) -> bool:
        frame = self._view.frame
        in_view = frame.holds(frame.place(scene.points)).sum()
        crowded = in_view * _ROOM_FOR_EACH > frame.width * frame.height
        return (city == scene.marked or not crowded) and self._drag.begin(city, self._view)

    def _scene_of(self, draft: Draft) -> Scene | None:
        scene = self._view.scene
        return scene if scene and scene.routes is draft.routes else None

    def _move_at(self, draft: Draft, city: int, at: QPoint) -> Move | None:
        if (scene := self._scene_of(draft)) is None:
            return None
        frame, x, y = self._view.frame, at.x(), at.y()
        other = scene.city_at(frame, x, y)
        if other == city:
            return None
        if other is not None and draft.route_of(other) is not None:
            return draft.beside(city, other)
        leg = scene.leg_at(frame, x, y, _REACH)
        return draft.after(city, draft.salesmen[leg.route], leg.start) if leg else None

    def _draw(self) -> None:
        drag, trial, colours = self._drag, self._drag.trial, theme()
        scene = self._scene_of(drag.held[0]) if drag.held else None
        tether = legs = np.empty((0, 2))
        if scene and drag.held:
            city = drag.held[1]
            if trial and trial.draft and trial.move.salesman:
                way = consecutive(np.array(trial.draft.around(city)))
                course = scene.course(way, straight=True)
                legs = np.hstack([course.starts, course.ends]).reshape(-1, 2)
            elif drag.over is self._view:
                tether = np.array([scene.points[city], self._on_the_plane(drag.pointer)])
        colour = colours.bad if trial and trial.breaks else colours.ink
        _set(self._tether, tether, pg.mkPen(colours.muted, width=1.5, style=Qt.PenStyle.DotLine))
        _set(self.legs, legs, pg.mkPen(colour, width=2.5, style=Qt.PenStyle.DashLine))

    def _on_the_plane(self, pointer: QPoint) -> tuple[float, float]:
        point = self._view.plane.mapToView(self._view.mapFromGlobal(pointer).toPointF())
        return point.x(), point.y()


def _set(line: pg.PlotCurveItem, ends: Matrix, pen: object) -> None:
    line.setData(*ends.T, connect="pairs", pen=pen, antialias=True)
