"""The one judge of routes. It shares no code with the search, and sees every incumbent."""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from core.arrays import Floats, Ints
from core.model.instance import Leg
from core.model.problem import Objective, Problem
from core.model.solution import Solution
from core.model.text import counted, figure, sentence

LENGTH_TOLERANCE = 1e-12  # relative; lets 0.1 + 0.2 pass a limit of 0.3
_LISTED = 5  # how many cities or legs are named for one rule


def check(problem: Problem, routes: Iterable[Sequence[int] | Ints]) -> Solution:
    """Recompute the value of routes, and list the rules that they break."""
    paths = [np.asarray(route, dtype=np.int64) for route in routes]
    plain_routes = tuple(tuple(path.tolist()) for path in paths)
    if malformed := tuple(_malformed(problem, paths)):
        return Solution(plain_routes, math.inf, (math.inf,) * len(paths), malformed)
    legs = [problem.instance.distances.between(path[:-1], path[1:]) for path in paths]
    lengths = tuple(math.fsum(costs.tolist()) for costs in legs)
    violations = (
        *_fleet(problem, paths),
        *_visits(problem, paths),
        *_limits(problem, paths, lengths),
        *_legs(problem, paths, legs),
    )
    return Solution(plain_routes, _value(problem, legs, lengths), lengths, violations)


def length_limit(problem: Problem) -> float:
    """The greatest length of a route that passes."""
    if problem.max_length is None:
        return math.inf
    if problem.instance.distances.whole:
        return math.floor(problem.max_length)
    return problem.max_length + LENGTH_TOLERANCE * abs(problem.max_length)


def _value(problem: Problem, legs: list[Floats], lengths: tuple[float, ...]) -> float:
    if problem.objective is Objective.LONGEST_ROUTE:
        return max(lengths)
    costs = np.concatenate(legs)
    if problem.objective is Objective.BOTTLENECK:
        return float(costs.max())
    return math.fsum([*costs.tolist(), problem.salesman_cost * len(legs)])


def _malformed(problem: Problem, paths: list[Ints]) -> Iterator[str]:
    if not paths:
        yield "There are no routes."
    for number, path in enumerate(paths, 1):
        strangers = path[(path < 0) | (path >= problem.size)]
        if len(strangers):
            yield f"Route {number} visits city {strangers[0] + 1}, which does not exist."
        elif len(path) < 2:
            yield f"Route {number} has no stop."


def _fleet(problem: Problem, paths: list[Ints]) -> Iterator[str]:
    mention = problem.instance.mention
    least, most = problem.asked_salesmen
    if not least <= len(paths) <= (most or len(paths)):
        wanted = least if least == most else f"{least} to {most}"
        yield f"The number of routes is {len(paths)}, not {wanted}."
    open_count = sum(int(path[-1] != problem.depot) for path in paths)
    if open_count != problem.open_among(len(paths)):
        yield f"The number of open routes is {open_count}, not {problem.open_among(len(paths))}."
    for number, path in enumerate(paths, 1):
        if path[0] != problem.depot:
            yield f"Route {number} starts at {mention(path[0])}, not at the depot."
        if problem.end is not None and path[-1] not in (problem.depot, problem.end):
            yield f"Route {number} ends at {mention(path[-1])}, not at {mention(problem.end)}."


def _visits(problem: Problem, paths: list[Ints]) -> Iterator[str]:
    stops = np.concatenate([problem.stops_on(path) for path in paths])
    visits = np.bincount(stops, minlength=problem.size)
    for role, city in (("depot", problem.depot), ("end", problem.end)):
        if city is not None and visits[city]:
            yield f"A route passes through the {role}, {problem.instance.mention(city)}."
    for fault, cities in (
        ("not visited", problem.stops[visits[problem.stops] == 0]),
        ("visited more than once", problem.stops[visits[problem.stops] > 1]),
    ):
        for city in cities[:_LISTED]:
            yield sentence(f"{problem.instance.mention(city)} is {fault}.")
        if len(cities) > _LISTED:
            yield f"In all, {len(cities)} cities are {fault}."


def _limits(problem: Problem, paths: list[Ints], lengths: tuple[float, ...]) -> Iterator[str]:
    for number, (path, length) in enumerate(zip(paths, lengths, strict=True), 1):
        stops = len(problem.stops_on(path))
        if stops < problem.min_stops:
            yield f"Route {number} has {counted(stops, 'stop')}, fewer than {problem.min_stops}."
        if problem.max_stops is not None and stops > problem.max_stops:
            yield f"Route {number} has {stops} stops, more than {problem.max_stops}."
        if problem.max_length is not None and length > length_limit(problem):
            yield f"Route {number} is {figure(length)} long, over {figure(problem.max_length)}."


def _legs(problem: Problem, paths: list[Ints], legs: list[Floats]) -> Iterator[str]:
    def phrase(a: int, b: int) -> str:
        return f"from {problem.instance.mention(a)} to {problem.instance.mention(b)}"

    starts = np.concatenate([path[:-1] for path in paths])
    ends = np.concatenate([path[1:] for path in paths])
    for leg in np.flatnonzero(np.isinf(np.concatenate(legs)))[:_LISTED]:
        yield f"There is no road {phrase(starts[leg], ends[leg])}."
    if not (problem.forbidden_legs or problem.required_legs):
        return
    if problem.symmetric:
        starts, ends = np.minimum(starts, ends), np.maximum(starts, ends)
    used: set[Leg] = set(zip(starts.tolist(), ends.tolist(), strict=True))
    for a, b in problem.forbidden_legs:
        if (a, b) in used:
            yield f"The leg {phrase(a, b)} is forbidden."
    for a, b in problem.required_legs:
        if (a, b) not in used:
            yield f"The leg {phrase(a, b)} is required, but no route takes it."
