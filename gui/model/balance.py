"""Notices routes that share the work very unevenly, and knows the setting that evens it out."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from core.errors import InputError
from core.model.problem import Objective, Problem
from core.model.schedule import speaks_of_time
from core.model.settings import Settings
from core.model.text import counted
from gui.model.run import Run, method_title
from gui.model.wording import schedule_in

_FEWEST_APART = 5  # stops between the busiest salesman and the idlest
_CAUSES = {
    Objective.TOTAL: "Only the total counts, and it is often least when few do most of the work.",
    Objective.BOTTLENECK: "Only the longest leg counts, and not who does the work.",
}


class Imbalance(NamedTuple):
    text: str
    cure: Settings  # empty if no setting would do
    effect: str = ""  # of the cure


def imbalance_of(run: Run) -> Imbalance | None:
    """Of a method's final routes. What the user arranged or locked is meant to be as it is."""
    problem, routes = run.problem, run.result.routes
    found = not (run.live or run.most) and run.title == method_title(run.options.method)
    if not found or len(routes) < 2 or problem.objective not in _CAUSES or problem.locks:
        return None
    stops = sorted((len(problem.stops_on(route)) for route in routes), reverse=True)
    work = [day.duration for day in map(schedule_in, routes) if day] or run.result.lengths
    # One short route among full ones is usual where limits, and not the user, set their number.
    fair_shares = 1.4 if len(routes) == problem.asked_salesmen[0] else 2.0
    crowded = stops[0] >= fair_shares * sum(stops) / len(stops)
    apart = stops[0] >= max(3 * stops[-1], stops[-1] + _FEWEST_APART)
    if not (crowded and apart and max(work) >= 2 * min(work)):
        return None
    shares = f"{', '.join(map(str, stops[:-1]))} and {stops[-1]} stops"
    if len(stops) > 4:
        shares = f"from {stops[-1]} to {stops[0]} stops each"
    text = f"The work is uneven: {shares}. {_CAUSES[problem.objective]}"
    return Imbalance(text, *_cure(problem, len(routes)))


def _cure(problem: Problem, salesmen: int) -> tuple[Settings, str]:
    """Their number is held, since a balanced plan would call out everyone who may go."""
    in_time = speaks_of_time(problem)
    objective = Objective.LONGEST_DAY if in_time else Objective.LONGEST_ROUTE
    cure: Settings = {"objective": objective, "salesmen": salesmen}
    with suppress(InputError):  # costs of salesmen and of skipping need the total
        replace(problem, **cure)
        return cure, f"Minimise the longest {'day' if in_time else 'route'}, and solve again"
    if any(row.max_stops is not None for row in problem.fleet or ()):
        return {}, ""
    share = math.ceil(problem.stop_count / salesmen)
    return {"max_stops": share}, f"Allow {counted(share, 'stop')} on a route, and solve again"
