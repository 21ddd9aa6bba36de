"""A table's columns and cells as people read them, in the terminal and in the window."""

from collections.abc import Sequence

from core.experiments.statistics import Statistic
from core.experiments.table import Row
from core.model.text import figure

_ROW_COLUMNS = (
    *("instance", "cities", "objective", "salesmen", "open", "rules", "method", "seed", "status"),
    *("value", "bound", "reference", "printed", "excess", "seconds", "seconds_to_best", "nodes"),
)
_SHOWN_IF_VARIED = ("objective", "open", "seed")
_SHOWN_IF_FILLED = ("rules", "printed")
_HEADINGS = {
    "reference": "Optimum",
    "excess": "Excess %",
    "seconds_to_best": "To best (s)",
    "seconds_to_proof": "To proof (s)",
}

TEXT_COLUMNS = frozenset({"instance", "instances", "objective", "rules", "method", "status"})


def row_columns(rows: Sequence[Row]) -> list[str]:
    return _telling(_ROW_COLUMNS, rows)


def statistic_columns(statistics: Sequence[Statistic]) -> list[str]:
    return _telling(Statistic._fields[1:], statistics)


def heading(column: str) -> str:
    return _HEADINGS.get(column, column.replace("_", " ").capitalize())


def cell(record: Row | Statistic, column: str) -> str:
    value = getattr(record, column)
    if value is None or isinstance(value, str):
        return value or ""
    if column.startswith("seconds"):
        return f"{value:.3f}"
    if column == "excess":
        return f"{value:.2f}"
    if column == "nodes":
        return f"{value:,}"
    if isinstance(record, Statistic) and column in ("mean", "deviation", "least", "greatest"):
        return _statistic(value, record.measure)
    return figure(value)


def _statistic(value: float, measure: str) -> str:
    if measure.startswith("value"):
        return figure(round(value, 2))
    return f"{value:,.{4 if 'seconds' in measure else 0 if measure == 'nodes' else 2}f}"


def _telling(columns: Sequence[str], records: Sequence[Row | Statistic]) -> list[str]:
    """The columns that tell these records apart, or say anything at all."""

    def tells(column: str) -> bool:
        if column in _SHOWN_IF_VARIED:
            return len({getattr(record, column) for record in records}) > 1
        return column not in _SHOWN_IF_FILLED or any(getattr(record, column) for record in records)

    return list(filter(tells, columns))
