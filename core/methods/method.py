"""What the window and the command line know of a method without loading its code."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum

import psutil

from core.model.problem import Objective, Problem
from core.runs.monitor import Monitor
from core.runs.options import Options

Solver = Callable[[Problem, Options, Monitor], None]


class Rule(Enum):
    """What a problem may ask beyond one closed tour. The values complete "cannot take …"."""

    SEVERAL_SALESMEN = "more than one salesman"
    FREE_FLEET = "a range of salesmen"
    OPEN_ROUTES = "open routes"
    END = "a given end for open routes"
    STOP_LIMITS = "limits on the stops of a route"
    MAX_LENGTH = "a greatest route length"
    SALESMAN_COST = "a cost for each salesman"
    REQUIRED_LEGS = "required legs"


def rules_of(problem: Problem) -> list[Rule]:
    least, most = problem.asked_salesmen
    asked = {
        Rule.SEVERAL_SALESMEN: most != 1,
        Rule.FREE_FLEET: least != most,
        Rule.OPEN_ROUTES: problem.open_routes != 0,
        Rule.END: problem.end is not None,
        Rule.STOP_LIMITS: problem.min_stops > 1 or problem.max_stops is not None,
        Rule.MAX_LENGTH: problem.max_length is not None,
        Rule.SALESMAN_COST: problem.salesman_cost != 0,
        Rule.REQUIRED_LEGS: bool(problem.required or problem.instance.fixed_legs),
    }
    return [rule for rule in Rule if asked[rule]]


@dataclass(frozen=True, kw_only=True)
class Method:
    """One row of the table of methods."""

    name: str  # as in `Options.method`
    title: str  # for the window
    summary: str
    module: str  # has `solve(problem, options, monitor)`, and imports all its kernels
    objectives: tuple[Objective, ...] = tuple(Objective)
    rules: tuple[Rule, ...] = tuple(Rule)
    exact: bool = False  # given the time, it ends with a proof
    traces: bool = False  # it can report a search table
    parallel: bool = True  # it has use for more than one worker
    patient: bool = False  # it knows `Options.patience`
    memory: Callable[[Problem], int] = lambda problem: 1000 * problem.size  # bytes a worker
    reach: Callable[[Problem], int] | None = None  # the most cities that it can hope to prove

    def load(self) -> Solver:
        solver: Solver = importlib.import_module(self.module).solve
        return solver

    def refusal(self, problem: Problem) -> str | None:
        """Why the method cannot take the problem, if it cannot."""
        if problem.objective not in self.objectives:
            return f"{self.title} cannot take the {problem.objective} objective."
        if beyond := [rule.value for rule in rules_of(problem) if rule not in self.rules]:
            return f"{self.title} cannot take {' or '.join(beyond)}."
        if self.workers_that_fit(problem) == 0:
            return (
                f"{self.title} would need {self.memory(problem) / 1e9:.1f} GB of memory for "
                f"{problem.size} cities, and {psutil.virtual_memory().available / 1e9:.1f} GB "
                "are free."
            )
        return None

    def caution(self, problem: Problem) -> str | None:
        """A warning where the method has no hope of finishing its proof."""
        if self.reach is None or problem.size <= self.reach(problem):
            return None
        return (
            f"{self.title} seldom finishes past {self.reach(problem)} cities, and this problem "
            f"has {problem.size}. Automatic will do far better."
        )

    def workers_that_fit(self, problem: Problem) -> int:
        """How many workers the free memory can hold, each with its copy of the distances."""
        each = self.memory(problem) + problem.instance.distances.values.nbytes
        return int(psutil.virtual_memory().available // max(1, each))
