"""A state of the document, and what an edit makes of it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from core.arrays import Cities
from core.errors import InputError
from core.model.problem import Problem
from core.model.settings import Settings
from core.runs.options import Options


class Adjustment(NamedTuple):
    """What an edit does to the routes on show, and how that is taken back."""

    redo: Callable[[], object]
    undo: Callable[[], object]


class State(NamedTuple):
    problem: Problem
    options: Options
    edit: str = ""  # what led here, as in "Undo Rename City"
    places: Cities | None = None  # how that edit renumbered the cities
    salesmen_chosen: bool = False  # else their number follows the fleet and the capacity
    adjustment: Adjustment | None = None  # what that edit did to the routes


class Change(NamedTuple):
    """What an edit makes of a problem."""

    problem: Problem
    message: str = ""  # what was done, for the user
    places: Cities | None = None
    adjustment: Adjustment | None = None


class SpeedWanted(InputError):  # noqa: N818
    """An edit brought in clock times, and can be made again with the settings that they need."""

    def __init__(self, again: Callable[[Settings], object]) -> None:
        super().__init__("Nothing was changed: times in hours and minutes need a speed.")
        self.again = again


def with_usual_salesmen(state: State, problem: Problem) -> Problem:
    """An edited problem, with any number of salesmen for a fleet or a capacity and else one.

    A number that the user chose, now or earlier, stays.
    """
    chosen = state.salesmen_chosen or problem.salesmen != state.problem.salesmen
    if not chosen and has_chosen_salesmen(problem):
        with suppress(InputError):  # pins or open routes may need more than one
            return replace(problem, salesmen=None)
    return problem


def has_chosen_salesmen(problem: Problem) -> bool:
    return problem.salesmen != ("any" if problem.fleet or problem.capacity is not None else 1)


def studied(problem: Problem) -> Problem:
    """The problem, with the answers cached that take a pass over all its distances."""
    _ = problem.symmetric, problem.whole, problem.instance.positions
    return problem
