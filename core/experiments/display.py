"""A table's columns and cells as people read them, in the terminal and in the window."""

from collections import Counter
from collections.abc import Sequence

from core.experiments.outcome import Ending
from core.experiments.printed import Standing
from core.experiments.statistics import Statistic
from core.experiments.table import Row
from core.model.text import counted, figure

_ROW_COLUMNS = (
    *("instance", "cities", "objective", "salesmen", "open", "rules", "method", "seed", "status"),
    *("value", "bound", "reference", "printed", "printed_is", "excess", "seconds"),
    *("seconds_to_best", "nodes"),
)
_SHOWN_IF_VARIED = ("objective", "open", "seed")
_SHOWN_IF_FILLED = ("rules", "printed", "printed_is")
_HEADINGS = {
    "reference": "Optimum",
    "excess": "Excess %",
    "seconds_to_best": "To best (s)",
    "seconds_to_proof": "To proof (s)",
}

OFF_THE_OPTIMUM = (Standing.ABOVE, Standing.BELOW)
TEXT_COLUMNS = frozenset(
    {"instance", "instances", "objective", "rules", "method", "status", "printed_is"}
)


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


def case(row: Row) -> str:
    """As in "ftv33, 5 salesmen, 2 open"."""
    fleet = f"{row.salesmen} {'salesman' if row.salesmen == 1 else 'salesmen'}"
    return ", ".join(
        filter(None, (row.instance, fleet, f"{row.open} open" if row.open else "", row.rules))
    )


def outcome(row: Row) -> str:
    """What a run came to, in two lines."""
    found = "No routes" if row.value is None else f"Value {cell(row, 'value')}"
    if row.proved:
        found += ", proven"
    elif row.excess:
        found += f", {cell(row, 'excess')} % above the optimum"
    effort = f"{cell(row, 'seconds')} s" + (f", {cell(row, 'nodes')} nodes" if row.nodes else "")
    return f"{found}\n{effort}{', at the limit' * (row.ending == Ending.LIMIT)}"


def evidence(row: Row) -> str:
    """Where a figure is printed, and on a second line what shows how it stands to the optimum."""
    if row.printed is None:
        return ""
    if row.proved and row.value is not None:
        shown = f"This run proved that the optimum is {figure(row.value)}."
    elif row.reference is not None:
        shown = f"The known optimum is {figure(row.reference)}."
    elif row.printed_is == Standing.ABOVE:
        shown = f"This run found checked routes of {cell(row, 'value')}."
    elif row.printed_is == Standing.BELOW:
        shown = f"This run proved that no routes are below {cell(row, 'bound')}."
    else:
        shown = "The optimum is not known."
    return f"{row.source} prints {figure(row.printed)}.\n{shown}"


def misprints(rows: Sequence[Row]) -> str:
    """A sentence on the printed figures that are not the optimum, if there are any."""
    figures = {(case(row), row.source): row.printed_is for row in rows if row.printed is not None}
    counts = Counter(each for each in figures.values() if each in OFF_THE_OPTIMUM)
    parts = " and ".join(
        f"{count} {'is' if count == 1 else 'are'} {each}" for each, count in counts.most_common()
    )
    return f"Of {counted(len(figures), 'printed figure')}, {parts}." if parts else ""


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
