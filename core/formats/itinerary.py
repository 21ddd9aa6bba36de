"""Routes as a list of visits, which every export of routes is made from."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from core.arrays import Matrix
from core.model.instance import Instance
from core.model.solution import Routes


class Visit(NamedTuple):
    route: int  # from 1
    stop: int  # 0 is the depot
    city: int  # from 0
    leg: float  # the cost of getting here
    cumulative: float
    via: list[int]  # the cities passed on that leg, on a road network


def visits(instance: Instance, routes: Routes) -> Iterator[Visit]:
    for number, route in enumerate(routes, 1):
        legs = instance.distances.between(route[:-1], route[1:]).tolist()
        yield Visit(number, 0, route[0], 0.0, 0.0, [])
        cumulative = 0.0
        for stop, ((start, end), leg) in enumerate(zip(pairwise(route), legs, strict=True), 1):
            cumulative += leg
            shown = cumulative if cumulative.is_integer() else float(f"{cumulative:.15g}")
            yield Visit(number, stop, end, leg, shown, instance.way(start, end)[1:-1])


def full_way(instance: Instance, route: tuple[int, ...]) -> list[int]:
    """A route with the cities that its legs pass through."""
    return [route[0], *(city for leg in pairwise(route) for city in instance.way(*leg)[1:])]


def coordinates(instance: Instance) -> tuple[tuple[str, ...], Matrix | None]:
    """The headings and the values of the cities' coordinates, as a table shows them."""
    positions = instance.positions
    if positions is None:
        return (), None
    if instance.geographic:
        return ("latitude", "longitude"), positions[:, ::-1]
    points = positions if instance.display is not None else instance.distances.values
    return ("x", "y", "z")[: points.shape[1]], points
