"""Where each family of cuts is valid. Outside its scope a family is not sought.

All of them rest on every stop being visited, and on one depot from which all routes leave.
"""

from core.model.problem import Objective
from core.model.rules import ONE_DEPOT, RESTRICTIONS, Scope

_SUMS = (Objective.TOTAL, Objective.LONGEST_ROUTE)

SUBTOURS = Scope(_SUMS, ONE_DEPOT + RESTRICTIONS)
STRAY_ROUTES = Scope(_SUMS, ONE_DEPOT + RESTRICTIONS)
COMBS = Scope(_SUMS, ONE_DEPOT + RESTRICTIONS)
CAPACITY_CUTS = Scope(_SUMS, ONE_DEPOT + RESTRICTIONS)
INFEASIBLE_PATHS = Scope(_SUMS, ONE_DEPOT + RESTRICTIONS)
TOURNAMENTS = Scope(_SUMS, ONE_DEPOT + RESTRICTIONS)
OVERLONG_SETS = Scope(_SUMS, ONE_DEPOT + RESTRICTIONS)
