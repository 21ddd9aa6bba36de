"""What the mouse does on the map: hover, choose, pan, carry stops, and edit cities and legs."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent
from PySide6.QtWidgets import QMenu, QToolTip

from core.model.figures import length_scale
from core.model.instance import Leg
from gui.map.canvas import Canvas
from gui.map.scene import Scene
from gui.model import edits, wording
from gui.model.by_hand import told
from gui.session import Session
from gui.widgets import literal, tip


def _visit(scene: Scene, city: int) -> list[str]:
    """When a stop's visit begins, if the routes on show are timed."""
    for route in () if scene.faded or city in scene.problem.depots else scene.routes:
        if city in route and (
            begin := wording.times_at(scene.problem, route, route.index(city))[2]
        ):
            return [f"Visited at {begin}"]
    return []


class MapView(Canvas):
    """Cities are added and displaced only while `editing`. Otherwise a drag carries a stop."""

    name_wanted = Signal(int)  # for a city
    stop_carried = Signal(QPoint, bool)  # where on the screen, and whether it is dropped there
    menu_opened = Signal(QMenu, bool, bool)  # whether on the chosen city, or on the chosen route

    def __init__(self, session: Session) -> None:
        super().__init__(session.tasks)
        self._session, self._document = session, session.document
        self.editing = False
        self.takes_stop: Callable[[Scene, int], bool] = lambda scene, city: False
        self._carrying = False  # a stop, and not a city's position
        self._held: int | None = None  # the city being dragged
        self._leg_from: tuple[int, edits.LegRule] | None = None  # the next click ends this leg
        self.plane.claims = self._take_hold
        self.plane.carried.connect(self._carry)
        self.plane.clicked.connect(self._click)
        session.changed.connect(self._let_go)

    @property
    def editable(self) -> bool:
        """Not while the map shows the cities of another run."""
        problem = self._session.problem
        shown = self.scene and problem and self.scene.instance is problem.instance
        return bool(shown) and not self._document.editing

    def describe(self, x: float, y: float) -> str:
        """The city or the leg at a pixel."""
        if (scene := self.scene) is None:
            return ""
        instance, problem, broken = scene.instance, scene.problem, self._session.adjuster.broken
        if (city := scene.city_at(self.frame, x, y)) is not None:
            name = f"City {city + 1}"
            if instance.mention(city) != name.lower():
                name = f"{instance.label(city)} ({name.lower()})"
            if city in wording.starts_of(problem):
                name += ", the depot" if len(wording.starts_of(problem)) == 1 else ", a depot"
            name += ", left out" * (city in scene.skipped)
            facts = (*wording.demands_of(problem, city), *_visit(scene, city))
            faults = told(broken, broken.broken_at.get(city, ())) if broken else ()
            return "\n".join((name, *faults, *facts, *wording.notes_on(instance, city)))
        if leg := scene.leg_at(self.frame, x, y):
            cost = length_scale(instance)(float(instance.distances.between(leg.start, leg.end)))
            ends = f"{instance.label(leg.start)} → {instance.label(leg.end)}"
            whose = str(leg.route + 1)
            if not scene.faded:
                whose = wording.salesman_of(problem, scene.routes, leg.route)
            by = "by" if problem.fleet and not scene.faded else "on route"
            faults = told(broken, broken.broken_on.get(leg.route, ())) if broken else ()
            return "\n".join((f"{ends}: {cost}, {by} {whose}", *faults))
        return ""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            text = self.describe(event.pos().x(), event.pos().y())
            QToolTip.showText(event.globalPos(), tip(text), self)
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._let_go()
            self._session.choice.clear()
            self._session.runs.choose_route(None)
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_at(QPointF(event.pos())).popup(event.globalPos())

    def menu_at(self, at: QPointF) -> QMenu:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if self.scene and self.editable:
            self.menu_opened.emit(menu, *self._choose_at(self.scene, at))
            for title, action in self._offers(self.scene, at).items():
                menu.addAction(literal(title), action)
            menu.addSeparator()
        menu.addAction("Fit to Window", self.fit)
        return menu

    @property
    def _placing(self) -> bool:
        return bool(self.editing and self.editable and self.scene and not self.scene.estimated)

    def _offers(self, scene: Scene, at: QPointF) -> dict[str, Callable[[], object]]:
        document, city = self._document, self._city_at(at)
        if city is not None:
            name = scene.instance.mention(city)
            end = {"End Open Routes Here": partial(edits.set_end, document, city)}
            return {
                f"Make {name} the Depot": partial(edits.set_depot, document, city),
                **({} if scene.problem.fleet else end),
                "Forbid a Leg from Here…": partial(self._begin_leg, city, "forbidden"),
                "Require a Leg from Here…": partial(self._begin_leg, city, "required"),
                "Rename…": partial(self.name_wanted.emit, city),
                "Delete": partial(edits.remove_cities, document, [city]),
            }
        on_route = scene.leg_at(self.frame, at.x(), at.y())
        leg: Leg | None = scene.rule_at(self.frame, at.x(), at.y()) or (on_route and on_route[1:])
        if leg:
            ends = " – ".join(map(scene.instance.label, leg))
            rules: dict[edits.LegRule | None, str]
            rules = {"forbidden": "Forbid", "required": "Require", None: "Free"}
            del rules[edits.rule_of(scene.problem, leg)]
            return {
                f"{verb} the Leg {ends}": partial(edits.rule_leg, document, leg, rule)
                for rule, verb in rules.items()
            }
        return {} if scene.estimated else {"Add a City Here": partial(self._add_city, at)}

    def _take_hold(self, at: QPointF) -> bool:
        city, scene = self._city_at(at), self.scene
        self._held = city if self._placing else None
        self._carrying = bool(
            scene and city is not None and not self.editing and self.takes_stop(scene, city)
        )
        return self._carrying or self._held is not None

    def _carry(self, at: QPointF, dropped: bool) -> None:
        if self._carrying:
            self.stop_carried.emit(self.mapToGlobal(at.toPoint()), dropped)
        if self._held is None or self.scene is None:
            return
        self.fitted, positions = False, self.scene.positions.copy()
        positions[self._held] = self._position(at)
        self.set_scene(replace(self.scene, positions=positions))
        if dropped:
            edits.move_city(self._document, self._held, self._position(at))

    def _click(self, at: QPointF) -> None:
        if (scene := self.scene) is None:
            return
        city, leg_from = self._city_at(at), self._leg_from
        if leg_from:
            self._let_go()
            if city is not None:
                edits.rule_leg(self._document, (leg_from[0], city), leg_from[1])
        elif self._placing and city is None:
            self._add_city(at)
        else:
            self._choose_at(scene, at)

    def _choose_at(self, scene: Scene, at: QPointF) -> tuple[bool, bool]:
        """Whether a city is there, and whether else a route is."""
        if (city := self._city_at(at)) is not None:
            self._session.choice.choose(scene.instance, city)
            return True, False
        leg = scene.leg_at(self.frame, at.x(), at.y(), reach=8)
        self._session.choice.clear()
        self._session.runs.choose_route(leg.route if leg else None)
        return False, leg is not None

    def _add_city(self, at: QPointF) -> None:
        self.fitted = False  # the map must hold still under the pointer
        edits.add_city(self._document, self._position(at))

    def _begin_leg(self, city: int, rule: edits.LegRule) -> None:
        self._leg_from = city, rule
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._session.notify("Click the city at the other end of the leg.")

    def _let_go(self) -> None:
        self._leg_from = self._held = None
        self.show_mode()

    def show_mode(self) -> None:
        self.setCursor(Qt.CursorShape.CrossCursor if self.editing else Qt.CursorShape.ArrowCursor)

    def _city_at(self, at: QPointF) -> int | None:
        return self.scene.city_at(self.frame, at.x(), at.y()) if self.scene else None

    def _position(self, at: QPointF) -> edits.Position:
        """With no more digits than a pixel is worth."""
        x, y = self.frame.position(at.x(), at.y())
        digits = max(0, math.ceil(math.log10(self.frame.scale)) + self.frame.geographic)
        return round(x, digits), round(y, digits)
