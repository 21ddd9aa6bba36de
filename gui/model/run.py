"""One run: its problem, its answer so far, and how that is told."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from typing import NamedTuple

from core.methods.table import METHODS
from core.model.details import detailed
from core.model.figures import length_scale, value_and_bound, value_scale
from core.model.most_stops import MostStops
from core.model.phrases import verdict_of
from core.model.problem import Problem
from core.model.result import History, Moment, Result, Status
from core.model.solution import Routes
from core.model.text import counted
from core.runs.options import Options
from workers.events import Event, Finished, Improved, Progress, Started

BY_HAND = "by-hand"  # the method in the result of routes that the user made
_KEPT_STOPS = 500_000  # how much of its earlier routes a run keeps, to show them again


def same_problem(one: Problem, other: Problem | None) -> bool:
    if other is None or other is one:
        return other is one
    return all(getattr(one, each.name) == getattr(other, each.name) for each in fields(Problem))


class Snapshot(NamedTuple):
    """The best routes at some time of a run."""

    seconds: float
    routes: Routes
    lengths: tuple[float, ...]


@dataclass(eq=False)
class Run:
    """While it is `live`, its result is the answer so far."""

    problem: Problem
    options: Options
    result: Result
    title: str
    number: int = 0
    live: bool = False
    started: bool = True
    went_on: bool = False  # it began from earlier routes
    ticked: bool = True  # its curves are overlaid on those of the run on show
    kept: bool = False  # it is in the project file
    exported: bool = False
    snapshots: list[Snapshot] = field(default_factory=list)
    # Set if `problem` is that of serving the most stops. The result's value and bound then hold
    # artificial skip costs, and are shown to nobody.
    most: MostStops | None = None
    name: str = ""  # the user's own
    traits: str = ""  # what sets it apart from the other runs

    @property
    def asked(self) -> Problem:
        return self.most.asked if self.most else self.problem

    @property
    def by_hand(self) -> bool:
        return self.result.method == BY_HAND

    @property
    def best(self) -> str:
        if self.result.value is None:
            return "–"
        if self.most:
            return counted(self.problem.stop_count - len(self.result.skipped), "stop")
        return value_and_bound(self.problem, self.result.value, self.result.bound)[0]

    @property
    def bound(self) -> str:
        return value_and_bound(self.problem, self.result.value, self.result.bound)[1]

    def worded(self, value: float) -> str:
        return value_scale(self.problem)(value)

    @property
    def verdict(self) -> str:
        if self.result.value is not None and self.most:
            return self.most.verdict(self.result)
        verdict = verdict_of(self.problem, self.result, self.best)
        return verdict.replace("Finished", "By hand", self.by_hand)

    def answer(self) -> Result:
        """The result for an export, with all its details and no artificial cost. It is slow."""
        result = detailed(self.result, self.problem)
        return self.most.unpriced(result) if self.most else result

    @property
    def label(self) -> str:
        return self.name or self.traits or self.title

    @property
    def caption(self) -> str:
        return f"{self.number + 1}. {self.label}"

    def take(self, event: Event) -> None:
        match event:
            case Started():
                self.started = True
            case Improved(moment, solution, history):
                self._pass(moment, history)
                found = Snapshot(moment.seconds, solution.routes, solution.lengths)
                self._keep(found)
                self.result = replace(
                    self.result,
                    status=Status.FEASIBLE,
                    routes=found.routes,
                    lengths=found.lengths,
                    skipped=solution.skipped,
                    seconds_to_best=found.seconds,
                )
            case Progress(moment, nodes, cuts, history):
                self._pass(moment, history)
                self.result = replace(self.result, nodes=nodes, cuts=cuts)
            case Finished(result):
                self.result, self.live = result, False

    def _pass(self, now: Moment, history: History) -> None:
        self.result = replace(
            self.result, seconds=now.seconds, value=now.value, bound=now.bound, history=history
        )

    def _keep(self, snapshot: Snapshot) -> None:
        self.snapshots.append(snapshot)
        if len(self.snapshots) > max(8, _KEPT_STOPS // self.problem.size):
            del self.snapshots[1:-1:2]


def in_column(problem: Problem, lengths: Sequence[float], cost: float) -> str:
    """A cost of some routes, with as many decimals as the others in its column."""
    return length_scale(problem.instance, sum(lengths))(cost)


def method_title(name: str) -> str:
    return METHODS[name].title if name in METHODS else name
