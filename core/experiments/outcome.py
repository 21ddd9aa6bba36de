"""What came of a case."""

from dataclasses import dataclass
from enum import StrEnum

from core.methods.run import ITERATION_LIMIT_REACHED, TIME_LIMIT_REACHED
from core.methods.table import method_named
from core.model.result import Result, Status


class Ending(StrEnum):
    FINISHED = "finished"  # with a proof, or at a heuristic's own end
    LIMIT = "limit"  # cut short by the time, the iterations or the patience
    REFUSED = "refused"  # the method cannot take the problem
    FAILED = "failed"  # a worker was lost or met an error; resuming tries it again


@dataclass(frozen=True)
class Outcome:
    ending: Ending
    result: Result | None = None
    reason: str | None = None  # why there is no result


def outcome_of(result: Result) -> Outcome:
    """The outcome of a run that nobody stopped and that lost no worker."""
    if result.status in (Status.OPTIMAL, Status.INFEASIBLE):
        return Outcome(Ending.FINISHED, result)
    reason = result.reason or ""
    limited = TIME_LIMIT_REACHED in reason or ITERATION_LIMIT_REACHED in reason
    cut_short = limited or method_named(result.method).exact
    return Outcome(Ending.LIMIT if cut_short else Ending.FINISHED, result)


def failure(error: Exception) -> Outcome:
    first_line = str(error).strip().partition("\n")[0]
    return Outcome(Ending.FAILED, reason=f"{type(error).__name__}: {first_line}")
