"""What a table's rows come to. A run that hit its limit is never averaged with finished ones."""

import statistics
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from core.experiments.outcome import Ending
from core.experiments.table import Row
from core.model.text import counted


class Measure(NamedTuple):
    title: str
    column: str
    ending: Ending = Ending.FINISHED  # the runs that it covers


MEASURES = {
    "seconds": Measure("Seconds of the finished runs", "seconds"),
    "seconds_to_best": Measure(
        "Seconds to the best routes, in the finished runs", "seconds_to_best"
    ),
    "nodes": Measure("Nodes of the finished runs", "nodes"),
    "value": Measure("Value of the finished runs", "value"),
    "excess": Measure("Per cent above the optimum, in the finished runs", "excess"),
    "first_excess": Measure(
        "Per cent above the optimum, of the first routes found", "first_excess"
    ),
    "value_at_limit": Measure("Value of the runs that hit the limit", "value", Ending.LIMIT),
    "excess_at_limit": Measure("Per cent above the optimum, at the limit", "excess", Ending.LIMIT),
}


class Statistic(NamedTuple):
    """One measure over the runs that differ only in their seed or their draw from a family."""

    measure: str
    instances: str
    cities: int
    objective: str
    salesmen: int | str
    open: int | str
    rules: str
    method: str
    runs: int
    finished: int
    at_limit: int
    mean: float | None
    deviation: float | None  # of a sample, so it takes two values
    least: float | None
    greatest: float | None


def summarise(rows: Iterable[Row], measure: str) -> list[Statistic]:
    groups: dict[tuple[str, int, str, int | str, int | str, str, str], list[Row]] = defaultdict(
        list
    )
    for row in rows:
        instances = row.family or row.instance
        fleet = (row.objective, row.salesmen, row.open, row.rules)
        groups[instances, row.cities, *fleet, row.method].append(row)
    _, column, ending = MEASURES[measure]
    summary = []
    for group, runs in groups.items():
        endings = Counter(row.ending for row in runs)
        cells = (getattr(row, column) for row in runs if row.ending == ending)
        spread = _spread([cell for cell in cells if cell is not None])
        counts = (len(runs), endings[Ending.FINISHED], endings[Ending.LIMIT])
        summary.append(Statistic(measure, *group, *counts, *spread))
    return summary


def has_repeats(rows: Sequence[Row]) -> bool:
    """Whether statistics would say anything that the rows do not."""
    return len(summarise(rows, "value")) < len(rows)


def tally(rows: Sequence[Row]) -> str:
    """How the runs ended, as in "89 runs: 88 proved, 1 at the limit"."""
    proved = sum(row.proved for row in rows)
    endings = Counter(row.ending for row in rows)
    counts = {
        "proved": proved,
        "finished without a proof": endings[Ending.FINISHED] - proved,
        "at the limit": endings[Ending.LIMIT],
        "refused": endings[Ending.REFUSED],
        "failed": endings[Ending.FAILED],
    }
    parts = ", ".join(f"{count} {words}" for words, count in counts.items() if count)
    return counted(len(rows), "run") + (f": {parts}" if parts else "")


def _spread(values: list[float]) -> tuple[float | None, float | None, float | None, float | None]:
    if not values:
        return None, None, None, None
    deviation = statistics.stdev(values) if len(values) > 1 else None
    return statistics.fmean(values), deviation, min(values), max(values)
