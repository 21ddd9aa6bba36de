"""How a paper's figure stands to the optimum, as far as there is evidence."""

import math
from enum import StrEnum

from core.experiments.case import Case
from core.model.result import Result


class Standing(StrEnum):
    OPTIMAL = "optimal"
    ABOVE = "too high"  # better routes exist
    BELOW = "impossible"  # no routes are that good


def standing(case: Case, result: Result | None, reference: float | None) -> Standing | None:
    """Checked routes lie on or above the optimum, and a bound on or below it."""
    if case.printed is None:
        return None
    value, bound = (result.value, result.bound) if result else (None, None)
    upper = min((each for each in (value, reference) if each is not None), default=math.inf)
    lower = max((each for each in (bound, reference) if each is not None), default=-math.inf)
    if case.printed > upper + case.printed_slack:
        return Standing.ABOVE
    if case.printed < lower - case.printed_slack:
        return Standing.BELOW
    return Standing.OPTIMAL if lower >= upper and not case.printed_slack else None
