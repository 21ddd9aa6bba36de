"""What a project holds."""

from dataclasses import dataclass, field

from core.model.instance import Instance
from core.model.problem import Problem
from core.model.result import Result
from core.model.settings import Settings
from core.model.solution import Routes
from core.runs.options import Options

SUFFIX = ".toursmith"


@dataclass(frozen=True)
class SavedRun:
    """A finished run, with the problem as it was then."""

    problem: Problem
    options: Options
    result: Result
    outdated: bool = False  # the instance or the settings were edited since
    title: str = ""
    ticked: bool = True  # overlaid in the convergence plot
    incumbents: tuple[tuple[float, Routes], ...] = ()  # the best routes at some of its seconds
    most_stops: bool = False  # `problem` is what `as_many_as_possible` made of the user's
    name: str = ""  # the user's own for it


@dataclass(frozen=True)
class Project:
    """Work in progress, which may have too few cities or clashing settings as yet."""

    instance: Instance
    settings: Settings = field(default_factory=dict)
    options: Options = field(default_factory=Options)
    runs: tuple[SavedRun, ...] = ()
    address_map: str | None = None  # the path of the map file that placed its addresses

    @property
    def problem(self) -> Problem:
        """Raises `InputError` where the settings make no problem."""
        return Problem(self.instance, **self.settings)
