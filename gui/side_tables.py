"""Importing a table beside the cities: it is read, shown, and only then changes the problem."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from core.files.progress import Progress
from core.files.source import Source
from core.formats.options import ReadOptions, TableError
from gui import preferences
from gui.dialogs.preview_side import SidePreview
from gui.model import edits
from gui.model.importing import Imported
from gui.model.readings import previewed
from gui.model.roads import Cancelled
from gui.model.side_tables import SideTable
from gui.model.tasks import explain
from gui.session import Session
from gui.widgets import accepted, ask_open_path

_FILTERS = "Tables (*.csv *.tsv *.txt *.xlsx *.xls *.ods *.json);;All files (*)"


def import_table(parent: QWidget, session: Session, table: SideTable) -> None:
    if path := ask_open_path(parent, f"Import {table.title}", _FILTERS):
        preferences.remember_folder(path)
        session.document.after_edits(partial(_import, parent, session, table, path))


def _import(parent: QWidget, session: Session, table: SideTable, path: Path) -> None:
    problem = session.problem

    def read(options: ReadOptions, progress: Progress) -> Imported:
        assert problem is not None
        return table.read(problem, Source.of_file(path, options.encoding, progress), options)

    def confirm(first: Imported | TableError) -> None:
        if session.problem is not problem or session.document.editing:
            session.warned.emit(f"The problem changed while {path.name} was read. Import it again.")
            return
        imported = None if isinstance(first, TableError) else first
        if imported is None or imported.preview:
            dialog = SidePreview(parent, session, path.name, read, first, table.roles)
            imported = dialog.reading if accepted(dialog) else None
        if imported:
            edits.revise(session.document, "Import", lambda _: imported.revision, slow=True)

    def fail(error: Exception) -> None:
        (session.warned if isinstance(error, Cancelled) else session.failed).emit(explain(error))

    task = session.readings.task(path.name, partial(previewed, read, ReadOptions()))
    session.tasks.run(task, confirm, fail)
