"""Moves stops, pins them and locks routes.

Each change is an edit of the document, and so is undone like any other. The first change to a
run's routes lists a run "By hand", and later ones alter that.
"""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject

from core.errors import InputError
from core.model import pinning
from core.model.draft import Draft, Move, Salesman
from core.model.problem import Problem
from core.model.result import Result, Status
from core.model.text import sentence
from core.model.warm_start import surviving
from gui.model.by_hand import judged, name_of, proofs_in, tried
from gui.model.document import Document
from gui.model.run import Run, same_problem
from gui.model.run_names import name_apart
from gui.model.runs import Runs
from gui.model.state import Adjustment, Change
from gui.model.tasks import Tasks

Step = Callable[[Draft], tuple[Draft, str] | None]  # the outcome and its message, if there is any

_INSTANT = 1000  # cities; the routes of fewer are checked without another thread


class Adjuster(QObject):
    def __init__(self, document: Document, runs: Runs, tasks: Tasks, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._runs, self._tasks = document, runs, tasks
        self._draft: Draft | None = None

    @property
    def draft(self) -> Draft | None:
        """The routes on show, or none if they are outdated. Nothing while they are being solved."""
        problem, run = self._document.problem, self._runs.current
        if problem is None or (run and run.live):
            return None
        routes = self._runs.routes if run and same_problem(run.asked, problem) else ()
        if not (self._draft and self._draft.problem is problem and self._draft.routes is routes):
            self._draft = Draft(problem, routes)
        return self._draft

    @property
    def broken(self) -> Draft | None:
        """The routes on show, if they were made by hand and break a rule."""
        run, draft = self._runs.current, self.draft
        at_fault = run and run.by_hand and run.result.status is Status.UNKNOWN
        return draft if at_fault and draft and draft.routes else None

    @property
    def can_take_over(self) -> bool:
        return bool(self._runs.routes and self.draft and not self.draft.routes)

    def move(self, move: Move) -> None:
        self._adjust("Move Stop", partial(_moved, move=move))

    def shift(self, city: int, step: int) -> None:
        """To one place later in its route, or with a negative step earlier."""

        def shifted(draft: Draft) -> tuple[Draft, str] | None:
            return _moved(draft, move) if (move := draft.shifted(city, step)) else None

        self._adjust("Move Stop", shifted)

    def pin(self, city: int, salesman: Salesman | None) -> None:
        """The stop goes to him if it is elsewhere. None lifts its pin."""

        def pinned(draft: Draft) -> tuple[Draft, str]:
            problem = pinning.with_pin(draft.problem, city, salesman)
            if salesman and draft.routes and draft.salesman_of(city) != salesman:
                draft = draft.moved(Move(city, salesman))
            draft = _under(problem, draft)
            tie = f"pinned to {name_of(draft, salesman)}" if salesman else "no longer pinned"
            return draft, sentence(f"{problem.instance.mention(city)} is {tie}.")

        self._adjust("Pin Stop" if salesman else "Unpin Stop", pinned)

    def lock(self, salesman: Salesman, locked: bool) -> None:
        def step(draft: Draft) -> tuple[Draft, str]:
            stops = draft.stops_of(salesman) if locked else ()
            draft = _under(pinning.with_lock(draft.problem, salesman, stops), draft)
            what = "keeps the stops of {} as they are" if locked else "may change {} again"
            return draft, f"Solve {what.format(name_of(draft, salesman))}."

        self._adjust("Lock Route" if locked else "Unlock Route", step)

    def clear_pins(self) -> None:
        message = "No stop is tied to one salesman any more."
        self._adjust(
            "Clear Pins",
            lambda draft: (_under(pinning.without_pins(draft.problem), draft), message),
        )

    def take_over(self) -> None:
        """Make outdated routes those of the present problem, with its new stops left out."""
        if (run := self._runs.current) is None:
            return
        routes, places = self._runs.routes, self._document.places_since(run.problem.instance)

        def taken(draft: Draft) -> tuple[Draft, str]:
            kept = surviving(routes, draft.problem, places)
            return Draft.checked(draft.problem, kept), "The routes can be adjusted again."

        self._adjust("Take Over Routes", taken)

    def renew_bounds(self) -> None:
        """A later run may have proved more of the problem of earlier routes made by hand."""
        proofs = proofs_in(self._runs.all)

        def renew(run: Run, old: Result, new: Result) -> None:
            if run.result is old and new.bound is not None:
                run.result = new
                self._runs.listed.emit()

        for run in (run for run in self._runs.all if run.by_hand):
            work = partial(judged, Draft(run.problem, run.result.routes), proofs)
            self._tasks.run(work, partial(renew, run, run.result))

    def _adjust(self, name: str, step: Step) -> None:
        """It waits for earlier edits, since it must start from the routes that they leave."""
        self._document.after_edits(lambda: self._edit(name, step))

    def _edit(self, name: str, step: Step) -> None:
        if (problem := self._document.problem) is None:
            return
        before, origin = self.draft or Draft(problem, ()), self._runs.current
        proofs = proofs_in(self._runs.all)

        def change(problem: Problem) -> Change:
            after, message = step(before) or (before, "")
            if after is before or not (after.routes and origin):
                return Change(after.problem, message)
            adjustment = self._adjustment(origin, after, judged(after, proofs))
            return Change(after.problem, message, adjustment=adjustment)

        self._document.edit(name, change, slow=problem.size > _INSTANT)

    def _adjustment(self, origin: Run, after: Draft, result: Result) -> Adjustment:
        run = origin if origin.by_hand else Run(after.problem, origin.options, result, "By hand")

        def redo() -> None:
            self._draft = after
            self._show(run, after.problem, result)

        def withdraw() -> None:
            self._runs.remove(run)
            if origin in self._runs.all:
                self._runs.select(origin, pinned=False)

        undo = partial(self._show, run, run.problem, run.result) if run is origin else withdraw
        return Adjustment(redo, undo)

    def _show(self, run: Run, problem: Problem, result: Result) -> None:
        if result.routes != self._runs.routes:
            self._runs.choose_route(None)
        run.problem, run.result, run.kept, run.exported = problem, result, False, False
        if run in self._runs.all:
            name_apart(self._runs.all)
        else:
            self._runs.add(run)
        self._runs.select(run, pinned=False)


def _moved(draft: Draft, move: Move) -> tuple[Draft, str] | None:
    if not draft.routes:
        return None
    trial, name = tried(draft, move), draft.problem.instance.mention(move.city)
    if trial.draft is None:
        raise InputError(f"Nothing was moved. {trial.breaks[0]}")
    if trial.leaves(draft):
        return draft, sentence(f"{name} stays where it is.")
    went = f"{name} {'went' if move.salesman else 'is'} {trial.place}: {trial.cost}."
    return trial.draft, sentence(" ".join((went, *trial.breaks[:1], trial.mends)).strip())


def _under(problem: Problem, draft: Draft) -> Draft:
    return Draft.checked(problem, draft.routes) if draft.routes else Draft(problem, ())
