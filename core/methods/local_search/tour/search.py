"""The search for a giant tour, where the total counts and no rule looks at a single route.

Chained Lin-Kernighan gives good routes at once. EAX on ever larger populations then gives better
ones, while the budget lasts. The rest of it goes to kicks again, as all does on a huge problem.
"""

import math

import numpy as np

from core.arrays import Cities
from core.methods.local_search.context import Context
from core.methods.local_search.graph import measure_legs
from core.methods.local_search.paths import giant_tour_of, stops_of
from core.methods.local_search.tour.chained_lk import (
    constructed,
    descended,
    kicked,
    score_of,
    typical_leg,
)
from core.methods.local_search.tour.eax.evolution import FEWEST_MEMBERS, add_founders, evolve
from core.methods.local_search.tour.eax.team import Team
from core.methods.local_search.tour.rotations import rotated
from core.methods.local_search.tour.segment_kicks import SegmentKicks
from core.runs.work import SLICE, Work

_CANDIDATES = 8
_MOST_TO_BREED = 40_000  # nodes
_MOST_MEMBERS = 300
_FIRST_MEMBERS = 24
_GROWTH = 3
_KICKS = 200  # between two populations
_FEWEST_TO_SHARE = 1500  # nodes; on fewer, workers do better with populations of their own
_TEAM_HORIZON = 0.65  # of the run's budget; a team's first full population ends by then,
_FEWEST_EARLY = 60  # if that leaves it so many members
_PAIRS_A_KICK = 100  # of nodes, at first; a small tour needs few
_MOST_SETTLED = 50  # nodes; without a direction, a descent alone is start enough for a proof
_FAILED_ROTATIONS = 30
_FRUITLESS = 4  # so many rounds in a row that find nothing, at full effort, end the search


def search_tour(context: Context) -> Work[None]:
    yield from context.choose_candidates(_CANDIDATES)
    size, team = len(context.problem.stops) + 2 * context.routes, Team(context.monitor)
    breeding, segments = len(context.graph.city) <= _MOST_TO_BREED, SegmentKicks(context)
    if breeding and size >= _FEWEST_TO_SHARE:
        team.join(0)
    yield from _begin(context)
    settled = context.graph.reversible and size <= _MOST_SETTLED
    yield from _kick(context, segments, 0 if settled else min(_KICKS, size**2 // _PAIRS_A_KICK))
    yield SLICE  # the first routes are out at once, for a proof that may need no better ones
    most = min(_MOST_MEMBERS, 2 * size)
    members, full_rounds, fruitless = min(_FIRST_MEMBERS, most), 0, 0
    while fruitless < _FRUITLESS:
        before = context.score
        if breeding:
            members, breeding = yield from _breed(context, team, members, most, full_rounds)
        yield from _kick(
            context, segments, min(_KICKS, size) if breeding else max(_KICKS, size // 4)
        )
        at_full_effort = members == most or not breeding
        fruitless = fruitless + at_full_effort if context.score == before else 0
        members, full_rounds = min(members * _GROWTH, most), full_rounds + at_full_effort


def _begin(context: Context) -> Work[None]:
    if context.options.start is None:
        path = yield from constructed(context, context.routes)
    else:
        path = giant_tour_of(context.graph, stops_of(context.problem, context.options.start))
    context.offer(path, score_of(context, path))
    yield from _watched(context, path, descended(context, path))


def _breed(
    context: Context, team: Team, members: int, most: int, full_rounds: int
) -> Work[tuple[int, bool]]:
    """Breed a new population, then its best with the best known.

    It is as large as can be if no larger one could follow. Returns the size that it was meant to
    have, and whether the budget had room for it.
    """
    paths: list[Cities] = []
    sharing, start = team.size, context.spent()
    budget = context.left()
    affordable = yield from add_founders(context, paths, 2, budget)
    if sharing > 1 and not full_rounds and budget < math.inf:
        early = _TEAM_HORIZON * (start + budget) - start
        budget = early if sharing * affordable * early > _FEWEST_EARLY * budget else budget
    if sharing * affordable < FEWEST_MEMBERS:
        return members, False
    affordable = yield from add_founders(context, paths, -(-members // sharing), budget)
    if sharing * affordable < members * (1 + _GROWTH):
        members = most
        yield from add_founders(context, paths, most // sharing, budget)
    if shared := len(context.best) >= _FEWEST_TO_SHARE:
        team.join(members + full_rounds)
    known = context.best
    elite = yield from evolve(context, paths, start + budget, team if shared else None)
    yield from evolve(context, [*elite[:3], known], math.inf)
    return members, True


def _kick(context: Context, segments: SegmentKicks, kicks: int) -> Work[None]:
    """Kick the best tour, and cross it with whatever better one the others have found."""
    if not context.feasible:
        yield from _repair(context, kicks)
    elif len(context.graph.city) > _MOST_TO_BREED:
        yield from segments.lap()
        return
    else:
        path = context.best.copy()
        yield from _watched(context, path, kicked(context, path, kicks))
    if routes := context.news():
        ours, theirs = context.best, giant_tour_of(context.graph, stops_of(context.problem, routes))
        context.offer(theirs, score_of(context, theirs))
        if len(context.graph.city) <= _MOST_TO_BREED:
            yield from evolve(context, [ours, theirs], math.inf)


def _repair(context: Context, kicks: int) -> Work[None]:
    """Rotate, then kick where rules are broken and let the length wander, until none is."""
    path = context.best.copy()
    if context.graph.reversible:
        yield from _watched(context, path, rotated(context, path, _FAILED_ROTATIONS))
        yield from _watched(context, path, descended(context, path))
        if context.feasible:
            return
    heat = typical_leg(context, path)
    required = np.intersect1d(context.problem.required_legs, context.problem.stops)
    for _ in range(1 + kicks // 50):
        missing = np.flatnonzero(measure_legs(context.graph, path[:-1], path[1:])[0] > 0)
        centres = np.concatenate([path[missing], path[missing + 1], required, path[:1]])
        yield from kicked(context, path, 50 + len(missing), centres.astype(np.int32), heat)
        context.offer(path, score_of(context, path))
        if context.feasible:
            return


def _watched(context: Context, path: Cities, work: Work[None]) -> Work[None]:
    """Offer a path while work goes on in it, seldom enough to cost little."""
    waited = 0.0
    try:
        for seconds in work:
            waited += seconds
            if waited > 1e-6 * len(path):
                waited = 0.0
                context.offer(path, score_of(context, path))
            yield seconds
    finally:
        context.offer(path, score_of(context, path))
