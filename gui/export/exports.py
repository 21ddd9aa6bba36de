"""The Export menu: ask for a name, then write on another thread."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QWidget

from core.errors import InputError
from core.formats.catalogue import Use, dialog_filter
from core.formats.project import SUFFIX
from core.formats.routes import write_routes
from core.formats.writing import write_instance
from core.model.problem import Problem
from core.model.settings import SETTINGS, Settings, settings_of, speak_of_a_workday
from gui import pictures
from gui.export.report import report
from gui.files import Files
from gui.map.canvas import Canvas
from gui.map.layout import estimate_positions
from gui.map.painting import paint_map
from gui.map.scene import Scene, unwrapped
from gui.model.roads import Roads
from gui.model.run import Run
from gui.model.shown_ways import why_straight
from gui.session import Session
from gui.theme import theme
from gui.widgets import ask_save_path
from workers.streets.files import holds_ways

OUTDATED = (
    "These routes are outdated: the problem has changed since they were found, and they show it as "
    "it was then. Press Solve for routes that fit."
)


def _rules_of(problem: Problem) -> Settings | None:
    """A working day goes with its cities. A plain problem's settings are not part of its data."""
    settings = settings_of(problem)
    in_use = {name: value for name, value in settings.items() if value != SETTINGS[name].default}
    return settings if speak_of_a_workday(in_use) else None


def _write_routes(path: Path, run: Run, roads: Roads) -> tuple[str, ...]:
    """A project holds the problem as it was solved, so its values stay as they were found."""
    as_found = path.suffix.lower() == SUFFIX
    warnings = []
    try:
        if holds_ways(path, run.problem.instance):
            roads.draw(run.problem.instance, run.result.routes)
    except InputError as error:
        warnings.append(why_straight(error))
    write_routes(path, run.problem, run.result if as_found else run.answer())
    return tuple(warnings)


class Exports:
    def __init__(self, window: QWidget, session: Session, files: Files) -> None:
        self._window, self._session, self._files = window, session, files

    def routes(self) -> None:
        """The best routes of the run on show, with the problem that it solved."""
        if run := self._session.runs.current:
            filters = dialog_filter(Use.WRITE_ROUTES, run.problem.instance)
            if path := self._ask("Export Routes", "routes", filters):
                still = replace(run)  # a live one moves on
                self._write(path, partial(_write_routes, path, still, self._session.roads), run)

    def instance(self) -> None:
        if problem := self._session.problem:
            filters = dialog_filter(Use.WRITE_INSTANCE, problem.instance)
            if path := self._ask("Export Cities and Distances", "instance", filters):
                instance = replace(problem.instance, depot=problem.depot)
                self._write(path, partial(write_instance, path, instance, _rules_of(problem)))

    def map(self, canvas: Canvas) -> None:
        """As it is in the window, zoom included."""
        if (path := self._ask("Export Map", "map", pictures.FILTERS)) and (scene := canvas.scene):
            frame = canvas.frame
            paint = partial(paint_map, scene=scene, frame=frame, colours=theme())
            size = QSize(frame.width, frame.height)
            self._write(
                path, lambda: pictures.write_drawing(path, pictures.draw(path, size, paint))
            )

    def report(self, canvas: Canvas) -> None:
        live = self._session.runs.current
        if not live or not (path := self._ask("Export Report", "routes", "PDF document (*.pdf)")):
            return
        run, name, shown = replace(live), self._session.document.name, canvas.scene
        instance = run.problem.instance

        def write() -> None:
            positions = (
                shown.positions if shown and shown.instance is instance else unwrapped(instance)
            )
            if positions is None:
                positions = estimate_positions(instance.distances)
            scene = Scene(run.problem, positions, run.result.routes)
            if shown and shown.instance.streets is instance.streets:
                scene = replace(scene, numbered=shown.numbered, backdrop=shown.backdrop)
            pictures.write_drawing(path, report(name, run, scene))

        self._write(path, write, live)

    def _ask(self, title: str, ending: str, filters: str) -> Path | None:
        name = f"{Path(self._session.document.name).stem}-{ending}"
        return ask_save_path(self._window, title, name, filters)

    def _write(
        self, path: Path, write: Callable[[], tuple[str, ...] | None], run: Run | None = None
    ) -> None:
        outdated = (OUTDATED,) if run and self._session.outdated(run) else ()

        def done(warnings: tuple[str, ...] | None) -> None:
            if run:
                run.exported = not run.live
            self._session.notify(f"Exported {path}")
            self._files.show_warnings(f"About {path.name}", (*outdated, *(warnings or ())))

        self._files.write(path, write, done)
