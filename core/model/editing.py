"""Edits of an instance. Each makes a new instance, so undoing one is keeping the old."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Cities, Ints, Matrix
from core.errors import InputError
from core.model.distances import Distances
from core.model.generate import check_matrix_size, random_matrix
from core.model.instance import Instance
from core.model.metrics import Metric
from core.model.streets import Streets
from core.model.text import counted, figure


@dataclass(frozen=True)
class Edit:
    """An edited instance, and what was done, in words."""

    instance: Instance
    message: str
    places: Cities | None = None  # each old city's new number, or -1; None if none has moved


def empty_matrix(size: int) -> Instance:
    """Cities with no road between them yet."""
    check_matrix_size(size)
    return Instance(Distances.from_matrix(np.full((size, size), math.inf), copy=False))


def empty_map(*, geographic: bool = False) -> Instance:
    """No cities yet."""
    metric = Metric.GREAT_CIRCLE if geographic else Metric.EUCLIDEAN
    return Instance(Distances.from_points(np.empty((0, 2)), metric))


def set_distances(
    instance: Instance, top: int, left: int, block: ArrayLike, *, symmetric: bool = False
) -> Edit:
    """Write a block whose first cell is the leg from `top` to `left`. NaN leaves a cell alone.

    With `symmetric` the ways back follow; where the block gives both, the upper triangle wins.
    """
    costs = np.atleast_2d(np.asarray(block, dtype=np.float64))
    height, width = costs.shape
    if min(top, left) < 0 or max(top + height, left + width) > instance.size:
        raise InputError(
            f"A block of {height} × {width} does not fit there: there are {instance.size} cities."
        )
    check_matrix_size(instance.size)
    matrix, columns = instance.distances.matrix(), np.arange(left, left + width)
    for start in reversed(range(top, top + height)):
        row = costs[start - top]
        given = ~np.isnan(row)
        matrix[start, columns[given]] = row[given]
        if symmetric:
            matrix[columns[given], start] = row[given]
    if costs.size == 1 and top != left:
        leg = f"from {instance.mention(top)} to {instance.mention(left)}" + " and back" * symmetric
        cost = matrix[top, left]
        done = f"The distance {leg} is {figure(cost)}{' each way' * symmetric}."
        done = f"Removed the road {leg}." if cost == math.inf else done
    else:
        count = int(np.count_nonzero(~np.isnan(costs)))
        done = f"Set {counted(count, 'distance')}{', and the ways back' * symmetric}."
    return _with_matrix(instance, matrix, done)


def fill_at_random(instance: Instance, low: int, high: int, *, symmetric: bool, seed: int) -> Edit:
    """Replace every distance by a whole number from `low` to `high`."""
    matrix = random_matrix(instance.size, low, high, symmetric=symmetric, seed=seed)
    done = f"Filled the distances at random, from {low} to {high}."
    return _with_matrix(replace(instance, streets=None), matrix, done)


def add_cities(
    instance: Instance, names: Sequence[str] = ("",), positions: ArrayLike | None = None
) -> Edit:
    """Append a city for each name, which may be empty. In a matrix it has no roads yet.

    A position is as in `Instance.positions`; without any, the cities go to the middle of the map.
    """
    size, count, old = instance.size, len(names), instance.positions
    if positions is None:
        positions = np.tile(old.mean(axis=0) if old is not None and size else (0, 0), (count, 1))
    added = _checked_positions(instance, positions, count)
    points, metric = instance.distances.points, instance.distances.metric
    predecessors = instance.predecessors
    if points is None:
        check_matrix_size(size + count)
        matrix = np.pad(instance.distances.values, (0, count), constant_values=math.inf)
        distances = Distances.from_matrix(matrix, copy=False)
        if predecessors is not None:
            predecessors = np.pad(predecessors, (0, count), constant_values=-1)
    else:
        points = np.pad(points, ((0, count), (0, 0)))
        points[size:, :2] = _as_points(metric, added)
        distances = Distances.from_points(points, metric)
    edited = replace(
        instance,
        distances=distances,
        names=_names((*(instance.names or ("",) * size), *names)),
        display=None if instance.display is None else np.vstack([instance.display, added]),
        predecessors=predecessors,
        notes={heading: cells + ("",) * count for heading, cells in instance.notes.items()},
        streets=instance.streets and _with_more(instance.streets, count),
    )
    by_hand = points is None and not instance.streets
    roads = " There are no roads there yet: enter the distances." if by_hand else ""
    return Edit(edited, f"Added {_mention(edited, range(size, size + count))}.{roads}")


def remove_cities(instance: Instance, cities: Iterable[int]) -> Edit:
    gone = sorted(set(cities))
    kept = np.delete(np.arange(instance.size), gone)
    places = np.full(instance.size, -1, dtype=np.int32)
    places[kept] = np.arange(len(kept))
    old = instance.distances
    values = old.values[np.ix_(kept, kept)] if old.points is None else old.values[kept]
    legs = ((int(places[a]), int(places[b])) for a, b in instance.fixed_legs)
    edited = replace(
        instance,
        distances=replace(old, values=values),
        names=instance.names and _names([instance.names[city] for city in kept.tolist()]),
        display=None if instance.display is None else instance.display[kept],
        depot=max(0, int(places[instance.depot])),
        fixed_legs=tuple(leg for leg in legs if min(leg) >= 0),
        predecessors=None,
        notes={
            key: tuple(cells[k] for k in kept.tolist()) for key, cells in instance.notes.items()
        },
        streets=instance.streets and _with_only(instance.streets, kept),
    )
    return Edit(edited, f"Removed {_mention(instance, gone)}.{_ways_note(instance)}", places)


def move_cities(instance: Instance, cities: Sequence[int], positions: ArrayLike) -> Edit:
    """Put cities at positions like those of `Instance.positions`."""
    moved = _checked_positions(instance, positions, len(cities))
    done, points = f"Moved {_mention(instance, cities)}", instance.distances.points
    if instance.display is not None:
        display = instance.display.copy()
        display[list(cities)] = moved
        done += "." if instance.streets else " on the map; the distances stay."
        return Edit(replace(instance, display=display), done)
    if points is None:
        raise InputError("These cities have no coordinates, so they cannot be moved.")
    points, metric = points.copy(), instance.distances.metric
    points[list(cities), :2] = _as_points(metric, moved)
    return Edit(replace(instance, distances=Distances.from_points(points, metric)), f"{done}.")


def rename_cities(instance: Instance, names: Mapping[int, str]) -> Edit:
    """An empty name leaves the city with its number."""
    renamed = list(instance.names or ("",) * instance.size)
    for city, name in names.items():
        renamed[city] = name.strip()
    edited = replace(instance, names=_names(renamed))
    to = f" to {edited.label(next(iter(names)))}" if len(names) == 1 else ""
    return Edit(edited, f"Renamed {_mention(instance, list(names))}{to}.")


def _with_matrix(instance: Instance, matrix: Matrix, done: str) -> Edit:
    if instance.distances.points is not None:
        done += " The distances are now a table, and no longer follow the cities on the map."
    edited = replace(
        instance,
        distances=Distances.from_matrix(matrix, copy=False),
        display=instance.positions,
        display_geographic=instance.geographic,
        predecessors=None,
    )
    return Edit(edited, done + _ways_note(instance))


def _with_more(streets: Streets, count: int) -> Streets:
    """The new cities' rows and columns are yet to be fetched."""

    def padded(table: Distances) -> Distances:
        matrix = np.pad(table.values, (0, count), constant_values=math.inf)
        return Distances.from_matrix(matrix, copy=False)

    return replace(
        streets,
        kilometres=padded(streets.kilometres),
        minutes=padded(streets.minutes),
        places=np.pad(streets.places, ((0, count), (0, 0)), constant_values=math.nan),
        offsets=np.pad(streets.offsets, (0, count)),
    )


def _with_only(streets: Streets, kept: Ints) -> Streets:
    cells = np.ix_(kept, kept)
    return replace(
        streets,
        kilometres=replace(streets.kilometres, values=streets.kilometres.values[cells]),
        minutes=replace(streets.minutes, values=streets.minutes.values[cells]),
        places=streets.places[kept],
        offsets=streets.offsets[kept],
    )


def _ways_note(instance: Instance) -> str:
    if instance.predecessors is None:
        return ""
    return " Legs keep their costs, but no longer show the cities that they pass through."


def _checked_positions(instance: Instance, positions: ArrayLike, count: int) -> Matrix:
    checked = np.array(positions, dtype=np.float64).reshape(count, 2)
    if not np.isfinite(checked).all():
        raise InputError("A coordinate must be a finite number.")
    if instance.geographic:
        if (np.abs(checked[:, 1]) > 90).any():
            raise InputError("A latitude lies between -90 and 90.")
        east = checked[:, 0]
        checked[:, 0] = np.where(np.abs(east) > 180, (east + 180) % 360 - 180, east)
    return checked


def _as_points(metric: Metric, positions: Matrix) -> Matrix:
    """The inverse of `Instance.positions`."""
    points = positions[:, ::-1] if metric.geographic else positions
    if metric is Metric.GEO:
        return np.asarray(np.trunc(points) + 0.6 * (points - np.trunc(points)))
    return points


def _names(names: Sequence[str]) -> tuple[str, ...] | None:
    return tuple(names) if any(names) else None


def _mention(instance: Instance, cities: Sequence[int]) -> str:
    return instance.mention(cities[0]) if len(cities) == 1 else f"{len(cities)} cities"
