"""A spare copy of unsaved work, which outlives a crash and nothing else.

Each window has a copy of its own, and holds a lock on it. The system lifts the lock when the
process dies, so a copy that can be locked is one that a crash left behind.
"""

import contextlib
import logging
import time
import uuid
from pathlib import Path

from filelock import FileLock, Timeout
from PySide6.QtCore import QObject, QTimer

from core.folders import state_folder
from core.formats.project import SUFFIX, Project, write_project
from gui.model.tasks import Latest
from gui.session import Session

_DELAY = 1.0  # seconds from a change to its copy
_IDLE_FACTOR = 15  # a large document spends at most a fifteenth of the time on being copied

_log = logging.getLogger(__name__)


class Spare:
    """One copy: a project file, a note of where the work came from, and their lock."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._note = path.with_suffix(".origin")
        self._lock = FileLock(path.with_suffix(".lock"), timeout=0, thread_local=False)

    def claim(self) -> bool:
        try:
            self._lock.acquire()
        except (Timeout, OSError):
            return False
        return True

    def origin(self) -> tuple[str, Path | None]:
        """The name of the work, and its project file if it had one."""
        try:
            name, _, path = self._note.read_text("utf-8", "surrogateescape").partition("\0")
        except OSError:
            return "Untitled", None
        return name, Path(path) if path else None

    def write(self, project: Project, name: str, path: Path | None) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        if self._lock.is_locked or self.claim():
            self._note.write_text(f"{name}\0{path or ''}", "utf-8", "surrogateescape")
            write_project(self.path, project)

    def release(self) -> None:
        self._lock.release(force=True)

    def discard(self) -> None:
        with contextlib.suppress(OSError):
            self.path.unlink(missing_ok=True)
            self._note.unlink(missing_ok=True)
            self.release()
            Path(self._lock.lock_file).unlink(missing_ok=True)


def claim_orphan() -> Spare | None:
    """The newest copy that no living window holds. No other window is offered it meanwhile."""
    for path in sorted(_folder().glob(f"[0-9]*{SUFFIX}"), reverse=True):
        if (spare := Spare(path)).claim():
            if path.exists():
                return spare
            spare.discard()
    return None


def _folder() -> Path:
    return state_folder() / "recovery"


class Recovery(QObject):
    """Keeps the session's spare copy up to date."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._spare = Spare(_folder() / f"{int(time.time())}-{uuid.uuid4().hex}{SUFFIX}")
        self._writing = Latest(session.tasks)
        self._delay = _DELAY
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.keep)
        for signal in (session.changed, session.document.saved, session.runs.shown):
            signal.connect(self._schedule)
        session.solver.ended.connect(self._schedule)

    def adopt(self, spare: Spare) -> None:
        """Go on with a restored copy, so that the work is never without one."""
        self._spare.discard()
        self._spare = spare

    def keep(self) -> None:
        """Bring the copy up to date now."""
        session, spare, document = self._session, self._spare, self._session.document
        unsaved = document.changed_since_saved or not all(run.kept for run in session.runs.all)
        project, name, path = session.project(), document.name, document.path

        def write() -> float:
            start = time.monotonic()
            if project and unsaved:
                spare.write(project, name, path)
            else:
                spare.discard()
            return time.monotonic() - start

        self._writing.run(write, self._pace, lambda error: _log.warning("No spare copy: %s", error))

    def close(self) -> None:
        """Call it once the session's tasks have ended."""
        self._timer.stop()
        self._spare.discard()

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start(round(1000 * self._delay))

    def _pace(self, seconds: float) -> None:
        self._delay = max(_DELAY, _IDLE_FACTOR * seconds)
