"""A table's rows as the points of a chart, a series for each method."""

import statistics
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from core.experiments.case import Suite
from core.experiments.outcome import Ending
from core.experiments.table import Row, excess

PRINTED = "printed"  # in place of a method: the series of the papers' figures


class Quantity(NamedTuple):
    """What an axis shows."""

    title: str
    unit: str = ""
    logarithmic: bool = False
    whole: bool = False


MEASURES = {
    "seconds": Quantity("Time", "s", logarithmic=True),
    "seconds_to_best": Quantity("Time to the best routes", "s", logarithmic=True),
    "nodes": Quantity("Nodes", logarithmic=True),
    "value": Quantity("Value"),
    "excess": Quantity("Excess over the optimum", "%"),
    "proofs": Quantity("Runs proved", whole=True),  # always against time
}
BASES = {
    "case": Quantity("Case", whole=True),
    "cities": Quantity("Cities", whole=True),
    "salesmen": Quantity("Salesmen", whole=True),
}


class Point(NamedTuple):
    x: float
    y: float
    place: int  # of its row
    finished: bool = True  # else its run hit the limit, and the figure is only where it stopped


class Series(NamedTuple):
    method: str
    points: list[Point]
    line: list[tuple[float, float]]


class Chart(NamedTuple):
    x: Quantity
    y: Quantity
    series: list[Series]


def chart(rows: Sequence[Row], measure: str, base: str) -> Chart:
    """Runs without the figure are left out, as is a zero on a logarithmic scale."""
    methods = list(dict.fromkeys(row.method for row in rows))
    if measure == "proofs":
        series = [_proofs(rows, method) for method in methods]
        return Chart(MEASURES["seconds"], MEASURES[measure], series)
    points: dict[str, list[Point]] = {method: [] for method in methods}
    printed: dict[tuple[float, float], Point] = {}  # methods that share a case share its figure
    for place, (row, x) in enumerate(zip(rows, _along(rows, base), strict=True)):
        if x is None:
            continue
        y = getattr(row, measure)
        if y is not None and (y > 0 or not MEASURES[measure].logarithmic):
            points[row.method].append(Point(x, y, place, row.ending != Ending.LIMIT))
        if (y := _printed(row, measure)) is not None:
            printed.setdefault((x, y), Point(x, y, place))
    series = [Series(m, each, [] if base == "case" else _means(each)) for m, each in points.items()]
    if printed:
        series.append(Series(PRINTED, list(printed.values()), []))
    return Chart(BASES[base], MEASURES[measure], series)


def first_choice(suite: Suite, rows: Sequence[Row]) -> tuple[str, str]:
    """The measure and the base that come nearest to what a suite asks."""
    if any(row.printed is not None for row in rows):
        return "excess", "case"
    varied = (base for base in ("cities", "salesmen") if len(set(_along(rows, base))) > 1)
    return next(filter(MEASURES.__contains__, suite.measures), "seconds"), next(varied, "case")


def _along(rows: Sequence[Row], base: str) -> list[int | None]:
    """A case is a question, numbered from 1. A range of salesmen has no place on an axis."""
    if base != "case":
        return [x if isinstance(x := getattr(row, base), int) else None for row in rows]
    numbers: dict[object, int] = {}
    cases = ((row.instance, row.objective, row.salesmen, row.open, row.rules) for row in rows)
    return [numbers.setdefault(case, len(numbers) + 1) for case in cases]


def _printed(row: Row, measure: str) -> float | None:
    if measure == "excess":
        return excess(row.printed, row.reference)
    return row.printed if measure == "value" else None


def _means(points: Sequence[Point]) -> list[tuple[float, float]]:
    """Only where every run finished, since a mean of those that did would flatter a method."""
    groups: dict[float, list[Point]] = defaultdict(list)
    for point in points:
        groups[point.x].append(point)
    return [
        (x, statistics.fmean(point.y for point in group))
        for x, group in sorted(groups.items())
        if all(point.finished for point in group)
    ]


def _proofs(rows: Sequence[Row], method: str) -> Series:
    """How many runs ended in a proof within each time: a cactus plot on its side."""
    own = ((row.seconds_to_proof, k) for k, row in enumerate(rows) if row.method == method)
    times = sorted((seconds, place) for seconds, place in own if seconds)
    points = [Point(seconds, count, place) for count, (seconds, place) in enumerate(times, 1)]
    return Series(method, points, [(at.x, y) for at in points for y in (at.y - 1, at.y)])
