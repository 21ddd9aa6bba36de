"""The Map tab, which turns the session into a scene."""

from collections.abc import Sequence

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QPushButton

from core.arrays import Matrix
from core.model.distances import Distances
from core.model.instance import Instance, Leg
from core.model.problem import Problem
from core.model.solution import Routes
from core.runs.insight import Relaxation
from gui.map.backdrops import Backdrops
from gui.map.layout import estimate_positions
from gui.map.pointer import MapView
from gui.map.scene import Scene, unwrapped
from gui.model.tasks import Latest
from gui.narrow import Hint
from gui.panels.live import clock
from gui.session import Session
from gui.widgets import column, flat_button, holding, row
from workers.events import Event

_CROWD = 200  # cities; among about so many, a stop is chosen before it can be dragged


class MapTab(QFrame):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._runs = session, session.runs
        self.setProperty("role", "sheet")
        self.view = MapView(session)
        self.hint = Hint()
        self._back = QPushButton("Back to the present")
        self._back.clicked.connect(self._return_to_present)
        self._bar = row(self.hint, self._back, margin=4, spacing=4)
        self._bar.setStretch(0, 1)
        self.hint.setIndent(6)
        self.bar = holding(self._bar)
        layout = column(self.bar, self.view, spacing=0)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.backdrops = Backdrops(session, self)
        self.backdrops.changed.connect(self._refresh)
        self.view.looked.connect(self._fetch_tiles)
        self.shows_relaxation = False
        self._numbered: bool | None = None  # the user's choice, if any
        self._relaxation: tuple[Problem, Relaxation] | None = None
        self._sketch: Sequence[Leg] | None = None
        self._placed: tuple[Instance, Matrix] | None = None
        self._estimating = Latest(session.tasks)
        self._estimated: Distances | None = None  # what the estimate under way is for
        session.document.replaced.connect(self._start_afresh)
        session.sketched.connect(self._set_sketch)
        session.solver.reported.connect(self._take)
        session.solver.began.connect(self._forget_relaxation)
        session.solver.ended.connect(self._refresh)
        for signal in (session.runs.shown, session.runs.route_chosen, session.choice.changed):
            signal.connect(self._refresh)

    @property
    def numbered(self) -> bool:
        """Cities without names are known by their own numbers, which two kinds would confuse."""
        if self._numbered is None and (problem := self._session.shown_problem):
            return bool(problem.instance.names or problem.instance.streets)
        return bool(self._numbered)

    def offer(self, relaxation: QAction, *actions: QAction) -> None:
        detail = flat_button(relaxation)
        for button in (detail, *map(flat_button, actions)):
            self._bar.addWidget(button)

        def arrange() -> None:
            detail.setVisible(self._session.detailed or relaxation.isChecked())

        self._session.flagged.connect(arrange)
        relaxation.toggled.connect(arrange)

    def set_editing(self, editing: bool) -> None:
        self.view.editing = editing
        self.view.show_mode()
        self._refresh()

    def toggle_relaxation(self) -> None:
        self.shows_relaxation = not self.shows_relaxation
        self._refresh()

    def toggle_numbers(self) -> None:
        self._numbered = not self.numbered
        self._refresh()

    def _fetch_tiles(self) -> None:
        self.backdrops.look_at(self.view.frame)

    def _start_afresh(self) -> None:
        self._numbered = None
        self._placed = self._sketch = self._relaxation = self._estimated = None
        self._estimating.cancel()
        self.view.set_scene(None)
        self.view.editing, self.view.fitted = False, True

    def _set_sketch(self, legs: Sequence[Leg] | None) -> None:
        self._sketch = legs
        self._refresh()

    def _take(self, event: Event) -> None:
        if isinstance(event, Relaxation) and self._runs.live:
            self._relaxation = self._runs.live.problem, event
            if self.shows_relaxation:
                self._refresh()

    def _forget_relaxation(self) -> None:
        self._relaxation = None
        self._refresh()

    def _refresh(self) -> None:
        problem = self._session.shown_problem
        positions = self._positions(problem.instance) if problem else None
        streets = problem.instance.streets if problem else None
        self.backdrops.show_streets(streets.source if streets else None, self._session.address_map)
        if problem and positions is not None:
            self.view.set_scene(self._scene(problem, positions))
        past = self._past()
        self.hint.setText(past or self._advice())
        self._back.setVisible(bool(past))

    def _scene(self, problem: Problem, positions: Matrix) -> Scene:
        run, sketch = self._runs.current, self._sketch or ()
        routes: Routes = self._runs.routes
        outdated = bool(run and not self._runs.pinned and self._session.outdated(run))
        if run and outdated and self._renumbered(run.problem, problem):
            routes = ()
        relaxed = self.shows_relaxation and run and not outdated and self._relaxation
        return Scene(
            problem,
            positions,
            routes,
            faded=outdated or bool(sketch),
            chosen=self._runs.route,
            marked=self._session.choice.city_in(problem.instance),
            relaxation=relaxed[1] if relaxed and run and relaxed[0] is run.problem else None,
            sketch=tuple(leg for leg in sketch if max(leg) < problem.size),
            numbered=self.numbered,
            backdrop=self.backdrops.backdrop,
        )

    def _renumbered(self, then: Problem, now: Problem) -> bool:
        return (
            then.size > now.size or self._session.document.places_since(then.instance) is not None
        )

    def _positions(self, instance: Instance) -> Matrix | None:
        """None while they are being estimated; the last scene stays up meanwhile."""
        if self._placed and self._placed[0] is instance:
            return self._placed[1]
        if (positions := unwrapped(instance)) is None:
            if self._placed and self._placed[0].distances is instance.distances:
                positions = self._placed[1]
            else:
                self._estimate(instance)
                return None
        self._placed = instance, positions
        return positions

    def _estimate(self, instance: Instance) -> None:
        def done(positions: Matrix) -> None:
            self._placed, self._estimated = (instance, positions), None
            self._refresh()

        if self._estimated is not instance.distances:
            self._estimated, near = instance.distances, self._placed and self._placed[1]
            self._estimating.run(lambda: estimate_positions(instance.distances, near), done)

    def _past(self) -> str:
        run = self._runs.current
        if then := self._runs.snapshot:
            return f"The best routes as they were at {clock(then.seconds)}."
        if run and self._runs.pinned and self._session.outdated(run):
            return f"{run.label}: the routes of another problem."
        return ""

    def _advice(self) -> str:
        if (scene := self.view.scene) is None:
            return "Laying out the cities…"
        if self.view.editing and scene.estimated:
            return "Without coordinates, cities are added in the Distances tab."
        if self.view.editing:
            return "Click to add a city, drag to move one, right-click for more."
        if (draft := self._session.adjuster.draft) and draft.routes:
            how = "Click a stop, then drag it" if scene.problem.size > _CROWD else "Drag a stop"
            return f"{how} to move it. Scroll to zoom, right-click for more."
        return "Scroll to zoom, drag to pan, right-click for more."

    def _return_to_present(self) -> None:
        if self._runs.snapshot:
            self._runs.look_back(None)
        else:
            self._session.show_present()
