"""What is suspect in an instance, from whatever format: marks for no road, and misplaced stops."""

import math
import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from core.arrays import Floats, Matrix
from core.errors import Advice, InputError
from core.formats.land import shares_at_sea
from core.formats.losses import listed
from core.model.distances import Distances
from core.model.instance import Instance
from core.model.metrics import Metric, on_unit_sphere
from core.model.text import counted, plain

SWAPPED = "Latitude and longitude look swapped."

_LIKE_A_MARK = re.compile(r"9{2,}(\.9+)?|10{3,}|32767|65535")
_MARK_GAP, _HUGE_GAP = 3, 1000  # how far above all other costs such a number stands, or any other
_FAR = 10  # so many times the others' radius from their middle, a stop is far from them
_NEAR_CHORD = 100 / 6371  # on the unit sphere: within 100 km nothing is far
_AT_SEA = 1 / 3  # a larger share of the stops is not explained by a few islands
_AT_ZERO = "at 0, 0, which often stands for coordinates that were not found."
_NAMED = 5


def check_latitudes(instance: Instance) -> None:
    """Refuses a place that is not on the Earth."""
    if not instance.geographic or (positions := instance.positions) is None:
        return
    east, north = np.abs(positions).T
    if len(beyond := np.flatnonzero(north > 90)):
        city, points = int(beyond[0]), instance.distances.points
        given = points[city, 0] if instance.display is None and points is not None else north[city]
        cause = SWAPPED if could_be_swapped(north, east) else "Are these x and y in a plane?"
        raise InputError(
            f"The latitude of {instance.mention(city)} is {plain(given)}, and none lies beyond 90. "
            + cause
        )


def could_be_swapped(latitudes: Floats | float, longitudes: Floats | float) -> bool:
    """Whether these would be places if each were the other."""
    return bool(np.all(np.abs(longitudes) <= 90) and np.all(np.abs(latitudes) <= 180))


def doubts(instance: Instance) -> Iterator[str]:
    """A warning for each."""
    if instance.distances.points is None:
        yield from _marks(instance.distances)
    if instance.geographic and instance.positions is not None:
        yield from _misplaced(instance, instance.positions[:, ::-1], geographic=True)
    elif instance.distances.points is not None:
        yield from _misplaced(instance, instance.distances.points, geographic=False)


def _marks(distances: Distances) -> Iterator[Advice]:
    """The one negative cost among others that are not, and a cost far above all others."""

    def blocks() -> Iterator[Matrix]:
        return (distances.values[band] for band in distances.bands())

    def largest_below(limit: float) -> float:
        return max((float(b.max(where=b < limit, initial=-math.inf)) for b in blocks()), default=0)

    def advice(mark: float) -> Advice:
        count, shown = sum(int((block == mark).sum()) for block in blocks()), plain(mark)
        return Advice(
            f"{counted(count, 'leg costs', 'legs cost')} {shown}, which looks like a mark for no "
            f"road but counts as a cost. If {shown} means no road, say so.",
            no_road=shown,
        )

    lowest, highest = float(distances.values.min(initial=0.0)), largest_below(math.inf)
    if lowest < 0 < highest and largest_below(0) == lowest:
        yield advice(lowest)
    gap = _MARK_GAP if _LIKE_A_MARK.fullmatch(str(plain(highest))) else _HUGE_GAP
    if highest in (2**31 - 1, 2**32 - 1) or highest >= gap * largest_below(highest) > 0:
        yield advice(highest)


def _misplaced(instance: Instance, points: Matrix, *, geographic: bool) -> Iterator[str]:
    def named(cities: NDArray[np.intp]) -> str:
        shown = [instance.mention(int(city)) for city in cities[: _NAMED + 1]]
        text = listed(shown + [""] * (len(cities) - len(shown)), _NAMED)
        return f"{text[0].upper()}{text[1:]} {'lies' if len(cities) == 1 else 'lie'}"

    def in_space(places: Matrix) -> Matrix:
        return on_unit_sphere(Metric.GREAT_CIRCLE, places) if geographic else places

    blank = ~points.any(axis=1)
    zeros, cities = np.flatnonzero(blank), np.flatnonzero(~blank)
    if not len(cities):
        if len(zeros) > 1:
            yield f"All stops lie {_AT_ZERO}"
        return
    spots = in_space(points[cities])
    middle = np.median(spots, axis=0)
    reach = np.linalg.norm(spots - middle, axis=1)
    radius = _radius(reach, _NEAR_CHORD if geographic else 0.0)
    is_far = len(cities) > 2 and np.linalg.norm(middle) > _FAR * radius > 0
    if len(zeros) and (geographic or is_far):
        yield f"{named(zeros)} {_AT_ZERO}"
    if len(far := cities[reach > radius]):
        turned = np.linalg.norm(in_space(points[far, ::-1]) - middle, axis=1)
        swapped = geographic and (turned <= _FAR * radius).all()
        yield f"{named(far)} far from all others. " + (
            SWAPPED if swapped else "Check the coordinates."
        )
    if geographic:
        yield from _all_swapped(points[cities])


def _all_swapped(points: Matrix) -> Iterator[str]:
    north, east = points.T
    if not could_be_swapped(north, east):
        return
    if ((north < -60) | (north > 72)).all():
        yield f"All stops lie in a polar region. {SWAPPED}"
        return
    at_sea, if_swapped = shares_at_sea(points[:, ::-1])
    if at_sea > _AT_SEA and not if_swapped:
        yield f"Many stops lie in the sea, and the other way round they would be on land. {SWAPPED}"


def _radius(reach: Floats, near: float) -> float:
    """How far the stops lie from their middle, but for a few that a wide gap sets apart."""
    few = min(max(1, len(reach) // 6), 20) if len(reach) > 3 else 0
    outer = np.sort(reach)[-few - 1 :]
    gaps = (outer[1:] > np.maximum(_FAR * outer[:-1], near)) & (outer[:-1] > 0)
    return float(outer[np.argmax(gaps)] if gaps.any() else outer[-1])
