"""Fetches the ways of the legs that routes use, many legs to a request."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from core.model.instance import Instance, Leg
from core.model.ways import encoded, ends_of, missing_ways
from core.streets.server import USUAL_PLACES, Server, TooManyPlacesError
from core.streets.watch import Watch, unwatched


def fetch_ways(
    instance: Instance, routes: Iterable[Sequence[int]], server: Server, watch: Watch = unwatched
) -> None:
    """Add what is missing to `instance.streets.ways`. What came before a failure is kept."""
    streets, places = instance.streets, instance.positions
    assert streets is not None and places is not None
    legs, done = missing_ways(instance, routes), 0
    while done < len(legs):
        walk, count = _walk_over(instance, legs[done:], min(server.most_places, USUAL_PLACES))
        try:
            lines = server.ways(
                places[walk], partial(watch, "Following the streets", done / len(legs))
            )
        except TooManyPlacesError:
            continue
        wanted = set(legs[done : done + count])
        for leg, line in zip(pairwise(walk), lines, strict=True):
            if leg in wanted:
                streets.ways[ends_of(instance, leg)] = encoded(line)
        done += count


def _walk_over(instance: Instance, legs: list[Leg], most_places: int) -> tuple[list[int], int]:
    """A walk that takes the first legs in turn, and how many of them it takes."""
    assert instance.streets is not None
    walk = [legs[0][0]]
    for count, (start, end) in enumerate(legs):
        step = [end] if start == walk[-1] else [start, end]
        if len(walk + step) > most_places or np.isinf(
            instance.streets.minutes.values[walk[-1], start]
        ):
            return walk, count
        walk += step
    return walk, len(legs)
