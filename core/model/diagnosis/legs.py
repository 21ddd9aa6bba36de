"""Required legs that no routes can take."""

import math
from collections import Counter

from core.model.limits import heaviest_passing
from core.model.problem import Problem
from core.model.text import figure


def required_obstacle(problem: Problem) -> str | None:
    if not problem.required_legs:
        return None
    return _undrivable(problem) or _crowded(problem) or _chained(problem)


def _undrivable(problem: Problem) -> str | None:
    mention, forbidden = problem.instance.mention, set(problem.forbidden_legs)
    starts, ends = {kind.start for kind in problem.kinds}, {kind.end for kind in problem.kinds}
    for a, b in problem.required_legs:
        leg = f"The required leg from {mention(a)} to {mention(b)}"
        if (a, b) in forbidden:
            return f"{leg} is also forbidden."
        if math.isinf(problem.instance.distances.between(a, b)):
            return f"{leg} is a missing road."
        if {a, b} <= problem.depots:
            return f"{leg} would make a route with no stop."
        if a in problem.depots - starts and not problem.symmetric:
            return f"{leg} leaves a city where no route starts."
        if b in problem.depots - ends and not problem.symmetric:
            return f"{leg} enters a depot where no route ends."
    return None


def _crowded(problem: Problem) -> str | None:
    mention, legs = problem.instance.mention, problem.required_legs
    if problem.symmetric:
        sides = [("meet at", 2, Counter(city for leg in legs for city in leg))]
    else:
        sides = [
            ("leave", 1, Counter(a for a, _ in legs)),
            ("enter", 1, Counter(b for _, b in legs)),
        ]
    for verb, most_at_a_stop, counts in sides:
        for city, count in counts.items():
            routes = problem.fleet_sizes[-1] if city in problem.depots else 1
            if count > (most := most_at_a_stop * routes):
                return f"{count} required legs {verb} {mention(city)}, but at most {most} can."
    return None


def _chained(problem: Problem) -> str | None:
    """Stops that required legs join are on one route."""
    chains: dict[int, list[int]] = {}
    for a, b in problem.required_legs:
        if {a, b} & problem.depots:
            continue
        shorter, longer = sorted((chains.setdefault(city, [city]) for city in (a, b)), key=len)
        if shorter is longer:
            through = problem.instance.mention(a)
            return f"The required legs through {through} form a loop that misses the depot."
        longer += shorter
        chains.update(dict.fromkeys(shorter, longer))
    whole = (chain for city, chain in chains.items() if city == chain[0])
    return next(filter(None, (_too_much_for_one(problem, chain) for chain in whole)), None)


def _too_much_for_one(problem: Problem, chain: list[int]) -> str | None:
    legs = f"The required legs through {problem.instance.mention(chain[0])} chain"
    kinds = [kind for kind in problem.kinds if kind.allowed is None or kind.allowed[chain].all()]
    if not kinds:
        return f"{legs} together stops that no one salesman may serve."
    if len(chain) > (most := max(kind.max_stops for kind in kinds)):
        return f"{legs} {len(chain)} stops together, but a route has at most {most}."
    load, capacity = math.fsum(problem.demands[chain]), max(kind.capacity for kind in kinds)
    if load > heaviest_passing(capacity):
        return f"{legs} together stops that want {figure(load)}, over {figure(capacity)}."
    return None
