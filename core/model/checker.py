"""The one judge of routes. It shares no code with the search, and sees every incumbent."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from core.arrays import Floats, Ints
from core.model.fleet import SalesmanKind
from core.model.instance import Leg
from core.model.limits import longest_passing
from core.model.problem import Objective, Problem
from core.model.route_checks import LISTED, RouteCheck, Violation
from core.model.schedule import speaks_of_time
from core.model.solution import Route, Solution
from core.model.staffing import numbered, staffed
from core.model.text import counted, sentence


def check(
    problem: Problem, routes: Iterable[Sequence[int] | Ints], listed: int = LISTED
) -> Solution:
    """Recompute the value of routes, and list the rules that they break.

    A route that does not name its salesman gets the one who suits it best. Of the cities or legs
    that break one rule, at most `listed` are named.
    """
    given = list(routes)
    paths = [np.asarray(route, dtype=np.int64) for route in given]
    told = [
        Route(path.tolist(), getattr(route, "row", None), getattr(route, "number", None))
        for route, path in zip(given, paths, strict=True)
    ]
    if malformed := tuple(_malformed(problem, paths)):
        return Solution(tuple(told), math.inf, (math.inf,) * len(paths), malformed)
    checks = [RouteCheck(problem, number, path, listed) for number, path in enumerate(paths, 1)]
    kinds = _assign(problem, told, checks)
    pairs = list(zip(checks, kinds, strict=True))
    visits = np.bincount(np.concatenate([each.stops for each in checks]), minlength=problem.size)
    skipped = np.zeros(0, np.int64)
    if problem.has_optional_stops:
        skipped = np.flatnonzero((visits == 0) & np.isfinite(problem.skip_costs))
    violations = (
        *_fleet(problem, paths, kinds),
        *(fault for each, kind in pairs for fault in each.ends(kind)),
        *_visits(problem, visits, skipped, listed),
        *(fault for each, kind in pairs for fault in each.limits(kind)),
        *_legs(problem, paths, [each.legs for each in checks], listed),
    )
    lengths = tuple(each.length for each in checks)
    durations = tuple(
        route.schedule.duration if route.schedule and length < math.inf else length
        for route, length in zip(told, lengths, strict=True)
    )
    value = _value(problem, pairs, durations, skipped)
    loads = tuple(each.load for each in checks)
    return Solution(
        tuple(told), value, lengths, violations, loads, durations, tuple(skipped.tolist())
    )


def length_limit(problem: Problem) -> float:
    """The greatest length of a route that passes, for any salesman."""
    return longest_passing(problem, max(kind.max_length for kind in problem.kinds))


def _assign(problem: Problem, routes: list[Route], checks: list[RouteCheck]) -> list[SalesmanKind]:
    """Give each route its salesman and its schedule, and return their kinds."""

    def misfit(route: int, kind: int) -> int:
        return len(list(checks[route].limits(problem.kinds[kind])))

    places, scheduled = staffed(problem, routes, misfit), speaks_of_time(problem)
    kinds = [problem.kinds[place] for place in places]
    numbers = numbered(problem, routes, places)
    for route, each, kind, number in zip(routes, checks, kinds, numbers, strict=True):
        route.row, route.number = kind.row, number
        route.schedule = each.schedule(kind) if scheduled else None
    return kinds


def _value(
    problem: Problem,
    routes: list[tuple[RouteCheck, SalesmanKind]],
    durations: tuple[float, ...],
    skipped: Ints,
) -> float:
    if problem.objective is Objective.LONGEST_ROUTE:
        return _in_steps(problem, max(each.length for each, _ in routes))
    if problem.objective is Objective.LONGEST_DAY:
        return _in_steps(problem, max(durations))
    costs = np.concatenate([each.legs for each, _ in routes])
    if problem.objective is Objective.BOTTLENECK:
        return float(costs.max())
    extras = [cost * count for cost, count in Counter(kind.cost for _, kind in routes).items()]
    extras += problem.skip_costs[skipped].tolist() if len(skipped) else []
    return _in_steps(problem, math.fsum([*costs.tolist(), *extras]))


def _in_steps(problem: Problem, value: float) -> float:
    """A sum of tenths, without the errors that binary fractions add to it."""
    return round(value, 1) if problem.step == 0.1 else value


def _malformed(problem: Problem, paths: list[Ints]) -> Iterator[str]:
    if not paths:
        yield "There are no routes."
    for number, path in enumerate(paths, 1):
        strangers = path[(path < 0) | (path >= problem.size)]
        if len(strangers):
            yield f"Route {number} visits city {strangers[0] + 1}, which does not exist."
        elif len(path) < 2:
            yield f"Route {number} has no stop."


def _fleet(problem: Problem, paths: list[Ints], kinds: list[SalesmanKind]) -> Iterator[str]:
    least, most = problem.asked_salesmen
    if not least <= len(paths) <= (most or len(paths)):
        wanted = least if least == most else f"{least} to {most}"
        yield f"The number of routes is {len(paths)}, not {wanted}."
    open_count = sum(int(path[-1] != problem.depot) for path in paths)
    if not problem.fleet and open_count != problem.open_among(len(paths)):
        yield f"The number of open routes is {open_count}, not {problem.open_among(len(paths))}."
    if problem.fleet or problem.pins or problem.locks:
        for kind, count in Counter(kinds).items():
            if count > kind.count:
                salesmen = counted(kind.count, "such salesman", "such salesmen")
                yield f"There are {count} routes for '{kind.name}', and only {salesmen}."


def _visits(problem: Problem, visits: Ints, skipped: Ints, listed: int) -> Iterator[str]:
    for city in sorted(problem.depots, key=lambda city: city == problem.end):
        if visits[city]:
            role = "end" if city == problem.end else "depot"
            yield f"A route passes through the {role}, {problem.instance.mention(city)}."
    for fault, cities in (
        ("not visited", np.setdiff1d(problem.stops[visits[problem.stops] == 0], skipped)),
        ("visited more than once", problem.stops[visits[problem.stops] > 1]),
    ):
        for city in cities[:listed]:
            text = sentence(f"{problem.instance.mention(city)} is {fault}.")
            yield Violation(text, cities=[city])
        if len(cities) > listed:
            yield f"In all, {len(cities)} cities are {fault}."


def _legs(problem: Problem, paths: list[Ints], legs: list[Floats], listed: int) -> Iterator[str]:
    def fault(text: str, *leg: int) -> Violation:
        return Violation(text.format(*map(problem.instance.mention, leg)), cities=leg)

    starts = np.concatenate([path[:-1] for path in paths])
    ends = np.concatenate([path[1:] for path in paths])
    for leg in np.flatnonzero(np.isinf(np.concatenate(legs)))[:listed]:
        yield fault("There is no road from {} to {}.", starts[leg], ends[leg])
    if not (problem.forbidden_legs or problem.required_legs):
        return
    if problem.symmetric:
        starts, ends = np.minimum(starts, ends), np.maximum(starts, ends)
    used: set[Leg] = set(zip(starts.tolist(), ends.tolist(), strict=True))
    for a, b in problem.forbidden_legs:
        if (a, b) in used:
            yield fault("The leg from {} to {} is forbidden.", a, b)
    for a, b in problem.required_legs:
        if (a, b) not in used:
            yield fault("The leg from {} to {} is required, but no route takes it.", a, b)
