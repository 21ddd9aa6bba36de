"""The problems that are about tours alone, without the rules of a working day.

An LP over legs is at its best on these, which decides how the methods spend their time.
"""

from core.model.problem import Objective
from core.model.rules import ONE_DEPOT, Rule, Scope

PLAIN = Scope(
    (Objective.TOTAL, Objective.LONGEST_ROUTE, Objective.BOTTLENECK),
    (*ONE_DEPOT, Rule.STOP_LIMITS, Rule.MAX_LENGTH, Rule.REQUIRED_LEGS),
)
