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
from core.model.checker import check
from core.model.problem import Problem
from core.model.settings import SETTINGS, Settings, settings_of, speak_of_a_workday
from gui import pictures
from gui.export.printing import ask_printer, pdf_of, print_on
from gui.export.report import Report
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
from gui.widgets import ask_save_path, choose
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


def _fetch_ways(run: Run, roads: Roads) -> tuple[str, ...]:
    """Returns a warning if the legs have to stay straight."""
    try:
        roads.draw(run.problem.instance, run.result.routes)
    except InputError as error:
        return (why_straight(error),)
    return ()


def _write_routes(path: Path, run: Run, roads: Roads) -> tuple[str, ...]:
    """A project holds the problem as it was solved, so its values stay as they were found."""
    as_found = path.suffix.lower() == SUFFIX
    warnings = _fetch_ways(run, roads) if holds_ways(path, run.problem.instance) else ()
    write_routes(path, run.problem, run.result if as_found else run.answer())
    broken = run.by_hand and check(run.problem, run.result.routes).violations
    return (*warnings, f"These routes break rules. {' '.join(broken)}") if broken else warnings


def _scene_of(run: Run, shown: Scene | None) -> Scene:
    """With the positions and the background of the window's map, where they fit."""
    instance = run.problem.instance
    positions = shown.positions if shown and shown.instance is instance else unwrapped(instance)
    if positions is None:
        positions = estimate_positions(instance.distances)
    scene = Scene(run.problem, positions, run.result.routes)
    fits = shown and shown.instance.streets is instance.streets
    return replace(scene, backdrop=shown.backdrop) if shown and fits else scene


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
        run = self._session.runs.current
        if run and (path := self._ask("Export Report", "routes", "PDF document (*.pdf)")):
            deliver = self._reporting(
                run, canvas, lambda report: pictures.write_drawing(path, pdf_of(report))
            )
            self._write(path, deliver, run)

    def print(self, canvas: Canvas) -> None:
        """Paper cannot be taken back, so the warning of outdated routes comes first."""
        session = self._session

        def done(warnings: tuple[str, ...]) -> None:
            session.notify("Sent the report to the printer.")
            self._files.show_warnings("About the Report", warnings)

        if (run := session.runs.current) is None:
            return
        if (
            session.outdated(run)
            and choose(self._window, "Print", OUTDATED, "Print", "Cancel") != 0
        ):
            return
        if printer := ask_printer(self._window, session.document.name):
            deliver = self._reporting(run, canvas, partial(print_on, printer))
            self._files.send("Printing…", deliver, done)

    def _reporting(
        self, run: Run, canvas: Canvas, deliver: Callable[[Report], None]
    ) -> Callable[[], tuple[str, ...]]:
        """The work for another thread, on the run as it is now."""
        session, shown, still = self._session, canvas.scene, replace(run)
        name, outdated = session.document.name, session.outdated(run)

        def work() -> tuple[str, ...]:
            warnings = _fetch_ways(still, session.roads)
            deliver(Report(name, still, _scene_of(still, shown), outdated))
            return warnings

        return work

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
