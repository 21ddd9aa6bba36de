"""The life of one population: bred from varied local optima until its members agree."""

import math

import numpy as np

from core.arrays import Cities
from core.methods.local_search.context import Context, Score
from core.methods.local_search.tour.array_tour import opened
from core.methods.local_search.tour.chained_lk import constructed, descended, score_of
from core.methods.local_search.tour.eax.ab_cycles import room_for_ab_cycles
from core.methods.local_search.tour.eax.crossover import Population, breed, enrol, population_of
from core.methods.local_search.tour.eax.offspring import WORK, room_for_offspring
from core.methods.local_search.tour.eax.team import Team
from core.runs.work import CALL, SLICE, Work

_LIFE_TO_BIRTH = 6.5  # a population's life costs about this many times the making of its members
FEWEST_MEMBERS = 12  # a smaller population does worse than kicks in the same time

_SECONDS_A_UNIT = 5e-8  # of `breed`'s work
_WORK_A_SLICE = int(SLICE / _SECONDS_A_UNIT)
_DEPTH = 3  # of the founders' descent; a deeper one costs more than it saves in generations
_STALE = 3  # generations without a better offspring end a life
_CULLS = (0.25, 0.13, 0.07)  # with these shares of the budget left, the worse half is dropped
_EXCHANGE_PERIOD = 4  # generations, at least
_NODES_A_PERIOD = 1500  # a generation changes less of a longer tour, which is dearer to send


def add_founders(context: Context, paths: list[Cities], count: int, budget: float) -> Work[float]:
    """Add varied giant tours, up to that many or as many as the budget can also breed to the end.

    Returns how many the budget can, by what these took; infinity if none were wanted.
    """
    start, had, affordable = context.spent(), len(paths), math.inf
    while len(paths) < min(count, affordable):
        paths.append((yield from constructed(context, context.routes, varied=True)))
        yield from descended(context, paths[-1], _DEPTH)
        context.monitor.count(iterations=1 + len(paths[-1]) // 100)
        each = max(1e-9, context.spent() - start) / (len(paths) - had)
        affordable = budget / (each * _LIFE_TO_BIRTH)
    return affordable


def evolve(
    context: Context, paths: list[Cities], end: float, team: Team | None = None
) -> Work[list[Cities]]:
    """Breed these giant tours, offer the best, and return the last generation, best first.

    It hurries so as to be done when the budget is `spent` up to `end`.
    """
    budget = end - context.spent()
    for cull in (*(end - share * budget for share in _CULLS if budget < math.inf), math.inf):
        population, ended = yield from _generations(context, paths, cull, team)
        ranks = np.argsort(population.cost[: len(paths)])
        paths = [_path(context, population, member) for member in ranks]
        if ended:
            break
        paths = paths[: max(4, len(paths) // 2)]
    return paths


def _generations(
    context: Context, paths: list[Cities], cull: float, team: Team | None
) -> Work[tuple[Population, bool]]:
    """Also says whether the population went stale before the cull was due."""
    own, graph, random = len(paths), context.graph, context.random
    costs = [_cost(context, score_of(context, path)) for path in paths]
    population = population_of(paths, costs, len(graph.city))
    ab, offspring = room_for_ab_cycles(len(paths[0])), room_for_offspring(len(paths[0]))
    stale, least, generation = 0, math.inf, 0
    period = max(_EXCHANGE_PERIOD, len(paths[0]) // _NODES_A_PERIOD)
    while stale < _STALE and context.spent() < cull:
        if team and generation % period == 0:
            population = _with_guests(population, own, team)
        before, generation = population.cost[:own].sum(), generation + 1
        line = random.permutation(len(population.cost)).astype(np.int32)
        pairs = np.column_stack([line, np.roll(line, -1)])[line < own]
        while len(pairs):
            setting = (graph, context.candidates, population, ab, offspring, context.rng)
            done = breed(*setting, pairs, _WORK_A_SLICE)
            context.monitor.count(iterations=done)
            pairs = pairs[done:]
            yield CALL + _SECONDS_A_UNIT * int(offspring.tally[WORK])
        stale = stale + 1 if population.cost[:own].sum() == before else 0
        if population.cost.min() < least:
            least = population.cost.min()
            if least <= _cost(context, context.score):
                path = _path(context, population, int(population.cost.argmin()))
                context.offer(path, score_of(context, path))
    return population, stale == _STALE


def _with_guests(population: Population, own: int, team: Team) -> Population:
    """The guests follow the worker's own members. They are never parent A, and need no cost."""
    guests = team.exchange(population.order[:own].astype(np.uint16))
    if guests is None:
        return population
    if own + len(guests) != len(population.cost):
        cycles = [*population.order[:own], *guests.astype(np.int32)]
        costs = [*population.cost[:own], *[math.inf] * len(guests)]
        return population_of(cycles, costs, len(population.neighbours))
    population.order[own:] = guests
    for guest in range(own, len(population.cost)):
        enrol(population, guest)
    return population


def _cost(context: Context, score: Score) -> float:
    return score[0] * context.graph.big_m + score[1]


def _path(context: Context, population: Population, member: int) -> Cities:
    first = context.problem.size
    return opened(population.order[member], population.place[member, first], first + 1)
