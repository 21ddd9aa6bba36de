"""What a problem asks beyond one closed tour, and what a method, a bound or a cut can take.

Each of those names its `Scope` rule by rule, and none says "all". So a new rule is refused
everywhere until someone has thought about it there.
"""

import math
from enum import Enum
from typing import NamedTuple

from core.model.limits import heaviest_passing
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
    MIN_LENGTH = "a least route length"
    CAPACITY = "capacities"
    WINDOWS = "time windows"
    SHIFT = "a time by which routes must end"
    MAX_DURATION = "a greatest duration"
    OPTIONAL_STOPS = "optional stops"
    FLEET_TABLE = "a table of salesmen"
    ALLOWED_SALESMEN = "stops that only some salesmen may serve"
    PINS = "pinned stops"
    LOCKS = "locked routes"


# Alike salesmen who leave one depot, and visit every stop.
ONE_DEPOT = (Rule.SEVERAL_SALESMEN, Rule.FREE_FLEET, Rule.OPEN_ROUTES, Rule.END, Rule.SALESMAN_COST)
# These only forbid some routes. To ignore one weakens a bound or a cut, and never falsifies it.
RESTRICTIONS = (
    Rule.STOP_LIMITS,
    Rule.MAX_LENGTH,
    Rule.REQUIRED_LEGS,
    Rule.MIN_LENGTH,
    Rule.CAPACITY,
    Rule.WINDOWS,
    Rule.SHIFT,
    Rule.MAX_DURATION,
    Rule.ALLOWED_SALESMEN,
    Rule.PINS,
    Rule.LOCKS,
)


class Scope(NamedTuple):
    """The objectives and the rules under which something is valid."""

    objectives: tuple[Objective, ...]
    rules: tuple[Rule, ...]

    def beyond(self, problem: Problem) -> list[Rule]:
        return [rule for rule in rules_of(problem) if rule not in self.rules]

    def covers(self, problem: Problem) -> bool:
        return problem.objective in self.objectives and not self.beyond(problem)


def rules_of(problem: Problem) -> list[Rule]:
    """Data that binds nobody is no rule: demands that fit any salesman, or mere service times."""
    (least, most), kinds, data = problem.asked_salesmen, problem.kinds, problem.stop_data
    least_capacity = heaviest_passing(min(kind.capacity for kind in kinds))
    choosy = data and data.salesman and any(kind.allowed is not None for kind in kinds)
    asked = {
        Rule.SEVERAL_SALESMEN: most != 1,
        Rule.FREE_FLEET: least != most,
        Rule.OPEN_ROUTES: problem.open_routes != 0,
        Rule.END: problem.end is not None,
        Rule.STOP_LIMITS: any(row.min_stops != 1 or row.max_stops for row in problem.rows),
        Rule.MAX_LENGTH: any(kind.max_length < math.inf for kind in kinds),
        Rule.SALESMAN_COST: any(kind.cost for kind in kinds),
        Rule.REQUIRED_LEGS: problem.required or problem.instance.fixed_legs,
        Rule.MIN_LENGTH: any(kind.min_length > -math.inf for kind in kinds),
        Rule.CAPACITY: data and math.fsum(problem.demands.tolist()) > least_capacity,
        Rule.WINDOWS: problem.has_windows,
        Rule.SHIFT: any(kind.latest < math.inf for kind in kinds),
        Rule.MAX_DURATION: any(kind.max_duration < math.inf for kind in kinds),
        Rule.OPTIONAL_STOPS: problem.has_optional_stops,
        Rule.FLEET_TABLE: problem.fleet,
        Rule.ALLOWED_SALESMEN: choosy,
        Rule.PINS: problem.pins,
        Rule.LOCKS: problem.locks,
    }
    return [rule for rule in Rule if asked[rule]]


def lengths_matter(problem: Problem) -> bool:
    """Whether the length of a single route is limited from above, or minimised."""
    limited = any(kind.max_length < math.inf for kind in problem.kinds)
    return limited or problem.objective is Objective.LONGEST_ROUTE
