"""Opening and saving. Nothing in the window is replaced until its successor has been read."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from core.files.progress import Progress
from core.formats.addresses import looked_up
from core.formats.catalogue import Use, dialog_filter
from core.formats.options import Reading, TableError
from core.formats.project import SUFFIX, write_project
from core.formats.reading import read_instance, read_text
from core.model.problem import Problem
from core.runs.options import Options
from core.streets.tables import awaiting_streets
from gui import preferences
from gui.dialogs.preview import FIRST_OPTIONS, PreviewDialog, Reader
from gui.dialogs.questions import NewDialog
from gui.dialogs.roads import ask_roads
from gui.model.addresses import roads_of
from gui.model.readings import previewed
from gui.model.roads import Cancelled
from gui.model.state import studied
from gui.model.tasks import Latest, OnError, T, explain
from gui.model.work import Work, fresh_work, problem_in, read_work, work_on
from gui.recovery import Recovery, Spare, claim_orphan
from gui.session import Session
from gui.widgets import accepted, ask_open_path, ask_save_path, choose, message
from resources.catalogue import Example
from workers.streets.memory import is_map

_MOST_WARNINGS = 8


class Files(QObject):
    busy = Signal(str)  # what is being read or written, or "" once it is done
    created = Signal()  # a new problem is in the window
    example_opened = Signal()

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self._reading = Latest(session.tasks)
        self._hidden: PreviewDialog | None = None  # while its roads are fetched
        self.recovery = Recovery(session)

    def open_dialog(self) -> None:
        if path := ask_open_path(self._window, "Open", dialog_filter(Use.READ_INSTANCE)):
            self.open(path)

    def open(self, path: Path) -> None:
        if path.suffix.lower() == SUFFIX:
            self._load(partial(read_work, path), path.stem, path, project=True)
        elif is_map(path):
            self._open_map(path)
        else:
            self._import(partial(read_instance, path), path.name, path)

    def open_example(self, example: Example) -> None:
        self._load(
            lambda _: _work_of_example(example), example.title, then=self.example_opened.emit
        )

    def open_text(self, text: str) -> None:
        self._import(
            lambda options, progress: read_text(text, options, progress=progress),
            "Pasted table",
            None,
        )

    def open_clipboard(self) -> None:
        if text := QGuiApplication.clipboard().text():
            self.open_text(text)
        else:
            self._session.warned.emit("The clipboard holds no text. Copy a table first.")

    def new(self) -> None:
        if accepted(dialog := NewDialog(self._window)):
            make = dialog.maker()
            self._load(lambda _: fresh_work(make()), "Untitled", then=self.created.emit)

    def start_with(self, file: Path | None) -> None:
        """Open the file, unless the user restores work that a crash left behind."""
        if not ((spare := claim_orphan()) and self._offer(spare)) and file:
            self.open(file)

    def _offer(self, spare: Spare) -> bool:
        name, path = spare.origin()
        question = f"Toursmith did not close properly. Restore the unsaved work on “{name}”?"
        answer = choose(self._window, "Restore Work", question, "Restore", "Discard", "Not Now")

        def restore(work: Work) -> None:
            self.recovery.adopt(spare)
            self._session.load(work, name, path, on_disk=False)

        if answer == 0:
            self._work(f"Restoring {name}…", partial(read_work, spare.path), restore)
        else:
            (spare.discard if answer == 1 else spare.release)()
        return answer == 0

    def save(self, then: Callable[[], object] | None = None, *, rename: bool = False) -> None:
        session, document = self._session, self._session.document
        if document.editing:
            document.after_edits(partial(self.save, then, rename=rename))
            return
        path = None if rename else document.path
        name, kind = Path(document.name).stem, f"Toursmith project (*{SUFFIX})"
        path = path or ask_save_path(self._window, "Save Project", name, kind)
        state, project = document.state, session.project()
        if not (path and state and project):
            return
        path = path if path.suffix.lower() == SUFFIX else path.with_name(path.name + SUFFIX)
        saved_runs = [run for run in session.runs.all if not run.live]

        def done(_: None) -> None:
            for run in saved_runs:
                run.kept = True
            document.mark_saved(state, path)
            preferences.remember_file(path)
            session.notify(f"Saved {path}")
            if then:
                then()

        self.write(path, partial(write_project, path, project), done)

    def write(self, path: Path, write: Callable[[], T], on_done: Callable[[T], object]) -> None:
        self.send(f"Writing {path.name}…", write, on_done)

    def send(self, doing: str, work: Callable[[], T], on_done: Callable[[T], object]) -> None:
        """Unlike a reading, it is not dropped when another begins."""
        self._work(doing, work, on_done, run=self._session.tasks.run)

    def after_asking(self, go_on: Callable[[], object]) -> None:
        """Go on once the unsaved work, if there is any, is saved or given up."""
        if not self._session.unsaved:
            go_on()
            return
        question = f"Save the work on “{self._session.document.name}” first?"
        answer = choose(self._window, "Unsaved Work", question, "Save", "Don't Save", "Cancel")
        if answer == 0:
            self.save(go_on)
        elif answer == 1:
            go_on()

    def show_warnings(self, title: str, warnings: tuple[str, ...]) -> None:
        if warnings:
            message(self._window, title, "\n\n".join(warnings[:_MOST_WARNINGS])).open()

    def _open_map(self, path: Path) -> None:
        if (problem := self._session.problem) and problem.instance.geographic:
            ask_roads(self._window, self._session, path)
        else:
            self._session.failed.emit(
                f"{path.name} is a map, and holds no stops. Open a table of places first, "
                "and choose the map under Use Real Roads."
            )

    def _import(self, read: Reader, name: str, path: Path | None) -> None:
        def tell(reading: Reading) -> None:
            if reading.summary:
                self._session.notify(reading.summary)
            self.show_warnings(f"About {name}", reading.warnings)

        def confirm(first: Reading | TableError) -> None:
            if isinstance(first, Reading) and first.preview is None:
                self._load(lambda _: _work_of(first), name, path, then=partial(tell, first))
                return
            self._preview(PreviewDialog(self._window, self._session, name, read, first), name, path)

        self._drop_hidden()
        task = self._session.readings.task(name, partial(previewed, read, FIRST_OPTIONS))
        self._work(f"Reading {name}…", task, confirm)

    def _preview(self, dialog: PreviewDialog, name: str, path: Path | None) -> None:
        """The dialog comes back if the roads fail, so that no answer in it is lost."""

        def again(error: Exception) -> None:
            self._hidden = None
            dialog.report(error)
            self._preview(dialog, name, path)

        if not (dialog.exec() and (reading := dialog.reading)):
            dialog.deleteLater()
            return
        make = partial(_work_of, reading, dialog.problem, dialog.map_button.chosen)
        if roads := dialog.roads.choice:
            self._session.roads.allow(roads.source)
        self._load(lambda _: make(), name, path, on_error=roads and again)
        self._hidden = dialog
        if not roads:
            self._drop_hidden()

    def _drop_hidden(self) -> None:
        if self._hidden:
            self._hidden.deleteLater()
        self._hidden = None

    def _load(
        self,
        make: Callable[[Progress], Work],
        name: str,
        source: Path | None = None,
        *,
        project: bool = False,
        then: Callable[[], object] = lambda: None,
        on_error: OnError | None = None,
    ) -> None:
        def put_in(work: Work) -> None:
            limit = (work if project else self._session).options.time_limit
            options = replace(work.options, time_limit=limit)
            self._session.load(work._replace(options=options), name, source if project else None)
            if source:
                preferences.remember_file(source)
            then()

        def on_its_roads(progress: Progress) -> Work:
            work = make(progress)
            return work._replace(problem=studied(self._session.roads.measured(work.problem)))

        def ask(work: Work) -> None:
            self._drop_hidden()
            self.after_asking(partial(put_in, work))

        self._drop_hidden()
        task = self._session.readings.task(name, on_its_roads)
        self._work(f"Opening {name}…", task, ask, on_error=on_error)

    def _work(
        self,
        doing: str,
        function: Callable[[], T],
        on_done: Callable[[T], object],
        run: Callable[..., None] | None = None,
        on_error: OnError | None = None,
    ) -> None:
        def done(value: T) -> None:
            self.busy.emit("")
            on_done(value)

        def failed(error: Exception) -> None:
            self.busy.emit("")
            told = self._session.warned if isinstance(error, Cancelled) else self._session.failed
            if on_error:
                on_error(error)
            else:
                told.emit(explain(error))

        self.busy.emit(doing)
        (run or self._reading.run)(function, done, failed)


def _work_of(
    reading: Reading, problem: Problem | None = None, address_map: str | None = None
) -> Work:
    work = work_on(problem or problem_in(reading, {}), reading.run_options)
    return work._replace(address_map=address_map)


def _work_of_example(example: Example) -> Work:
    geocode = partial(looked_up, example.map_path) if example.map_path else None
    reading = read_instance(example.path, replace(FIRST_OPTIONS, geocode=geocode))
    instance, settings = reading.instance, {**reading.settings, **example.settings}
    if roads := example.map_path and roads_of(example.map_path):
        instance, settings["speed"] = awaiting_streets(instance, *roads), None
    work = fresh_work(instance, Options(method=example.method), **settings)
    return work._replace(address_map=str(example.map_path)) if example.map_path else work
