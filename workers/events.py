"""What a run tells whoever watches it. `Finished` always comes last."""

from dataclasses import dataclass, field

from core.model.result import History, Moment, Result
from core.model.solution import Solution
from core.runs.insight import Insight


@dataclass(frozen=True)
class Compiling:
    """First-time compiling is under way. The clock has not started."""

    done: int
    count: int


@dataclass(frozen=True)
class Started:
    """The workers are ready and the clock runs."""

    workers: int


@dataclass(frozen=True)
class Improved:
    """There is a new incumbent, which has passed the checker."""

    moment: Moment
    solution: Solution
    history: History = field(default=(), repr=False)  # the ledger's, whole


@dataclass(frozen=True)
class Progress:
    """The state of the run, about ten times a second."""

    moment: Moment
    nodes: int
    cuts: int
    history: History = field(default=(), repr=False)


@dataclass(frozen=True)
class Finished:
    result: Result


Event = Compiling | Started | Improved | Progress | Insight | Finished
