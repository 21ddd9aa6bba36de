"""How long each leg takes: as long as it is, at a speed, or as a matrix or real roads say."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import CityTable, Floats
from core.errors import Advice, InputError
from core.model.distances import LARGEST_NUMBER, Distances
from core.model.instance import Instance

ROADS_GIVE_TIMES = Advice(
    "Real roads bring their own travel times. Leave out the speed and the matrix of times.",
    "speed",
    "durations",
)
_MINUTES_AN_HOUR = 60.0


class TravelTimes(NamedTuple):
    """A leg takes its entry in `table` times `pace`."""

    table: Distances
    pace: float = 1.0

    def between(self, start: ArrayLike, end: ArrayLike) -> Floats:
        return self.table.between(start, end) * self.pace


def travel_times(
    instance: Instance, durations: Distances | None, speed: float | None
) -> TravelTimes:
    if instance.streets:
        durations = instance.streets.minutes
    if durations is None:
        return TravelTimes(instance.distances, 1.0 if speed is None else _MINUTES_AN_HOUR / speed)
    if instance.predecessors is None:
        return TravelTimes(durations)
    return TravelTimes(_along_ways(durations, instance.predecessors))


def check_sources(instance: Instance, durations: Distances | None, speed: float | None) -> None:
    if speed is not None and not 1 / LARGEST_NUMBER < speed < math.inf:
        raise InputError("The speed must be a number above zero.")
    if instance.streets and (durations is not None or speed is not None):
        raise InputError(ROADS_GIVE_TIMES)
    if durations is not None and speed is not None:
        raise InputError(
            Advice("Give either a speed or a matrix of travel times.", "speed", "durations")
        )
    if durations is not None and len(durations) != instance.size:
        raise InputError(
            f"There are travel times for {len(durations)} cities, and {instance.size} cities."
        )


def check_times(instance: Instance, times: TravelTimes) -> None:
    """Every road needs a time, and none may be negative."""
    if times.table is instance.distances and not times.table.nonnegative:
        raise InputError(
            Advice(
                "Negative distances cannot be travel times. Give a matrix of times.", "durations"
            )
        )
    if times.table is instance.distances or times.table.points is not None:
        return
    for band in times.table.bands():
        taken = times.table.values[band]
        if (wrong := (taken < 0) | np.isinf(taken)).any():
            wrong &= np.isfinite(instance.distances.rows(band))
            for a, b in np.argwhere(wrong)[:1].tolist():
                leg = f"from {instance.mention(band.start + a)} to {instance.mention(b)}"
                fault = "negative" if taken[a, b] < 0 else "missing"
                raise InputError(f"The travel time {leg} is {fault}.")


def _along_ways(durations: Distances, predecessors: CityTable) -> Distances:
    """The sums over the roads that each leg follows, by pointer jumping up its predecessors."""
    size = len(durations)
    cities, sums = np.arange(size), np.empty((size, size))
    for band in durations.bands():
        starts = cities[band, None]
        back = np.where((predecessors[band] < 0) | (cities == starts), starts, predecessors[band])
        taken = durations.between(back, cities)
        while (back != starts).any():
            taken = taken + np.take_along_axis(taken, back, 1)
            back = np.take_along_axis(back, back, 1)
        sums[band] = taken
    return Distances.from_matrix(sums, copy=False)
