"""Verdicts, salesmen, loads and windows, in the words that the window, paper and files share."""

import math
from collections.abc import Sequence

from core.model import schedule as timing
from core.model.problem import Problem
from core.model.result import Result, Status
from core.model.solution import Route, Routes
from core.model.text import figure


def verdict_of(problem: Problem, result: Result, value: str | None = None) -> str:
    """What is proved under pins need not hold without them. `value` words the result's own."""
    ties = ["pins"] * bool(problem.pins) + ["locks"] * bool(problem.locks)
    scope = f" for these {' and '.join(ties)}" if ties else ""
    if result.status is Status.OPTIMAL and result.value is not None:
        return f"Proven optimal{scope}: {value or figure(result.value)}"
    if result.status is Status.UNKNOWN:  # only a planner's hand makes routes that have no status
        return "By hand: these routes break the rules" if result.routes else result.verdict
    return result.verdict + scope


def time_of_day(problem: Problem, time: float) -> str:
    return timing.time_of_day(problem, time if problem.in_minutes else _short(time))


def time_taken(problem: Problem, time: float) -> str:
    return timing.time_taken(problem, time if problem.in_minutes else _short(time))


def _short(time: float) -> float:
    """A time without a unit, to as many digits as a table has room for."""
    return round(time, 1) if abs(time) >= 10 else float(f"{time:.3g}")


def salesman_named(problem: Problem, row: int, number: int) -> str:
    """As in "bike" for the only one of his row, and "van 2" for one of several."""
    name = problem.rows[row].name
    if not problem.fleet:
        return str(sum(earlier.count for earlier in problem.rows[:row]) + number + 1)
    if problem.rows[row].count == 1:
        return name
    return f"{name} {'#' * name[-1].isdigit()}{number + 1}"


def salesman_of(problem: Problem, routes: Routes, place: int) -> str:
    """Who takes a route. Alike salesmen go by its number, unless pins name them."""
    route = routes[place]
    named = problem.fleet or problem.pins or problem.locks
    if named and isinstance(route, Route) and route.row is not None:
        return salesman_named(problem, route.row, route.number or 0)
    return str(place + 1)


def load_of(problem: Problem, route: Sequence[int], between: str = " of ") -> str:
    """With the salesman's capacity, if he has one."""
    load, row = figure(problem.demands[list(route)].sum()), getattr(route, "row", None)
    capacity = problem.rows[row or 0].capacity
    return load if capacity is None else f"{load}{between}{figure(capacity)}"


def window_of(problem: Problem, city: int) -> str:
    opens, closes = float(problem.opens[city]), float(problem.closes[city])
    if closes == math.inf:
        return "" if opens == -math.inf else f"from {time_of_day(problem, opens)}"
    until = time_of_day(problem, closes)
    return f"until {until}" if opens == -math.inf else f"{time_of_day(problem, opens)}–{until}"
