"""What the two savings methods share: routes as links that each spare a return to the depot."""

import math

import numpy as np

from core.compiled.costs import cost, costs_of
from core.methods.published.kernels.savings import Spokes
from core.methods.published.wording import SHOWN_CITIES, amount, cut_note
from core.model.instance import Leg
from core.model.problem import Problem
from core.model.text import counted
from core.runs.insight import Alphabet


def spokes_of(problem: Problem) -> Spokes:
    depot, cities, distances = problem.depot, np.arange(problem.size), problem.instance.distances
    home, away = distances.between(cities, depot), distances.between(depot, cities)
    for leg in problem.forbidden_legs:
        for tail, head in (leg, leg[::-1]) if problem.symmetric else (leg,):
            if head == depot:
                home[tail] = math.inf
            if tail == depot:
                away[head] = math.inf
    lacks = (np.isinf(legs).astype(np.int32) for legs in (home, away))
    return Spokes(np.nan_to_num(home, posinf=0.0), np.nan_to_num(away, posinf=0.0), *lacks)


def star_cost(spokes: Spokes) -> float:
    """The cost of a route of its own for every city."""
    return math.fsum([*spokes.home, *spokes.away])


def link_counts(problem: Problem) -> tuple[int, int]:
    """The fewest and the most links: each one spares a salesman."""
    return problem.stop_count - problem.fleet_sizes[-1], problem.stop_count - problem.fleet_sizes[0]


def routes_of(problem: Problem, links: list[Leg], *, directed: bool) -> list[list[int]]:
    """The paths that the links form, each closed through the depot."""
    onward: dict[int, list[int]] = {city: [] for city in problem.stops.tolist()}
    for tail, head in links:
        onward[tail].append(head)
        if not directed:
            onward[head].append(tail)
    inner = {head for _, head in links} if directed else {c for c in onward if len(onward[c]) == 2}
    routes = []
    for start in problem.stops.tolist():
        if start in onward and start not in inner:
            route, ahead = [problem.depot], [start]
            while ahead:
                route.append(ahead[0])
                ahead = [city for city in onward.pop(ahead[0]) if city in onward]
            routes.append([*route, problem.depot])
    return routes


def savings_matrix(problem: Problem, spokes: Spokes, step_columns: tuple[str, ...]) -> Alphabet:
    costs, label = costs_of(problem, tabulate_up_to=0), problem.instance.label
    cities = problem.stops[:SHOWN_CITIES].tolist()

    def cell(tail: int, head: int) -> str:
        if tail == head or (road := cost(costs, tail, head)) == math.inf:
            return ""
        mends = spokes.lacks_home[tail] + spokes.lacks_away[head]
        return saving_text(spokes.home[tail] + spokes.away[head] - road, mends)

    fewest, most = link_counts(problem)
    links = counted(most, "link") if fewest == most else f"{fewest} to {most} links"
    note = (
        "A cell is what going straight from its row to its column saves over passing the depot. "
        f"The routes are {links}, and cost {amount(star_cost(spokes))} less their savings."
    )
    if spokes.lacks_home.any() or spokes.lacks_away.any():
        note += " Each ∞ is a missing road to or from the depot that the link avoids."
    note += cut_note(SHOWN_CITIES, problem.stop_count, "rows and columns")
    rows = tuple((label(tail), *(cell(tail, head) for head in cities)) for tail in cities)
    return Alphabet("Savings matrix", ("City", *map(label, cities)), rows, note, step_columns)


def saving_text(saving: float, mends: int) -> str:
    return "∞ + " * mends + amount(saving)
