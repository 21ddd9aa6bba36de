"""Asks a traced run for its rows: one at a time, at a pace, to the next incumbent, or all."""

from enum import Enum, auto

from PySide6.QtCore import QObject, QTimer, Signal

from core.methods.table import method_named
from core.model.problem import Problem
from core.runs.insight import Steps
from core.runs.options import Options
from gui.session import Session

PACES = (1, 2, 5, 20, 100, 1000)  # rows a second

_SHORTEST_BEAT = 100  # milliseconds
_ROWS_AT_ONCE = 2000  # on the way to the end


class Mode(Enum):
    RESTING = auto()
    PLAYING = auto()
    SEEKING = auto()  # the next incumbent
    FINISHING = auto()


class Player(QObject):
    """It never asks for more before the last rows have come, so a pause takes effect at once."""

    changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.mode = Mode.RESTING
        self.watching = False  # whether the solver's present run is a traced one
        self.spent = False  # a search has ended, and one click too many must not wipe its table
        self._session = session
        self._owed = 0  # rows asked for, less those that came; a leap brings more than it asks
        self._step_waits = False  # a step was asked for before its run began
        self._beat = QTimer(self)
        self._beat.timeout.connect(self._play_on)
        session.solver.began.connect(self._begin)
        session.solver.reported.connect(self._take)
        session.solver.ended.connect(self._end)
        session.flagged.connect(self.changed)
        self.set_pace(PACES[1])

    @property
    def can_step(self) -> bool:
        session = self._session
        return self.watching or (session.can_solve and method_named(session.options.method).traces)

    def rewind(self) -> None:
        """The next step begins a new search."""
        self.spent = False
        self.changed.emit()

    def start_again(self) -> None:
        self.rewind()
        self.step()

    def set_pace(self, rows_a_second: int) -> None:
        self.pace = rows_a_second
        self._beat.setInterval(max(_SHORTEST_BEAT, 1000 // rows_a_second))
        self.changed.emit()

    def step(self) -> None:
        self.set_mode(Mode.RESTING)
        if self.watching:
            self._ask(1)
        else:
            self._step_waits = True
            self._session.solve(stepping=True)

    def set_mode(self, mode: Mode) -> None:
        """Any mode but resting starts a run, if there is none."""
        self.mode = mode
        self._beat.stop()
        if self.watching:
            self._proceed()
        elif mode is not Mode.RESTING:
            self._session.solve(stepping=True)
        self.changed.emit()

    def _begin(self, problem: Problem, options: Options) -> None:
        self.watching, self._owed = options.trace, 0
        if self.watching and self._step_waits:
            self._ask(1)
        self._step_waits = False
        self.set_mode(self.mode if self.watching else Mode.RESTING)

    def _end(self) -> None:
        self.spent |= self.watching
        self.watching = False
        self.set_mode(Mode.RESTING)

    def _proceed(self) -> None:
        if self.mode is Mode.PLAYING:
            self._beat.start()
            self._play_on()
        elif self.mode is Mode.SEEKING and self._owed <= 0:
            self._ask(1, leap=True)
        elif self.mode is Mode.FINISHING and self._owed <= 0:
            self._ask(_ROWS_AT_ONCE)

    def _play_on(self) -> None:
        if self._owed <= 0:
            self._ask(max(1, self.pace * _SHORTEST_BEAT // 1000))

    def _ask(self, rows: int, *, leap: bool = False) -> None:
        rows += max(0, -self._owed)
        self._owed += rows
        self._session.solver.allow_steps(rows, leap)

    def _take(self, event: object) -> None:
        if not (self.watching and isinstance(event, Steps)):
            return
        self._owed -= len(event.rows)
        if self.mode is Mode.SEEKING and any(row.found_incumbent for row in event.rows):
            self.set_mode(Mode.RESTING)
        elif self.mode is not Mode.PLAYING:
            self._proceed()
