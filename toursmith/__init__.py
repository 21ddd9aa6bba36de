"""Plans routes for one or many travelling salesmen, and proves how good they are.

These names keep working in every later release. The compiler is loaded by the first `solve`.
"""

from core.errors import InputError
from core.formats.reading import read_instance
from core.formats.routes import read_routes
from core.methods.run import solve
from core.model.checker import check
from core.model.distances import Distances
from core.model.fleet import FleetRow, Lock, Pin
from core.model.instance import Instance
from core.model.problem import Objective, Problem
from core.model.result import Result, Status
from core.model.solution import Route, Schedule
from core.model.stop_data import StopData
from core.runs.options import Options
from core.version import VERSION
from resources import EXAMPLES
from workers.pool import Pool
from workers.streets.files import read_problem, write_routes

__version__ = VERSION

__all__ = [
    "EXAMPLES",
    "Distances",
    "FleetRow",
    "InputError",
    "Instance",
    "Lock",
    "Objective",
    "Options",
    "Pin",
    "Pool",
    "Problem",
    "Result",
    "Route",
    "Schedule",
    "Status",
    "StopData",
    "check",
    "read_instance",
    "read_problem",
    "read_routes",
    "solve",
    "write_routes",
]
