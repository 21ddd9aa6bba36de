"""Why a problem has no routes, in words that a planner can act on."""

from core.model.problem import Problem
from core.model.text import counted


def obvious_obstacle(problem: Problem) -> str | None:
    """A reason for infeasibility that takes no search to find. Every method may rely on its
    absence: there is then at least one stop, and `fleet_sizes` is not empty."""
    return _fleet_obstacle(problem)


def _fleet_obstacle(problem: Problem) -> str | None:
    if problem.fleet_sizes:
        return None
    if problem.stop_count < 1:
        return "There is no city to visit."
    least, most = problem.asked_salesmen
    least = max(least, problem.open_among(least))
    cities = counted(problem.stop_count, "city", "cities")
    if least * problem.min_stops > problem.stop_count:
        fleet, stops = counted(least, "salesman", "salesmen"), counted(problem.min_stops, "stop")
        return f"{fleet} with at least {stops} each cannot share {cities}."
    if most and problem.max_stops and most * problem.max_stops < problem.stop_count:
        fleet, stops = counted(most, "salesman", "salesmen"), counted(problem.max_stops, "stop")
        return f"{fleet} with at most {stops} each cannot visit {cities}."
    return (
        f"{cities} cannot be split into routes of {problem.min_stops} to {problem.max_stops} stops."
    )
