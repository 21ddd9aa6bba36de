"""All that the widgets of one window share."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from core.formats.project import Project
from core.methods.table import method_named
from core.model.diagnosis import obvious_obstacle
from core.model.instance import Leg
from core.model.most_stops import MostStops, is_worth_trying
from core.model.problem import Problem
from core.model.result import Result
from core.runs.options import Options
from gui import preferences
from gui.model.adjuster import Adjuster
from gui.model.choice import Choice
from gui.model.document import Document
from gui.model.readings import Readings
from gui.model.relabelling import relabel
from gui.model.roads import Roads
from gui.model.run import Run, same_problem
from gui.model.run_options import as_run, leads_on
from gui.model.runs import Runs
from gui.model.shown_ways import ShownWays
from gui.model.solver import Earlier, Solver
from gui.model.state import State, studied
from gui.model.steady import Shown
from gui.model.tasks import Latest, Tasks
from gui.model.work import Work, project_of
from workers.events import Event

_MOST_STARTS = 5  # how many earlier runs are tried for routes to start from
_FILL_IN = "Type the distances, with Tab after each, or paste them. An empty cell means no road."


class Flag(NamedTuple):
    """What the user should know before Solve."""

    text: str
    role: str  # "error", "caution" or "note"
    of_method: bool = False  # another method would do
    impossible: bool = False  # some of the stops might still be served


class Session(QObject):
    """Joins the document, its runs and the solver."""

    changed = Signal()  # the problem or the options
    flagged = Signal()
    notified = Signal(str)
    warned = Signal(str)
    import_wanted = Signal(object)  # a SideTable
    failed = Signal(str)
    sketched = Signal(object)
    revealed = Signal()  # something was put on the map from elsewhere
    closing = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.tasks = Tasks(self)
        self.roads, self.readings = Roads(self), Readings(self)
        self.document = Document(self.tasks, self.roads, self)
        self.address_map: str | None = None  # the map file that placed the addresses
        self.runs = Runs(self)
        self.choice = Choice(self.document, self.runs, self)
        self.adjuster = Adjuster(self.document, self.runs, self.tasks, self)
        self.ways = ShownWays(self.roads, self.runs, self.tasks, self)
        self.solver = Solver(self)
        self.go_on = True  # whether Solve starts from earlier routes
        self.partly_possible = False  # leaving out stops could cure a lack of routes
        self.details_wanted = bool(preferences.settings().value("details", False, bool))
        self._objection: str | None = None
        self._obstacle: str | None = None
        self._drafting = False  # a new table is being filled in, and its gaps are no error yet
        self._diagnosis, self._prognosis = Latest(self.tasks), Latest(self.tasks)
        self._seen: Problem | None = None
        self._most: MostStops | None = None  # for the run that is starting
        self.document.changed.connect(self._follow_document)
        self.document.replaced.connect(self._end_draft)
        self.document.edited.connect(self.notified)
        self.document.refused.connect(self.warned)
        self.document.refused.connect(self._put_back)
        self.solver.began.connect(self._begin)
        self.solver.began.connect(self._end_draft)
        self.solver.delivered.connect(self._take)
        self.solver.ended.connect(self.runs.end)
        self.solver.ended.connect(self.adjuster.renew_bounds)
        self.solver.failed.connect(self.failed)
        self.tasks.failed.connect(self.failed)
        self.roads.found.connect(self.failed)
        self.ways.failed.connect(self.warned)

    @property
    def problem(self) -> Problem | None:
        return self.document.problem

    @property
    def options(self) -> Options:
        return self.document.options

    @property
    def shown_problem(self) -> Problem | None:
        """The problem on the map: the document's, unless the user asked for another run's."""
        run = self.runs.current
        return run.problem if run and self.runs.pinned else self.problem

    @property
    def unsaved(self) -> bool:
        in_project = self.document.path and not all(run.kept for run in self.runs.all)
        return bool(self.document.worth_saving or self.runs.worth_saving or in_project)

    @property
    def hindrance(self) -> str | None:
        """Why the settings allow no run, if they do not."""
        method = method_named(self.options.method)
        return self._objection or (method.refusal(self.problem) if self.problem else None)

    @property
    def flag(self) -> Flag | None:
        if hindrance := self.hindrance:
            return Flag(hindrance, "error", of_method=not self._objection)
        if self._drafting and self._obstacle:
            return Flag(_FILL_IN, "note")
        if self._obstacle:
            return Flag(self._obstacle, "error", impossible=self.partly_possible)
        caution = self.problem and method_named(self.options.method).caution(self.problem)
        return Flag(caution, "caution", of_method=True) if caution else None

    @property
    def can_solve(self) -> bool:
        return bool(self.problem and not self.solver.running and not self.hindrance)

    @property
    def detailed(self) -> bool:
        """Whether the solver's own terms are shown, which a planner does not need."""
        return self.details_wanted or self.options.method != Options().method

    def toggle_details(self) -> None:
        self.details_wanted = not self.details_wanted
        preferences.settings().setValue("details", self.details_wanted)
        self.flagged.emit()

    def outdated(self, run: Run) -> bool:
        return not same_problem(run.asked, self.problem)

    def object_to(self, objection: str | None) -> None:
        """Say why the settings in the form make no problem, until the document next changes."""
        self._objection = objection
        self.flagged.emit()

    def begin_draft(self) -> None:
        """It ends once routes may be possible, or with the first run."""
        self._drafting = True
        self.flagged.emit()

    def notify(self, text: str) -> None:
        self.notified.emit(text)

    def sketch(self, legs: Sequence[Leg] | None) -> None:
        """Draw partial routes on the map."""
        self.sketched.emit(legs)

    def show(self, problem: Problem, result: Result, title: str) -> None:
        """Put any answer on the map, in the Routes table and in the plot."""
        listed = next((run for run in self.runs.all if run.result is result), None)
        self.runs.select(listed or Run(problem, Options(), result, title))
        self.revealed.emit()

    def show_present(self) -> None:
        """Show the document's problem, with the run on show unless another fits it better."""
        runs = self.runs
        choices = [run for run in (runs.current, *reversed(runs.all)) if run and run in runs.all]
        runs.select(runs.live or min(choices, key=self.outdated, default=None), pinned=False)

    def solve(self, stepping: bool = False) -> None:
        if self.document.editing:
            self.document.after_edits(lambda: self.solve(stepping))
        elif hindrance := self.hindrance:
            self.warned.emit(hindrance)
        elif self.problem:
            options = as_run(replace(self.options, trace=stepping))
            if stepping:
                options = replace(options, time_limit=None)
            earlier = () if stepping else self._earlier()
            self.solver.start(self.problem, options, stepping, earlier, self._shown())

    def solve_most_stops(self) -> None:
        """Plan what can be done of a problem that cannot, which itself stays as it is."""
        options = replace(self.options, method=Options().method, patience=None)

        def priced(asked: Problem) -> MostStops:
            most = MostStops(asked)
            studied(most.problem)
            return most

        def start(most: MostStops) -> None:
            if most.asked is self.problem and not self.solver.running:
                self._most = most
                self.solver.start(
                    most.problem, options, earlier=self._earlier(), shown=self._shown()
                )

        if self.document.editing:
            self.document.after_edits(self.solve_most_stops)
        elif self._objection:
            self.warned.emit(self._objection)
        elif problem := self.problem:
            self.tasks.run(lambda: priced(problem), start)

    def load(self, work: Work, name: str, path: Path | None, *, on_disk: bool = True) -> None:
        """Put other work in the window. `path` is its project file, if it has one."""
        self.solver.stop()
        self.roads.cancel()
        if work.problem.instance.streets is None:
            self.roads.release()
        self.address_map = work.address_map
        self.runs.reset(work.runs)
        self.document.load(State(work.problem, work.options), name, path, on_disk=on_disk)

    def project(self) -> Project | None:
        """The document and its runs as they are now, safe to hand to another thread."""
        if self.problem is None:
            return None
        return project_of(Work(self.problem, self.options, self.runs.all, self.address_map))

    def close(self) -> None:
        self.closing.emit()
        self.solver.close()
        self.roads.close()
        self.readings.cancel()
        self.tasks.close()
        self.roads.release()

    def _earlier(self) -> list[Earlier]:
        """Sound routes made by hand are the only start while they are on show."""
        method, runs, shown = self.options.method, self.runs.all, self.runs.current
        if shown and shown.by_hand and not (self.outdated(shown) or self.adjuster.broken):
            runs = [shown]
        found = [
            (run.result.routes, self.document.places_since(run.problem.instance))
            for run in runs
            if run.result.routes and leads_on(run, method)
        ]
        return found[-_MOST_STARTS:] if self.go_on else []

    def _shown(self) -> Shown | None:
        """The routes on show, or else the last that were found."""
        for run in (self.runs.current, *reversed(self.runs.all)):
            if run and run.result.routes:
                places = self.document.places_since(run.problem.instance)
                return Shown(run.problem, run.result.routes, places)
        return None

    def _begin(self, problem: Problem, options: Options) -> None:
        most, self._most = self._most, None
        self.runs.begin(problem, options, most)
        self._relabel()

    def _relabel(self) -> None:
        if self.problem:
            relabel(self.runs.all, self.problem)

    def _take(self, events: list[Event]) -> None:
        if self.runs.live:
            self.runs.live.went_on = self.solver.went_on
        self.runs.take(events)

    def _follow_document(self) -> None:
        self._objection = None
        if (problem := self.problem) is not self._seen:
            self._seen, self._obstacle, self.partly_possible = problem, None, False
            self._diagnosis.run(
                lambda: obvious_obstacle(problem) if problem else None, self._diagnosed
            )
            self._prognosis.run(lambda: bool(problem and is_worth_trying(problem)), self._foreseen)
            self._relabel()
            self.show_present()
        self.changed.emit()
        self.flagged.emit()

    def _put_back(self) -> None:
        """On real roads a move can be refused, and the map must let go of the dragged city."""
        if self.problem and self.problem.instance.streets:
            self.runs.shown.emit()

    def _end_draft(self) -> None:
        self._drafting = False
        self.flagged.emit()

    def _foreseen(self, partly_possible: bool) -> None:
        self.partly_possible = partly_possible
        self.flagged.emit()

    def _diagnosed(self, obstacle: str | None) -> None:
        self._drafting &= obstacle is not None
        self._obstacle = obstacle and f"No routes are possible. {obstacle}"
        self.flagged.emit()
