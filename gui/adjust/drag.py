"""A stop on its way somewhere else, from whichever view to whichever other."""

from collections.abc import Callable

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from core.model.draft import Draft, Move
from gui.model.by_hand import Trial, tried
from gui.model.tasks import Latest
from gui.session import Session

Target = Callable[[Draft, int, QPoint], Move | None]  # what dropping a stop at a pixel means


class Drag(QObject):
    """The checker tries each new place on another thread, so the pointer never waits for it."""

    began = Signal(QWidget)  # the view that it began in
    changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self.targets: dict[QWidget, Target] = {}  # one that lies over another comes first
        self.held: tuple[Draft, int] | None = None
        self.pointer = QPoint()  # on the screen
        self.over: QWidget | None = None
        self.move: Move | None = None
        self.trial: Trial | None = None  # of that move, or of one shortly before it
        self._trying = Latest(session.tasks, deliver_stale=True)
        session.runs.shown.connect(self._follow_routes)

    def begin(self, city: int, source: QWidget) -> bool:
        """Take hold of a city, unless it is no stop of routes that can be adjusted."""
        draft = self._session.adjuster.draft
        if not (draft and draft.routes) or city in draft.problem.depots:
            return False
        self._session.choice.choose(draft.problem.instance, city)
        self.held = draft, city
        self._hear_keys(True)
        self.began.emit(source)
        return True

    def carry(self, pointer: QPoint, dropped: bool = False) -> None:
        if self.held is None:
            return
        draft, city = self.held
        self.pointer = pointer
        self.over = over = next((each for each in self.targets if _is_under(each, pointer)), None)
        move = self.targets[over](draft, city, over.mapFromGlobal(pointer)) if over else None
        if dropped:
            self.cancel()
            if move:
                self._session.adjuster.move(move)
            return
        if move is None:
            self._forget()
        elif move != self.move:
            self.move = move
            self._trying.run(lambda: tried(draft, move), self._take)
        self.changed.emit()

    def cancel(self) -> None:
        self.held = self.over = None
        self._forget()
        self._hear_keys(False)
        self.changed.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Escape lets go, wherever the focus is."""
        escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if escape and event.type() == QEvent.Type.KeyPress:
            self.cancel()
        return escape

    def _hear_keys(self, hear: bool) -> None:
        if application := QCoreApplication.instance():
            (application.installEventFilter if hear else application.removeEventFilter)(self)

    def _forget(self) -> None:
        self.move = self.trial = None
        self._trying.cancel()

    def _take(self, trial: Trial) -> None:
        self.trial = trial
        self.changed.emit()

    def _follow_routes(self) -> None:
        if self.held and self.held[0] is not self._session.adjuster.draft:
            self.cancel()


def _is_under(widget: QWidget, pointer: QPoint) -> bool:
    return widget.isVisible() and widget.rect().contains(widget.mapFromGlobal(pointer))
