"""The life of one population: bred from varied local optima until its members agree."""

import math

import numpy as np

from core.arrays import Cities
from core.methods.local_search.context import Context, Score
from core.methods.local_search.tour.array_tour import opened
from core.methods.local_search.tour.chained_lk import constructed, descended, score_of
from core.methods.local_search.tour.eax.ab_cycles import room_for_ab_cycles
from core.methods.local_search.tour.eax.crossover import Population, breed, population_of
from core.methods.local_search.tour.eax.offspring import WORK, room_for_offspring
from core.runs.work import CALL, SLICE, Work

_LIFE_TO_BIRTH = 6.5  # a population's life costs about this many times the making of its members
FEWEST_MEMBERS = 12  # a smaller population does worse than kicks in the same time

_SECONDS_A_UNIT = 5e-8  # of `breed`'s work
_WORK_A_SLICE = int(SLICE / _SECONDS_A_UNIT)
_DEPTH = 3  # of the founders' descent; a deeper one costs more than it saves in generations
_STALE = 3  # generations without a better offspring end a life
_CULLS = (0.25, 0.13, 0.07)  # with these shares of the budget left, the worse half is dropped


def founders(context: Context, count: int, budget: float) -> Work[list[Cities]]:
    """That many varied giant tours, or as many as the budget can also breed to the end."""
    paths: list[Cities] = []
    start = context.spent()
    while len(paths) < count:
        paths.append((yield from constructed(context, context.routes, varied=True)))
        yield from descended(context, paths[-1], _DEPTH)
        context.monitor.count(iterations=1 + len(paths[-1]) // 100)
        affordable = budget * len(paths) / max(1e-9, (context.spent() - start) * _LIFE_TO_BIRTH)
        if affordable < len(paths) or (affordable < FEWEST_MEMBERS and len(paths) > 1):
            break
    return paths


def evolve(context: Context, paths: list[Cities]) -> Work[list[Cities]]:
    """Breed these giant tours, offer the best, and return the last generation, best first."""
    population, budget = _population(context, paths), context.left()
    reserves = [share * budget for share in _CULLS if budget < math.inf]
    for reserve in (*reserves, -math.inf):
        ended = yield from _generations(context, population, reserve)
        paths = [_path(context, population, member) for member in np.argsort(population.cost)]
        if ended:
            break
        population = _population(context, paths[: max(4, len(paths) // 2)])
    return paths


def _generations(context: Context, population: Population, reserve: float) -> Work[bool]:
    """Say whether the population went stale before only the reserve was left of the budget."""
    members, size = population.order.shape
    graph, rng = context.graph, context.rng
    ab, offspring = room_for_ab_cycles(size), room_for_offspring(size)
    stale, least = 0, math.inf
    while stale < _STALE:
        if context.left() < reserve:
            return False
        before = population.cost.sum()
        line = np.resize(context.random.permutation(members).astype(np.int32), members + 1)
        while len(line) > 1:
            pairs = breed(
                graph, context.candidates, population, ab, offspring, rng, line, _WORK_A_SLICE
            )
            context.monitor.count(iterations=pairs)
            line = line[pairs:]
            yield CALL + _SECONDS_A_UNIT * int(offspring.tally[WORK])
        stale = stale + 1 if population.cost.sum() == before else 0
        if population.cost.min() < least:
            least = population.cost.min()
            if least <= _cost(context, context.score):
                path = _path(context, population, int(population.cost.argmin()))
                context.offer(path, score_of(context, path))
    return True


def _population(context: Context, paths: list[Cities]) -> Population:
    costs = [_cost(context, score_of(context, path)) for path in paths]
    return population_of(paths, costs, len(context.graph.city))


def _cost(context: Context, score: Score) -> float:
    return score[0] * context.graph.big_m + score[1]


def _path(context: Context, population: Population, member: int) -> Cities:
    first = context.problem.size
    return opened(population.order[member], population.place[member, first], first + 1)
