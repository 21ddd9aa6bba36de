"""The frame of Compare and Fleet Sweep: runs of the open problem, one after the other."""

from dataclasses import replace
from typing import ClassVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QSplitter, QWidget

from core.experiments.case import Case
from core.experiments.outcome import Ending, Outcome, outcome_of
from core.experiments.statistics import tally
from core.experiments.table import Row, row_of
from core.model.problem import Problem
from core.model.result import Result
from gui.dialogs.base import Dialog
from gui.experiments.controls import button, seconds_box
from gui.experiments.records import RecordView, export_rows
from gui.model.run_options import as_run
from gui.session import Session
from gui.widgets import column, holding, label, row, set_role
from workers.events import Compiling, Started
from workers.run import STOPPED

_SECONDS_EACH = 10.0


class SeriesDialog(Dialog):
    """The runs go through the window's solver, so each is watched live and joins the Runs list.

    A subclass lays out its settings, plans the cases, and draws their outcomes.
    """

    COLUMNS: ClassVar[tuple[str, ...]]

    def __init__(self, parent: QWidget | None, session: Session, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.session = session
        self.subject = ""  # the name of the problem that the cases are of
        self.cases: list[Case] = []
        self.outcomes: list[Outcome] = []  # of the first so many cases
        self.running = self._stopping = False
        self._waiting = False  # for a stepped run to make way
        self.time_limit = seconds_box("Time limit for each run", _SECONDS_EACH)
        self.view = RecordView("Runs")
        self.view.chosen.connect(self.reveal)
        self.status = label(role="muted")
        self.run_button = button("&Run", self.start)
        self.run_button.setDefault(True)
        self.stop_button = button("&Stop", self.stop)
        self.export_button = button("&Export Table…", self._export)
        session.changed.connect(self.follow_problem)
        session.solver.state_changed.connect(self.update_buttons)
        session.solver.reported.connect(self._follow_phase)
        session.solver.ended.connect(self._take)

    def lay_out(self, settings: QBoxLayout, plot: QWidget) -> None:
        plot.setMinimumHeight(200)
        split = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for part in (plot, self.view):
            split.addWidget(part)
        split.setSizes([420, 160])
        caption = label("&Time for each", wrap=False)
        caption.setBuddy(self.time_limit)
        settings.addLayout(row(caption, self.time_limit))
        settings.addLayout(row(self.run_button, self.stop_button))
        settings.addStretch(1)
        settings.addWidget(self.export_button)
        side = holding(settings)
        side.setFixedWidth(side.sizeHint().width())
        results = column(split, self.status)
        results.setStretch(0, 1)
        self.setLayout(row(side, results, margin=12, spacing=12))
        self.resize(940, 620)
        self.follow_problem()
        self._show_rows()

    def plan(self, problem: Problem) -> list[Case]:
        raise NotImplementedError

    def draw(self) -> None:
        raise NotImplementedError

    def title_of(self, case: Case) -> str:
        raise NotImplementedError

    def hindrance(self, problem: Problem) -> str | None:
        """Why the settings allow no runs."""
        raise NotImplementedError

    def follow_problem(self) -> None:
        self.update_buttons()

    def case(self, problem: Problem, method: str) -> Case:
        """With the window's seed and workers, and never from earlier routes."""
        options = replace(self.session.options, method=method, start=None, trace=False)
        options = as_run(replace(options, time_limit=self.time_limit.value()))
        return Case(problem.instance.name, problem, options)

    def rows(self) -> list[Row]:
        waiting = [None] * (len(self.cases) - len(self.outcomes))
        return list(map(row_of, self.cases, [*self.outcomes, *waiting]))

    def start(self) -> None:
        if not (self.session.problem and self.run_button.isEnabled()):
            return
        self._waiting = self.session.solver.running
        if self._waiting:
            self.session.solver.stop()
        else:
            self.cases, self.outcomes = self.plan(self.session.problem), []
            self.subject, self._stopping = self.session.document.name, False
            self.view.clearSelection()
            self._go_on()

    def stop(self) -> None:
        self._waiting = False
        if self.running:
            self._stopping = True
            self.session.solver.stop()

    def reveal(self, place: int) -> None:
        if place < len(self.outcomes) and (result := self.outcomes[place].result):
            case = self.cases[place]
            self.session.show(case.problem, result, self.title_of(case))

    def done(self, code: int) -> None:
        self.stop()
        super().done(code)

    def update_buttons(self) -> None:
        problem, live = self.session.problem, self.session.runs.live
        stepping = bool(live and live.options.trace)  # it waits for a click, perhaps for ever
        busy = self.session.solver.running and not stepping
        hindrance = self.hindrance(problem) if problem else "Open a problem first."
        self.run_button.setEnabled(not (busy or hindrance))
        self.stop_button.setEnabled(self.running)
        self.export_button.setEnabled(bool(self.outcomes))
        if self.running:
            return
        if busy or hindrance:
            self.say(hindrance or "The window is solving. Run is back when it ends.", "caution")
        elif stepping:
            self.say("Run ends the search in the Steps tab. Its tables stay.")
        elif self.outcomes:
            self.say(f"{tally(self.rows()[: len(self.outcomes)])}. Click one to see its routes.")
        else:
            self.say("Press Run. The runs go one after the other.")

    def _go_on(self) -> None:
        self.running = not self._stopping and len(self.outcomes) < len(self.cases)
        self._show_rows()
        if self.running:
            case = self.cases[len(self.outcomes)]
            self._say_which()
            self.session.solver.start(case.problem, case.options)
        self.update_buttons()

    def _take(self, result: Result | None) -> None:
        if not self.running:
            if self._waiting:
                self.start()
            return
        if result is None:
            self.outcomes.append(Outcome(Ending.FAILED))
        elif STOPPED in (result.reason or ""):  # the window's own Stop ends the series too
            self.outcomes.append(Outcome(Ending.LIMIT, result))
            self._stopping = True
        else:
            self.outcomes.append(outcome_of(result))
        self._go_on()

    def _follow_phase(self, event: object) -> None:
        if self.running and isinstance(event, Compiling):
            self.say("Compiling for this computer. It happens once, and the clock waits.")
        elif self.running and isinstance(event, Started):
            self._say_which()

    def _show_rows(self) -> None:
        self.view.set_records(self.rows(), self.COLUMNS)
        self.draw()

    def _say_which(self) -> None:
        place = len(self.outcomes)
        self.say(f"Run {place + 1} of {len(self.cases)}: {self.title_of(self.cases[place])}")

    def say(self, text: str, role: str = "muted") -> None:
        self.status.setText(text)
        set_role(self.status, role)

    def _export(self) -> None:
        name = f"{self.cases[0].name} {self.windowTitle().lower()}".strip()
        export_rows(self, self.session, name, self.rows()[: len(self.outcomes)], self.say)
