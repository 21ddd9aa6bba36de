"""The signs on the map for pins, locks and broken rules. They ride on the plane as it moves."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QObject, QPointF, QRectF
from PySide6.QtGui import QPainter

from core.arrays import Matrix
from core.model.draft import Draft
from gui.icons import sign
from gui.map.pointer import MapView
from gui.map.scene import Scene, consecutive
from gui.session import Session
from gui.theme import watch

_SIZE = 17  # pixels
_MOST_DRAWN = 400  # of each kind, in view
_SHIFTS = {"lock": (-18, -8), "pin": (3, -20), "broken": (-20, -20), "broken route": (1, -8)}


class _Layer(pg.UIGraphicsItem):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.points: dict[str, Matrix] = {}

    def paint(self, painter: QPainter, *_: object) -> None:
        to_pixels, seen = painter.transform(), self.boundingRect().normalized()
        low, high = (seen.left(), seen.top()), (seen.right(), seen.bottom())
        origin = self.getViewWidget().viewportTransform()
        painter.setTransform(origin)
        for kind, points in self.points.items():
            picture, shift = sign(kind.split()[0]), QPointF(*_SHIFTS[kind])
            for x, y in points[((points > low) & (points < high)).all(axis=1)][:_MOST_DRAWN]:
                corner = to_pixels.map(QPointF(x, y)) + shift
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
        self.layer.update()


def _signs(scene: Scene, broken: Draft | None) -> dict[str, Matrix]:
    """A route's sign is on its longest leg, where there is most room."""
    problem, points = scene.problem, scene.points
    starts = [row.start or 0 for row in problem.rows]
    signs = {
        "pin": points[[pin.city for pin in problem.pins]],
        "lock": _middles(scene, [(starts[lock.row], *lock.stops) for lock in problem.locks]),
    }
    if broken and broken.routes is scene.routes:
        routes = {each.route for each in broken.violations if not each.cities}
        signs["broken"] = points[list(broken.broken_at)]
        signs["broken route"] = _middles(scene, [scene.routes[k] for k in routes if k is not None])
    return {kind: places for kind, places in signs.items() if len(places)}


def _middles(scene: Scene, routes: list[tuple[int, ...]]) -> Matrix:
    middles = np.empty((len(routes), 2))
    for place, route in enumerate(routes):
        course = scene.course(consecutive(np.array(route)))
        longest = np.hypot(*(course.ends - course.starts).T).argmax()
        middles[place] = (course.starts[longest] + course.ends[longest]) / 2
    return middles
