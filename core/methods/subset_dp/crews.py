"""Which salesmen may set out together, as the paths through a small acyclic graph.

The kinds send out their salesmen one kind after another. A stage counts them only as far as a limit
can still tell the difference, so a kind without any limit stays at its stage, in a loop.
"""

from typing import NamedTuple

import numpy as np

from core.model.problem import Problem


class Stage(NamedTuple):
    kind: int  # whose turn it is; past the last kind, the crew is complete
    sent: int  # of this kind
    routes: int  # of all kinds


class Exits(NamedTuple):
    sending: Stage | None  # where one more route of this kind leads
    passing: Stage | None  # and where it leads to have done with the kind


START = Stage(0, 0, 0)


def stages_of(problem: Problem) -> dict[Stage, Exits]:
    """The stages on the way to a complete crew, each before those that it leads to."""
    kinds, least, most = problem.kinds, problem.asked_salesmen[0], problem.fleet_sizes[-1]
    room = problem.stop_count // min(kind.min_stops for kind in kinds)
    capped = most < min(room, sum(kind.count for kind in kinds))
    needed = int(np.isinf(problem.skip_costs[problem.stops]).any())
    if least <= max(needed, sum(kind.least for kind in kinds)):
        least = 0  # so many set out anyway

    def exits(stage: Stage) -> Exits:
        place, sent, routes = stage
        if place == len(kinds):
            return Exits(None, None)
        kind = kinds[place]
        sending = Stage(
            place,
            sent + 1 if kind.count < (most if capped else room) else min(sent + 1, kind.least),
            routes + 1 if capped else min(routes + 1, least),
        )
        spare = sent < kind.count and (routes < most or not capped)
        passing = Stage(place + 1, 0, routes) if sent >= kind.least else None
        return Exits(sending if spare else None, passing)

    reached, waiting = {}, [START]
    while waiting:
        if (stage := waiting.pop()) not in reached:
            reached[stage] = exits(stage)
            waiting += filter(None, reached[stage])
    alive: dict[Stage, Exits] = {}
    for stage in sorted(reached, reverse=True):
        onward = Exits(*(s if s in alive or s == stage else None for s in reached[stage]))
        if set(onward) - {None, stage} or (stage.kind == len(kinds) and stage.routes >= least):
            alive[stage] = onward
    return dict(reversed(alive.items()))
