"""How a run ended."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from core.model.problem import Objective
from core.model.solution import Routes, Schedule
from core.model.text import figure, percent


class Status(StrEnum):
    """`OPTIMAL` and `INFEASIBLE` need a finished proof."""

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


class Moment(NamedTuple):
    """The best value and the bound at some time of a run."""

    seconds: float
    value: float | None
    bound: float | None


History = tuple[Moment, ...]


def gap(value: float | None, bound: float | None) -> float | None:
    """At most how far `value` lies above the optimum, as a share of the optimum's size.

    There is no such share where the optimum might be zero.
    """
    if value is None or bound is None:
        return None
    if bound >= value:
        return 0.0
    return (value - bound) / min(abs(value), abs(bound)) if bound > 0 or value < 0 else None


@dataclass(frozen=True, kw_only=True)
class Result:
    """The answer of one run."""

    status: Status
    value: float | None
    bound: float | None
    objective: Objective
    method: str
    routes: Routes = ()
    lengths: tuple[float, ...] = ()
    seconds: float = 0.0
    seconds_to_best: float | None = None
    seed: int = 0
    reason: str | None = None  # why there are no routes, or why the run ended early
    history: History = ()
    nodes: int = 0
    cuts: int = 0
    # These follow from the routes, by `core.model.details`.
    salesmen: tuple[str, ...] = field(default=(), compare=False)  # the name of each route's row
    loads: tuple[float, ...] = field(default=(), compare=False)
    durations: tuple[float, ...] = field(default=(), compare=False)
    schedules: tuple[Schedule, ...] = field(default=(), compare=False, repr=False)
    skipped: tuple[int, ...] = field(default=(), compare=False)

    @property
    def gap(self) -> float | None:
        return gap(self.value, self.bound)

    @property
    def verdict(self) -> str:
        """The end of the run, in words."""
        if self.status is Status.INFEASIBLE:
            return "No routes are possible"
        if self.value is None:
            return "Stopped: no routes found"
        if self.status is Status.OPTIMAL:
            return f"Proven optimal: {figure(self.value)}"
        ending = "Stopped" if self.reason else "Finished"
        if self.gap is None:
            return f"{ending}: not proven optimal"
        return f"{ending}: at most {percent(self.gap)} above the optimum"
