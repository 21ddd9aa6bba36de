"""What a problem asks beyond one closed tour, and what a method, a bound or a cut can take.

Each of those names its `Scope` rule by rule, and none says "all". So a new rule is refused
everywhere until someone has thought about it there.
"""

from enum import Enum
from typing import NamedTuple

from core.model.problem import Objective, Problem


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


# Alike salesmen who leave one depot, and visit every stop.
ONE_DEPOT = (Rule.SEVERAL_SALESMEN, Rule.FREE_FLEET, Rule.OPEN_ROUTES, Rule.END, Rule.SALESMAN_COST)
# These only forbid some routes. To ignore one weakens a bound or a cut, and never falsifies it.
RESTRICTIONS = (Rule.STOP_LIMITS, Rule.MAX_LENGTH, Rule.REQUIRED_LEGS)


class Scope(NamedTuple):
    """The objectives and the rules under which something is valid."""

    objectives: tuple[Objective, ...]
    rules: tuple[Rule, ...]

    def beyond(self, problem: Problem) -> list[Rule]:
        return [rule for rule in rules_of(problem) if rule not in self.rules]

    def covers(self, problem: Problem) -> bool:
        return problem.objective in self.objectives and not self.beyond(problem)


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


def lengths_matter(problem: Problem) -> bool:
    """Whether the length of a single route is limited or minimised."""
    return problem.objective is Objective.LONGEST_ROUTE or problem.max_length is not None
