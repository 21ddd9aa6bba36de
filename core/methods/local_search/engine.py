"""Local search for the total or the longest route, under every rule and at any size."""

from core.methods.local_search.context import Context
from core.methods.local_search.fleet.search import search_fleet
from core.methods.local_search.tour.search import search_tour
from core.model.problem import Objective, Problem
from core.runs.monitor import Monitor
from core.runs.options import Options
from core.runs.work import SLICE, Work

_MOST_SPARE_ROUTES = 5000
_FEWEST_FOR_A_TOUR = 12  # stops; double bridges and EAX need room, and SISR does not


def search(problem: Problem, options: Options, monitor: Monitor) -> Work[None]:
    """Report better and better routes, until the search has long stopped finding any.

    `options.start` is where it begins; those routes may use missing roads.
    """
    context = Context(problem, options, monitor, _routes_to_hold(problem))
    one_tour = _is_one_tour(problem)
    work = search_tour(context) if one_tour else search_fleet(context)
    seconds = 0.0
    try:
        for piece in work:
            seconds += piece
            if seconds >= 0.9 * SLICE or monitor.iterations_left() == 0:
                context.report_if_due()
                yield SLICE
                seconds = 0.0
                if one_tour and monitor.proved:  # a fleet search has ties left to break
                    return
    finally:
        work.close()
        context.report()


def _routes_to_hold(problem: Problem) -> int:
    """The largest fleet, unless that is thousands of routes more than can well be needed."""
    fleets = problem.fleet_sizes
    return fleets[-1] if problem.max_length is not None else fleets[:_MOST_SPARE_ROUTES][-1]


def _is_one_tour(problem: Problem) -> bool:
    """Whether every cycle through the graph is a set of routes, worth what the cycle costs."""
    fleets = problem.fleet_sizes
    if len(fleets) > 1 or problem.stop_count < _FEWEST_FOR_A_TOUR:
        return False
    if fleets[0] == 1:  # the shortest tour is also the best hope against a greatest length
        return True
    if problem.has_route_limits or problem.objective is not Objective.TOTAL:
        return False
    # Legs without a direction could join two open ends, or take a required leg there and back.
    return not problem.reversible or (
        problem.open_among(fleets[0]) <= 1
        and not any(problem.depot in leg for leg in problem.required_legs)
    )
