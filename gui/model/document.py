"""The problem and options being worked on, with every earlier state of them for Undo."""

from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import psutil
from PySide6.QtCore import QObject, Signal

from core.arrays import Cities, Matrix
from core.model.instance import Instance
from core.model.problem import Problem
from core.runs.options import Options
from gui.model.matching import matched
from gui.model.roads import Roads, RoadsError
from gui.model.state import (
    Change,
    SpeedWanted,
    State,
    has_chosen_salesmen,
    studied,
    with_usual_salesmen,
)
from gui.model.tasks import Tasks, explain

_INSTANT = 20_000  # an edit of an instance with fewer numbers than this needs no other thread
_HISTORY_SHARE = 0.2  # of the machine's memory; past it, the oldest states are forgotten
_DATA = ("instance", "forbidden", "required", "stop_data", "fleet", "durations", "pins", "locks")


class _Edit(NamedTuple):
    name: str
    change: Callable[[Problem], Change]
    on_done: Callable[[], object] | None

    def apply(self, state: State, roads: Roads) -> Change:
        change = self.change(state.problem)
        change = change._replace(problem=roads.measured(change.problem))
        return change._replace(problem=studied(with_usual_salesmen(state, change.problem)))


def _matrices(problem: Problem) -> list[Matrix]:
    tables = [problem.instance.distances, problem.durations]
    if streets := problem.instance.streets:
        tables += [streets.kilometres, streets.minutes]
    return [table.values for table in tables if table is not None]


class Document(QObject):
    """States are frozen, so a running solve, a save or a drawing never sees an edit."""

    replaced = Signal()  # by another document; `changed` follows
    changed = Signal()
    saved = Signal()
    edited = Signal(str)  # what an edit did
    refused = Signal(str)  # why an edit was not made
    speed_wanted = Signal(object)

    def __init__(self, tasks: Tasks, roads: Roads, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.name = ""
        self.path: Path | None = None  # of its project file
        self._tasks, self._roads = tasks, roads
        self._states: list[State] = []
        self._now = 0
        self._on_disk: State | None = None
        self._edits: deque[_Edit] = deque()
        self._waiting: deque[Callable[[], object]] = deque()  # for the edits to be over
        self._matched = lru_cache(maxsize=4)(matched)

    @property
    def state(self) -> State | None:
        return self._states[self._now] if self._states else None

    @property
    def problem(self) -> Problem | None:
        return self.state.problem if self.state else None

    @property
    def options(self) -> Options:
        return self.state.options if self.state else Options()

    @property
    def editing(self) -> bool:
        """Whether edits of a large instance are still being worked out."""
        return bool(self._edits)

    @property
    def changed_since_saved(self) -> bool:
        return self.state is not self._on_disk

    @property
    def worth_saving(self) -> bool:
        """Outside a project, trying another fleet or method is no work to be asked about."""
        now, then = self.state, self._on_disk
        if now is None or then is None or self.path:
            return self.changed_since_saved
        return any(getattr(now.problem, each) != getattr(then.problem, each) for each in _DATA)

    @property
    def undoable(self) -> str | None:
        return self._states[self._now].edit if self._now and not self.editing else None

    @property
    def redoable(self) -> str | None:
        later = self._states[self._now + 1 :]
        return later[0].edit if later and not self.editing else None

    def places_since(self, instance: Instance) -> Cities | None:
        """The numbers that an earlier instance's cities have now, or None if they kept theirs."""
        places = None
        steps: list[Cities] = []
        for state in reversed(self._states[: self._now + 1]):
            if state.problem.instance is instance:
                for step in reversed(steps):
                    before = np.arange(instance.size) if places is None else places
                    places = np.where(before < 0, np.int32(-1), step[before])
                return places
            if state.places is not None:
                steps.append(state.places)
        # It was undone, or it came with a project.
        return self._matched(instance, self.problem.instance) if self.problem else None

    def load(self, state: State | None, name: str, path: Path | None, *, on_disk: bool) -> None:
        self.name, self.path = name, path
        if state and has_chosen_salesmen(state.problem):
            state = state._replace(salesmen_chosen=True)
        self._states, self._now = [state] if state else [], 0
        self._on_disk = state if on_disk else None
        self._edits.clear()
        self._waiting.clear()
        self._matched.cache_clear()
        self.replaced.emit()
        self.changed.emit()

    def mark_saved(self, state: State, path: Path) -> None:
        if any(state is each for each in self._states):  # else another was opened meanwhile
            self._on_disk, self.path, self.name = state, path, path.stem
        self.saved.emit()

    def set_options(self, options: Options) -> None:
        if (state := self.state) and options != state.options:
            name = "Change of Run Settings"
            self._push(state._replace(options=options, edit=name, places=None, adjustment=None))

    def configure(self, name: str, **settings: Any) -> None:
        """Change fields of the problem other than its instance, which is always quick."""
        edit = _Edit(name, lambda problem: Change(replace(problem, **settings)), None)
        if self.editing:
            self._edits.append(edit)
        elif state := self.state:
            self._finish(edit, lambda: edit.apply(state, self._roads))

    def edit(
        self,
        name: str,
        change: Callable[[Problem], Change],
        on_done: Callable[[], object] | None = None,
        *,
        slow: bool = False,
    ) -> None:
        """Change the problem, in the order of asking. An `InputError` leaves it as it was."""
        if (state := self.state) is None:
            return
        edit = _Edit(name, change, on_done)
        slow = slow or state.problem.instance.streets is not None  # it may have to ask for roads
        if slow or self.editing or sum(a.size for a in _matrices(state.problem)) > _INSTANT:
            self._edits.append(edit)
            if len(self._edits) == 1:
                self._work_on_next()
        else:
            self._finish(edit, lambda: edit.apply(state, self._roads))

    def after_edits(self, go_on: Callable[[], object]) -> None:
        """Go on once no edit is being worked out, which may be now."""
        self._waiting.append(go_on)
        self._release()

    def undo(self) -> None:
        if (name := self.undoable) is not None:
            adjustment = self._states[self._now].adjustment
            self._now -= 1
            self.changed.emit()
            if adjustment:
                adjustment.undo()
            self.edited.emit(f"Undone: {name}.")

    def redo(self) -> None:
        if (name := self.redoable) is not None:
            self._now += 1
            self._arrive()
            self.edited.emit(f"Redone: {name}.")

    def _arrive(self) -> None:
        self.changed.emit()
        if adjustment := self._states[self._now].adjustment:
            adjustment.redo()

    def _release(self) -> None:
        while self._waiting and not self.editing:
            self._waiting.popleft()()

    def _work_on_next(self) -> None:
        edit, state = self._edits[0], self._states[self._now]

        def end(future: Future[Change]) -> None:
            if self._edits and self._edits[0] is edit:
                self._edits.popleft()
                more = self.editing
                try:
                    self._finish(edit, future.result)
                finally:
                    if more:
                        self._work_on_next()
                    self._release()

        self._tasks.submit(lambda: edit.apply(state, self._roads), end)

    def _finish(self, edit: _Edit, outcome: Callable[[], Change]) -> None:
        def done(change: Change) -> None:
            if (now := self.state) and (change.problem is not now.problem or change.adjustment):
                chosen = now.salesmen_chosen or has_chosen_salesmen(change.problem)
                state = State(change.problem, now.options, edit.name, change.places, chosen)
                self._push(state._replace(adjustment=change.adjustment))
            if change.message:
                self.edited.emit(change.message)
            if edit.on_done:
                edit.on_done()

        self._tasks.settle(outcome, done, self._refuse)

    def _refuse(self, error: Exception) -> None:
        if isinstance(error, SpeedWanted):
            self.speed_wanted.emit(error)
        elif isinstance(error, RoadsError):  # the status bar would forget it
            self._tasks.failed.emit(explain(error))
        else:
            self.refused.emit(explain(error))

    def _push(self, state: State) -> None:
        self._states[self._now + 1 :] = [state]
        while (
            len(self._states) > 2 and self._bytes() > _HISTORY_SHARE * psutil.virtual_memory().total
        ):
            del self._states[0]
        self._now = len(self._states) - 1
        self._arrive()

    def _bytes(self) -> int:
        arrays = (array for state in self._states for array in _matrices(state.problem))
        return sum({id(array): array.nbytes for array in arrays}.values())
