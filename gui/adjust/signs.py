"""The signs on the map for pins, locks and broken rules. They ride on the plane as it moves."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QObject, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from core.arrays import Matrix
from core.model.draft import Draft
from gui.icons import sign
from gui.map.lettering import PIN_SHIFT
from gui.map.pointer import MapView
from gui.map.scene import Scene, consecutive
from gui.session import Session
from gui.theme import theme, watch

_SIZE = 17  # pixels
_MOST_DRAWN = 400  # of each kind, in view
_SHIFTS = {"lock": (0, 0), "pin": PIN_SHIFT, "broken": (-12, -12), "broken route": (0, 0)}


class _Layer(pg.UIGraphicsItem):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.points: dict[str, Matrix] = {}
        self.locks: list[QColor | None] = []  # the colours of their routes

    def paint(self, painter: QPainter, *_: object) -> None:
        to_pixels, seen = painter.transform(), self.boundingRect().normalized()
        low, high = (seen.left(), seen.top()), (seen.right(), seen.bottom())
        origin = self.getViewWidget().viewportTransform()
        painter.setTransform(origin)
        for kind, points in self.points.items():
            shift = QPointF(*_SHIFTS[kind]) - QPointF(_SIZE, _SIZE) / 2
            for k in np.flatnonzero(((points > low) & (points < high)).all(axis=1))[:_MOST_DRAWN]:
                picture = sign(kind.split()[0], self.locks[k] if kind == "lock" else None)
                corner = to_pixels.map(QPointF(*points[k])) + shift
                picture.paint(painter, QRectF(corner.x(), corner.y(), _SIZE, _SIZE).toRect())


class Signs(QObject):
    def __init__(self, session: Session, view: MapView) -> None:
        super().__init__(view)
        self._adjuster, self._view = session.adjuster, view
        self.layer = _Layer()
        self.layer.setZValue(view.routes.zValue() + 2)
        view.plane.addItem(self.layer, ignoreBounds=True)
        view.staged.connect(self._refresh)
        watch(self._refresh)

    def _refresh(self) -> None:
        scene = self._view.scene
        self.layer.points = _signs(scene, self._adjuster.broken) if scene else {}
        self.layer.locks = _colours_of_locks(scene) if scene else []
        self.layer.update()


def _colours_of_locks(scene: Scene) -> list[QColor | None]:
    routes = (int(scene.stops[lock.stops[0], 0]) for lock in scene.problem.locks)
    return [theme().series(route) if route >= 0 else None for route in routes]


def _signs(scene: Scene, broken: Draft | None) -> dict[str, Matrix]:
    """A route's sign is on its longest leg, where there is most room."""
    problem, points = scene.problem, scene.points
    starts = [row.start or 0 for row in problem.rows]
    signs = {
        "pin": points[[pin.city for pin in problem.pins]],
        "lock": _along(scene, [(starts[lock.row], *lock.stops) for lock in problem.locks], 0.75),
    }
    if broken and broken.routes is scene.routes:
        routes = {each.route for each in broken.violations if not each.cities}
        signs["broken"] = points[list(broken.broken_at)]
        at_fault = [scene.routes[k] for k in routes if k is not None]
        signs["broken route"] = _along(scene, at_fault, 0.25)
    return {kind: places for kind, places in signs.items() if len(places)}


def _along(scene: Scene, routes: list[tuple[int, ...]], share: float) -> Matrix:
    """The middle of a leg is taken by its arrow."""
    spots = np.empty((len(routes), 2))
    for place, route in enumerate(routes):
        course = scene.course(consecutive(np.array(route)))
        longest = np.hypot(*(course.ends - course.starts).T).argmax()
        spots[place] = (1 - share) * course.starts[longest] + share * course.ends[longest]
    return spots
